"""Dates in a problem's document, turned into working time and back."""

from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from ..calendar import Calendar
from ..dates import (
    DOWN_FROM,
    DOWN_UNTIL,
    EARLIEST,
    LATEST,
    Role,
    date_of_time,
    iso_text,
    time_of_date,
)
from ..errors import located
from ..numbers import exact

_ROLES = {
    "ready": EARLIEST,
    "release": EARLIEST,
    "start": EARLIEST,
    "due": LATEST,
    "deadline": LATEST,
}
_PERIOD = (DOWN_FROM, DOWN_UNTIL)


def with_times(calendar: Calendar | None, field: str, value: object) -> object:
    """The value of a machine's, a job's or a pin's field, with its dates as working time."""

    def to_time(entry: object, role: Role) -> object:
        is_date = isinstance(entry, date) or (isinstance(entry, str) and "-" in entry[1:])
        return time_of_date(calendar, entry, role) if is_date else entry

    if field not in _ROLES and field != "downtime":
        return value
    with located(field):
        return _converted(field, value, to_time)


def state_dates(calendar: Calendar, document: dict[str, Any]) -> None:
    """Replace the points in time of a problem's document with their dates."""

    def to_date(entry: object, role: Role) -> object:
        when = date_of_time(calendar, exact(entry), role)
        return entry if when is None else iso_text(when)

    for record in _dated_records(document):
        record.update({field: _converted(field, value, to_date) for field, value in record.items()})


def _dated_records(document: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield from document["machines"]
    for job in document["jobs"]:
        yield job
        yield from (operation["fixed"] for operation in job["operations"] if "fixed" in operation)


def _converted(field: str, value: object, convert: Callable[[object, Role], object]) -> object:
    if field in _ROLES:
        return convert(value, _ROLES[field])
    if field != "downtime" or not isinstance(value, list):
        return value
    return [
        list(map(convert, period, _PERIOD))
        if isinstance(period, list) and len(period) == len(_PERIOD)
        else period
        for period in value
    ]
