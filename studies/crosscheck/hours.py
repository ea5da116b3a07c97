"""The brute force's own reading of shifts, breaks and levels: it lists every single tick."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import chain, count, islice, takewhile

from ...instances.calendar import UNITS, Calendar
from ...instances.numbers import Number
from ...instances.problem import Machine, Problem, Resource
from ...instances.working_week import WEEKDAYS

_DAY = timedelta(days=1)


class Hours:
    """Who is at work in each tick from 0 to `length`. Tick `t` lasts from `t` to `t + 1`."""

    def __init__(self, problem: Problem, scale: int, length: int) -> None:
        self._scale, self._length = scale, length
        calendar = problem.calendar
        self._shifts = dict(self._read_shifts(calendar)) if calendar and calendar.shifts else {}
        self.of_machine = {machine.id: self._breaks(machine) for machine in problem.machines}
        self.of_resource = {resource.id: self._breaks(resource) for resource in problem.resources}

    def room(self, resource: Resource, tick: int) -> Number:
        for start, end, level in resource.levels:
            if start * self._scale <= tick < end * self._scale:
                return level
        on_shift = (size for shift, size in resource.crew.items() if tick in self._shifts[shift])
        return resource.capacity or sum(on_shift)

    def _breaks(self, owner: Machine | Resource) -> frozenset[int]:
        breaks = self._ticks(owner.breaks)
        if shifts := [owner.shift] if owner.shift else getattr(owner, "crew", ()):
            breaks |= set(range(self._length)).difference(*(self._shifts[name] for name in shifts))
        return frozenset(breaks)

    def _ticks(self, periods: Iterable[tuple[Number, Number]]) -> set[int]:
        return {
            tick
            for start, end in periods
            for tick in range(int(start * self._scale), int(end * self._scale))
        }

    def _read_shifts(self, calendar: Calendar) -> Iterator[tuple[str, set[int]]]:
        counted = list(range(self._length))  # the elapsed ticks in which the problem's time passes
        if calendar.hours != Calendar(calendar.start).hours:
            plant = self._elapsed(calendar, calendar.hours, calendar.holidays)
            counted = list(islice(plant, self._length))
        for name, shift in calendar.shifts.items():
            elapsed = self._elapsed(calendar, shift.hours, [*calendar.holidays, *shift.holidays])
            worked = set(takewhile(counted[-1].__ge__, elapsed))
            usual = {tick for tick, moment in enumerate(counted) if moment in worked}
            yield name, usual | self._ticks(shift.overtime)

    def _elapsed(
        self, calendar: Calendar, hours: Mapping[str, Sequence[str]], holidays: Sequence[date | str]
    ) -> Iterator[int]:
        """The ticks since the start that lie within these hours, for ever."""
        origin = _origin(calendar)
        for days in count(-1):  # the night shift of the day before may still be running
            day = origin.date() + days * _DAY
            midnight = datetime.combine(day, time()) - origin
            spans = () if day in holidays else hours.get(WEEKDAYS[day.weekday()], ())
            for span in sorted(map(_span, spans)):
                start, end = (int(_units(calendar, midnight + at) * self._scale) for at in span)
                yield from range(max(0, start), end)


def shift_edges(calendar: Calendar) -> Iterator[Number]:
    """Times that must fall on ticks."""
    origin = _origin(calendar)
    yield _units(calendar, origin - datetime.combine(origin, time()))
    for hours in (calendar.hours, *(shift.hours for shift in calendar.shifts.values())):
        for spans in hours.values():
            yield from (_units(calendar, edge) for span in spans for edge in _span(span))


def week_and_last_holiday(calendar: Calendar) -> tuple[Number, Number]:
    """No less than a week's time, and a time by which the last holiday's shifts are over."""
    days = chain(calendar.holidays, *(shift.holidays for shift in calendar.shifts.values()))
    first = _origin(calendar).date()
    ends = [day - first + 2 * _DAY for day in days if isinstance(day, date)]
    return _units(calendar, len(WEEKDAYS) * _DAY), _units(calendar, max([timedelta(), *ends]))


def _origin(calendar: Calendar) -> datetime:
    assert isinstance(calendar.start, datetime)
    return calendar.start


def _units(calendar: Calendar, span: timedelta) -> Fraction:
    return Fraction(span // span.resolution, UNITS[calendar.unit] // span.resolution)


def _span(text: str) -> tuple[timedelta, timedelta]:
    """From midnight to a shift's beginning, and to its end."""
    edges = (edge.split(":") for edge in text.split("-"))
    start, end = (timedelta(hours=int(hours), minutes=int(minutes)) for hours, minutes in edges)
    return start, end if end > start else end + _DAY
