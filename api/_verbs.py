"""The public verbs that choose among several parts of the package."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, overload

from shopwright.instances.errors import InputError
from shopwright.instances.files import FilePath
from shopwright.instances.numbers import Number
from shopwright.instances.problem import Problem
from shopwright.instances.schedule import Schedule
from shopwright.runs.result import Progress, Result
from shopwright.solving.running import ScheduleSource, problem_of, schedule_of
from shopwright.validation.checker import Verification, check

if TYPE_CHECKING:
    from shopwright.solving.fronts.pareto import Front
    from shopwright.solving.proofs.claims import Judgement


@overload
def verify(problem: Problem | FilePath, schedule: ScheduleSource) -> Verification: ...


@overload
def verify(
    problem: Problem | FilePath,
    *,
    claim: Mapping[str, Number | float],
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Judgement: ...


def verify(
    problem: Problem | FilePath,
    schedule: ScheduleSource | None = None,
    *,
    claim: Mapping[str, Number | float] | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Verification | Judgement:
    """Check a `schedule` against every rule, or judge a `claim` such as `{"makespan": 46}`."""
    if schedule is not None and claim is None:
        problem = problem_of(problem, schedule)
        return check(problem, schedule_of(schedule, "schedule", problem))
    if claim is None or schedule is not None:
        raise InputError('give either a schedule to check or a claim, such as {"makespan": 46}')
    from shopwright.solving.proofs.claims import judge_claim

    return judge_claim(
        problem_of(problem),
        claim,
        time_limit=time_limit,
        workers=workers,
        seed=seed,
        progress=progress,
    )


def write(
    thing: Problem | Schedule | Result | Front,
    path: FilePath,
    *,
    problem: Problem | FilePath | None = None,
    convergence: bool = False,
) -> None:
    """Save a problem, schedule, result or front, in the format that the extension names.

    .json holds any of them, and .xlsx and .csv any but a front. .html is the planners' report, and
    .png, .svg and .pdf draw a front or a Gantt chart. For the report and the chart, a bare schedule
    needs its `problem`. With `convergence`, a result's best value and bound are drawn over time.
    """
    from shopwright.reports import writing

    known = None if problem is None else problem_of(problem)
    writing.write(thing, path, problem=known, convergence=convergence)
