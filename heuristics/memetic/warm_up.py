"""Compile the kernels, or load them from the cache, before the search starts."""

from functools import cache

import numpy as np

from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.shop.indexing import index_problem
from ...runs.run import Run
from ..compiling import is_cached
from ..objectives import MAKESPAN
from .annealing import annealing_steps
from .arrays import to_arrays
from .construction import Builder
from .distance import distances
from .improver import Cooling, Improver
from .solution import Goal
from .tabu import tabu_steps

_SHORT_RUN = 5.0  # seconds


def load_kernels(run: Run) -> None:
    """Compiling stops the clock. So does loading, where it would take much of a short run."""
    if not (is_cached(tabu_steps) and is_cached(annealing_steps)):
        with run.off_the_clock("compiling"):
            _call_every_kernel()
    elif run.time_left < _SHORT_RUN:
        with run.off_the_clock("loading"):
            _call_every_kernel()
    else:
        _call_every_kernel()


@cache
def _call_every_kernel() -> None:
    operation = Operation("only", [Mode("one", 1), Mode("other", 2)])
    shop = index_problem(Problem([Machine("one"), Machine("other")], [Job("job", [operation])]))
    arrays, goal = to_arrays(shop), Goal((MAKESPAN,), MAKESPAN)
    improver = Improver(shop, Builder(arrays), np.random.default_rng(0))
    start = next(improver.build(goal, 1))
    list(improver.tabu(start, goal, 1))
    list(improver.anneal(start, goal, Cooling(0.1, 0.1), 1, lambda: 0))
    distances(arrays, start.genes, [start.genes])
