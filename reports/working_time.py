"""A calendar's working time, cut into the stretches that a time axis is made of, and time off."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..instances.calendar import Calendar
from ..instances.errors import InputError
from ..instances.numbers import Number
from ..instances.rota import Rota
from ..instances.working_week import WEEKDAYS

_MOST_DAYS = 20 * 366
_MOMENT = Fraction(1, 2000)  # less than any stretch of work


class Stretch(NamedTuple):
    """From `start` to `end` the clock runs on from `moment`, with no break and no midnight."""

    start: Number
    end: Number
    moment: datetime


def stretches(calendar: Calendar, first: float, last: float) -> list[Stretch]:
    """The whole days that cover `first` to `last`. There are none if that is decades."""
    try:
        opening, closing = (calendar.moment_at(Fraction(at)).date() for at in (first, last))
        days = (closing - opening).days + 1
        if days > _MOST_DAYS:
            return []
        cuts = {calendar.time_at(closing + timedelta(days=1))}
        for number in range(days):
            cuts.update(map(calendar.time_at, _cuts(calendar, opening + timedelta(days=number))))
        return [Stretch(a, b, calendar.moment_at(a)) for a, b in pairwise(sorted(cuts))]
    except (InputError, OverflowError):
        return []


def time_off(
    clock: Rota, first: float, last: float, shortest: float
) -> Iterator[tuple[float, float]]:
    """A clock's stops within a span, without those that are too short to be seen."""
    step, time, end = Fraction(shortest), Fraction(first), Fraction(last)
    while time < end:
        if clock.piece_at(time).value:
            # No stop that is long enough fits between two looks.
            time = max(time + step, Fraction(min(end, clock.piece_at(time).end)))
            continue
        since = max(first, float(clock.before(time, _MOMENT) + _MOMENT))
        until = Fraction(min(end, clock.resume(time)))
        if until - since >= shortest:
            yield since, float(until)
        time = until


def _cuts(calendar: Calendar, day: date) -> list[datetime]:
    """Midnight, and the start of each shift."""
    shifts = calendar.hours.get(WEEKDAYS[day.weekday()], ())
    clocks = (time.fromisoformat(shift.partition("-")[0].zfill(5)) for shift in shifts)
    return [datetime.combine(day, clock) for clock in (time(), *clocks)]
