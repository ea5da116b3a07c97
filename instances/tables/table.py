"""A sheet's rows under its header. Every fault names the sheet, the row and the column."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import Any, TypeVar

from ..errors import InputError, shown, unknown
from ..limits import ROWS, Limit
from .cells import look_of, read_name
from .columns import NAMES, Layout
from .context import Context
from .headers import Header, Match, find_header, is_number, no_header
from .sheets import Cell, Cells, Fault, Sheet, column_letters
from .units import whole_unit
from .values import Values

Value = TypeVar("Value")

_TOTAL = re.compile(
    r"((grand|sub)[ -]?)?totals?( (for|of) .+|:.*)?|sum:?|.{1,100} (sub)?total:?", re.IGNORECASE
)
_NO_UNIT = re.compile(r"\D+")
# What programs write for a number or a date that is not there.
_BLANKS = ("-", "\u2013", "\u2014", "NULL", "00000000", "00.00.0000", "0000-00-00")


class Table:
    """`translations` give, for a column, the cells that stand for others, or for none."""

    def __init__(
        self, sheet: Sheet, layout: Layout, context: Context, header: Header | None = None
    ) -> None:
        self.sheet, self.layout, self.context = sheet, layout, context
        self.header = header or find_header(sheet, layout, context.assignments, context.is_foreign)
        self.matches: dict[str, Match] = self.header.matches if self.header else {}
        self.columns = {field: match.index_ for field, match in self.matches.items()}
        self.translations: dict[str, dict[Cell, Cell | None]] = {}
        self.values = Values(self)
        self.known: dict[
            tuple[str, object, Cell | None], Any
        ] = {}  # most cells repeat earlier ones
        self.reading = (0, "")  # the row and the column of the cell at hand
        self._above = self.header.row if self.header else 0  # the last row that holds no data
        if self.header:
            self.header.require_sound()
            for assignment in self.header.used:
                assignment.is_used = True
            self._take_row_of_units(self.header)
            self._translate_words()
            self._note_hidden()
        elif sheet.rows:
            raise InputError(no_header(sheet, layout, context.assignments), sheet.place())

    @property
    def is_foreign(self) -> bool:
        return bool(self.header and self.header.is_foreign)

    def require_columns(self, *names: str) -> None:
        if self.header and (missing := [name for name in names if name not in self.columns]):
            cause = f"the column {missing[0]!r} is missing; the row {self.header.advice(missing)}"
            raise InputError(cause, self.sheet.place(self.header.row))

    def cells_of(self, column: str) -> set[Cell]:
        """Its different cells, as the sheet has them."""
        index, rows = self.columns.get(column, -1), self.sheet.rows.items()
        return {cells[index] for number, cells in rows if number > self._above and index in cells}

    def __iter__(self) -> Iterator[Row]:
        """The rows that have a value in a known column, without totals or repeats of the header."""
        if self.header is None:
            return
        header, columns = self.header.cells, sorted(self.columns.items(), key=lambda c: c[1])
        needed = {name for name in self.layout.required if self.layout.column(name).kind == "name"}
        translated = [(name, table) for name, table in self.translations.items() if table]
        for number, cells in self.sheet.rows.items():
            if number <= self._above or self._repeats(header, cells):
                continue
            if not cells.keys() <= header.keys():
                self._leave_out(number, min(cells.keys() - header.keys()))
            known = {name: cells[index] for name, index in columns if index in cells}
            for name, table in translated:
                if known.get(name) in table:
                    if (meant := table[known[name]]) is None:
                        del known[name]
                    else:
                        known[name] = meant
            row = Row(self, number, known)
            if known and ((len(needed) > 1 and needed <= known.keys()) or not self._is_total(row)):
                yield row

    def rows_by(self, column: str, limit: Limit = ROWS) -> dict[str, Row]:
        """The rows by a name that each must have to itself."""
        rows: dict[str, Row] = {}
        for row in self:
            first = rows.setdefault(name := row.need(column, read_name), row)
            if first is not row:
                raise row.error(f"{shown(name)} is already in row {first.number}", column)
            limit.require(len(rows))
        return rows

    def _take_row_of_units(self, header: Header) -> None:
        """Some programs give the units in a row of their own, below the headings."""
        below = (entry for entry in self.sheet.rows.items() if entry[0] > header.row)
        for number, cells in islice(below, 1):
            known = {name: cells[index] for name, index in self.columns.items() if index in cells}
            numeric = {n: c for n, c in known.items() if self.layout.column(n).kind not in NAMES}
            units = {name: whole_unit(str(cell)) for name, cell in numeric.items()}
            has_no_data = all(units[n] or _NO_UNIT.fullmatch(str(c)) for n, c in numeric.items())
            is_unnamed = self.layout.required[0] not in known or any(units.values())
            if numeric and has_no_data and is_unnamed and "value" not in numeric:
                self._above = number
                for name, unit in units.items():
                    if unit:
                        match = self.matches[name]
                        self.matches[name] = match._replace(unit=match.unit.or_else(unit))

    def _translate_words(self) -> None:
        for name, match in self.matches.items():
            is_name = self.layout.column(name).kind in (*NAMES, "values")
            if match.words or (self.is_foreign and not is_name):
                table = self.translations.setdefault(name, {})
                for cell in self.cells_of(name):
                    if (look := look_of(str(cell))) in match.words:
                        table[cell] = match.words[look] or None
                    elif cell in _BLANKS and not is_name:
                        table[cell] = None

    def _note_hidden(self) -> None:
        sheet, notes = self.sheet, self.context.notes
        if sheet.is_hidden:
            notes.add("the sheet is hidden, and was read all the same", sheet.place())
        if hidden := sorted(row for row in sheet.hidden_rows if row > self._above):
            rows = "1 row is" if len(hidden) == 1 else f"{len(hidden):,} rows, from here on, are"
            text = f"{rows} hidden or filtered out, and read all the same; delete what is not meant"
            notes.add(text, sheet.place(hidden[0]))

    def _repeats(self, header: Cells, cells: Cells) -> bool:
        # A header of names alone could as well be a row of data.
        return cells == header and (
            self.is_foreign or any(self.layout.column(name).kind != "name" for name in self.columns)
        )

    def _is_total(self, row: Row) -> bool:
        """A row of sums has no name but its label. Under our own headings it may be a 'Total'."""
        names = (name for name in row.cells if self.layout.column(name).kind in NAMES)
        # The steps' numbers may have been added up too.
        texts = [name for name in names if name != "operation" or not is_number(row.cells[name])]
        if len(texts) > 1 or len(texts) == len(row.cells):
            return False
        cells = self.sheet.rows[row.number].values()
        is_labelled = any(isinstance(cell, str) and _TOTAL.fullmatch(cell) for cell in cells)
        is_last = not texts and row.number == next(reversed(self.sheet.rows))
        may_be_named = self.layout.required[1:] in ((), ("from", "to"), ("time", "amount"))
        if (is_labelled and (self.is_foreign or not may_be_named)) or (is_last and self.is_foreign):
            row.note("left out as a row of totals", "", f"totals of {self.layout.name}")
            return True
        return False

    def _leave_out(self, row: int, index: int) -> None:
        letters = column_letters(index)
        if self.header and index >= self.sheet.widths.get(self.header.row, index + 1):
            raise InputError(
                f"the row has more cells than the header; put a name or a number that holds "
                f"{self.sheet.delimiter!r} in quotation marks",
                self.sheet.place(row, letters),
            )
        if index not in self.columns.values():
            place = self.sheet.place(column=letters)
            self.context.notes.add("left out, since it has no header", place)

    def place(self, row: int | None, column: str = "") -> str:
        if match := self.matches.get(column):
            is_ours = match.source == "ours"
            title = column.replace(":", ": ", 1) if is_ours else shown(match.heading)[1:-1]
            column = f"{column_letters(match.index_)} ({title})"
        return self.sheet.place(row, column)

    def note(self, text: str, topic: str) -> None:
        self.context.notes.add(text, self.place(*self.reading), topic)


class Row:
    __slots__ = ("cells", "number", "table")

    def __init__(self, table: Table, number: int, cells: dict[str, Cell]) -> None:
        self.table, self.number, self.cells = table, number, cells

    def get(self, column: str, read: Callable[[Cell], Value]) -> Value | None:
        return self.need(column, read) if column in self.cells else None

    def need(self, column: str, read: Callable[[Cell], Value]) -> Value:
        key = (column, read, self.cells.get(column))
        try:
            value: Value = self.table.known[key]
        except KeyError:
            value = self.table.known[key] = self._read(column, read)
        return value

    def _read(self, column: str, read: Callable[[Cell], Value]) -> Value:
        cell = self.cells.get(column)
        if cell is None or isinstance(cell, Fault):
            raise self.error(cell.cause if cell else "the cell is empty", column)
        self.table.reading = (self.number, column)
        try:
            return read(cell)
        except InputError as error:
            raise self.error(error.cause, column) from None

    def known(self, column: str, kind: str, names: Collection[str]) -> str:
        if (name := self.need(column, read_name)) not in names:
            raise self.error(unknown(kind, name, names).cause, column)
        return name

    def error(self, cause: str, column: str = "") -> InputError:
        return InputError(cause, self.table.place(self.number, column))

    def note(self, text: str, column: str, topic: str) -> None:
        self.table.reading = (self.number, column)
        self.table.note(text, topic)
