"""The cells of a CSV file or a workbook, before they are given a meaning."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from ..errors import InputError, shown
from ..limits import VALUES


@dataclass(frozen=True, slots=True)
class Fault:
    """A cell that holds no value. It is an error only in a column that is read."""

    cause: str


Cell: TypeAlias = str | int | Decimal | date | timedelta | Fault
Cells: TypeAlias = dict[int, Cell]  # by column, from 0; text is trimmed, and empty cells are absent

MOST_COLUMNS = 16_384
UNCOMPUTED = Fault("the formula was never computed; open the file in a spreadsheet and save it")


def error_cell(text: str) -> Fault:
    return Fault(f"the cell holds the error {shown(text)}")


@dataclass
class Sheet:
    """`rows` are numbered as a spreadsheet shows them. A CSV file has a `delimiter` but no name."""

    name: str
    rows: dict[int, Cells] = field(default_factory=dict)
    delimiter: str = ""
    widths: dict[int, int] = field(default_factory=dict)  # fields in a CSV file's first rows
    file: str = ""  # its name, in a folder; or the flag that the sheet stands for
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)

    def place(self, row: int | None = None, column: str = "") -> str:
        if self.file.startswith("--"):
            return self.file
        parts = (
            self.file,
            f"sheet {shown(self.name)}" if self.name else "",
            "" if row is None else f"row {row}",
            f"column {column}" if column else "",
        )
        return ", ".join(filter(None, parts))

    def fill_merged(self, ranges: Iterable[tuple[int, int, int]]) -> int:
        """A merged cell's value holds for each of its rows that has anything else in it.

        A range is its column, and its first and last row. Gives the number of cells filled.
        """
        numbers, filled = list(self.rows), 0
        for column, top, bottom in ranges:
            if (cell := self.rows.get(top, {}).get(column)) is not None:
                covered = numbers[bisect_left(numbers, top + 1) : bisect_right(numbers, bottom)]
                VALUES.require(filled := filled + len(covered))
                for number in covered:
                    self.rows[number][column] = cell
        return filled


Book: TypeAlias = dict[str, Callable[[], Sheet]]  # a sheet is parsed only when it is needed


def sheet_of_rows(rows: Iterable[object]) -> Sheet:
    """From dicts by heading. None is an empty cell."""
    sheet, columns = Sheet("", {0: {}}, ","), dict[str, int]()
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise InputError(f"expected a dict, found {shown(row)}", sheet.place(number))
        sheet.rows[number] = {
            columns.setdefault(str(heading), len(columns)): _cell(value)
            for heading, value in row.items()
            if value not in (None, "", (), [])
        }
    sheet.rows[0] = {index: heading for heading, index in columns.items()}
    return sheet


def _cell(value: object) -> Cell:
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value))
    if isinstance(value, float | Fraction):
        return Decimal(str(float(value)))
    return value if isinstance(value, int | Decimal | date | timedelta) else str(value)


def column_letters(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)
