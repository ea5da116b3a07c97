"""Save a problem, a schedule, a result or a front, in the format that the extension names."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..instances.errors import InputError, shown
from ..instances.files import FilePath, write_text
from ..instances.formats.documents import schedule_to_document
from ..instances.formats.json_text import format_json
from ..instances.problem import Problem
from ..instances.schedule import Schedule
from ..instances.tables.csv_files import write_csv
from ..instances.tables.schedules import schedule_rows
from ..runs.result import Result
from .formats import CHART_SUFFIXES, FRONT_SUFFIXES, RESULT_SUFFIXES, suffix_among

if TYPE_CHECKING:
    from ..solving.fronts.pareto import Front


def write(
    thing: Problem | Schedule | Result | Front,
    path: FilePath,
    *,
    problem: Problem | None = None,
    convergence: bool = False,
) -> None:
    """A schedule needs its `problem` for a chart, a page, dates and dispatch lists."""
    if convergence:
        _write_convergence(thing, path)
    elif isinstance(thing, Problem):
        from ..instances.formats.writing import write_problem

        write_problem(thing, path)
    elif isinstance(thing, Schedule | Result):
        _write_schedule(thing, path, problem)
    else:
        _write_front(thing, path)


def _write_convergence(result: object, path: FilePath) -> None:
    if not isinstance(result, Result):
        raise InputError(f"a convergence chart needs a Result, found {shown(result)}")
    suffix_among(path, CHART_SUFFIXES)
    from .convergence import convergence_chart
    from .drawing import save_chart

    save_chart(lambda: convergence_chart(result), path)


def _write_schedule(thing: Schedule | Result, path: FilePath, problem: Problem | None) -> None:
    suffix = suffix_among(path, RESULT_SUFFIXES)
    schedule = thing.schedule if isinstance(thing, Result) else thing
    problem = thing.problem if isinstance(thing, Result) else problem
    calendar = problem.calendar if problem else None
    if suffix == ".json":
        document = (
            thing.to_dict() if isinstance(thing, Result) else schedule_to_document(thing, calendar)
        )
        write_text(path, format_json(document))
    elif suffix == ".csv":
        write_csv(path, *schedule_rows(schedule, problem))
    elif suffix == ".xlsx":
        from .workbook import write_workbook

        write_workbook(thing, path, problem)
    elif problem is None:
        what = "page" if suffix == ".html" else "chart"
        raise InputError(f"a schedule's {what} needs its problem: pass problem=", file=str(path))
    elif suffix == ".html":
        from .plan.page import write_page

        write_page(thing, path, problem)
    else:
        from .drawing import save_chart
        from .gantt import gantt_chart

        save_chart(lambda: gantt_chart(problem, thing), path)


def _write_front(front: Front, path: FilePath) -> None:
    from ..solving.fronts.pareto import Front

    if not isinstance(front, Front):
        raise InputError(f"expected a Problem, Schedule, Result or Front, found {shown(front)}")
    if suffix_among(path, FRONT_SUFFIXES) == ".json":
        write_text(path, format_json(front.to_dict()))
        return
    from .drawing import save_chart
    from .front import front_chart

    save_chart(lambda: front_chart(front), path)
