"""A sheet's rows, without parsing again what has been parsed before.

Most cells repeat an earlier one but for their address. So an ordinary row is cut at the addresses,
and the XML parser sees only the pieces that are new. Any other row goes to it as it is.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import Protocol, TypeVar

from openpyxl.utils.cell import column_index_from_string

from .sheets import Cell, Cells
from .xlsx_package import Parse

Value = TypeVar("Value")

_MOST_KEPT = 100_000
_ROW_END = b"</row>"
_ROW = re.compile(rb'[ \r\n\t]*<row r="(\d{1,9})"([^<]*)')
_CELL = re.compile(rb'<c r="([A-Z]{1,3})\d{1,9}"')
_ATTRIBUTES = rb'(?: [\w:]++="[^"<>]*+")*+ ?'
_REST_OF_ROW_TAG = re.compile(_ATTRIBUTES + rb">\s*")
_REST_OF_CELL = re.compile(
    rb"%b(?:/>|>(?:<([fv])%b(?:/>|>[^<]*+</\1>)|<is><t%b>[^<]*+</t></is>){0,3}</c>)\s*"
    % ((_ATTRIBUTES,) * 3)
)


class RowReader(Protocol):
    """What the parser reports to. `cells` and `is_hidden` are those of the row that is open."""

    cells: Cells
    is_hidden: bool
    rows_closed: int

    def add_row(self, number: int, cells: Cells, is_hidden: bool) -> None: ...


class _UnusualError(Exception):
    pass


class _Meanings(dict[bytes, Value]):
    def __init__(self, form: re.Pattern[bytes], find: Callable[[bytes], Value]) -> None:
        self._form, self._find = form, find

    def __missing__(self, piece: bytes) -> Value:
        if not self._form.fullmatch(piece):
            raise _UnusualError
        if len(self) > _MOST_KEPT:
            self.clear()
        meaning = self[piece] = self._find(piece)
        return meaning


class RowFeeder:
    def __init__(self, reader: RowReader, parse: Parse) -> None:
        self._reader, self._parse = reader, parse
        self._cells = _Meanings(_REST_OF_CELL, self._parse_cell)
        self._hidden = _Meanings(_REST_OF_ROW_TAG, self._parse_row_tag)

    def feed(self, chunk: bytes) -> int:
        *rows, rest = chunk.split(_ROW_END)
        count = 0
        for place, row in enumerate(rows):
            # The first may have begun in the chunk before.
            if place and (elements := self._take(row)):
                count += elements
            elif not self._parse_row(row):
                rest = _ROW_END.join([*rows[place + 1 :], rest])
                break
        self._parse(rest)
        return count

    def _parse_row(self, row: bytes) -> bool:
        """Whether the parser is now between rows, and not in a comment, say."""
        self._parse(row)
        closed = self._reader.rows_closed
        self._parse(_ROW_END)
        return self._reader.rows_closed == closed + 1

    def _take(self, row: bytes) -> int:
        pieces = _CELL.split(row)
        if not (tag := _ROW.fullmatch(pieces[0])):
            return 0
        try:
            is_hidden = self._hidden[tag[2]]
            values = [*map(self._cells.__getitem__, pieces[2::2])]
        except _UnusualError:
            return 0
        pairs = zip(map(_column, pieces[1::2]), values, strict=True)
        cells = {at: cell for at, cell in pairs if cell != ""} if "" in values else dict(pairs)
        self._reader.add_row(int(tag[1]), cells, is_hidden)
        return 1 + len(values)

    def _parse_cell(self, rest: bytes) -> Cell:
        self._reader.cells = {}
        self._parse(b'<c r="A1"' + rest)
        return self._reader.cells.pop(0, "")

    def _parse_row_tag(self, rest: bytes) -> bool:
        self._parse(b'<row r="1"' + rest + _ROW_END)
        return self._reader.is_hidden


@cache
def _column(letters: bytes) -> int:
    return column_index_from_string(letters.decode()) - 1
