"""Compile the kernels, or load them from the cache, before the search."""

from contextlib import AbstractContextManager
from functools import cache

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem
from ...runs.run import Run
from ..compiling import compiling_off_the_clock
from ..timing.arrays import FIRST_LEVEL, ShopArrays
from ..timing.converting import to_arrays
from ..timing.converting_hours import has_hours
from ..timing.converting_process import has_process
from .annealing.search import Cooling
from .bounds.ascent import Ascent
from .bounds.relaxation import relax
from .building.construction import Builder
from .building.fitting import has_limits
from .improver import Improver
from .pacing import Pace
from .population import distances
from .solution import Goal, Solution
from .specialists import SPECIALISTS, Specialist, gets_sweeps, specialist_for

_SHORT_RUN = 5.0  # seconds
_GOAL = Goal((FIRST_LEVEL,), FIRST_LEVEL)
_PACE = Pace(0, lambda: 0)


def load_kernels(run: Run) -> None:
    with _off_the_clock(run):
        with_process = has_process(run.shop)
        _call_common_kernels(with_process or has_hours(run.shop), with_process)


def load_special_kernels(run: Run, shop: ShopArrays) -> None:
    """What only some problems need is compiled when the first of them comes."""
    with _off_the_clock(run):
        if has_limits(shop):
            _call_fitting(bool(shop.hours))
        if specialist := specialist_for(shop, _GOAL):
            _call_specialist(specialist)
        if gets_sweeps(shop, _GOAL):
            _call_sweeps()


def load_every_special_kernel() -> None:
    """For a cache that many processes will share."""
    for specialist in SPECIALISTS:
        _call_specialist(specialist)
    for with_hours in (False, True):
        _call_fitting(with_hours)
    _call_common_kernels(True, True)
    _call_sweeps()


def _off_the_clock(run: Run) -> AbstractContextManager[None]:
    """Compiling stops the clock. So does loading, where it would take much of a short run."""
    return compiling_off_the_clock(run, loading_too=run.time_left < _SHORT_RUN)


def _example(
    modes: int, *, with_hours: bool = False, with_process: bool = False, deadline: int | None = None
) -> Shop:
    machines = [Machine("one", breaks=[(0, 1)] * with_hours), Machine("other")]
    ways = [Mode("one", 1), Mode("other", 2)][:modes]
    operation = Operation("only", ways, latest_start=9 if with_process else None)
    jobs = [Job(name, [operation], deadline=deadline) for name in "ABC"]
    return index_problem(Problem(machines, jobs))


def _begin(shop: Shop) -> tuple[Improver, Solution]:
    improver = Improver(Builder(to_arrays(shop)), np.random.default_rng(0))
    return improver, next(improver.build(_GOAL, 1))


@cache
def _call_common_kernels(with_hours: bool, with_process: bool) -> None:
    for deadline in (None, 9):  # the plain tabu search, and the general one
        shop = _example(2, with_hours=with_hours, with_process=with_process, deadline=deadline)
        improver, start = _begin(shop)
        if not with_hours:
            list(improver.tabu(start, _GOAL, 1))
            list(improver.line(start, _GOAL, _PACE))
    list(improver.anneal(start, _GOAL, Cooling(0.1, 0.1), 1, lambda: 0))
    distances(improver.shop, start.genes, [start.genes])
    list(Ascent(relax(shop, shop.terms("flow_time")), aim=0, horizon=1).slices())


@cache
def _call_fitting(with_hours: bool) -> None:
    improver, start = _begin(_example(1, with_hours=with_hours))
    next(improver.fit(start, _GOAL))


@cache
def _call_sweeps() -> None:
    improver, start = _begin(_example(1))
    next(improver.sweep(start, _GOAL, _PACE))


@cache
def _call_specialist(specialist: Specialist) -> None:
    improver, start = _begin(_example(1, with_process=specialist.has_process))
    next(improver.run(specialist.search, start, _GOAL, _PACE))
