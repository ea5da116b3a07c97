"""Compile the kernels, or load them from the cache, before the search."""

from functools import cache

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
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
from .solution import Goal

_SHORT_RUN = 5.0  # seconds


def load_kernels(run: Run) -> None:
    """Compiling stops the clock. So does loading, where it would take much of a short run."""
    with_hours = has_hours(run.shop)
    with compiling_off_the_clock(run, loading_too=run.time_left < _SHORT_RUN):
        _call_every_kernel(with_hours)


@cache
def _call_every_kernel(with_hours: bool) -> None:
    machines = [Machine("one", breaks=[(0, 1)] * with_hours), Machine("other")]
    goal = Goal((FIRST_LEVEL,), FIRST_LEVEL)
    for deadline in (None, 9):  # the plain tabu search, and the general one
        operation = Operation("only", [Mode("one", 1), Mode("other", 2)])
        jobs = [Job(name, [operation], deadline=deadline) for name in "ABC"]
        arrays = to_arrays(index_problem(Problem(machines, jobs)))
        improver = Improver(Builder(arrays), np.random.default_rng(0))
        start = next(improver.build(goal, 1))
        if not with_hours:
            list(improver.tabu(start, goal, 1))
            list(improver.line(start, goal, 1, lambda: 0))
    list(improver.anneal(start, goal, Cooling(0.1, 0.1), 1, lambda: 0))
    distances(arrays, start.genes, [start.genes])
    shop = index_problem(Problem(machines, jobs))
    list(Ascent(relax(shop, shop.terms("flow_time")), aim=0, horizon=1).slices())
