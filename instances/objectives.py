"""The table of objectives, which every solver builds its own formula from.

An objective adds up, or takes the largest of, a cost for each job or for each machine. The checker
and brute force do not read the costs here, so that they remain a second opinion.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from .errors import InputError, located, shown, unknown
from .fields import list_of, require_unique, text
from .numbers import Number, amount

if TYPE_CHECKING:
    from .shop import ShopJob, ShopMode


class JobCost(NamedTuple):
    """What a job costs for each tick that it completes after, or before, its target."""

    target: int = 0
    late: int = 0
    early: int = 0
    missed: int = 0  # once, if it completes after its target at all

    def at(self, completion: int) -> int:
        over = completion - self.target
        return self.missed + self.late * over if over > 0 else -self.early * over


class Objective(NamedTuple):
    title: str
    is_sum: bool  # otherwise the largest cost counts
    of_job: Callable[[ShopJob], JobCost] | None = None
    of_mode: Callable[[ShopMode], int] | None = None  # a machine costs the sum over its modes
    of_changeovers: bool = False  # it is the sum of all changeovers
    unit: Literal["time", "weighted time", "weight", "cost"] = "time"
    waiting_helps: bool = False


OBJECTIVES: Mapping[str, Objective] = {
    "makespan": Objective("Length of the plan", False, lambda job: JobCost(0, 1)),
    "flow_time": Objective("Total time in the shop", True, lambda job: JobCost(job.release, 1)),
    "tardiness": Objective(
        "Total lateness",
        True,
        lambda job: JobCost(job.due or 0, job.tardiness_weight),
        unit="weighted time",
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
        unit="weighted time",
        waiting_helps=True,
    ),
    "max_workload": Objective("Work on the busiest machine", False, of_mode=lambda m: m.duration),
    "total_workload": Objective("Total machine time", True, of_mode=lambda m: m.duration),
    "late_jobs": Objective(
        "Late orders",
        True,
        lambda job: JobCost(job.due or 0, missed=job.tardiness_weight),
        unit="weight",
    ),
    "changeover_time": Objective("Time spent on changeovers", True, of_changeovers=True),
    "cost": Objective("Cost of the chosen modes", True, of_mode=lambda m: m.cost, unit="cost"),
}

_FACTOR = re.compile(r"\d+\.?\d*|\.\d+", re.ASCII)


@lru_cache(maxsize=256)
def terms_of(level: str) -> Mapping[str, Number]:
    """The objectives in one level, such as "makespan + 2*cost", each with its factor above 0."""
    terms: dict[str, Number] = {}
    for term in level.split("+"):
        words = [word.strip() for word in term.split("*")]
        *factors, name = sorted(words, key=lambda word: not _FACTOR.fullmatch(word))
        is_sum = "+" in level or bool(factors)
        if len(factors) > 1 or not all(map(_FACTOR.fullmatch, factors)) or (is_sum and not name):
            raise InputError(f"expected a sum such as 'makespan + 2*cost', found {shown(level)}")
        if name not in OBJECTIVES:
            raise unknown("objective", name, OBJECTIVES)
        with located(shown(level)):
            factor = amount(Decimal(factors[0])) if factors else 1
        if factor:
            terms[name] = terms.get(name, 0) + factor
    if not terms:
        raise InputError(f"every factor in {shown(level)} is 0")
    return terms


def same_level(one: str, other: str) -> bool:
    """Whether two texts mean the same sum, however it is spaced and ordered."""
    try:
        return terms_of(one) == terms_of(other)
    except InputError:
        return False


def objective_names(value: object) -> tuple[str, ...]:
    """Check a list of objectives, each of which may be a weighted sum."""
    levels = list_of(text, may_be_empty=False)(value)
    for level in levels:
        terms_of(level)
    require_unique("objective", levels)
    return levels
