"""Settle what a column's dates mean from the whole column, and from the rest of the file."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal, InvalidOperation

from ..dates import iso_text
from ..errors import InputError
from ..field_table import ROLES
from .choices import column_flag
from .moments import FIRST_YEAR, ORDERS, compact_date, has_zone, possible_orders, read_date
from .sheets import Cell, Fault
from .table import Table

_SERIAL_ORIGIN = datetime(1899, 12, 30)
_SERIALS = range(36_526, 73_051)  # the years 2000 to 2099
_DAYS_FROM_START = range(-366, 1_100)
_DIGITS = re.compile(r"\d{6,8}")
_SECONDS_IN_A_DAY = 86_400


def dated_columns(table: Table) -> list[str]:
    """On the calendar's sheet, the start is among the values."""
    if table.layout.name == "calendar":
        return ["value"]
    return [name for name in table.columns if table.layout.column(name).kind in (*ROLES, "date")]


def shown_orders(cells: Iterable[Cell]) -> set[str]:
    """The orders of day, month and year that suit every one of the cells."""
    return set(ORDERS).intersection(*filter(None, map(possible_orders, cells)))


def orders_in(table: Table, columns: Iterable[str]) -> set[str]:
    return shown_orders(cell for column in columns for cell in table.cells_of(column))


def settle_dates(
    table: Table,
    columns: Iterable[str],
    orders: Collection[str],
    start: date | None = None,
    numbers_are_times: bool = False,
) -> list[date]:
    """Translate the columns' dates, and give them. `orders` are what the rest of the file shows."""
    found: dict[str, dict[Cell, Cell | None]] = {}
    for column in columns:
        cells = table.cells_of(column) - table.translations.get(column, {}).keys()
        own = {table.context.date_order} if table.context.date_order else shown_orders(cells)
        found[column] = dict(_written_dates(cells, own.intersection(orders) or own))
        if any(map(has_zone, cells)):
            text = "time zones are left out, and the times are taken as the plant's own"
            table.context.notes.add(text, table.place(None, column), "zones")
        if not numbers_are_times:
            found[column] |= _numbered_dates(table, column, cells, start)
    for column, dates in found.items():
        is_period = column in ("from", "to")
        together = [found.get("from", {}), found.get("to", {})] if is_period else [dates]
        dates |= _midnights_as_days(table, column, dates, together, is_period)
    for column, dates in found.items():
        table.translations.setdefault(column, {}).update(dates)
    return [when for dates in found.values() for when in dates.values() if isinstance(when, date)]


def _written_dates(cells: Iterable[Cell], orders: Collection[str]) -> Iterator[tuple[Cell, Cell]]:
    for cell in cells:
        try:
            # Text may give an earlier year than a date cell can.
            if (when := read_date(cell, orders or ORDERS)) and when.year >= FIRST_YEAR:
                yield cell, when
        except InputError as error:
            if possible_orders(cell):
                yield cell, Fault(error.cause)


def _numbered_dates(
    table: Table, column: str, cells: Collection[Cell], start: date | None
) -> dict[Cell, Cell | None]:
    """Numbers such as 20270304, or 46450 as a spreadsheet counts days, if all of them are such."""
    numbers = {cell: number for cell in cells if (number := _number(cell))}
    match = table.matches.get(column)
    if not numbers or not match or match.unit.name not in ("", "day"):
        return {}
    says_date = "date" in match.heading.lower() or table.layout.column(column).kind not in ROLES
    dates = {
        cell: compact_date(cell) or _serial_date(number, start, says_date)
        for cell, number in numbers.items()
    }
    if says_date and table.is_foreign:
        odd = [cell for cell, day in dates.items() if not day and _DIGITS.fullmatch(str(cell))]
        if odd:
            days: dict[Cell, Cell | None] = {cell: day for cell, day in dates.items() if day}
            return {**days, **{c: None if str(c)[:4] == "9999" else _unclear(c) for c in odd}}
    example = min((cell for cell in dates if dates[cell]), key=str, default=None)
    if example is None or not (when := dates[example]):
        return {}
    place, unit = table.place(None, column), table.context.unit
    if not all(dates.values()):
        text = f"{example} is read as {unit}s, like the other numbers; if it is {iso_text(when)}"
        table.context.notes.add(f"{text}, write it so", place, "numbers among times")
        return {cell: _doubt(cell, unit) for cell in dates if compact_date(cell) and start}
    if not says_date:
        flag = column_flag(column, f"{match.heading} ({unit}s)")
        text = f"{example} is read as the date {iso_text(when)}; for {unit}s, add {flag}"
        table.context.notes.add(text, place, f"numbers as dates in {column}")
    return {cell: dates.get(cell) for cell in cells if _number(cell) is not None}  # 0 is no date


def _unclear(cell: Cell) -> Fault:
    return Fault(f"{cell} may be a date or a time; write it as 2027-03-04, or with a unit")


def _doubt(cell: Cell, unit: str) -> Fault:
    return Fault(
        f"{cell} may be the date {compact_date(cell)} or, like other cells, a number of {unit}s; "
        f"write the date with hyphens, or the number as '{cell} {unit}s'"
    )


def _number(cell: Cell) -> Decimal | None:
    with suppress(InvalidOperation):
        if isinstance(cell, int | Decimal) or (isinstance(cell, str) and len(cell) < 30):
            number = Decimal(str(cell).replace(",", "."))
            return number if number.is_finite() else None
    return None


def _serial_date(number: Decimal, start: date | None, says_date: bool) -> date | None:
    if not _SERIALS.start <= number < _SERIALS.stop:
        return None
    moment = _SERIAL_ORIGIN + timedelta(seconds=round(number * _SECONDS_IN_A_DAY))
    is_near = start and moment.toordinal() - start.toordinal() in _DAYS_FROM_START
    return (moment if number % 1 else moment.date()) if says_date or is_near else None


def _midnights_as_days(
    table: Table,
    column: str,
    dates: Mapping[Cell, Cell | None],
    together: Iterable[Mapping[Cell, Cell | None]],
    is_period: bool,
) -> dict[Cell, Cell | None]:
    """Many programs write every day with the time 00:00, and a date cell may show it or not."""
    moments = [when for each in together for when in each.values() if isinstance(when, datetime)]
    only_days = all(when.time() == time() for when in moments)
    days: dict[Cell, Cell | None] = {
        cell: when.date()
        for cell, when in dates.items()
        if isinstance(when, datetime)
        and when.time() == time()
        and "24:00" not in str(cell)
        and (only_days or (isinstance(cell, date) and not is_period))
    }
    if days and column == "to":
        text = "no date has a time of day, so a period lasts to the end of its last day"
        table.context.notes.add(
            f"{text}; for its start, write the day before", table.place(None, column)
        )
    return days if table.layout.name != "schedule" else {}
