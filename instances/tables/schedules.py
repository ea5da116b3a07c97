"""A schedule as one table."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from ..calendar import Calendar
from ..errors import InputError
from ..formats.dated_rows import DATE_FIELDS, reconciled, row_dates
from ..limits import OPERATIONS
from ..numbers import to_json
from ..schedule import Schedule, ScheduledOperation
from .books import schedule_table
from .cells import name_cell, read_name
from .columns import SCHEDULE
from .headers import HEADER_ROWS
from .moments import read_date, require_date
from .notes import Notes
from .sheets import Book
from .table import Row

_NAMES = ("job", "operation", "machine")


def schedule_from_book(
    book: Book, calendar: Calendar | None, follow_dates: bool, notes: Notes
) -> Schedule:
    table = schedule_table(book, notes)
    undated = (time for time, dated in DATE_FIELDS.items() if dated not in table.columns)
    table.require_columns(*_NAMES, *undated)
    OPERATIONS.require(len(table.sheet.rows) - HEADER_ROWS)
    if operations := [_operation(row, calendar, follow_dates) for row in table]:
        return Schedule(operations)
    raise InputError("the table has no rows, so it holds no schedule", table.sheet.place())


def _operation(row: Row, calendar: Calendar | None, follow_dates: bool) -> ScheduledOperation:
    entry: dict[str, Any] = {name: row.need(name, read_name) for name in _NAMES}
    columns = {}
    for time, dated in DATE_FIELDS.items():
        when = row.get(time, read_date)
        if when is None and (time in row.cells or dated not in row.cells):
            entry[time] = row.need(time, row.table.number)
        columns[dated] = time if when else dated
        if calendar:
            entry[dated] = when or row.get(dated, require_date)
        elif time not in entry:
            raise row.error("a date needs a problem with a calendar", columns[dated])
    try:
        entry = reconciled(calendar, entry, follow_dates) if calendar else entry
        return ScheduledOperation(**{name: entry[name] for name in SCHEDULE.required})
    except InputError as error:
        raise row.error(error.cause, columns.get(error.place, error.place)) from None


def schedule_columns(calendar: Calendar | None) -> list[str]:
    return list(SCHEDULE.columns if calendar else SCHEDULE.required)


def schedule_rows(
    schedule: Schedule | None, calendar: Calendar | None
) -> Iterator[list[str | float | date]]:
    for row in schedule.operations if schedule else ():
        names = map(name_cell, (row.job, row.operation, row.machine))
        yield [*names, to_json(row.start), to_json(row.end), *row_dates(calendar, row).values()]
