"""Times between pairs as a matrix: from the row's name to the column's."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from ..errors import InputError, located
from .cells import read_name
from .columns import CHANGEOVERS, TRANSPORT, Layout
from .headers import HEADER_ROWS, Header, Match
from .sheets import Cell, Sheet, column_letters
from .usual_names import heading_unit

if TYPE_CHECKING:
    from .table import Row

_TO = "to:"
_NO_ENTRY = ("-", "\u2013", "\u2014", "x", "X")


def matrix_header(sheet: Sheet, layout: Layout) -> Header | None:
    """The row of names, if the first cell of the row below is one of them."""
    if layout not in (CHANGEOVERS, TRANSPORT):
        return None
    for (number, cells), (_, below) in pairwise(islice(sheet.rows.items(), HEADER_ROWS)):
        first = min(below)
        names = {index: cell for index, cell in cells.items() if index > first}
        if len(names) > 1 and str(below[first]) in map(str, names.values()):
            return _header(sheet, number, first, names, layout)
    return None


def _header(sheet: Sheet, row: int, first: int, names: dict[int, Cell], layout: Layout) -> Header:
    """Each name's column is one of times. The corner may give their unit."""
    header = Header(sheet, row, layout, ())
    corner = str(header.cells.get(first, ""))
    header.take_as_matrix(Match(first, corner, "usual"))
    for index, cell in names.items():
        with located(sheet.place(row, column_letters(index))):
            match = Match(index, str(cell), "usual", heading_unit(corner))
            if header.matches.setdefault(f"{_TO}{read_name(cell)}", match) is not match:
                raise InputError("an earlier column has the same name")
    return header


def targets(row: "Row") -> Iterator[tuple[str, str]]:
    """Each name that the row has a time to, with the time's column."""
    if row.table.header and row.table.header.is_matrix:
        for column, cell in row.cells.items():
            if column != "from" and cell not in _NO_ENTRY:
                yield column.removeprefix(_TO), column
    elif "to" in row.cells or "time" in row.cells:
        yield row.need("to", read_name), "time"
