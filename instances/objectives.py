"""The table of objectives, which every solver builds its own formula from.

An objective adds up, or takes the largest of, a cost for each job or for each machine. The checker
and brute force do not read the costs here, so that they remain a second opinion.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from .errors import unknown
from .fields import list_of, require_unique, text

if TYPE_CHECKING:
    from .shop import ShopJob, ShopMode


class JobCost(NamedTuple):
    """What a job costs for each tick that it completes after, or before, its target."""

    target: int = 0
    late: int = 0
    early: int = 0

    def at(self, completion: int) -> int:
        over = completion - self.target
        return self.late * over if over > 0 else -self.early * over


class Objective(NamedTuple):
    title: str
    is_sum: bool  # otherwise the largest cost counts
    of_job: Callable[[ShopJob], JobCost] | None = None
    of_mode: Callable[[ShopMode], int] | None = None  # a machine costs the sum over its modes
    weighted: bool = False  # its unit is a weight for each `penalty_period`, and not a time
    waiting_helps: bool = False


OBJECTIVES: Mapping[str, Objective] = {
    "makespan": Objective("Length of the plan", False, lambda job: JobCost(0, 1)),
    "flow_time": Objective("Total time in the shop", True, lambda job: JobCost(job.release, 1)),
    "tardiness": Objective(
        "Total lateness",
        True,
        lambda job: JobCost(job.due or 0, job.tardiness_weight),
        weighted=True,
    ),
    "max_tardiness": Objective(
        "Worst lateness",
        False,
        lambda job: JobCost(job.due or 0, int(job.due is not None)),
    ),
    "earliness_tardiness": Objective(
        "Total time early or late",
        True,
        lambda job: JobCost(job.due or 0, job.tardiness_weight, job.earliness_weight),
        weighted=True,
        waiting_helps=True,
    ),
    "max_workload": Objective("Work on the busiest machine", False, of_mode=lambda m: m.duration),
    "total_workload": Objective("Total machine time", True, of_mode=lambda m: m.duration),
}


def objective_names(value: object) -> tuple[str, ...]:
    """Check a list of objectives."""
    names = list_of(text, may_be_empty=False)(value)
    for name in names:
        if name not in OBJECTIVES:
            raise unknown("objective", name, OBJECTIVES)
    require_unique("objective", names)
    return names
