"""Numbers and durations as people type them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from decimal import Decimal

from ..errors import InputError, shown
from ..limits import DIGITS
from .sheets import UNCOMPUTED, Cell
from .units import measures

_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009\u2019'", " ") | {"\u2212": "-"})
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def read_number(cell: Cell, has_decimals: Callable[[str], bool | None]) -> int | Decimal:
    """`has_decimals` is asked about text such as 1,200, and gives None if it cannot tell."""
    if isinstance(cell, int | Decimal):
        return cell
    if not isinstance(cell, str):
        what = "date" if isinstance(cell, date) else "time"
        raise InputError(f"expected a number, found the {what} {cell}; check the cell's format")
    if cell.startswith("="):
        raise InputError(UNCOMPUTED.cause)
    text = cell.translate(_SPACES) if len(cell) <= DIGITS.most else ""
    if text.isascii() and text.isdigit():
        return int(text)
    if either := _EITHER.fullmatch(text):
        mark, whole = either[1], text.replace(either[1], "")
        if (is_decimal := has_decimals(text)) is None:
            raise InputError(
                f"{shown(cell)} is ambiguous: write {whole} if {mark!r} marks thousands, or "
                f"{text}0 if it marks decimals; or add --setting decimal_mark=point, or =comma"
            )
        text = text if is_decimal else whole
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise InputError(f"expected a number, found {shown(cell)}")
    return Decimal(text.replace(",", "."))


def decimal_marks(cells: Iterable[Cell | None]) -> set[str]:
    """The marks that these cells show to be for decimals."""
    marks = set()
    for text in {cell for cell in cells if isinstance(cell, str) and len(cell) <= DIGITS.most}:
        text = next((number for number, _ in measures(text)), text)
        if grouped := _GROUPED.fullmatch(text):
            marks |= set((grouped[3] or "")[:1])
            if grouped[2] and grouped[1] != " ":
                marks |= set(".,") - {grouped[1]}
        elif _PLAIN.fullmatch(text):
            marks |= set(text) & set(".,")
    return marks


def clock_length(cell: Cell) -> timedelta | None:
    """A spreadsheet's time cell, or text such as 1:30 or 1:30:15."""
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell)):
        return timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=int(clock[3] or 0))
    return cell if isinstance(cell, timedelta) else None
