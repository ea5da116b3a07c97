"""Numbers and durations as people type them."""

import re
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from decimal import Decimal

from ..errors import InputError, shown
from ..limits import DIGITS
from .sheets import UNCOMPUTED, Cell

_SPACES = str.maketrans(dict.fromkeys("\u00a0\u202f\u2009\u2019'", " ") | {"\u2212": "-"})
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_CLOCK = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def read_number(cell: Cell, is_decimal_mark: Callable[[str], bool]) -> int | Decimal:
    """`is_decimal_mark` is asked only where a point or a comma could also mark thousands."""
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
        if not is_decimal_mark(mark := either[1]):
            raise InputError(
                f"{shown(cell)} is ambiguous: write {text.replace(mark, '')} if {mark!r} marks "
                f"thousands, or {text}0 if it marks decimals"
            )
    elif grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise InputError(f"expected a number, found {shown(cell)}")
    return Decimal(text.replace(",", "."))


def decimal_marks(cells: Iterable[Cell | None]) -> set[str]:
    """The marks that these cells use in a way that can only mean decimals."""
    marks = set()
    for text in {cell for cell in cells if isinstance(cell, str) and len(cell) <= DIGITS.most}:
        if grouped := _GROUPED.fullmatch(text):
            marks |= set((grouped[3] or "")[:1])
        elif _PLAIN.fullmatch(text):
            marks |= set(text) & set(".,")
    return marks


def clock_length(cell: Cell) -> timedelta | None:
    """A spreadsheet's time cell, or text such as 1:30 or 1:30:15."""
    if isinstance(cell, str) and (clock := _CLOCK.fullmatch(cell)):
        return timedelta(hours=int(clock[1]), minutes=int(clock[2]), seconds=int(clock[3] or 0))
    return cell if isinstance(cell, timedelta) else None
