"""Weekly shifts, as a count of working hours since the first Monday of the year 1."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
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
        self.weekly = sum((shift.length for shift in self._shifts), _NOTHING)

    def hours_until(self, moment: datetime) -> timedelta:
        weeks, since_monday = divmod(moment - datetime.min, _WEEK)
        # Counted from the week before, whose last night shift may still be running.
        return (weeks - 1) * self.weekly + sum(
            (
                min(max(passed - shift.begins, _NOTHING), shift.length)
                for passed in (since_monday + _WEEK, since_monday)
                for shift in self._shifts
            ),
            _NOTHING,
        )

    def moment_at(self, hours: timedelta, ending: bool) -> datetime:
        weeks, rest = divmod(hours, self.weekly)
        if ending and not rest:
            weeks, rest = weeks - 1, self.weekly
        for shift in self._shifts:
            if rest < shift.length or (ending and rest == shift.length):
                break
            rest -= shift.length
        return datetime.min + (weeks * _WEEK + shift.begins + rest)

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
