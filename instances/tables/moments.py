"""Dates as people type them. One that can be read in two ways is refused."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ..errors import InputError, shown
from .quantities import clock_length
from .sheets import Cell

# A small number in a cell that is formatted as a date shows as a day soon after 1900 or 1904.
FIRST_YEAR = 1950

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,6}))?)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?"
_DAYS = (
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
    r"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<either>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
    r"(?P<day>\d\d?)\.?[- ](?P<month>[a-z]{3,9})[.,]?[- ](?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
)
_FORMS = [
    re.compile(rf"{_WEEKDAY}{day}(?:(?:t|,? ){_CLOCK} ?(?P<half>am|pm)?)?", re.ASCII)
    for day in _DAYS
]
_LONGEST = 60
_ISO = "2027-03-04 14:30"


def read_date(cell: Cell) -> date | None:
    """A whole day as a `date`, a moment as a `datetime`, and None for what looks like neither."""
    if isinstance(cell, date):
        if cell.year < FIRST_YEAR:
            raise InputError(
                f"the cell shows the date {cell}; if a number is meant, format it as a number"
            )
        return cell
    if (clock := clock_length(cell)) is not None:
        raise InputError(f"{clock} is a time without a day; write a date such as {_ISO}")
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    text = " ".join(cell.lower().split())
    for form in _FORMS:
        if found := form.fullmatch(text):
            try:
                return _moment(_day(found.groupdict(), cell), found.groupdict())
            except InputError:
                raise
            except (ValueError, OverflowError):
                raise InputError(f"there is no such date as {shown(cell)}") from None
    return None


def require_date(cell: Cell) -> date:
    if (when := read_date(cell)) is None:
        raise InputError(f"expected a date such as 2027-03-04, found {shown(cell)}")
    return when


def _day(parts: dict[str, str], cell: str) -> date:
    short_year = len(parts["year"]) == 2
    year, day = int(parts["year"]) + 2000 * short_year, int(parts["day"])
    if "month" in parts:
        return date(year, _month(parts["month"]), day)
    other = int(parts["either"])
    orders = [(year, other, day)]
    if parts["mark"] != ".":  # whoever writes dots puts the day first
        orders.append((year, day, other))
    if parts["mark"] == "-" and short_year:
        orders.append((2000 + day, other, year - 2000))
    readings = set()
    for order in orders:
        with suppress(ValueError):
            readings.add(date(*order))
    if len(readings) > 1:
        choices = " or ".join(map(str, sorted(readings)))
        raise InputError(f"{shown(cell)} is ambiguous: write the year first, as {choices}")
    (reading,) = readings
    return reading


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    return [name.startswith(text) for name in _MONTHS].index(True) + 1


def _moment(day: date, parts: dict[str, str]) -> date:
    if not parts["hour"]:
        return day
    hour, minute, second = (int(parts[name] or 0) for name in ("hour", "minute", "second"))
    if parts["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    if (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    microseconds = int((parts["part"] or "").ljust(6, "0"))
    return datetime.combine(day, time(hour, minute, second, microseconds))
