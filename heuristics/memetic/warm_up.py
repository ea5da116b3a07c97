"""Compile the kernels, or load them from the cache, before the search."""

from contextlib import AbstractContextManager, nullcontext
from functools import cache

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop.indexing import index_problem
from ...runs.run import Run
from ..compiling import is_cached
from ..timing.arrays import FIRST_LEVEL
from ..timing.converting import to_arrays
from .annealing.search import Cooling
from .annealing.steps import annealing_steps
from .building.construction import Builder
from .improver import Improver
from .population import distances
from .solution import Goal
from .tabu.steps import tabu_steps

_SHORT_RUN = 5.0  # seconds


def load_kernels(run: Run) -> None:
    """Compiling stops the clock. So does loading, where it would take much of a short run."""
    if not (is_cached(tabu_steps) and is_cached(annealing_steps)):
        pause: AbstractContextManager[None] = run.off_the_clock("compiling")
    else:
        pause = run.off_the_clock("loading") if run.time_left < _SHORT_RUN else nullcontext()
    with pause:
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    for deadline in (None, 9):  # the plain tabu search, and the general one
        job = Job("job", [Operation("only", [Mode("one", 1), Mode("other", 2)])], deadline=deadline)
        arrays = to_arrays(index_problem(Problem([Machine("one"), Machine("other")], [job])))
        goal = Goal((FIRST_LEVEL,), FIRST_LEVEL)
        improver = Improver(Builder(arrays), np.random.default_rng(0))
        start = next(improver.build(goal, 1))
        list(improver.tabu(start, goal, 1))
    list(improver.anneal(start, goal, Cooling(0.1, 0.1), 1, lambda: 0))
    distances(arrays, start.genes, [start.genes])
