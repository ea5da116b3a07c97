"""Compile the kernels, or load them from the cache, before the search."""

from functools import cache

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem
from ...runs.run import Run
from ..compiling import compiling_off_the_clock
from ..timing.arrays import FIRST_LEVEL
from ..timing.converting import to_arrays
from ..timing.converting_hours import has_hours
from .annealing.search import Cooling
from .bounds.ascent import Ascent
from .bounds.relaxation import relax
from .building.construction import Builder
from .improver import Improver
from .population import distances
from .solution import Goal, Solution

_SHORT_RUN = 5.0  # seconds
_GOAL = Goal((FIRST_LEVEL,), FIRST_LEVEL)


def load_kernels(run: Run) -> None:
    """Compiling stops the clock. So does loading, where it would take much of a short run.

    A search for special problems is compiled only once such a problem comes.
    """
    shop, with_hours = run.shop, has_hours(run.shop)
    limits = (
        *(operation.fixed_start for operation in shop.operations),
        *(job.deadline for job in shop.jobs),
        *(machine.max_load for machine in shop.machines),
    )
    with compiling_off_the_clock(run, loading_too=run.time_left < _SHORT_RUN):
        _call_common_kernels(with_hours)
        if any(limit is not None for limit in limits):
            _call_fitting(with_hours)


def _example(with_hours: bool, deadline: int | None = None) -> Shop:
    machines = [Machine("one", breaks=[(0, 1)] * with_hours), Machine("other")]
    operation = Operation("only", [Mode("one", 1), Mode("other", 2)])
    jobs = [Job(name, [operation], deadline=deadline) for name in "ABC"]
    return index_problem(Problem(machines, jobs))


def _begin(shop: Shop) -> tuple[Improver, Solution]:
    improver = Improver(Builder(to_arrays(shop)), np.random.default_rng(0))
    return improver, next(improver.build(_GOAL, 1))


@cache
def _call_common_kernels(with_hours: bool) -> None:
    for deadline in (None, 9):  # the plain tabu search, and the general one
        improver, start = _begin(shop := _example(with_hours, deadline))
        if not with_hours:
            list(improver.tabu(start, _GOAL, 1))
            list(improver.line(start, _GOAL, 1, lambda: 0))
    list(improver.anneal(start, _GOAL, Cooling(0.1, 0.1), 1, lambda: 0))
    distances(improver.shop, start.genes, [start.genes])
    list(Ascent(relax(shop, shop.terms("flow_time")), aim=0, horizon=1).slices())


@cache
def _call_fitting(with_hours: bool) -> None:
    improver, start = _begin(_example(with_hours))
    next(improver.fit(start, _GOAL))
