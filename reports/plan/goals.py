"""The objectives and their bounds, in a planner's words."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ...instances.errors import InputError
from ...instances.numbers import Number
from ...instances.problem import Problem
from ...instances.shop.indexing import index_problem
from ...runs.result import Result, in_user_terms
from ...validation.bounds import simple_bounds
from ..objective_wording import objective_title, value_text
from ..wording import gap_text


class Goal(NamedTuple):
    objective: str
    title: str
    value: str
    verdict: str
    proved: bool


def result_goals(result: Result) -> list[Goal]:
    """A later bound assumes the earlier values, and a replanned one the work that has started."""
    goals = []
    for level, (name, value) in enumerate(result.objectives.items()):
        conditions = ["keeps the started work"] if result.changes else []
        if level:
            conditions.append(
                "is as good on the goals before" if level > 1 else "is as good on the first goal"
            )
        rivals = f"No plan that {' and '.join(conditions)}" if conditions else "No plan"
        goals.append(_goal(result.problem, name, value, result.bounds.get(name, 0), rivals))
    return goals


def schedule_goals(problem: Problem, values: Mapping[str, Number]) -> list[Goal]:
    """A bare schedule comes with no proof, so it is held against the simple bounds."""
    if tuple(values) != problem.objective:
        problem = replace(problem, objective=tuple(values))
    try:
        shop = index_problem(problem)
        bounds = in_user_terms(shop, simple_bounds(shop))
    except InputError:  # too large for the solvers, though not for the checker
        bounds = {}
    return [
        _goal(problem, name, value, bounds.get(name, 0), "No plan")
        for name, value in values.items()
    ]


def _goal(problem: Problem, name: str, value: Number, bound: Number, rivals: str) -> Goal:
    text = partial(value_text, problem, name)
    if value == bound:
        verdict = f"{rivals} can do better."
    elif bound:
        saving = f"{text(value - bound)} ({gap_text(value, bound)})"
        verdict = f"{rivals} can go below {text(bound)}, so at most {saving} could be saved."
    else:
        verdict = "A better plan may exist: no bound above 0 is proved."
    return Goal(name, objective_title(problem, name), text(value), verdict, value == bound)
