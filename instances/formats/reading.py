"""Open a problem or a schedule, by path or by bundled name."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TypeAlias, cast

from ..bundled import bundled_problems, bundled_schedules
from ..calendar import UNITS
from ..dates import EARLIEST, moment_of_date, rounded
from ..errors import InputError, located, shown
from ..fields import list_of
from ..files import FilePath, decoded, read_bytes
from ..memory import reading_in_bulk
from ..numbers import Number, exact
from ..problem import Problem
from ..schedule import Schedule
from ..tables.choices import NO_CHOICES, Choices
from ..tables.columns import OPERATIONS, PROGRESS, READING_SETTINGS, SCHEDULE
from ..tables.context import Context
from ..tables.notes import noting
from ..tables.opening import open_book, open_folder
from ..tables.problem_reading import problem_from_book
from ..tables.progress import Report, reports_from_book
from ..tables.route_notes import doubtful_routes
from ..tables.schedules import first_dated_row, schedule_from_book
from ..tables.sheets import sheet_of_rows
from .documents import schedule_from_document
from .json_text import parse_json
from .layouts import parse_problem, require_first

ReportSource: TypeAlias = FilePath | Iterable[Mapping[str, object] | Report]


def read(
    source: FilePath,
    *,
    layout: str | None = None,
    number: int | None = None,
    columns: Mapping[str, str] | None = None,
    settings: Mapping[str, object] | None = None,
    encoding: str | None = None,
) -> Problem:
    """Read a problem from JSON, tables or a benchmark file, or open a bundled one by name.

    The content tells the layout; `layout` settles a file that can be read in two ways. `number`
    picks one problem, counting from 1, from a file that holds several.

    For tables, `columns` gives fields their headings, as `{"time": "Te (min)"}`, `settings`
    overrule those of the sheets, and `encoding` is that of a text file.
    """
    return read_beside(None, source, layout, number, Choices(columns, settings, encoding))


def read_beside(
    schedule: object,
    source: FilePath,
    layout: str | None = None,
    number: int | None = None,
    choices: Choices = NO_CHOICES,
) -> Problem:
    """Tables that give no start take that of the `schedule`, so that it stays as orders leave."""
    path = _find(source, bundled_problems(), "problem")
    with located(file=os.fspath(source)), noting(os.fspath(source)) as notes, reading_in_bulk():
        context = Context(notes, choices, plans_start=partial(_start_of, schedule, choices))
        if path.is_dir():
            require_first(number)
            return problem_from_book(open_folder(path, context), _name(path.resolve()), context)
        content, name = read_bytes(path), _name(path)
        if layout is None and (book := open_book(content, path, OPERATIONS, context)) is not None:
            require_first(number)
            return problem_from_book(book, name, context)
        problem = parse_problem(decoded(content), name, layout, number)
        if context.choices.setting_texts().keys() - set(READING_SETTINGS):
            raise InputError("only a table takes settings; change this file itself", "--setting")
        for job in problem.jobs:
            for operation, text, topic in doubtful_routes(job):
                notes.add(text, f"job {shown(job.id)}, operation {shown(operation)}", topic)
        return problem


def _start_of(schedule: object, choices: Choices, unit: str) -> date | None:
    """Its time 0, as its first row shows. A fault is told when it is read whole."""
    if not isinstance(schedule, str | os.PathLike):
        return None
    with suppress(InputError, LookupError, TypeError, OverflowError):
        content, context = read_bytes(Path(schedule)), Context(choices=choices)
        book = open_book(content, Path(schedule), SCHEDULE, context)
        row = (
            first_dated_row(book, context)
            if book
            else parse_json(decoded(content))["operations"][0]
        )
        moment = moment_of_date(row["start_date"], EARLIEST)
        return rounded(moment - float(exact(row["start"])) * UNITS[unit], UNITS["minute"])
    return None


def _name(path: Path) -> str:
    """A file's name need not be valid Unicode, but a problem's must."""
    return path.stem.encode(errors="replace").decode()


def read_schedule(
    source: FilePath,
    *,
    problem: Problem | None = None,
    columns: Mapping[str, str] | None = None,
    settings: Mapping[str, object] | None = None,
    encoding: str | None = None,
) -> Schedule:
    """Read a schedule from JSON, CSV or a workbook, or open a paper's printed schedule by name.

    With a `problem` that has a calendar, the rows' dates must agree with their times, and stand
    in for times that are missing. The other arguments are those of `read`.
    """
    return load_schedule(source, problem, choices=Choices(columns, settings, encoding))


def load_schedule(
    source: FilePath,
    problem: Problem | None,
    follow_dates: bool = False,
    choices: Choices = NO_CHOICES,
) -> Schedule:
    path = _find(source, bundled_schedules(), "schedule")
    with located(file=os.fspath(source)), noting(os.fspath(source)) as notes, reading_in_bulk():
        content, context = read_bytes(path), Context(notes, choices)
        if (book := open_book(content, path, SCHEDULE, context)) is not None:
            return schedule_from_book(book, problem, follow_dates, context)
        calendar = problem.calendar if problem else None
        return schedule_from_document(parse_json(decoded(content)), calendar, follow_dates)


def load_reports(
    source: ReportSource, problem: Problem, now: Number, choices: Choices = NO_CHOICES
) -> list[Report]:
    """What the floor reports up to `now`. Rows are read as the table that they would make."""
    file = os.fspath(source) if isinstance(source, str | os.PathLike) else ""
    with located("" if file else "reported", file), noting(file or "reported") as notes:
        context = Context(notes, choices)
        if file:
            book = open_book(read_bytes(Path(file)), Path(file), PROGRESS, context)
        else:
            rows = list_of(lambda row: row)(source)
            if all(isinstance(row, Report) for row in rows):
                return list(cast("tuple[Report, ...]", rows))
            book = {"": partial(sheet_of_rows, rows)}
        if book is None:
            raise InputError(f"expected a table with the columns {', '.join(PROGRESS.required)}")
        return reports_from_book(book, problem, now, context)


def _find(source: FilePath, bundled: dict[str, Path], kind: str) -> Path:
    name = os.fspath(source)
    if name in bundled and not Path(name).is_file():
        return bundled[name]
    if os.path.lexists(name):
        return Path(name)
    nearest = get_close_matches(name, bundled, n=1)
    advice = f"; did you mean {nearest[0]!r}?" if nearest else ""
    raise InputError(f"no such file or bundled {kind}{advice}", file=name)
