"""What a workbook's stored text and numbers stand for."""

import re
from datetime import datetime, timedelta
from decimal import Context
from typing import NamedTuple

from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel, to_excel
from openpyxl.utils.escape import unescape

from ..dates import rounded
from .moments import FIRST_YEAR
from .sheets import Cell, Fault, error_cell

# A spreadsheet shows 15 digits. Beyond them lies the noise of its binary fractions.
_SHOWN_DIGITS = Context(prec=15, Emin=-400, Emax=400)
_NOT_CODES = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm')
_ISO_LENGTH = re.compile(
    r"P(?:(?P<days>\d+)D)?(?:T(?:(?P<hours>\d+)H)?(?:(?P<minutes>\d+)M)?(?:(?P<seconds>[\d.]+)S)?)?"
)
_ISO_CLOCK = re.compile(r"T?(?P<hours>\d+):(?P<minutes>\d\d)(?::(?P<seconds>[\d.]+))?Z?")
_LONGEST_FORMAT = 255
_SECOND = timedelta(seconds=1)


class NumberFormat(NamedTuple):
    shows_day: bool = False
    shows_time: bool = False
    shows_length: bool = False  # as [h]:mm does, which goes on counting after 24 hours
    digits: int = 0  # above 1, the format pads with zeros, as in 007


def number_format(code: str) -> NumberFormat:
    codes = _NOT_CODES.sub("", code[:_LONGEST_FORMAT].lower()).partition(";")[0]
    shows_time = any(mark in codes for mark in ("h", "s", "[m"))
    shows_day = "d" in codes or "y" in codes or ("m" in codes and not shows_time)
    return NumberFormat(
        shows_day, shows_time, "[" in codes, len(codes) if set(codes) == {"0"} else 0
    )


def text_cell(stored: str) -> str:
    if "_x" in stored:
        # A character outside the basic plane is stored as two escapes.
        stored = unescape(stored).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return stored.strip()


def number_cell(stored: str, style: NumberFormat, epoch: datetime) -> Cell:
    if style.shows_day or style.shows_time:
        try:
            return _date_or_length(float(stored), style, epoch)
        except (OverflowError, ValueError):
            return Fault("the cell is formatted as a date, but its value is beyond any date")
    if stored.isdecimal():
        return stored.zfill(style.digits) if style.digits > len(stored) else int(stored)
    return plain_number(stored)


def plain_number(stored: str) -> Cell:
    number = _SHOWN_DIGITS.create_decimal(stored.strip()).normalize(_SHOWN_DIGITS)
    if not number.is_finite():
        return error_cell(stored)
    return int(number) if number == int(number) else number


def iso_length(stored: str) -> timedelta | None:
    if not (length := _ISO_LENGTH.fullmatch(stored) or _ISO_CLOCK.fullmatch(stored)):
        return None
    parts = {unit: float(number) for unit, number in length.groupdict("0").items()}
    return round(timedelta(**parts) / _SECOND) * _SECOND


def iso_cell(stored: str, style: NumberFormat) -> Cell:
    """Strict Open XML stores dates and times as text."""
    if (length := iso_length(stored)) is not None:
        return length
    moment = datetime.fromisoformat(stored).replace(tzinfo=None)
    if moment.year < FIRST_YEAR and style.shows_time and not style.shows_day:
        days = to_excel(moment)  # type: ignore[no-untyped-call]
        return _date_or_length(days, style, WINDOWS_EPOCH)
    return _day_or_moment(moment, style)


def _date_or_length(days: float, style: NumberFormat, epoch: datetime) -> Cell:
    moment = from_excel(days, epoch)
    if style.shows_length or not isinstance(moment, datetime):
        if not style.shows_time:
            return Fault("the cell is formatted as a date, but holds none")
        return round(timedelta(days=days) / _SECOND) * _SECOND
    if not style.shows_day and moment.year < FIRST_YEAR:
        # Typing 5 where 1:30 stood gives five days, and shows 0:00.
        return Fault(
            f"the cell shows a time of day, but holds {days:g} days; "
            "format it as a number, or as [h]:mm"
        )
    return _day_or_moment(moment, style)


def _day_or_moment(moment: datetime, style: NumberFormat) -> Cell:
    moment = rounded(moment, _SECOND)
    at_midnight = moment.time() == datetime.min.time()
    return moment.date() if at_midnight and not style.shows_time else moment
