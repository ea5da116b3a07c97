from dataclasses import replace
from datetime import date, datetime, timedelta
from fractions import Fraction
from random import Random

import pytest

import shopwright
from shopwright import Calendar, InputError, Schedule, ScheduledOperation
from shopwright.instances.dates import time_text
from shopwright.instances.formats.documents import problem_from_document, problem_to_document

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
OFFICE = {
    "start": "2027-01-04",
    "hours": {day: ["08:00-12:00", "13:00-17:00"] for day in DAYS[:5]},
    "holidays": ["2027-01-06"],
}
HOUR = timedelta(hours=1)


@pytest.mark.parametrize("seed", range(30))
def test_working_time_equals_a_count_of_the_hours_worked(seed):
    random = Random(seed)
    choices = [
        [],
        [(8, 12), (13, 17)],
        [(6, 14), (14, 22)],
        [(22, 30)],
        [(6, 24)],
        [(7, 9), (20, 26)],
    ]
    shifts = {day: random.choice(choices[day == "sun" :]) for day in DAYS}
    first = datetime(2027, 2, 20) + random.randrange(200) * HOUR
    days = [date(2027, 2, 18) + timedelta(days=n) for n in range(45)]
    holidays = random.sample(days, 8)
    worked = [
        hour
        for day in days
        if day not in holidays
        for begins, ends in shifts[DAYS[day.weekday()]]
        for offset in range(begins, ends)
        if (hour := datetime(day.year, day.month, day.day) + offset * HOUR) >= first
    ]
    hours = {day: [f"{a}:00-{b % 24}:00" for a, b in spans] for day, spans in shifts.items()}
    calendar = Calendar(first, unit="hour", hours=hours, holidays=holidays)
    for count, hour in enumerate(worked):
        assert calendar.moment_at(count) == hour
        assert calendar.moment_at(count + 0.5) == hour + HOUR / 2
        assert calendar.moment_at(count + 1, ending=True) == hour + HOUR
    for moment in (first + n * HOUR for n in range(24 * 30)):
        assert calendar.time_at(moment) == sum(hour < moment for hour in worked)


def document(calendar=OFFICE, machine=None, **job):
    operation = {"id": "cut", "modes": [{"machine": "saw", "time": 300}]}
    return {
        "calendar": calendar,
        "machines": [{"id": "saw", **(machine or {})}],
        "jobs": [{"id": "order", "operations": [operation], **job}],
    }


def test_a_bare_day_opens_a_release_and_closes_a_due_date():
    machine = {"downtime": [["2027-01-05", "2027-01-05"]]}
    problem = problem_from_document(
        document(machine=machine, release="2027-01-05", due="2027-01-07")
    )
    assert (problem.jobs[0].release, problem.jobs[0].due) == (480, 1440)
    assert problem.machines[0].downtime == ((480, 960),)


def test_dates_round_to_the_side_that_keeps_their_rule_and_are_written_as_given():
    given = document(OFFICE | {"unit": "hour"}, release="2027-01-04 08:20", due="2027-01-05 08:20")
    problem = problem_from_document(given)
    assert (problem.jobs[0].release, problem.jobs[0].due) == (Fraction("0.334"), Fraction("8.333"))
    assert problem_to_document(problem)["jobs"] == given["jobs"]


@pytest.mark.parametrize("unit", ["second", "minute", "hour"])
@pytest.mark.parametrize("time", [0, 0.001, 240, 479.999, 480, 12345.678, 10**12])
def test_any_time_survives_being_written_as_a_date(unit, time):
    machine = {"ready": time, "downtime": [[time, time]]}
    problem = problem_from_document(
        document(OFFICE | {"unit": unit}, machine, release=time, due=time)
    )
    assert problem_from_document(problem_to_document(problem)) == problem


def test_work_pauses_overnight_and_over_a_holiday():
    problem = problem_from_document(document(release="2027-01-05 15:00"))
    (row,) = shopwright.solve(problem, method="cp").to_dict()["operations"]
    assert (row["start_date"], row["end_date"]) == ("2027-01-05 15:00", "2027-01-07 11:00")
    assert time_text(problem.calendar, 480, ending=True) == "Mon 2027-01-04 17:00"
    assert time_text(problem.calendar, 480) == "Tue 2027-01-05 08:00"


def test_the_checker_speaks_in_dates():
    problem = problem_from_document(document(release="2027-01-05"))
    early = Schedule([ScheduledOperation("order", "cut", "saw", 180, 480)])
    (violation,) = shopwright.verify(problem, early).violations
    assert "Mon 2027-01-04 11:00" in violation.message
    assert "Tue 2027-01-05 08:00" in violation.message


def test_a_schedule_under_another_calendar_is_refused_but_replanned_by_its_dates(tmp_path):
    problem, file = problem_from_document(document()), tmp_path / "plan.json"
    shopwright.write(
        Schedule([ScheduledOperation("order", "cut", "saw", 960, 1260)]), file, problem=problem
    )
    assert shopwright.verify(problem, file)
    changed = replace(problem, calendar=replace(problem.calendar, holidays=[]))
    with pytest.raises(InputError, match=r"row 1, start_date: .* disagrees with the start 960"):
        shopwright.verify(changed, file)
    result = shopwright.replan(changed, file, now="2027-01-07 09:00", method="cp")
    assert result.to_dict()["operations"][0]["start_date"] == "2027-01-07 08:00"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (document(None, due="2027-01-05"), "job 'order', due: .* a date needs a calendar"),
        (document(due="2027-02-30"), "due: expected a date such as"),
        (document(due="2027-01-05T08:00+01:00"), "due: expected a date such as"),
        (document({"start": "2027-01-04", "unit": "minutes"}), "did you mean 'minute'"),
        (document(OFFICE | {"hours": {"monday": ["8:00-9:00"]}}), "did you mean 'mon'"),
        (document(OFFICE | {"hours": {"mon": ["8-16"]}}), "hours, mon: expected a shift"),
        (document(OFFICE | {"hours": {"mon": ["8:00-25:00"]}}), "a day ends at 24:00"),
        (document(OFFICE | {"hours": {"mon": []}}), "no working hours"),
        (document(OFFICE | {"hours": {"sun": ["22:00-6:00"], "mon": ["5:00-9:00"]}}), "overlap"),
        (document(OFFICE | {"holidays": ["2027-01-06 12:00"]}), "a holiday is a whole day"),
        (document({"unit": "hour"}), "calendar: the field 'start' is missing"),
    ],
)
def test_a_faulty_calendar_or_date_is_named(given, message):
    with pytest.raises(InputError, match=message):
        problem_from_document(given)
