"""Objectives and their values in a planner's words and units."""

from collections.abc import Iterator, Mapping

from ..instances.numbers import Number, to_text
from ..instances.objectives import OBJECTIVES, terms_of
from ..instances.problem import Problem
from ..validation.objectives import objective_values
from ..validation.timetable import Timetable
from .wording import counted, duration_text

_WEIGHTED_TITLES = {
    "tardiness": "Cost of lateness",
    "earliness_tardiness": "Cost of early and late",
    "late_jobs": "Weight of the late orders",
}


def objective_title(problem: Problem, level: str) -> str:
    if level not in OBJECTIVES:
        return "Weighted sum"
    return _WEIGHTED_TITLES[level] if _is_weighted(problem, level) else OBJECTIVES[level].title


def value_text(problem: Problem, level: str, value: Number) -> str:
    if level not in OBJECTIVES or _is_weighted(problem, level) or OBJECTIVES[level].unit == "cost":
        return to_text(value)
    if OBJECTIVES[level].unit == "weight":
        return counted(int(value), "order")
    return duration_text(problem.calendar, value)


def terms_text(problem: Problem, level: str, values: Mapping[str, Number]) -> str:
    """What a level is made of, such as "Total lateness: 2 h. Late orders: 1 order."."""
    return " ".join(
        f"{objective_title(problem, name)}: {value_text(problem, name, values[name])}."
        for name in terms_of(level)
    )


def explanations(timetable: Timetable) -> Iterator[str]:
    """A line for each of the problem's levels that its name and a bare number do not explain."""
    problem = timetable.problem
    if (levels := unexplained_levels(problem)) and not timetable.unplaced:
        values = objective_values(timetable)
        yield from (terms_text(problem, level, values) for level in levels)


def unexplained_levels(problem: Problem) -> list[str]:
    """Weighted sums, counts, costs and changeovers. The other objectives are times of the jobs."""
    return [
        level
        for level in problem.objective
        if (objective := OBJECTIVES.get(level)) is None
        or objective.of_changeovers
        or objective.unit in ("weight", "cost")
    ]


def _is_weighted(problem: Problem, name: str) -> bool:
    """With weights, a sum of times is no longer a time, nor a count of orders a count."""
    if name not in _WEIGHTED_TITLES:
        return False
    dated = [job for job in problem.jobs if job.due is not None]
    weights = [job.tardiness_weight for job in dated]
    if name == "earliness_tardiness":
        weights += [job.earliness_weight for job in dated]
    plain = 1 if name == "late_jobs" else problem.penalty_period
    return any(weight != plain for weight in weights)
