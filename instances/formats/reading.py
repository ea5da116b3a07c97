"""Open a problem or a schedule, by path or by bundled name."""

import os
from difflib import get_close_matches
from pathlib import Path

from ..bundled import bundled_problems, bundled_schedules
from ..calendar import Calendar
from ..errors import InputError, located
from ..files import FilePath, read_text
from ..problem import Problem
from ..schedule import Schedule
from .documents import schedule_from_document
from .json_text import parse_json
from .layouts import parse_problem


def read(source: FilePath, *, layout: str | None = None, number: int | None = None) -> Problem:
    """Read a problem from a file in any known layout, or open a bundled one by name.

    The content tells the layout; `layout` settles a file that can be read in two ways. `number`
    picks one problem, counting from 1, from a file that holds several.
    """
    path = _find(source, bundled_problems(), "problem")
    with located(file=os.fspath(source)):
        # A file's name need not be valid Unicode, but a problem's must.
        name = path.stem.encode(errors="replace").decode()
        return parse_problem(read_text(path), name, layout, number)


def read_schedule(source: FilePath, *, problem: Problem | None = None) -> Schedule:
    """Read a schedule file, or open a paper's printed schedule by name.

    With a `problem` that has a calendar, the rows' dates must agree with their times, and stand
    in for times that are missing.
    """
    return load_schedule(source, problem.calendar if problem else None)


def load_schedule(
    source: FilePath, calendar: Calendar | None, follow_dates: bool = False
) -> Schedule:
    path = _find(source, bundled_schedules(), "schedule")
    with located(file=os.fspath(source)):
        return schedule_from_document(parse_json(read_text(path)), calendar, follow_dates)


def _find(source: FilePath, bundled: dict[str, Path], kind: str) -> Path:
    name = os.fspath(source)
    if name in bundled and not Path(name).is_file():
        return bundled[name]
    if os.path.lexists(name):
        return Path(name)
    nearest = get_close_matches(name, bundled, n=1)
    advice = f"; did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"no such file or bundled {kind}{advice}", file=name)
