"""Periods as files give them: each end is a date or a number."""

from collections.abc import Sequence
from datetime import date, timedelta
from fractions import Fraction

from .calendar import UNITS, Calendar
from .dates import DOWN_FROM, DOWN_UNTIL, EARLIEST, date_of_time, moment_of_date
from .field_table import PERIOD_PARTS, ROLES, Kind
from .numbers import Number


def loses_time(calendar: Calendar, start: date | Number, end: date | Number) -> bool:
    """Whether the plant stands still between two dates, so that no work could be added there."""
    if not isinstance(start, date) and not isinstance(end, date):
        return False
    begins, ends = (
        max(moment_of_date(given, role), moment_of_date(calendar.start, EARLIEST))
        if isinstance(given, date)
        else calendar.moment_at(given, ending=role.closes)
        for given, role in ((start, DOWN_FROM), (end, DOWN_UNTIL))
    )
    instant = timedelta.resolution
    elapsed = Fraction((ends - begins) // instant, UNITS[calendar.unit] // instant)
    return calendar.time_at(ends) - calendar.time_at(begins) < elapsed


def dated_period(
    calendar: Calendar | None, kind: Kind, period: Sequence[Number]
) -> Sequence[date | Number]:
    """The period with the plainest dates that read back as it. Where none do, numbers stay."""
    if calendar is None:
        return period
    for whole_days in (True, False):
        dated = [
            (date_of_time(calendar, number, ROLES[part], whole_days=whole_days) or number)
            if part in ROLES
            else number
            for number, part in zip(period, PERIOD_PARTS[kind].values(), strict=True)
        ]
        if kind != "overtime":
            return dated
        if all(isinstance(end, date) for end in dated) and not loses_time(calendar, *dated):
            return dated
    return period
