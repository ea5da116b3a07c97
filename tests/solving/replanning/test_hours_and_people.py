from dataclasses import replace

import pytest

import shopwright
from shopwright import Fixed, InputError, Machine, Mode, Operation, Resource, Schedule
from shopwright import ScheduledOperation as Row
from shopwright.cli.summary import result_lines
from shopwright.validation.timetable import Timetable
from tests.support.parts import job, shop_with, step
from tests.support.people import solved_shops
from tests.support.shared import needs_benchmarks

EXACT = {"method": "cp", "time_limit": 300, "workers": 1}
ANN, BOB = (Resource(name, 1, skills=["weld"]) for name in ("ann", "bob"))


def weld(name, machine="M", **fields):
    return job(name, step("a", machine, needs=["weld"], **fields))


def by_job(result):
    return {row.job: row for row in result.schedule.operations}


def test_running_work_keeps_its_slow_mode_and_waits_for_its_own_welder():
    modes = [Mode("M", 1, needs=["weld"]), Mode("M", 6, needs=["weld"])]
    resources = [ANN, replace(BOB, breaks=[(4, 10)])]
    problem = shop_with(job("J", Operation("a", modes)), resources=resources)
    row = Row("J", "a", "M", 0, 6, mode=2, staff=["bob"])
    result = shopwright.replan(problem, Schedule([row]), now=3, **EXACT)
    assert (result.status, result.schedule.operations) == ("optimal", (replace(row, end=12),))


def test_leave_hands_work_to_a_colleague_and_that_is_a_change():
    problem = shop_with(weld("J"), resources=[replace(ANN, breaks=[(0, 9)]), BOB])
    old = Row("J", "a", "M", 2, 6, staff=["ann"])
    result = shopwright.replan(problem, Schedule([old]), now=2, **EXACT)
    assert result.changes.moved == ((old, replace(old, staff=["bob"])),)
    assert "M at 2 with ann -> M at 2 with bob" in " ".join(" ".join(result_lines(result)).split())


def test_a_change_of_mode_is_a_change():
    problem = shop_with(job("J", Operation("a", [Mode("M", 6), Mode("M", 1)])))
    old = Row("J", "a", "M", 2, 8, mode=1)
    result = shopwright.replan(problem, Schedule([old]), now=2, **EXACT)
    assert result.changes.moved == ((old, replace(old, end=3, mode=2)),)


@pytest.mark.parametrize("staff", [("ann", "bob"), ("bob", "ann")])
@pytest.mark.parametrize("pin", [None, Fixed("N", 5)])
def test_people_stay_with_their_work_where_they_can(staff, pin):
    problem = shop_with(weld("J"), weld("K", "N", fixed=pin), resources=[ANN, BOB])
    old = [Row("J", "a", "M", 7, 11, staff=staff[:1]), Row("K", "a", "N", 5, 9, staff=staff[1:])]
    rows = by_job(shopwright.replan(problem, Schedule(old), now=5, **EXACT))
    assert (rows["J"].start, rows["J"].staff + rows["K"].staff) == (5, staff)


def test_a_changeover_done_before_the_break_counts_and_no_new_one_is_done_in_the_past():
    machines = [Machine(name, initial_family="x", breaks=[(6, 10)]) for name in "MN"]
    setup = {"family": "y", "setup_uses": {"setter": 1}}
    problem = shop_with(
        job("J", step("a", **setup)),
        job("rush", step("a", "N", **setup)),
        machines=machines,
        resources=[Resource("setter", 1)],
        changeovers={"x": {"y": 2}},
    )
    rows = by_job(
        shopwright.replan(problem, Schedule([Row("J", "a", "M", 10, 14)]), now=8, **EXACT)
    )
    assert (rows["J"].start, rows["rush"].start) == (10, 12)


@pytest.mark.parametrize(
    ("operation", "words"),
    [
        (step("a", needs=["weld"], pausable=False), "may not pause"),
        (step("a", needs=["weld", "weld"]), "Name who did it"),
    ],
)
def test_started_work_that_clashes_with_the_change_is_named(operation, words):
    problem = shop_with(job("J", operation), resources=[replace(ANN, breaks=[(3, 9)]), BOB])
    old = Schedule([Row("J", "a", "M", 0, 4, staff=["ann"])])
    assert words in shopwright.replan(problem, old, now=2, **EXACT).conflict[0]


def test_a_start_must_keep_the_staff_of_started_work():
    problem = shop_with(weld("J"), resources=[ANN, BOB])
    old, other = (Schedule([Row("J", "a", "M", 0, 4, staff=[name])]) for name in ("ann", "bob"))
    result = shopwright.replan(problem, old, now=2, start=old, **EXACT)
    assert result.schedule.operations == old.operations
    with pytest.raises(InputError, match="must keep its mode and its staff"):
        shopwright.replan(problem, old, now=2, start=other, **EXACT)


@needs_benchmarks
@pytest.mark.parametrize("method", ["cp", "memetic"])
def test_an_optimal_plan_stays_and_a_rush_order_leaves_its_past_alone(method):
    limits = {"method": method, "workers": 1, **({"iterations": 2} if method != "cp" else {})}
    for shop, plan in [*solved_shops()][method == "cp" :: 2]:
        problem, old = shop.problem, shop.to_schedule(plan)
        now = old.operations[len(old.operations) // 2].start + 1
        same = shopwright.replan(problem, old, now=now, **limits)
        assert {*same.schedule.operations} == {*old.operations}

        steps = [replace(op, fixed=None) for op in problem.jobs[0].operations]
        rushed = replace(problem, jobs=[*problem.jobs, job("rush", *steps)])
        result = shopwright.replan(rushed, old, now=now, **limits)
        if any(machine.max_load for machine in problem.machines) and not result.schedule:
            continue
        assert shopwright.verify(rushed, result)
        started = {row for row in result.schedule.operations if row.start < now}
        assert started == {row for row in old.operations if row.start < now}
        entries = Timetable(rushed, result.schedule).by_job["rush"]
        assert min(entry.begin for entry in entries) >= now
