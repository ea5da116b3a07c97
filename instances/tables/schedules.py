"""A schedule as one table."""

from ..calendar import Calendar
from ..dated_rows import DATE_FIELDS, reconciled, row_dates
from ..errors import InputError
from ..limits import OPERATIONS
from ..schedule import Schedule, ScheduledOperation
from .books import schedule_table
from .columns import SCHEDULE
from .headers import HEADER_ROWS
from .moments import read_date, require_date
from .notes import Notes
from .records import Entries, RecordReader, cells_of, used_columns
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
    reader = RecordReader(table, ScheduledOperation)
    if operations := [_operation(row, reader, calendar, follow_dates) for row in table]:
        return Schedule(operations)
    raise InputError("the table has no rows, so it holds no schedule", table.sheet.place())


def _operation(
    row: Row, reader: RecordReader, calendar: Calendar | None, follow_dates: bool
) -> ScheduledOperation:
    entry = reader.read(row, skipping=DATE_FIELDS)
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
        return ScheduledOperation(**{k: v for k, v in entry.items() if k not in columns})
    except InputError as error:
        raise row.error(error.cause, columns.get(error.place, error.place)) from None


def schedule_rows(
    schedule: Schedule | None, calendar: Calendar | None
) -> tuple[list[str], list[Entries]]:
    """The columns, and the rows."""
    operations = schedule.operations if schedule else ()
    rows = [cells_of(row) | row_dates(calendar, row) for row in operations]
    dated = dict.fromkeys(DATE_FIELDS.values() if calendar else ())
    return used_columns(SCHEDULE, [*rows, dated]), rows
