"""A table's cells as values, in the light of their column: its unit and its decimal mark."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from ..calendar import UNITS
from ..dates import EARLIEST, Role, iso_text, moment_of_date, time_of_date
from ..errors import InputError, shown
from ..field_table import ROLES, Kind
from ..fields import text
from ..numbers import Number, amount, count, exact, positive_amount, simplest, to_text
from ..working_week import WEEKDAYS
from .cells import read_flag, read_name, read_names, read_text
from .choices import column_flag
from .columns import NAMES
from .moments import read_date
from .quantities import clock_length, decimal_marks, read_number
from .sheets import Cell
from .units import LOT, PLAIN, Unit, measures, whole_unit

if TYPE_CHECKING:
    from .table import Table

_DAY = timedelta(days=1)
_INSTANT = timedelta.resolution


class Work(NamedTuple):
    """Exact, so that it is rounded only once, for the lot."""

    per_piece: Number
    per_lot: Number


def rounded(number: Number) -> Number:
    return number if isinstance(number, int) else simplest(round(number, 3))


class Values:
    """Its methods that take a cell are meant for `Row.get`, which adds the place."""

    def __init__(self, table: Table) -> None:
        self._table, self._context = table, table.context
        self._marks: dict[str, set[str]] = {}

    def reader(self, kind: Kind) -> Callable[[Cell], Any]:
        if kind in ROLES:
            return self._point_in_time(ROLES[kind])
        readers: dict[str, Callable[[Cell], object]] = {
            "name": read_name,
            "names": read_names,
            "text": lambda cell: text(read_text(cell)),
            "texts": read_name,
            "flag": read_flag,
            "count": lambda cell: count(self.pieces(cell)),
            **dict.fromkeys(("amount", "amounts", "capacity"), self.amount),
            "duration": self.duration,
            "positive_duration": lambda cell: positive_amount(self.duration(cell)),
            "row_time": self.number,
        }
        return readers[kind]

    def number(self, cell: Cell) -> int | Decimal:
        return read_number(cell, self._has_decimals)

    def pieces(self, cell: Cell) -> int | Decimal:
        """As `number`, which 'pcs' may follow."""
        found = measures(cell) if isinstance(cell, str) else []
        return self.number(found[0][0] if [unit for _, unit in found] == [PLAIN] else cell)

    def quantity(self, cell: Cell) -> Number:
        """Another program may count in kilograms or metres."""
        if self._table.is_foreign and "job" in self._table.columns:
            return positive_amount(self.pieces(cell))
        return count(self.pieces(cell))

    def amount(self, cell: Cell) -> Number:
        match = self._table.matches.get(self._column)
        if match and match.source == "user" and str(cell)[0].isalpha():
            flag = column_flag(self._column, f"{match.heading} ({cell}=1)")
            raise InputError(f"expected a number, found {shown(cell)}; give it one, as in {flag}")
        return amount(self.pieces(cell))

    def unit(self, cell: Cell) -> Unit:
        if not (unit := whole_unit(str(cell))) or not unit.name:
            raise InputError(f"expected a unit such as min or h, found {shown(cell)}")
        return unit

    def duration(self, cell: Cell, unit: Unit = PLAIN) -> Number:
        length, unit = self._length(cell, unit)
        if unit.is_rate:
            raise InputError(f"expected a length of time, found the rate {shown(cell)}")
        if (number := rounded(length)) != length:
            reading = f"{cell} is read as {to_text(number)} {self._context.unit}s"
            self._table.note(f"{reading}, since times have three decimals", "rounded durations")
        return amount(number)

    def work(self, cell: Cell, unit: Unit = PLAIN) -> Work:
        length, unit = self._length(cell, unit)
        if unit.pieces == LOT or self._column == "lot_time":
            return Work(0, length)
        return Work(simplest(Fraction(length, unit.pieces)) if unit.pieces > 1 else length, 0)

    @property
    def _column(self) -> str:
        return self._table.reading[1]

    def _length(self, cell: Cell, unit: Unit) -> tuple[Number, Unit]:
        """In the problem's unit. The cell's own comes first, then the row's, then the column's."""
        match, context = self._table.matches.get(self._column), self._context
        outer = unit.or_else(match.unit if match else PLAIN)
        parts: list[tuple[Number, Unit]]
        if (clock := clock_length(cell)) is not None:
            parts = [(self._in_units(clock), Unit(context.unit, outer.pieces))]
        elif isinstance(cell, str) and (found := measures(cell)):
            parts = [(exact(self.number(number)), own.or_else(outer)) for number, own in found]
        else:
            parts = [(exact(self.number(cell)), outer)]
        if any(number < 0 for number, _ in parts):
            raise InputError(f"must not be negative, found {shown(cell)}")
        if parts[0][1] == PLAIN:
            return parts[0]
        length = simplest(Fraction(sum(self._converted(*part) for part in parts)))
        if clock is not None and outer.name in ("minute", "second") and str(cell).count(":") == 1:
            said = f"{shown(cell)} is read as hours and minutes; for minutes, write 0:{cell}"
            self._table.note(said, "clock in minutes")
        elif not context.calendar and parts[0][1].name and not outer.name:
            said = f"{clock or cell} is read as {to_text(length)} {context.unit}s"
            self._table.note(f"{said}, so plain numbers must be {context.unit}s too", "plain times")
        return length, parts[0][1]

    def _converted(self, number: Number, unit: Unit) -> Number:
        name = unit.name or self._context.unit
        size = self._in_units(UNITS[name]) if name in UNITS else self._day(name)
        if unit.is_rate and not number:
            raise InputError("a rate must be above 0")
        return size / number if unit.is_rate else size * number

    def _in_units(self, length: timedelta) -> Fraction:
        return Fraction(length // _INSTANT, UNITS[self._context.unit] // _INSTANT)

    def _day(self, name: str) -> Fraction:
        """Where the clock stops outside working hours, a day is its share of the working week."""
        whole = length = self._in_units(_DAY)
        if calendar := self._context.calendar:
            later = moment_of_date(calendar.start, EARLIEST) + len(WEEKDAYS) * _DAY
            week = replace(calendar, holidays=(), shifts={}).time_at(later)
            length = Fraction(week, len(calendar.hours if name == "day" else WEEKDAYS))
        if name == "day" or length != whole:
            hours = to_text(24 * length / whole)
            self._table.note(f"a {name} is read as {hours} hours of the plan's time", name)
        return length

    def _point_in_time(self, role: Role) -> Callable[[Cell], Number]:
        """A reader of working time, or of a date that stands for it."""

        def read(cell: Cell) -> Number:
            calendar = self._context.calendar
            if (when := read_date(cell)) is None:
                if isinstance(cell, str) and calendar and cell[0] not in "=-+.,0123456789":
                    cause = f"expected a date such as 2027-03-04 14:30, found {shown(cell)}"
                    raise InputError(cause)
                return self.duration(cell)
            time = time_of_date(calendar, when, role)
            if role.closes and not time:
                said = f"{iso_text(when)} is before work begins, and counts as the calendar's start"
                self._table.note(said, f"early {self._column}")
            return time

        return read

    def _has_decimals(self, number: str) -> bool | None:
        """For text such as 1,200: by its column, else by its table, else by what it counts."""
        table, mark = self._table, number[-4]
        if self._context.decimal_mark:
            return mark == self._context.decimal_mark
        numeric = [name for name in table.columns if table.layout.column(name).kind not in NAMES]
        marks = self._marks_of(self._column) or set().union(*map(self._marks_of, numeric))
        whole, delimiter = number.replace(mark, ""), table.sheet.delimiter
        if len(marks) > 1:
            return None
        if marks == {mark} or (not marks and mark == "." and delimiter == ","):
            if mark == ",":
                table.note("the comma is read as a decimal mark, as in other cells", "commas")
            return True
        if marks or (self._column == "quantity" and not number.endswith("000")):
            table.note(f"{shown(number)} is read as {whole}", "thousands")
            return False
        # A spreadsheet that writes decimals drops their last zeros.
        if mark == "," or delimiter == ";" or (delimiter and number.endswith("0")):
            return None
        said = f"the point in the text {shown(number)} is read as a decimal mark"
        table.note(f"{said}; for {whole}, add --setting decimal_mark=comma", "points")
        return True

    def _marks_of(self, column: str) -> set[str]:
        if column not in self._marks:
            self._marks[column] = decimal_marks(self._table.cells_of(column))
        return self._marks[column]
