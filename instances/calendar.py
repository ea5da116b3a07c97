"""A plant's working calendar, which makes a problem's times count working time."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, fields
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Any

from immutabledict import immutabledict

from .errors import InputError, located, shown, unknown
from .fields import EMPTY_TABLE, instance_of, list_of, periods, settle, table_of, text
from .numbers import Number, exact, ratio, to_text
from .rota import Era, Pattern, Rota
from .working_week import WEEKDAYS, WorkingWeek

UNITS = {"second": timedelta(seconds=1), "minute": timedelta(minutes=1), "hour": timedelta(hours=1)}

_ALL_WEEK: Mapping[str, Sequence[str]] = immutabledict.fromkeys(WEEKDAYS, ("00:00-24:00",))
_INSTANT = timedelta.resolution
_LAST_DAY = date.max - timedelta(days=2)  # a shift that begins later could end beyond any date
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


@dataclass(frozen=True, kw_only=True)
class Shift:
    """Working hours that machines and resources may keep. `overtime` is worked as well."""

    hours: Mapping[str, Sequence[str]] = _ALL_WEEK
    holidays: Sequence[date | str] = ()
    overtime: Sequence[tuple[Number, Number]] = ()

    def __post_init__(self) -> None:
        settle(self, hours=_hours, holidays=_holidays, overtime=periods)


def _shift(value: object) -> Shift:
    if not isinstance(value, Mapping):
        return instance_of(Shift)(value)
    known = [field.name for field in fields(Shift)]
    for key in value:
        if key not in known:
            raise unknown("field", key, known)
    return Shift(**value)


def outside_hours(what: str, place: str = "") -> InputError:
    advice = "leave `hours` out of the calendar, so that its time never stops"
    return InputError(f"{what} reaches outside the calendar's own hours; {advice}", place)


@dataclass(frozen=True)
class Calendar:
    """Time 0 is `start`. Time then passes, in `unit`s, only during working hours.

    `hours` gives the shifts of "mon" to "sun", such as "08:00-12:00"; without it the plant never
    stops. A shift may run past midnight. A holiday cancels the shifts that begin on it.

    With `shifts` and no `hours`, time is elapsed time, and the holidays only cancel those shifts.
    A shift may be given as a dict of its fields.
    """

    start: datetime | date | str
    _: KW_ONLY
    unit: str = "minute"
    hours: Mapping[str, Sequence[str]] = _ALL_WEEK
    holidays: Sequence[date | str] = ()
    # Any lets a dict in, and still lets programs use the Shift that it has become.
    shifts: Mapping[str, Shift | Any] = EMPTY_TABLE

    def __post_init__(self) -> None:
        shifts = table_of(_shift)
        settle(self, start=_moment, unit=_unit, hours=_hours, holidays=_holidays, shifts=shifts)
        for name, shift in self.shifts.items():
            if outside := self._week.lacks(WorkingWeek(shift.hours)):
                raise outside_hours(outside, f"shift {shown(name)}")

    @property
    def _stops(self) -> Sequence[date | str]:
        """The days on which time itself stands still."""
        return () if self.shifts and self.hours == _ALL_WEEK else self.holidays

    def shift_clock(self, name: str) -> Rota:
        """1 during the shift and 0 outside it, with each edge at the nearest thousandth."""
        if name not in self._shift_clocks:
            self._shift_clocks[name] = self._clock_of(self.shifts[name])
        return self._shift_clocks[name]

    def time_at(self, moment: datetime | date | str) -> Number:
        """The working time from `start` until `moment`, exactly. It is negative before `start`."""
        with located("moment"):
            worked = self._worked_until(_moment(moment)) - self._origin
        return self._in_units(worked)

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
    def _shift_clocks(self) -> dict[str, Rota]:
        return {}

    def _clock_of(self, shift: Shift) -> Rota:
        week = WorkingWeek(shift.hours)
        # Three weeks make a whole number of thousandths where one does not.
        weeks = 1 if self._in_units(self._week.weekly) * 1000 % 1 == 0 else 3
        period = self._in_units(weeks * self._week.weekly)
        spans = [
            [self._in_units(self._week.hours_until(moment)) for moment in span]
            for day in range(weeks * len(WEEKDAYS))
            for span in week.spans_on(date.min + timedelta(days=day))
        ]
        # Each day on which time stands still brings the pattern forward.
        _, worked_before, lost = self._breaks
        starts = [0, *(max(0, _rounded(self._in_units(t - self._origin))) for t in worked_before)]
        eras = (
            Era(start, _pattern(spans, self._in_units(self._origin + missed), period))
            for start, missed in zip(starts, lost, strict=True)
        )
        days_off = [
            (max(0, _rounded(self.time_at(begins))), _rounded(self.time_at(ends)), 0)
            for day in {*self.holidays, *shift.holidays}
            for begins, ends in week.spans_on(min(date_or_moment(day), _LAST_DAY))
        ]
        clock = Rota.of_eras(eras, period) & Rota.of_periods(days_off, otherwise=1)
        overtime = Rota.of_periods(((start, end, 1) for start, end in shift.overtime), otherwise=0)
        return clock.combined(overtime, max)

    def _in_units(self, span: timedelta) -> Number:
        return ratio(span // _INSTANT, UNITS[self.unit] // _INSTANT)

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
        for day in self._stops:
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


def _rounded(time: Number) -> Number:
    return ratio(math.floor(time * 1000 + Fraction(1, 2)), 1000)


def _pattern(spans: Sequence[Sequence[Number]], origin: Number, period: Number) -> Pattern:
    """One period of working spans, as seen from `origin`."""
    shifted = []
    for start, end in spans:
        begin = (start - origin) % period
        for moved in (begin - period, begin):
            shifted.append((max(0, _rounded(moved)), _rounded(moved + end - start), 1))
    pieces = Rota.of_periods(shifted, otherwise=0).pieces(0, period)
    return tuple((piece.start, piece.value) for piece in pieces)
