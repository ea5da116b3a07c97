"""Dates as people type them. One that can be read in two ways is refused."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from ..errors import InputError, shown
from .quantities import clock_length
from .sheets import Cell

# A small number in a cell that is formatted as a date shows as a day soon after 1900 or 1904.
FIRST_YEAR = 1950
ORDERS = ("day", "month", "year")  # by what comes first

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<part>\d{1,6}))?)?"
_ZONE = r"(?P<zone>z|[+-]\d\d:?\d\d)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? )?"
_DAYS = (
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
    r"(?P<day>\d\d?)(?P<mark>[-/.]) ?(?P<either>\d\d?)(?P=mark) ?(?P<year>\d{4}|\d\d)",
    r"(?P<day>\d\d?)\.?[- ](?P<month>[a-z]{3,9})[.,]?[- ](?P<year>\d{4}|\d\d)",
    r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
)
_FORMS = [
    re.compile(rf"{_WEEKDAY}{day}(?:(?:t|,? ){_CLOCK} ?(?P<half>am|pm)?{_ZONE})?", re.ASCII)
    for day in _DAYS
]
_LONGEST = 60
_ISO = "2027-03-04 14:30"


def read_date(cell: Cell, orders: Collection[str] = ORDERS) -> date | None:
    """A whole day as a `date`, a moment as a `datetime`, and None for what looks like neither."""
    if isinstance(cell, date):
        if cell.year < FIRST_YEAR:
            raise InputError(
                f"the cell shows the date {cell}; if a number is meant, format it as a number"
            )
        return cell
    if (clock := clock_length(cell)) is not None:
        raise InputError(f"{clock} is a time without a day; write a date such as {_ISO}")
    if (parts := _parts(cell)) is None:
        return None
    try:
        return _moment(_day(parts, orders, cell), parts)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(f"there is no such date as {shown(cell)}") from None


def looks_like_a_date(cell: Cell) -> bool:
    return isinstance(cell, date) or _parts(cell) is not None or bool(compact_date(cell))


def has_zone(cell: Cell) -> bool:
    return bool((_parts(cell) or {}).get("zone"))


def possible_orders(cell: Cell) -> set[str]:
    """Those in which text such as 3/14/2027 is a date. Any other cell has none."""
    parts = _parts(cell)
    return set(_days_by_order(parts)) if parts and "either" in parts else set()


def compact_date(cell: Cell) -> date | None:
    """What 20270304 stands for."""
    if re.fullmatch(r"(199|20\d)\d{5}", digits := str(cell), re.ASCII):
        with suppress(ValueError):
            return date.fromisoformat(digits)
    return None


def _parts(cell: Cell) -> dict[str, str] | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    text = " ".join(cell.lower().split())
    return next((found.groupdict() for form in _FORMS if (found := form.fullmatch(text))), None)


def require_date(cell: Cell) -> date:
    if (when := read_date(cell)) is None:
        raise InputError(f"expected a date such as 2027-03-04, found {shown(cell)}")
    return when


def _year(parts: dict[str, str]) -> int:
    return int(parts["year"]) + 2000 * (len(parts["year"]) == 2)


def _days_by_order(parts: dict[str, str]) -> dict[str, date]:
    year, first, second = _year(parts), int(parts["day"]), int(parts["either"])
    numbers = {"day": (year, second, first)}
    if parts["mark"] != ".":  # whoever writes dots puts the day first
        numbers["month"] = (year, first, second)
    if parts["mark"] == "-" and len(parts["year"]) == 2:
        numbers["year"] = (2000 + first, second, year - 2000)
    days = {}
    for order, day in numbers.items():
        with suppress(ValueError):
            days[order] = date(*day)
    return days


def _day(parts: dict[str, str], orders: Collection[str], cell: Cell) -> date:
    if "month" in parts:
        return date(_year(parts), _month(parts["month"]), int(parts["day"]))
    days = _days_by_order(parts)
    days = {order: day for order, day in days.items() if order in orders} or days
    if len(set(days.values())) > 1:
        choices = " or ".join(map(str, sorted(set(days.values()))))
        raise InputError(
            f"{shown(cell)} is ambiguous: write the year first, as {choices}; "
            f"or say what comes first with --setting date_order={', or ='.join(days)}"
        )
    (reading,) = set(days.values())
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
