"""Open a problem or a schedule, by path or by bundled name."""

import os
from difflib import get_close_matches
from pathlib import Path

from ..bundled import bundled_problems, bundled_schedules
from ..calendar import Calendar
from ..errors import InputError, located, shown
from ..files import FilePath, decoded, read_bytes
from ..memory import reading_in_bulk
from ..problem import Problem
from ..schedule import Schedule
from ..tables.columns import OPERATIONS, SCHEDULE
from ..tables.notes import noting
from ..tables.opening import open_book
from ..tables.problem_reading import problem_from_book
from ..tables.route_notes import doubtful_routes
from ..tables.schedules import schedule_from_book
from .documents import schedule_from_document
from .json_text import parse_json
from .layouts import parse_problem, require_first


def read(source: FilePath, *, layout: str | None = None, number: int | None = None) -> Problem:
    """Read a problem from JSON, a table or a benchmark file, or open a bundled one by name.

    The content tells the layout; `layout` settles a file that can be read in two ways. `number`
    picks one problem, counting from 1, from a file that holds several.
    """
    path = _find(source, bundled_problems(), "problem")
    with located(file=os.fspath(source)), noting(os.fspath(source)) as notes, reading_in_bulk():
        # A file's name need not be valid Unicode, but a problem's must.
        name = path.stem.encode(errors="replace").decode()
        content = read_bytes(path)
        if layout is None and (book := open_book(content, path, OPERATIONS, notes)) is not None:
            require_first(number)
            return problem_from_book(book, name, notes)
        problem = parse_problem(decoded(content), name, layout, number)
        for job in problem.jobs:
            for operation, text, topic in doubtful_routes(job):
                notes.add(text, f"job {shown(job.id)}, operation {shown(operation)}", topic)
        return problem


def read_schedule(source: FilePath, *, problem: Problem | None = None) -> Schedule:
    """Read a schedule from JSON, CSV or a workbook, or open a paper's printed schedule by name.

    With a `problem` that has a calendar, the rows' dates must agree with their times, and stand
    in for times that are missing.
    """
    return load_schedule(source, problem.calendar if problem else None)


def load_schedule(
    source: FilePath, calendar: Calendar | None, follow_dates: bool = False
) -> Schedule:
    path = _find(source, bundled_schedules(), "schedule")
    with located(file=os.fspath(source)), noting(os.fspath(source)) as notes, reading_in_bulk():
        content = read_bytes(path)
        if (book := open_book(content, path, SCHEDULE, notes)) is not None:
            return schedule_from_book(book, calendar, follow_dates, notes)
        return schedule_from_document(parse_json(decoded(content)), calendar, follow_dates)


def _find(source: FilePath, bundled: dict[str, Path], kind: str) -> Path:
    name = os.fspath(source)
    if name in bundled and not Path(name).is_file():
        return bundled[name]
    if os.path.lexists(name):
        return Path(name)
    nearest = get_close_matches(name, bundled, n=1)
    advice = f"; did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"no such file or bundled {kind}{advice}", file=name)
