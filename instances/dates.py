"""Points in time as people give and read them: dates where the problem has a calendar."""

import math
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from .calendar import Calendar, date_or_moment
from .errors import InputError, shown
from .numbers import Number, ratio, to_text

_STEPS_PER_UNIT = 1000  # times have three decimals


class Role(NamedTuple):
    """How a date becomes a time. Each choice is the one that keeps the rule."""

    closes: bool  # a day without a time of day means its end
    rounds_up: bool


EARLIEST = Role(closes=False, rounds_up=True)  # a release, a machine's `ready`, a pin, now
LATEST = Role(closes=True, rounds_up=False)  # a due date, a deadline
DOWN_FROM = Role(closes=False, rounds_up=False)
DOWN_UNTIL = Role(closes=True, rounds_up=True)


def moment_of_date(value: object, role: Role) -> datetime:
    when = date_or_moment(value)
    if isinstance(when, datetime):
        return when
    return datetime.combine(when + timedelta(days=role.closes and when < date.max), time())


def time_of_date(calendar: Calendar | None, value: object, role: Role) -> Number:
    """The working time of a date, a moment or their ISO text. Before the start it is 0."""
    if calendar is None:
        raise InputError(
            f"expected a number, found {shown(value)}; a date needs a calendar in the problem"
        )
    steps = max(0, calendar.time_at(moment_of_date(value, role))) * _STEPS_PER_UNIT
    return ratio(math.ceil(steps) if role.rounds_up else steps // 1, _STEPS_PER_UNIT)


def date_of_time(
    calendar: Calendar, number: Number, role: Role, *, whole_days: bool = True
) -> date | None:
    """The plainest date or moment that reads back as `number`, if there is one."""
    with suppress(InputError, OverflowError):
        moment = calendar.moment_at(number, ending=role.closes)
        day = (moment - timedelta.resolution if role.closes else moment).date()
        plainer = (rounded(moment, timedelta(seconds=seconds)) for seconds in (60, 1))
        for candidate in (day, *plainer, moment) if whole_days else (*plainer, moment):
            if time_of_date(calendar, candidate, role) == number:
                return candidate
    return None


def iso_text(when: date) -> str:
    """As files hold it: "2027-03-04" or "2027-03-04 14:30", with seconds only where needed."""
    if not isinstance(when, datetime):
        return when.isoformat()
    return when.isoformat(" ", "auto" if when.second or when.microsecond else "minutes")


def time_text(calendar: Calendar | None, number: Number, *, ending: bool = False) -> str:
    """For people: "Thu 2027-03-04 14:30" with a calendar, else the number."""
    if calendar:
        with suppress(InputError, OverflowError):
            step = timedelta(seconds=1 if calendar.unit == "second" else 60)
            moment = rounded(calendar.moment_at(number, ending=ending), step)
            return f"{moment:%a} {iso_text(moment)}"
    return to_text(number)


def rounded(moment: datetime, step: timedelta) -> datetime:
    midnight = datetime.combine(moment, time())
    return midnight + round((moment - midnight) / step) * step
