"""Rotas and shifts, held against a list with a value for each unit of time."""

from datetime import date, datetime, timedelta
from itertools import accumulate, groupby
from random import Random

import pytest

from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.errors import InputError
from shopwright.instances.rota import FOREVER, Era, Rota
from shopwright.instances.working_week import WEEKDAYS

PERIOD, SPAN = 7, 200


def random_rota(random, values=(0, 1)):
    eras, listed = [], []
    for start in [0, *sorted(random.sample(range(1, 80), random.randint(0, 4)))]:
        week = (
            random.choices(values, k=PERIOD)
            if random.random() < 0.6
            else [random.choice(values)] * PERIOD
        )
        eras.append(
            Era(start, tuple(next(run) for _, run in groupby(enumerate(week), lambda s: s[1])))
        )
        listed[start:] = [week[time % PERIOD] for time in range(start, SPAN)]
    return Rota.of_eras(eras, PERIOD), listed


def spelt_out(rota, span=SPAN):
    return [piece.value for piece in rota.pieces(0, span) for _ in range(piece.end - piece.start)]


@pytest.mark.parametrize("seed", range(100))
def test_a_clock_counts_work_as_a_list_does(seed):
    random = Random(seed)
    (one, ones), (other, others) = random_rota(random), random_rota(random)
    clock, works = one & other, list(map(min, ones, others))
    assert spelt_out(clock) == works
    assert clock.same_as(one) == (works == ones)
    worked = [0, *accumulate(works)]
    for time in range(0, 100, 3):
        assert clock.worked(time) == worked[time]
        assert clock.resume(time) == next((t for t in range(time, SPAN) if works[t]), FOREVER)
        for work in (1, 4):
            ends = (t for t in range(SPAN) if worked[t] >= worked[time] + work)
            assert clock.after(time, work) == next(ends, FOREVER)
            starts = (t for t in range(time) if worked[t] <= worked[time] - work)
            assert clock.before(time, work) == max(starts, default=worked[time] - work)


@pytest.mark.parametrize("seed", range(200))
def test_the_longest_run_is_the_most_work_between_two_obstacles(seed):
    rota, listed = random_rota(Random(seed), (-1, 0, 1, 1))
    endless = -1 not in listed[-PERIOD:] and 1 in listed[-PERIOD:]
    runs = [sum(run) for is_blocked, run in groupby(listed, lambda v: v < 0) if not is_blocked]
    assert rota.longest_run() == (FOREVER if endless else max(runs, default=0))


@pytest.mark.parametrize("plant", [{}, {"hours": dict.fromkeys(WEEKDAYS[:6], ("12:00-08:00",))}])
def test_a_night_shift_follows_dates_through_holidays_and_overtime(plant):
    nights = Shift(
        hours=dict.fromkeys(WEEKDAYS[:5], ("22:00-06:00",)),
        holidays=["2027-01-19"],
        overtime=[(3, 5)],
    )
    calendar = Calendar(
        "2027-01-06 13:00", unit="hour", holidays=["2027-01-11"], shifts={"night": nights}, **plant
    )

    def works(hour):
        moment = calendar.moment_at(hour)
        began = (moment - timedelta(hours=22)).date()
        is_off = began.weekday() > 4 or began in (date(2027, 1, 11), date(2027, 1, 19))
        return hour in (3, 4) or ((moment.hour >= 22 or moment.hour < 6) and not is_off)

    assert spelt_out(calendar.shift_clock("night"), 900) == [works(hour) for hour in range(900)]
    assert (calendar.moment_at(240) == datetime(2027, 1, 16, 13)) == (not plant)


def test_a_shift_must_lie_within_the_plants_own_hours():
    shifts = {"late": Shift(hours={"mon": ["14:00-22:00"]})}
    with pytest.raises(InputError, match=r"'late': mon 14:00-22:00 .* leave `hours` out"):
        Calendar("2027-01-04", hours={"mon": ["06:00-18:00"]}, shifts=shifts)
