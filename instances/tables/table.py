"""A sheet's rows under its header. Every fault names the sheet, the row and the column."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from ..calendar import UNITS, Calendar
from ..dates import Role, iso_text, time_of_date
from ..errors import InputError, shown, unknown
from ..field_table import ROLES, Kind
from ..fields import text
from ..limits import ROWS, Limit
from ..numbers import Number, amount, count, positive_amount, to_text
from .cells import read_flag, read_name, read_names, read_text
from .columns import NAMES, Layout
from .headers import header_row, match_columns, no_header
from .moments import read_date
from .notes import Notes
from .quantities import clock_length, decimal_marks, read_number
from .sheets import Cell, Cells, Fault, Sheet, column_letters

Value = TypeVar("Value")

_SERIAL_ORIGIN = date(1899, 12, 30)
_SERIALS_NEAR_START = range(-60, 730)


class Table:
    """Its methods that take a cell are meant for `Row.get`, which adds the place."""

    def __init__(self, sheet: Sheet, layout: Layout, notes: Notes) -> None:
        self.sheet, self.layout, self._notes = sheet, layout, notes
        self.calendar: Calendar | None = None
        self.columns: dict[str, int] = {}
        self.known: dict[tuple[str, object, Cell], Any] = {}  # most cells repeat earlier ones
        self.reading = (0, "")  # the row and the column of the cell at hand
        self._header = header_row(sheet, layout)
        if self._header is not None:
            self.columns = match_columns(sheet, self._header, layout, notes)
        elif sheet.rows:
            raise InputError(no_header(layout), sheet.place())

    def require_columns(self, *names: str) -> None:
        for name in names:
            if self._header is not None and name not in self.columns:
                raise InputError(f"the column {name!r} is missing", self.sheet.place(self._header))

    def __iter__(self) -> Iterator[Row]:
        """The rows that have a value in a known column, without repeats of the header."""
        if self._header is None:
            return
        header, names = self.sheet.rows[self._header], {i: n for n, i in self.columns.items()}
        for number, cells in self.sheet.rows.items():
            if number <= self._header or self._repeats(header, cells):
                continue
            if not cells.keys() <= header.keys():
                self._leave_out(number, min(cells.keys() - header.keys()))
            if known := {names[index]: cell for index, cell in cells.items() if index in names}:
                yield Row(self, number, known)

    def rows_by(self, column: str, limit: Limit = ROWS) -> dict[str, Row]:
        """The rows by a name that each must have to itself."""
        rows: dict[str, Row] = {}
        for row in self:
            first = rows.setdefault(name := row.need(column, read_name), row)
            if first is not row:
                raise row.error(f"{shown(name)} is already in row {first.number}", column)
            limit.require(len(rows))
        return rows

    def _repeats(self, header: Cells, cells: Cells) -> bool:
        # A header of names alone could as well be a row of data.
        return cells == header and any(
            self.layout.column(name).kind != "name" for name in self.columns
        )

    def _leave_out(self, row: int, index: int) -> None:
        letters = column_letters(index)
        if index >= self.sheet.widths.get(self._header or 0, index + 1):
            raise InputError(
                f"the row has more cells than the header; put a name or a number that holds "
                f"{self.sheet.delimiter!r} in quotation marks",
                self.sheet.place(row, letters),
            )
        self._notes.add("left out, since it has no header", self.sheet.place(column=letters))

    def place(self, row: int, column: str = "") -> str:
        if column in self.columns:
            column = f"{column_letters(self.columns[column])} ({column.replace(':', ': ', 1)})"
        return self.sheet.place(row, column)

    def note(self, text: str, topic: str) -> None:
        self._notes.add(text, self.place(*self.reading), topic)

    def reader(self, kind: Kind) -> Callable[[Cell], Any]:
        if kind in ROLES:
            return self._point_in_time(ROLES[kind])
        readers: dict[str, Callable[[Cell], object]] = {
            "name": read_name,
            "names": read_names,
            "text": lambda cell: text(read_text(cell)),
            "flag": read_flag,
            "count": lambda cell: count(self.number(cell)),
            **dict.fromkeys(("amount", "amounts", "capacity"), self.amount),
            "duration": self.duration,
            "positive_duration": lambda cell: positive_amount(self.duration(cell)),
            "row_time": self.number,
        }
        return readers[kind]

    def number(self, cell: Cell) -> int | Decimal:
        return read_number(cell, self._is_decimal_mark)

    def amount(self, cell: Cell) -> Number:
        return amount(self.number(cell))

    def duration(self, cell: Cell) -> Number:
        if (length := clock_length(cell)) is None:
            return self.amount(cell)
        if length < timedelta():
            raise InputError("must not be negative")
        unit = self.calendar.unit if self.calendar else "minute"
        exact = Fraction(length // UNITS["second"], UNITS[unit] // UNITS["second"])
        number = amount(round(exact, 3))
        reading = f"{length} is read as {to_text(number)} {unit}s"
        if number != exact:
            self.note(f"{reading}, since times have three decimals", "rounded durations")
        elif not self.calendar:
            self.note(f"{reading}, so plain numbers must be minutes too", "unit of durations")
        return number

    def _point_in_time(self, role: Role) -> Callable[[Cell], Number]:
        """A reader of working time, or of a date that stands for it."""

        def read(cell: Cell) -> Number:
            if (when := read_date(cell)) is None:
                return self._working_time(cell)
            if self.calendar is None:
                raise InputError(
                    f"the date {iso_text(when)} needs a working calendar; "
                    "'shopwright template' writes a workbook that has one"
                )
            time = time_of_date(self.calendar, when, role)
            if role.closes and not time:
                text = f"{iso_text(when)} is before work begins, and counts as the calendar's start"
                self.note(text, f"early {self.reading[1]}")
            return time

        return read

    def _working_time(self, cell: Cell) -> Number:
        if isinstance(cell, str) and cell[0] != "=" and self.calendar and not _is_numeric(cell):
            raise InputError(f"expected a date such as 2027-03-04 14:30, found {shown(cell)}")
        time = self.amount(cell)
        if self.calendar and isinstance(start := self.calendar.start, date):
            serial = start.toordinal() - _SERIAL_ORIGIN.toordinal()
            if int(time) - serial in _SERIALS_NEAR_START:
                reading = f"{to_text(time)} is read as working {self.calendar.unit}s"
                self.note(f"{reading}; if it is a date, format it as one", "serial dates")
        return time

    def _is_decimal_mark(self, mark: str) -> bool:
        if not self._decimal_marks:
            if mark == "." and not self.sheet.delimiter:  # a workbook's own numbers are no text
                self.note(
                    "the cell is text, and its point is read as a decimal mark; "
                    "if it marks thousands, take it out",
                    f"decimal points in {self.sheet.place()}",
                )
            return mark == "." and self.sheet.delimiter != ";"
        if self._decimal_marks == {mark} == {","}:
            self.note("the comma is read as a decimal mark, as in other cells", "decimal commas")
        return self._decimal_marks == {mark}

    @cached_property
    def _decimal_marks(self) -> set[str]:
        names = {name for name, column in self.layout.columns.items() if column.kind in NAMES}
        numeric = {index for name, index in self.columns.items() if name not in names}
        rows = self.sheet.rows.values()
        return decimal_marks(cell for row in rows for at, cell in row.items() if at in numeric)


def _is_numeric(text: str) -> bool:
    try:
        read_number(text, lambda _mark: True)
    except InputError:
        return False
    return True


class Row:
    __slots__ = ("cells", "number", "table")

    def __init__(self, table: Table, number: int, cells: dict[str, Cell]) -> None:
        self.table, self.number, self.cells = table, number, cells

    def get(self, column: str, read: Callable[[Cell], Value]) -> Value | None:
        return self.need(column, read) if column in self.cells else None

    def need(self, column: str, read: Callable[[Cell], Value]) -> Value:
        table, cell = self.table, self.cells.get(column)
        if cell is None or isinstance(cell, Fault):
            raise self.error(cell.cause if cell else "the cell is empty", column)
        key = (column, read, cell)
        if key not in table.known:
            table.reading = (self.number, column)
            try:
                table.known[key] = read(cell)
            except InputError as error:
                raise self.error(error.cause, column) from None
        value: Value = table.known[key]
        return value

    def known(self, column: str, kind: str, names: Collection[str]) -> str:
        if (name := self.need(column, read_name)) not in names:
            raise self.error(unknown(kind, name, names).cause, column)
        return name

    def error(self, cause: str, column: str = "") -> InputError:
        return InputError(cause, self.table.place(self.number, column))

    def note(self, text: str, column: str, topic: str) -> None:
        self.table.reading = (self.number, column)
        self.table.note(text, topic)
