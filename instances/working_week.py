"""Weekly shifts, as a count of working hours since the first Monday of the year 1."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple

from .errors import InputError, located, shown, unknown

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

_NOTHING, _DAY, _WEEK = timedelta(), timedelta(days=1), timedelta(weeks=1)
_SHIFT = re.compile(r"(\d\d?):([0-5]\d)-(\d\d?):([0-5]\d)", re.ASCII)


class _Shift(NamedTuple):
    begins: timedelta  # since the start of Monday
    length: timedelta
    name: str


class WorkingWeek:
    def __init__(self, hours: Mapping[str, Sequence[str]]) -> None:
        self._shifts = sorted(_shift(day, span) for day, spans in hours.items() for span in spans)
        if not self._shifts:
            raise InputError("the week has no working hours")
        next_week = self._shifts[0]._replace(begins=self._shifts[0].begins + _WEEK)
        for shift, following in pairwise([*self._shifts, next_week]):
            if shift.begins + shift.length > following.begins:
                raise InputError(f"the shifts {shift.name} and {following.name} overlap")
        self._begins = [shift.begins for shift in self._shifts]
        self._before = [*accumulate((shift.length for shift in self._shifts), initial=_NOTHING)]
        self.weekly = self._before[-1]

    def hours_until(self, moment: datetime) -> timedelta:
        # Weeks are counted from their first shift, so that none runs on into the next.
        weeks, rest = divmod(moment - datetime.min - self._begins[0], _WEEK)
        since_monday = rest + self._begins[0]
        last = bisect_right(self._begins, since_monday) - 1
        begins, length, _ = self._shifts[last]
        return weeks * self.weekly + self._before[last] + min(since_monday - begins, length)

    def moment_at(self, hours: timedelta, ending: bool) -> datetime:
        weeks, rest = divmod(hours, self.weekly)
        if ending and not rest:
            weeks, rest = weeks - 1, self.weekly
        shift = (bisect_left if ending else bisect_right)(self._before, rest) - 1
        return datetime.min + (weeks * _WEEK + self._begins[shift] + rest - self._before[shift])

    def spans_on(self, day: date) -> list[tuple[datetime, datetime]]:
        """The shifts that begin on a day."""
        monday = datetime.combine(day, time()) - day.weekday() * _DAY
        return [
            (monday + shift.begins, monday + shift.begins + shift.length)
            for shift in self._shifts
            if shift.begins.days == day.weekday()
        ]

    def lacks(self, other: "WorkingWeek") -> str | None:
        """The first of the other week's shifts that this week does not work in full."""
        for shift in other._shifts:
            begins = datetime.min + shift.begins
            if self.hours_until(begins + shift.length) - self.hours_until(begins) < shift.length:
                return shift.name
        return None

    def day_span(self, day: date) -> tuple[timedelta, timedelta]:
        """The hours of all shifts that begin before the day, and of those that begin on it."""
        weeks, weekday = divmod((day - date.min).days, len(WEEKDAYS))
        before = (shift.length for shift in self._shifts if shift.begins.days < weekday)
        during = (shift.length for shift in self._shifts if shift.begins.days == weekday)
        return sum(before, weeks * self.weekly), sum(during, _NOTHING)


def _shift(day: str, span: str) -> _Shift:
    if day not in WEEKDAYS:
        raise unknown("day", day, WEEKDAYS)
    with located(day):
        if not (match := _SHIFT.fullmatch(span)):
            raise InputError(f"expected a shift such as '08:00-16:30', found {shown(span)}")
        begins, ends = (
            timedelta(hours=int(match[group]), minutes=int(match[group + 1])) for group in (1, 3)
        )
        if begins >= _DAY or ends > _DAY:
            raise InputError(f"a day ends at 24:00, found {shown(span)}")
    length = ends - begins if ends > begins else ends + _DAY - begins
    return _Shift(WEEKDAYS.index(day) * _DAY + begins, length, f"{day} {span}")
