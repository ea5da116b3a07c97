"""What the floor reports: a table of its own, or a plan's dispatch sheet that is filled in."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from ..dates import time_text
from ..errors import shown, unknown
from ..numbers import Number
from ..problem import Problem
from ..rota import FOREVER
from .account import give_account, question_columns
from .books import progress_table
from .cells import read_name, read_names
from .columns import SETTINGS, plain_header
from .context import Context
from .dating import dated_columns, orders_in, settle_dates
from .moments import compact_date
from .quantities import clock_length
from .settings import settle_reading
from .sheets import Book, Sheet
from .table import Row, Table
from .units import words_of


class Report(NamedTuple):
    """Without an `end`, the operation is running."""

    job: str
    operation: str
    machine: str
    start: Number
    end: Number | None = None
    pieces_done: Number | None = None
    mode: int | None = None
    staff: tuple[str, ...] | None = None
    family: str | None = None


def reports_from_book(book: Book, problem: Problem, now: Number, context: Context) -> list[Report]:
    table = progress_table(book, context)
    is_dispatch = "actual_start" in table.columns
    if plain_header(table.sheet.name) != "dispatch":
        _join_times_of_day(table)
        question_columns(table)
        give_account([table])
    settle_reading(Table(Sheet(""), SETTINGS, context))
    context.calendar = calendar = problem.calendar
    context.unit = calendar.unit if calendar else context.unit
    columns = dated_columns(table)
    settle_dates(table, columns, orders_in(table, columns), _start_of(problem))
    reports: dict[tuple[str, str], tuple[Report, Row]] = {}
    for report, row in _Reader(table, problem, now, "actual_" * is_dispatch).reports():
        first, its_row = reports.setdefault(report[:2], (report, row))
        if first != report:
            raise row.error(f"row {its_row.number} already reports this operation", "operation")
    if not reports:
        context.notes.add("no row has a start, so nothing more has started", table.sheet.place())
    return [report for report, _ in reports.values()]


def _join_times_of_day(table: Table) -> None:
    """Such as 'End Date' and 'End Time'."""
    free = {words_of(h): index for index, h in table.header.free().items()} if table.header else {}
    for field in dated_columns(table):
        match = table.matches[field]
        if (index := free.get(words_of(match.heading).replace("date", "time"))) is None:
            continue
        for cells in table.sheet.rows.values():
            day, time = cells.get(match.index_), clock_length(cells.get(index, ""))
            if day is not None and time is not None:
                cells[match.index_] = (
                    f"{compact_date(day) or str(day).removesuffix(' 00:00:00')} {time}"
                )
        if table.header:
            del table.header.headings[index]
            table.header.rivals = [each for each in table.header.rivals if each[1].index_ != index]


def _start_of(problem: Problem) -> date | None:
    start = problem.calendar and problem.calendar.start
    return start if isinstance(start, date) else None


class _Reader:
    """On a dispatch sheet the columns have a `prefix`, and the plain ones are the plan's."""

    def __init__(self, table: Table, problem: Problem, now: Number, prefix: str) -> None:
        self._table, self._problem, self._now, self._prefix = table, problem, now, prefix
        self._jobs = {job.id: job for job in problem.jobs}
        self._machines = dict.fromkeys(machine.id for machine in problem.machines)
        self._start, self._end = (table.values.reader(kind) for kind in ("from", "latest"))

    def reports(self) -> Iterator[tuple[Report, Row]]:
        filled = {f"{self._prefix}{name}" for name in ("start", "end", "machine")} | {"pieces_done"}
        for row in self._table:
            if not row.cells.keys().isdisjoint(filled - {"machine"}):
                yield self._report(row), row

    def _report(self, row: Row) -> Report:
        job, operation = row.need("job", read_name), row.need("operation", read_name)
        if job not in self._jobs:
            text = f"{shown(job)} is not in the problem, so it only tells its machine's setup"
            row.note(text, "job", topic="departed jobs")
        elif operation not in (names := [step.id for step in self._jobs[job].operations]):
            raise row.error(unknown("operation", operation, names).cause, "operation")
        where = "actual_machine" if "actual_machine" in row.cells else "machine"
        machine = row.known(where, "machine", self._machines)
        start, end = self._times(row)
        values = self._table.values
        pieces = row.get("pieces_done", values.amount)
        if end is not None and job in self._jobs and (pieces or FOREVER) < self._jobs[job].quantity:
            text = "with an end, the operation is finished; if pieces are left, leave the end empty"
            row.note(text, "pieces_done", topic="finished short")
        return Report(
            *(job, operation, machine, start, end),
            pieces_done=pieces,
            mode=row.get("mode", values.reader("count")),
            staff=None if self._prefix else row.get("staff", read_names),
            family=row.get("family", read_name),
        )

    def _times(self, row: Row) -> tuple[Number, Number | None]:
        first, last = f"{self._prefix}start", f"{self._prefix}end"
        start, end = row.need(first, self._start), row.get(last, self._end)
        if end is not None and not isinstance(row.cells[last], datetime | int | str):
            is_day = isinstance(row.cells[last], date)
            end = min(end, max(start, self._now)) if is_day else end
        for column, time in ((first, start), (last, end)):
            if time is not None and time > self._now:
                times = (time_text(self._problem.calendar, each) for each in (time, self._now))
                raise row.error("{} is after now, which is {}".format(*times), column)
        if end is not None and end < start:
            raise row.error("the operation ends before it starts", last)
        return start, end
