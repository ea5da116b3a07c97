"""Shifts, staff and setters hold at their boundaries, and are caught a thousandth beyond."""

from dataclasses import replace
from fractions import Fraction

import pytest

from shopwright import Machine, Mode, Operation, Resource, Schedule, ScheduledOperation
from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.rota import Rota
from shopwright.validation.checker import check
from shopwright.validation.timetable import Timetable
from tests.support.parts import job, rows, shop_with, step

TICK = Fraction(1, 1000)
WEEK = 168
LUNCH = [(5, 10)]
WITH_LUNCH = [Machine("M", breaks=LUNCH), Machine("N")]
DAYS = ("mon", "tue", "wed", "thu", "fri")
CALENDAR = Calendar(
    "2027-01-04",
    unit="hour",
    shifts={
        "early": Shift(hours={day: ["06:00-14:00"] for day in DAYS}),
        "late": Shift(hours={day: ["14:00-22:00"] for day in DAYS}),
    },
)
ONE, SETTER = {"uses": {"R": 1}}, {"setup_uses": {"R": 1}}
CHANGING = {"changeovers": {"x": {"y": 3}}}
FROM_X = [Machine("M", initial_family="x"), Machine("N")]


def shop(*steps, resource=None, **fields):
    """The jobs J and K of one step each, and the resource R."""
    jobs = [job(name, step("a", **own)) for name, own in zip("JK", steps, strict=False)]
    resources = [Resource("R", **{"capacity": 1, **(resource or {})})]
    return shop_with(*jobs, resources=resources, **fields)


def lot(second_breaks):
    steps = step("a", time=2), step("b", "N", 3)
    machines = [Machine("M", breaks=[(1, 6)]), Machine("N", breaks=second_breaks)]
    return shop_with(job("J", *steps, quantity=2, transfer_batch=1), machines=machines)


def faults(problem, schedule):
    return [(found.rule, found.message) for found in check(problem, schedule).violations]


# name: (rule, problem, other rows, the last row that holds, the way in which it breaks)
BOUNDARIES = {
    "an unpausable step ends before the break": (
        "pause",
        shop({"pausable": False}, machines=WITH_LUNCH),
        [],
        ("J/a", "M", 1, 5),
        (TICK, 5 + TICK),
    ),
    "work starts at a working moment": (
        "pause",
        shop({}, machines=WITH_LUNCH),
        [],
        ("J/a", "M", 10, 14),
        (-TICK, 0),
    ),
    "work ends as soon as it is done": (
        "duration",
        shop({}, machines=WITH_LUNCH),
        [],
        ("J/a", "M", 1, 5),
        (0, TICK),
    ),
    "work pauses with what it uses": (
        "duration",
        shop(ONE, resource={"breaks": LUNCH}),
        [],
        ("J/a", "M", 3, 12),
        (0, -TICK),
    ),
    "a resource is free in a pause": (
        "resource",
        shop(ONE, {"machine": "N", **ONE}, machines=WITH_LUNCH),
        [("J/a", "M", 3, 12)],
        ("K/a", "N", 6, 10),
        (TICK, TICK),
    ),
    "a tool is not": (
        "resource",
        shop(ONE, {"machine": "N", **ONE}, machines=WITH_LUNCH, resource={"tool": True}),
        [("J/a", "M", 4, 13)],
        ("K/a", "N", 13, 17),
        (-8, -8),
    ),
    "a level of 0 is no break": (
        "resource",
        shop(ONE, resource={"levels": [(5, 10, 0)]}),
        [],
        ("J/a", "M", 1, 5),
        (TICK, TICK),
    ),
    "a crew shrinks with the shift": (
        "resource",
        shop(
            {"uses": {"R": 2}},
            resource={"capacity": None, "crew": {"early": 2, "late": 1}},
            calendar=CALENDAR,
        ),
        [],
        ("J/a", "M", 10, 14),
        (TICK, TICK),
    ),
    "a changeover is working time": (
        "changeover",
        shop({"family": "x"}, {"family": "y"}, machines=WITH_LUNCH, **CHANGING),
        [("J/a", "M", 0, 4)],
        ("K/a", "M", 12, 16),
        (-TICK, -TICK),
    ),
    "a paused span stays clear of downtime": (
        "downtime",
        shop({}, machines=[Machine("M", breaks=LUNCH, downtime=[(6, 7)])]),
        [],
        ("J/a", "M", 1, 5),
        (TICK, 5 + TICK),
    ),
    "a setter is in for the changeover": (
        "setter",
        shop({"family": "y", **SETTER}, resource={"breaks": LUNCH}, machines=FROM_X, **CHANGING),
        [],
        ("J/a", "M", 13, 17),
        (-TICK, -TICK),
    ),
    "a setter may leave after the setup": (
        "setter",
        shop({"setup": 2, **SETTER}, resource={"breaks": LUNCH}),
        [],
        ("J/a", "M", 3, 9),
        (TICK, TICK),
    ),
    "a setter does one thing at a time": (
        "resource",
        shop(
            {"family": "y", "time": 0, **SETTER},
            {"machine": "N", "setup": 2, **SETTER},
            machines=FROM_X,
            **CHANGING,
        ),
        [("J/a", "M", 3, 3)],
        ("K/a", "N", 3, 9),
        (-TICK, -TICK),
    ),
    "batches overlap with the same pauses, however written": (
        "precedence",
        lot([(1, 3), (3, 6)]),
        [("J/a", "M", 0, 9)],
        ("J/b", "N", 7, 13),
        (-TICK, -TICK),
    ),
    "and not if the pauses ever differ": (
        "precedence",
        lot([(1, 6), (900, 901)]),
        [("J/a", "M", 0, 9)],
        ("J/b", "N", 9, 15),
        (-TICK, -TICK),
    ),
}


@pytest.mark.parametrize("name", BOUNDARIES)
def test_a_rule_holds_at_its_boundary_and_alone_breaks_beyond_it(name):
    rule, problem, others, (key, machine, start, end), (to_start, to_end) = BOUNDARIES[name]
    assert faults(problem, rows(*others, (key, machine, start, end))) == []
    beyond = rows(*others, (key, machine, start + to_start, end + to_end))
    assert {found for found, _ in faults(problem, beyond)} == {rule}


def one_row(start, end, **fields):
    return Schedule([ScheduledOperation("J", "a", "M", start, end, **fields)])


@pytest.mark.parametrize(
    ("staff", "cause"),
    [
        (["bob", "ann"], None),
        (["ann", "bob"], "J/a (on M, 0 to 4) names bob, who lacks the skill turn"),
        (["ann"], "J/a (on M, 0 to 4) needs one person for each of weld, turn, but names ann"),
        (["eve", "ann"], "J/a (on M, 0 to 4) names eve, who is not in the problem"),
        (["ann", "ann"], "at 0, 2 of ann is in use, above its capacity of 1: J/a (on M, 0 to 4)"),
    ],
)
def test_each_need_takes_a_person_with_its_skill(staff, cause):
    people = [Resource("ann", 1, skills=["weld", "turn"]), Resource("bob", 1, skills=["weld"])]
    problem = shop_with(job("J", step("a", needs=["weld", "turn"])), resources=people)
    messages = [message for _, message in faults(problem, one_row(0, 4, staff=staff))]
    assert messages == ([cause] if cause else [])


def test_a_row_gives_its_mode_unless_its_times_tell_it():
    modes = [Mode("M", 4, cost=1), Mode("M", 4, cost=2), Mode("M", 3, cost=7), Mode("N", 4)]
    problem = shop_with(job("J", Operation("a", modes)))
    assert check(problem, one_row(0, 4, mode=2)).objectives["cost"] == 2
    assert check(problem, one_row(0, 3)).objectives["cost"] == 7
    assert faults(problem, one_row(0, 4)) == [
        ("mode", "J/a (on M, 0 to 4) must give its `mode`, because there it has the modes 1, 2, 3")
    ]
    assert [rule for rule, _ in faults(problem, one_row(0, 4, mode=4))] == ["mode"]


def test_workloads_are_working_time_and_sums_are_keyed_by_their_text():
    jobs = job("J", step("a", family="y", cost=1.5), due=11, tardiness_weight=4)
    machines = [Machine("M", breaks=LUNCH, initial_family="x", max_load=4)]
    problem = shop_with(jobs, machines=machines, objective=["late_jobs+2*cost"], **CHANGING)
    stated = {"0.5*changeover_time + max_workload": 5.5}
    verification = check(problem, rows(("J/a", "M", 3, 12), **stated))
    assert verification.violations == ()
    assert verification.objectives["late_jobs+2*cost"] == 7
    assert not check(problem, rows(("J/a", "M", 3, 12), **{"2*cost": 4}))


def test_a_plan_years_away_is_checked_in_as_few_steps_as_next_weeks(monkeypatch):
    problem = shop({"time": 9}, machines=[Machine("M", shift="early")], calendar=CALENDAR)
    steps, piece_at = [], Rota.piece_at
    monkeypatch.setattr(Rota, "piece_at", lambda *both: steps.append(1) or piece_at(*both))

    def steps_in_week(number):
        friday = number * WEEK + 4 * 24
        schedule = one_row(friday + 6, friday + 72 + 7)
        assert Timetable(problem, schedule).entries["J", "a"].pauses == [(friday + 14, friday + 78)]
        steps.clear()
        assert check(problem, schedule)
        return len(steps)

    assert steps_in_week(500) == steps_in_week(1)


def test_a_person_and_a_machine_that_never_meet_get_no_work_done():
    machines = [Machine("M", shift="early")]
    problem = shop(ONE, resource={"shift": "late"}, machines=machines, calendar=CALENDAR)
    assert {rule for rule, _ in faults(problem, one_row(6, 10**15))} == {"duration", "pause"}
    overtime = replace(CALENDAR.shifts["late"], overtime=[(50 * WEEK, 50 * WEEK + 10)])
    shifts = {**CALENDAR.shifts, "late": overtime}
    problem = replace(problem, calendar=replace(CALENDAR, shifts=shifts))
    assert [rule for rule, _ in faults(problem, one_row(6, 50 * WEEK + 10))] == ["pause"]
