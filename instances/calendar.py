"""A plant's working calendar, which makes a problem's times count working time."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property

from immutabledict import immutabledict

from .errors import InputError, located, shown, unknown
from .fields import list_of, settle, table_of, text
from .numbers import Number, exact, simplest, to_text
from .working_week import WEEKDAYS, WorkingWeek

UNITS = {"second": timedelta(seconds=1), "minute": timedelta(minutes=1), "hour": timedelta(hours=1)}

_ALL_WEEK: Mapping[str, Sequence[str]] = immutabledict.fromkeys(WEEKDAYS, ("00:00-24:00",))
_INSTANT = timedelta.resolution
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?", re.ASCII)


def date_or_moment(value: object) -> date:
    """A whole day as a `date`, or a moment as a `datetime`, from either or from ISO text."""
    if isinstance(value, str) and _ISO_DATE.fullmatch(value):
        with suppress(ValueError):
            value = (date if len(value) == len("2027-03-04") else datetime).fromisoformat(value)
    if not isinstance(value, date):
        cause = f"expected a date such as '2027-03-04' or '2027-03-04 14:30', found {shown(value)}"
        raise InputError(cause)
    if isinstance(value, datetime) and value.tzinfo:
        raise InputError(f"dates are in the plant's own time, with no zone; found {shown(value)}")
    return value


def _moment(value: object) -> datetime:
    when = date_or_moment(value)
    return when if isinstance(when, datetime) else datetime.combine(when, time())


def _unit(value: object) -> str:
    if (name := text(value)) not in UNITS:
        raise unknown("unit", name, UNITS)
    return name


def _hours(value: object) -> Mapping[str, Sequence[str]]:
    hours = table_of(list_of(text))(value)
    WorkingWeek(hours)
    return immutabledict({day: hours[day] for day in WEEKDAYS if hours.get(day)})


def _holiday(value: object) -> date:
    day = date_or_moment(value)
    if isinstance(day, datetime):
        raise InputError(f"a holiday is a whole day, found {shown(value)}")
    return day


def _holidays(value: object) -> tuple[date, ...]:
    return tuple(sorted(set(list_of(_holiday)(value))))


@dataclass(frozen=True)
class Calendar:
    """Time 0 is `start`. Time then passes, in `unit`s, only during working hours.

    `hours` gives the shifts of "mon" to "sun", such as "08:00-12:00"; without it the plant never
    stops. A shift may run past midnight. A holiday cancels the shifts that begin on it.
    """

    start: datetime | date | str
    _: KW_ONLY
    unit: str = "minute"
    hours: Mapping[str, Sequence[str]] = _ALL_WEEK
    holidays: Sequence[date | str] = ()

    def __post_init__(self) -> None:
        settle(self, start=_moment, unit=_unit, hours=_hours, holidays=_holidays)

    def time_at(self, moment: datetime | date | str) -> Number:
        """The working time from `start` until `moment`, exactly. It is negative before `start`."""
        with located("moment"):
            worked = self._worked_until(_moment(moment)) - self._origin
        return simplest(Fraction(worked // _INSTANT, UNITS[self.unit] // _INSTANT))

    def moment_at(self, time: Number | float, *, ending: bool = False) -> datetime:
        """When work resumes at `time` or, with `ending`, when the work before it stopped."""
        number = exact(time)
        ending = ending and number != 0
        try:
            worked = self._origin + round(number * (UNITS[self.unit] // _INSTANT)) * _INSTANT
            _, worked_before, lost = self._breaks
            passed = (bisect_left if ending else bisect_right)(worked_before, worked)
            return self._week.moment_at(worked + lost[passed], ending)
        except OverflowError:
            raise InputError(f"the time {to_text(number)} lies beyond any date") from None

    @cached_property
    def _week(self) -> WorkingWeek:
        return WorkingWeek(self.hours)

    @cached_property
    def _origin(self) -> timedelta:
        return self._worked_until(_moment(self.start))

    @cached_property
    def _breaks(self) -> tuple[list[timedelta], list[timedelta], list[timedelta]]:
        """For each holiday: the week's hours before it, the hours worked, and the hours lost."""
        scheduled_before, worked_before, lost = [], [], [timedelta()]
        for day in self.holidays:
            before, length = self._week.day_span(date_or_moment(day))
            scheduled_before.append(before)
            worked_before.append(before - lost[-1])
            lost.append(lost[-1] + length)
        return scheduled_before, worked_before, lost

    def _worked_until(self, moment: datetime) -> timedelta:
        scheduled = self._week.hours_until(moment)
        scheduled_before, worked_before, lost = self._breaks
        begun = bisect_right(scheduled_before, scheduled)
        if not begun:
            return scheduled
        return max(scheduled - lost[begun], worked_before[begun - 1])
