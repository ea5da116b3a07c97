"""The plan as one HTML file that works offline."""

import json
from base64 import b64encode
from collections.abc import Sequence
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from ...instances.errors import InputError
from ...instances.files import FilePath, write_text
from ...instances.memory import collector_paused
from ...instances.numbers import to_json
from ...instances.problem import Problem
from ...instances.schedule import Schedule
from ...runs.changes import Changes
from ...runs.result import Result
from ...validation.checker import check
from ...validation.timetable import Timetable
from ..orders import orders
from ..wording import counted
from .data import plan_data
from .goals import Goal, result_goals, schedule_goals

# The scripts share one scope, and each may use those before it.
_SCRIPTS = (
    "plan", "times", "elements", "chains", "rows", "axis", "shapes", "frame", "painting",
    "details", "chart", "gestures", "keyboard", "search", "late", "changes", "loads",
    "orders", "dispatch", "printing", "main",
)  # fmt: skip
_STYLES = ("page", "chart", "lists", "print")


@collector_paused()
def write_page(thing: Result | Schedule, path: FilePath, problem: Problem | None) -> None:
    """A schedule needs its `problem`, and must be feasible."""
    if isinstance(thing, Result):
        page = _result_page(thing, path)
    elif problem is None:
        raise InputError("a schedule's page needs its problem: pass problem=", file=str(path))
    else:
        page = _schedule_page(problem, thing, path)
    write_text(path, page)


def _result_page(result: Result, path: FilePath) -> str:
    if result.schedule is None:
        cause = f"the result is {result.status!r}, so there is no schedule to show"
        raise InputError(cause, file=str(path))
    notes = ["The search was interrupted."] if result.interrupted else []
    return _page(
        Timetable(result.problem, result.schedule),
        result_goals(result),
        [*notes, *result.notes],
        optimal=result.status == "optimal",
        changes=result.changes,
    )


def _schedule_page(problem: Problem, schedule: Schedule, path: FilePath) -> str:
    verification = check(problem, Schedule(schedule.operations))
    if not verification.feasible:
        violations = verification.violations
        cause = f"{counted(len(violations), 'violation')}, such as: {violations[0].message}"
        raise InputError(f"the schedule is not feasible, with {cause}", file=str(path))
    names = (*problem.objective, *schedule.objectives)
    goals = schedule_goals(problem, {name: verification.objectives[name] for name in names})
    optimal = all(goal.proved for goal in goals if goal.objective in problem.objective)
    return _page(Timetable(problem, schedule), goals, [], optimal=optimal, quick_bounds=True)


def _page(
    timetable: Timetable,
    goals: Sequence[Goal],
    notes: Sequence[str],
    *,
    optimal: bool,
    quick_bounds: bool = False,
    changes: Changes | None = None,
) -> str:
    problem = timetable.problem
    script = "\n".join(_source(f"scripts/{name}.js") for name in _SCRIPTS)
    style = "\n".join(_source(f"styles/{name}.css") for name in _STYLES)
    data = json.dumps(plan_data(timetable, changes), separators=(",", ":"), default=to_json)
    dated = [order for order in orders(timetable) if order.due is not None]
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(_source("page.html")).render(
        problem=problem,
        operations=len(timetable.entries),
        dated=len(dated),
        late=sum(order.late for order in dated),
        structured=any(job.after for job in problem.jobs),
        goals=goals,
        optimal=optimal,
        quick_bounds=quick_bounds,
        notes=list(dict.fromkeys(notes)),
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
