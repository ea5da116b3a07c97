"""The dates that stand beside the times in a schedule's rows."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from .calendar import UNITS, Calendar, date_or_moment
from .dates import EARLIEST, iso_text, rounded, time_of_date, time_text
from .errors import InputError, located, shown
from .numbers import exact, to_text
from .schedule import ScheduledOperation

DATE_FIELDS = {"start": "start_date", "end": "end_date"}

_SECOND = timedelta(seconds=1)


def row_dates(calendar: Calendar | None, row: ScheduledOperation) -> dict[str, datetime]:
    """A row's `start_date` and `end_date`, to the second. There are none without a calendar."""
    if calendar:
        with suppress(InputError, OverflowError):
            start = calendar.moment_at(row.start)
            end = max(start, calendar.moment_at(row.end, ending=True))
            return {"start_date": rounded(start, _SECOND), "end_date": rounded(end, _SECOND)}
    return {}


def add_dates(
    calendar: Calendar | None, rows: Iterable[ScheduledOperation], entries: list[dict[str, Any]]
) -> None:
    for row, entry in zip(rows, entries, strict=True):
        entry.update({field: iso_text(when) for field, when in row_dates(calendar, row).items()})


def reconciled(calendar: Calendar, entry: dict[str, Any], follow_dates: bool) -> dict[str, Any]:
    """The row, whose dates must agree with its times unless they are to take their place.

    They disagree when one was edited without the other, or the calendar has changed since.
    """
    times, second = {}, Fraction(1, UNITS[calendar.unit] // _SECOND)
    for field, date_field in DATE_FIELDS.items():
        if entry.get(date_field) is None:
            continue
        with located(field):
            stated = None if entry.get(field) is None else exact(entry[field])
        with located(date_field):
            meant = calendar.time_at(date_or_moment(entry[date_field]))
            if stated is not None and -second <= meant - stated <= second:
                continue
            if stated is not None and not follow_dates:
                raise InputError(
                    f"{shown(entry[date_field])} disagrees with the {field} {to_text(stated)}, "
                    f"which is {time_text(calendar, stated, ending=field == 'end')}; remove the "
                    "wrong one, or use replan if the calendar has changed"
                )
            times[field] = time_of_date(calendar, entry[date_field], EARLIEST)
    return entry | times
