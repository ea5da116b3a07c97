"""A schedule as one table."""

from contextlib import suppress
from fractions import Fraction
from itertools import islice

from ..calendar import UNITS, Calendar
from ..dated_rows import DATE_FIELDS, reconciled, row_dates
from ..errors import InputError
from ..limits import OPERATIONS
from ..numbers import Number, exact
from ..problem import Problem
from ..schedule import Schedule, ScheduledOperation
from .account import give_account, question_columns
from .books import schedule_table
from .carried import DetailColumns
from .columns import SCHEDULE, SETTINGS
from .context import Context
from .dating import dated_columns, orders_in, settle_dates
from .headers import HEADER_ROWS
from .moments import ORDERS, read_date, require_date
from .records import Entries, RecordReader, cells_of, used_columns
from .settings import settle_reading
from .sheets import Book, Sheet
from .table import Row, Table

_NAMES = ("job", "operation", "machine")


def schedule_from_book(
    book: Book, problem: Problem | None, follow_dates: bool, context: Context
) -> Schedule:
    table, calendar = schedule_table(book, context), problem.calendar if problem else None
    undated = (time for time, dated in DATE_FIELDS.items() if dated not in table.columns)
    table.require_columns(*_NAMES, *undated)
    OPERATIONS.require(len(table.sheet.rows) - HEADER_ROWS)
    question_columns(table, expected=DetailColumns(problem, SCHEDULE.columns).headings)
    settle_reading(Table(Sheet(""), SETTINGS, context))
    _settle_dates(table, calendar)
    give_account([table])
    reader = RecordReader(table, ScheduledOperation)
    if operations := [_operation(row, reader, calendar, follow_dates) for row in table]:
        return Schedule(operations)
    raise InputError("the table has no rows, so it holds no schedule", table.sheet.place())


def _settle_dates(table: Table, calendar: Calendar | None) -> None:
    """The numbers beside the dates may show whether the day or the month comes first."""
    columns = [name for name in (*DATE_FIELDS, *DATE_FIELDS.values()) if name in table.columns]
    orders = orders_in(table, columns)
    if calendar and 1 < len(orders) < len(ORDERS):
        rows = list(islice(table, HEADER_ROWS))
        agreeing = {order: sum(_agrees(row, order, calendar) for row in rows) for order in orders}
        orders = {order for order in orders if agreeing[order] == max(agreeing.values())}
    settle_dates(table, set(columns) & DATE_FIELDS.keys(), orders, numbers_are_times=True)
    settle_dates(table, dated_columns(table), orders)


def first_dated_row(book: Book, context: Context) -> dict[str, object]:
    table = schedule_table(book, context)
    columns = dated_columns(table)
    settle_dates(table, columns, orders_in(table, columns))
    for row in islice(table, 1):
        start = row.need("start", table.values.number)
        return {"start": start, "start_date": row.need("start_date", require_date)}
    return {}


def _agrees(row: Row, order: str, calendar: Calendar) -> bool:
    with suppress(InputError):
        if when := read_date(row.cells.get("start_date", ""), [order]):
            stated = exact(row.need("start", row.table.values.number))
            meant: Number = calendar.time_at(when)
            return abs(Fraction(meant - stated)) * UNITS[calendar.unit].seconds <= 60
    return False


def _operation(
    row: Row, reader: RecordReader, calendar: Calendar | None, follow_dates: bool
) -> ScheduledOperation:
    entry = reader.read(row, skipping=DATE_FIELDS)
    columns = {}
    for time, dated in DATE_FIELDS.items():
        when = row.get(time, read_date)
        if when is None and (time in row.cells or dated not in row.cells):
            entry[time] = row.need(time, row.table.values.number)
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
    schedule: Schedule | None, problem: Problem | None
) -> tuple[list[str], list[Entries]]:
    """The columns, and the rows."""
    operations = schedule.operations if schedule else ()
    calendar, details = (
        problem.calendar if problem else None,
        DetailColumns(problem, SCHEDULE.columns),
    )
    rows = [
        cells_of(row) | row_dates(calendar, row) | details.cells(row.job, row.operation)
        for row in operations
    ]
    dated = dict.fromkeys(DATE_FIELDS.values() if calendar else ())
    return used_columns(SCHEDULE, [*rows, dated]), rows
