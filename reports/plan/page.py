"""The plan as one HTML file that works offline."""

import json
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from ...instances.errors import InputError, located
from ...instances.files import FilePath, write_text
from ...instances.memory import collector_paused
from ...instances.numbers import to_json
from ...instances.objectives import OBJECTIVES
from ...instances.problem import Problem
from ...instances.schedule import Schedule
from ...runs.result import Result
from ...validation.checker import check
from ...validation.objectives import objective_values
from ...validation.timetable import Timetable
from ..objective_wording import terms_text
from ..orders import orders
from ..wording import counted, counts_elapsed_time
from .data import PlanTables
from .goals import Goal, result_goals, schedule_goals

# The scripts share one scope, and each may use those before it.
_SCRIPTS = (
    "plan", "periods", "hours", "times", "process", "elements", "reasons", "rows", "axis", "shapes",
    "frame", "bars", "painting", "details", "chart", "gestures", "keyboard", "search", "delays",
    "late", "changes", "days", "loads", "stocks", "orders", "dispatch", "sheets", "printing",
    "main",
)  # fmt: skip
_STYLES = ("page", "chart", "late", "lists", "loads", "stocks", "print")


@collector_paused()
def write_page(thing: Result | Schedule, path: FilePath, problem: Problem) -> None:
    """A schedule must be feasible."""
    with located(file=str(path)):
        page = _result_page(thing) if isinstance(thing, Result) else _schedule_page(problem, thing)
    write_text(path, page)


def _result_page(result: Result) -> str:
    if result.schedule is None:
        raise InputError(f"the result is {result.status!r}, so there is no schedule to show")
    timetable = Timetable(result.problem, result.schedule)
    return _page(timetable, result_goals(result), result.status == "optimal", result)


def _schedule_page(problem: Problem, schedule: Schedule) -> str:
    verification = check(problem, Schedule(schedule.operations))
    if violations := verification.violations:
        cause = f"{counted(len(violations), 'violation')}, such as: {violations[0].message}"
        raise InputError(f"the schedule is not feasible, with {cause}")
    names = (*problem.objective, *schedule.objectives)
    timetable = Timetable(problem, schedule)
    values = objective_values(timetable, names)
    goals = schedule_goals(problem, {name: values[name] for name in names})
    optimal = all(goal.proved for goal in goals if goal.objective in problem.objective)
    return _page(timetable, goals, optimal, None)


def _page(timetable: Timetable, goals: Sequence[Goal], optimal: bool, result: Result | None) -> str:
    problem, changes = timetable.problem, result.changes if result else None
    script = "\n".join(_source(f"scripts/{name}.js") for name in _SCRIPTS)
    style = "\n".join(_source(f"styles/{name}.css") for name in _STYLES)
    tables = PlanTables(timetable, changes)
    data = json.dumps(tables.all(), separators=(",", ":"), default=to_json)
    dated = [order for order in orders(timetable) if order.due is not None]
    sums = [goal.objective for goal in goals if goal.objective not in OBJECTIVES]
    values = objective_values(timetable) if sums else {}
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(_source("page.html")).render(
        problem=problem,
        operations=len(timetable.entries),
        dated=len(dated),
        late=sum(order.late for order in dated),
        structured=any(job.after for job in problem.jobs),
        has_people=bool(tables.duties),
        elapsed=problem.calendar and counts_elapsed_time(problem.calendar),
        goals=goals,
        terms={level: terms_text(problem, level, values) for level in sums},
        optimal=optimal,
        result=result,
        changes=changes,
        counted=counted,
        script=script,
        style=style,
        script_hash=_hash(script),
        style_hash=_hash(style),
        # Without "<", no name can end the element that holds the data.
        data=data.replace("<", "\\u003c"),
    )


def _source(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _hash(source: str) -> str:
    """By this the Content-Security-Policy allows our own script and style, and no other."""
    return f"sha256-{b64encode(sha256(source.encode()).digest()).decode()}"
