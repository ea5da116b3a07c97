"""What a workbook's stored text and numbers stand for."""

import re
from datetime import datetime, timedelta
from decimal import Context
from typing import NamedTuple

from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape

from ..dates import rounded
from .sheets import Cell, Fault

# A spreadsheet shows 15 digits. Beyond them lies the noise of its binary fractions.
_SHOWN_DIGITS = Context(prec=15, Emin=-400, Emax=400)
_NOT_CODES = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm')
_LONGEST_FORMAT = 255
_SECOND = timedelta(seconds=1)


class NumberFormat(NamedTuple):
    shows_day: bool = False
    shows_time: bool = False
    digits: int = 0  # above 1, the format pads with zeros, as in 007


def number_format(code: str) -> NumberFormat:
    codes = _NOT_CODES.sub("", code[:_LONGEST_FORMAT].lower()).partition(";")[0]
    shows_time = any(mark in codes for mark in ("h", "s", "[m"))
    shows_day = "d" in codes or "y" in codes or ("m" in codes and not shows_time)
    return NumberFormat(shows_day, shows_time, len(codes) if set(codes) == {"0"} else 0)


def text_cell(stored: str) -> str:
    return unescape(stored).strip()


def number_cell(stored: str, style: NumberFormat, epoch: datetime) -> Cell:
    if style.shows_day or style.shows_time:
        try:
            return _date_or_length(float(stored), style, epoch)
        except (OverflowError, ValueError):
            return Fault("the cell is formatted as a date, but its value is beyond any date")
    if stored.isdecimal():
        return stored.zfill(style.digits) if style.digits > len(stored) else int(stored)
    number = _SHOWN_DIGITS.create_decimal(stored.strip()).normalize(_SHOWN_DIGITS)
    return int(number) if number == int(number) else number


def iso_cell(stored: str, style: NumberFormat) -> Cell:
    """Strict Open XML stores dates and times as text."""
    if "-" not in stored:
        return stored
    return _day_or_moment(datetime.fromisoformat(stored).replace(tzinfo=None), style)


def _date_or_length(days: float, style: NumberFormat, epoch: datetime) -> Cell:
    moment = from_excel(days, epoch)  # type: ignore[no-untyped-call]
    # A date may hide behind a format that shows only its time. No duration is a year long.
    if not isinstance(moment, datetime) or (not style.shows_day and days < 366):
        if not style.shows_time:
            return Fault("the cell is formatted as a date, but holds none")
        return round(timedelta(days=days) / _SECOND) * _SECOND
    return _day_or_moment(moment, style)


def _day_or_moment(moment: datetime, style: NumberFormat) -> Cell:
    moment = rounded(moment, _SECOND)
    at_midnight = moment.time() == datetime.min.time()
    return moment.date() if at_midnight and not style.shows_time else moment
