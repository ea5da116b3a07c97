from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

from shopwright import Fixed, Machine, Resource, Schedule, solve
from shopwright.reports.plan.waits import Wait, find_waits
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.checker import check
from shopwright.validation.timetable import Timetable
from tests.support.parts import job, rows, shop_with, step

MOMENT = Fraction(1, 10**5)  # less than any time in a problem
RULES = {
    "pin": {"fixed"},
    "release": {"release"},
    "step": {"precedence"},
    "first_batch": {"precedence"},
    "last_batch": {"precedence"},
    "machine": {"overlap", "changeover"},
    "ready": {"ready"},
    "downtime": {"downtime"},
    "capacity": {"capacity"},
    "resource": {"resource"},
}


@pytest.fixture(scope="module")
def explained():
    """Each operation of many small schedules, with its wait."""
    found = []
    for problem in map(tiny_problem, range(250)):
        if schedule := solve(problem, method="cp", workers=1, time_limit=120).schedule:
            timetable = Timetable(problem, schedule)
            waits = find_waits(timetable)
            found += [(problem, schedule, timetable.entries[key], waits[key]) for key in waits]
    return found


def violations_if_earlier(problem, schedule, entry):
    moved = [
        replace(row, start=row.start - MOMENT, end=row.end - MOMENT)
        if (row.job, row.operation) == entry.key
        else row
        for row in schedule.operations
    ]
    return check(problem, Schedule(moved)).violations


def summary(problem, schedule, now=0):
    waits = find_waits(Timetable(problem, schedule), now)
    return {
        "/".join(key): (wait.reason, wait.holder and "/".join(wait.holder.key))
        for key, wait in waits.items()
    }


def test_the_checker_names_the_same_rule_and_holder_when_an_operation_starts_earlier(explained):
    seen = Counter()
    for problem, schedule, entry, wait in explained:
        if wait.holder and wait.holder.start == entry.start and wait.reason == "machine":
            # Any earlier, it would pass this operation of duration 0, and so change the order.
            assert wait.holder.end == entry.start - entry.changeover
            continue
        broken = violations_if_earlier(problem, schedule, entry)
        seen[wait.reason] += 1
        if wait.reason == "nothing":
            assert not broken, problem.name
            continue
        messages = " ".join(fault.message for fault in broken if fault.rule in RULES[wait.reason])
        assert messages, (problem.name, str(entry), wait.reason)
        if wait.holder and wait.reason != "downtime":
            assert str(wait.holder) in messages, problem.name
        if wait.resource:
            assert f"of {wait.resource} is in use" in messages
    assert set(seen) == {*RULES, "nothing"}


def test_the_stated_delays_fill_the_time_between_a_holder_and_the_next_start(explained):
    whole_lots = [
        (entry, wait)
        for _, _, entry, wait in explained
        if wait.holder and "batch" not in wait.reason and not entry.job.transfer_batch
    ]
    for entry, wait in whole_lots:
        assert wait.holder.end + wait.move + wait.changeover + wait.stalled == entry.start
    for delay in ("move", "changeover", "stalled"):
        assert any(getattr(wait, delay) for _, wait in whole_lots)


@pytest.mark.parametrize(("duration", "holder"), [(3, None), (4, "J/a")])
def test_a_chain_passes_a_downtime_only_if_the_operation_fits_in_no_gap_before(duration, holder):
    machines = [Machine("M"), Machine("N", downtime=[(5, 7), (6, 8), (11, 20)])]
    problem = shop_with(job("J", step("a"), step("b", "N", duration)), machines=machines)
    schedule = rows(("J/a", "M", 0, 4), ("J/b", "N", 20, 20 + duration))
    assert summary(problem, schedule)["J/b"] == ("downtime", holder)


def test_a_crew_that_is_free_in_time_is_not_blamed():
    jobs = [job(name, step("a", name, uses={"crew": 1})) for name in "MN"]
    schedule = rows(("M/a", "M", 0, 4), ("N/a", "N", 4, 8))
    for size, wait in ((1, ("resource", "M/a")), (2, ("nothing", None))):
        problem = shop_with(*jobs, resources=[Resource("crew", size)])
        assert summary(problem, schedule)["N/a"] == wait


def test_steps_of_duration_0_that_wait_for_each_other_make_no_endless_chain():
    problem = shop_with(job("J", step("a", time=0), step("b", time=0)))
    schedule = rows(("J/b", "M", 5, 5), ("J/a", "M", 5, 5))
    assert check(problem, schedule)
    assert summary(problem, schedule) == {"J/b": ("step", "J/a"), "J/a": ("nothing", None)}


def test_after_replanning_chains_end_at_now_or_at_started_work():
    pinned = step("a", "N", fixed=Fixed("N", 9))
    problem = shop_with(job("J", step("a"), step("b")), job("K", step("a", "N")), job("L", pinned))
    schedule = rows(("J/a", "M", 1, 5), ("J/b", "M", 5, 9), ("K/a", "N", 3, 7), ("L/a", "N", 9, 13))
    assert summary(problem, schedule, now=3) == {
        "J/a": ("started", None),
        "J/b": ("step", "J/a"),
        "K/a": ("now", None),
        "L/a": ("pin", None),
    }


def wait_of(problem, name, *placements):
    schedule = rows(*placements)
    assert check(problem, schedule).violations == ()
    wait = find_waits(Timetable(problem, schedule))[name, "a"]
    return wait._replace(holder=wait.holder and wait.holder.job.id)


@pytest.mark.parametrize(
    ("first", "pausable", "holder", "stalled"),
    [(4, True, "J", 6), (2, False, "J", 8), (2, True, None, 0)],
)
def test_a_chain_passes_time_off_only_if_the_operation_could_not_start_before(
    first, pausable, holder, stalled
):
    jobs = job("J", step("a", time=first)), job("K", step("a", pausable=pausable))
    problem = shop_with(*jobs, machines=[Machine("M", breaks=[(4, 10)])])
    wait = wait_of(problem, "K", ("J/a", "M", 0, first), ("K/a", "M", 10, 14))
    assert wait == Wait("shift", holder, stalled=stalled)


def test_a_changeover_across_a_break_is_told_from_the_break():
    jobs = job("J", step("a", family="x")), job("K", step("a", family="y"))
    machines = [Machine("M", breaks=[(5, 10)])]
    problem = shop_with(*jobs, machines=machines, changeovers={"x": {"y": 3}})
    wait = wait_of(problem, "K", ("J/a", "M", 0, 4), ("K/a", "M", 12, 16))
    assert wait == Wait("machine", "J", changeover=3, stalled=5)


def test_work_waits_for_a_person_to_come_in_and_to_be_free():
    jobs = [job(name, step("a", name, needs=["weld"])) for name in "MN"]
    problem = shop_with(*jobs, resources=[Resource("ann", 1, skills=["weld"], breaks=[(0, 3)])])
    planned = rows(("M/a", "M", 3, 7), ("N/a", "N", 7, 11)).operations
    schedule = Schedule([replace(row, staff=["ann"]) for row in planned])
    assert summary(problem, schedule) == {"M/a": ("shift", None), "N/a": ("staff", "M/a")}
    assert {wait.resource for wait in find_waits(Timetable(problem, schedule)).values()} == {"ann"}


def test_work_waits_for_a_setter_to_come_in_and_to_be_free():
    jobs = [job(name, step("a", name, setup=2, setup_uses={"sam": 1})) for name in "MN"]
    problem = shop_with(*jobs, resources=[Resource("sam", 1, breaks=[(0, 3)])])
    planned = ("M/a", "M", 3, 9), ("N/a", "N", 5, 11)
    assert wait_of(problem, "M", *planned) == Wait("setter", resource="sam")
    assert wait_of(problem, "N", *planned) == Wait("setter", "M", resource="sam")
