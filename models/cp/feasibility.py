"""Whether a shop has any schedule at all."""

import math

from ...runs.run import Run
from .search import Effort, search
from .solving import build
from .strategies import strategy


def is_infeasible(run: Run) -> bool | None:
    """None if that is not decided within the run's limits."""
    formulation = build(run)
    if formulation is None:
        return None
    effort = Effort(run.time_left, strategy(run.shop, run.limits.workers), seed=run.limits.seed)
    outcome = search(formulation, formulation.model, effort, lambda: run.done, lambda plan: None)
    return math.isinf(outcome.bound) if outcome.finished else None
