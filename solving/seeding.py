"""Give a genetic algorithm CP-SAT's first schedules and its bound."""

import math
from collections.abc import Callable

from ..models.cp.solving import solve_cp
from ..runs.run import Limits, Run

_SHARE_OF_TIME = 0.25
_MOST_SECONDS = 10.0
_ITERATIONS = 100


def seeded_from_cp(method: Callable[[Run], None]) -> Callable[[Run], None]:
    """The method, after a short run of CP-SAT.

    The run keeps CP-SAT's best plan and its proofs, so the result is never worse than that plan,
    and the method stops when it reaches the bound.
    """

    def seeded(run: Run) -> None:
        if not run.done:
            _seed(run)
        if not run.done:
            method(run)

    return seeded


def _seed(run: Run) -> None:
    branch = run.branch(_limits(run))
    branch.learn(run)
    solve_cp(branch)
    for incumbent in branch.recent:
        run.offer(incumbent.plan, incumbent.source)
    run.absorb(branch)


def _limits(run: Run) -> Limits:
    limits, seconds = run.limits, _SHARE_OF_TIME * run.time_left
    if math.isinf(seconds) or limits.iterations is not None:
        # A run that counts generations must repeat, and so must its seeds: one thread, fixed work.
        return Limits(seconds, _ITERATIONS, workers=1, seed=limits.seed)
    return Limits(min(seconds, _MOST_SECONDS), workers=limits.workers, seed=limits.seed)
