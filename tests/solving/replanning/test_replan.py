from dataclasses import replace
from itertools import product
from random import Random

import pytest

import shopwright
from shopwright import (
    Calendar,
    Fixed,
    InputError,
    Job,
    Machine,
    Mode,
    Operation,
    Problem,
    Resource,
    Schedule,
    ScheduledOperation,
)
from shopwright.validation.timetable import Timetable
from tests.support.medium import medium_problem

QUICK = {"method": "memetic", "iterations": 2, "workers": 1}
EXACT = {"method": "cp", "time_limit": 300, "workers": 1}


def places(schedule):
    return {(row.job, row.operation): (row.machine, row.start) for row in schedule.operations}


def with_machine(problem, name, **fields):
    machines = [replace(m, **fields) if m.id == name else m for m in problem.machines]
    return replace(problem, machines=machines)


def rows(*entries):
    return Schedule([ScheduledOperation(*entry) for entry in entries])


def step(name, machine, time, **fields):
    return Operation(name, [Mode(machine, time)], **fields)


def assert_keeps_the_past(problem, old, result, now):
    assert shopwright.verify(problem, result)
    before = places(old)
    for key, place in places(result.schedule).items():
        if key in before and before[key][1] < now:
            assert place == before[key]
        else:
            assert place[1] >= now


def test_the_papers_plan_is_replanned_around_a_breakdown():
    old = shopwright.read_schedule("zhang-gen-17")
    problem = shopwright.read("zhang-gen-17")
    broken = with_machine(problem, problem.machines[5].id, downtime=[(400, 900)])
    result = shopwright.replan(broken, old, now=400, time_limit=300)
    assert result.status == "optimal"
    assert result.problem == broken
    assert_keeps_the_past(broken, old, result, 400)
    moved = {key for key, place in places(result.schedule).items() if place != places(old)[key]}
    assert {(row.job, row.operation) for row, _ in result.changes.moved} == moved != set()


def small_case(seed):
    """Three short jobs and a plan for them, after which a machine breaks or an order comes."""
    random = Random(seed)

    def operation(name):
        machines = random.sample(["a", "b"], random.randint(1, 2))
        modes = [
            Mode(m, random.randint(1, 2), uses={"crew": random.randint(0, 1)}) for m in machines
        ]
        return Operation(name, modes, family=random.choice(["x", "y"]))

    jobs = [
        Job(f"j{n}", [operation(f"o{k}") for k in range(size)], due=random.randint(2, 7))
        for n, size in enumerate((2, 1, 1))
    ]
    problem = Problem(
        [Machine("a"), Machine("b", capacity=random.choice([1, 1, 2]))],
        jobs,
        resources=[Resource("crew", random.randint(1, 2))],
        changeovers=random.choice([{}, {"x": {"y": 1}, "y": {"x": 1}}]),
        changeovers_attached=random.random() < 0.5,
        objective=[random.choice(["makespan", "tardiness", "max_tardiness", "max_workload"])],
    )
    old = shopwright.solve(problem, objective="makespan", **EXACT).schedule
    now = random.randint(1, 2)
    if random.random() < 0.5:
        busy = [row.end for row in old.operations if row.machine == "a" and row.start < now]
        down = max([now, *busy])
        return with_machine(problem, "a", downtime=[(down, down + 2)]), old, now
    return replace(problem, jobs=[*jobs, Job("rush", [operation("o")], due=now + 2)]), old, now


def exhaustive(problem, old, now, latest_start):
    """The least (value, moved, reassigned, shift), from every placing of the unstarted work."""
    started = [row for row in old.operations if row.start < now]
    before, done = places(old), places(Schedule(started))
    partial_plans = [started]
    for job, operation in [(j, op) for j in problem.jobs for op in j.operations]:
        if (job.id, operation.id) not in done:
            options = [
                ScheduledOperation(job.id, operation.id, mode.machine, start, start + mode.time)
                for mode, start in product(operation.modes, range(now, latest_start + 1))
            ]
            partial_plans = [
                [*plan, row]
                for plan, row in product(partial_plans, options)
                if not any(
                    (other.job == row.job and other.end > row.start)
                    or (
                        other.machine == row.machine == "a" and other.end > row.start >= other.start
                    )
                    for other in plan
                )
            ]
    name, ranked = problem.objective[0], []
    for plan in partial_plans:
        if verification := shopwright.verify(problem, Schedule(plan)):
            entries = Timetable(problem, Schedule(plan)).entries.values()
            if all(entry.start < now or entry.start - entry.changeover >= now for entry in entries):
                ranked.append((verification.objectives[name], *distance(before, Schedule(plan))))
    return min(ranked)


def distance(before, schedule):
    pairs = [(before[key], place) for key, place in places(schedule).items() if key in before]
    return (
        sum(old != new for old, new in pairs),
        sum(old[0] != new[0] for old, new in pairs),
        sum(abs(old[1] - new[1]) for old, new in pairs),
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_new_plan_is_the_best_and_then_the_closest_of_all(seed):
    problem, old, now = small_case(seed)
    result = shopwright.replan(
        problem, old, now=now, **EXACT | {"method": ("cp", "mip", "hybrid")[seed % 3]}
    )
    assert result.status == "optimal"
    latest_start = max(7, *(row.start for row in result.schedule.operations))
    found = (*result.objectives.values(), *distance(places(old), result.schedule))
    assert found == exhaustive(problem, old, now, latest_start)


@pytest.mark.parametrize("seed", range(20))
def test_started_work_stays_under_every_rule_and_an_unchanged_plan_moves_only_to_gain(seed):
    problem = medium_problem(seed, jobs=5)
    old = shopwright.solve(problem, **QUICK)
    now = sorted(row.start for row in old.schedule.operations)[seed % 8 + 2] + seed % 3
    result = shopwright.replan(problem, old, now=now, **QUICK)
    assert_keeps_the_past(problem, old.schedule, result, now)
    values, old_values = tuple(result.objectives.values()), tuple(old.objectives.values())
    assert values < old_values or (values == old_values and not result.changes.moved)


PAINT = Problem(
    [Machine("booth")],
    [
        Job("first", [step("paint", "booth", 10, family="red")]),
        Job("second", [step("paint", "booth", 10, family="blue")], due=40),
    ],
    changeovers={"red": {"blue": 20}},
)
PAINTED = rows(("first", "paint", "booth", 0, 10), ("second", "paint", "booth", 30, 40))


def test_a_changeover_under_way_is_finished():
    assert not shopwright.replan(PAINT, PAINTED, now=20, **EXACT).changes.moved


@pytest.mark.parametrize("method", ["cp", "mip", "memetic"])
def test_a_changeover_is_not_done_in_the_past(method):
    idle = rows(("first", "paint", "booth", 0, 10), ("second", "paint", "booth", 90, 100))
    result = shopwright.replan(
        PAINT, idle, now=50, **QUICK if method == "memetic" else EXACT | {"method": method}
    )
    assert places(result.schedule)["second", "paint"] == ("booth", 70)


def test_a_breakdown_during_a_changeover_makes_it_begin_again_and_the_order_late():
    result = shopwright.replan(
        with_machine(PAINT, "booth", downtime=[(20, 25)]), PAINTED, now=20, **EXACT
    )
    assert places(result.schedule)["second", "paint"] == ("booth", 45)
    assert result.changes.newly_late == ("second",)


def test_a_breakdown_under_running_work_names_it_and_both_remedies_work():
    broken = with_machine(PAINT, "booth", downtime=[(5, 15)])
    clash = shopwright.replan(broken, PAINTED, now=5, **EXACT)
    assert (clash.status, clash.schedule) == ("infeasible", None)
    (advice,) = clash.conflict
    assert "begin the downtime at 10" in advice
    assert advice.endswith("--redo first/paint")
    redone = shopwright.replan(broken, PAINTED, now=5, redo=["first/paint"], **EXACT)
    assert redone.objectives == {"makespan": 35}
    later = with_machine(PAINT, "booth", downtime=[(10, 15)])
    assert shopwright.replan(later, PAINTED, now=5, **EXACT).objectives == {"makespan": 45}


def with_first(job):
    return replace(PAINT, machines=[Machine("booth"), Machine("spare")], jobs=[job, PAINT.jobs[1]])


@pytest.mark.parametrize(
    ("job", "advice"),
    [
        (Job("first", [step("paint", "spare", 10)]), "Keep that machine"),
        (Job("first", [step("paint", "booth", 10)], deadline=8), "Move the deadline"),
        (Job("first", [step("wash", "spare", 1), step("paint", "booth", 10)]), "first/wash"),
    ],
)
def test_started_work_that_the_changed_problem_forbids_is_named(job, advice):
    (sentence,) = shopwright.replan(with_first(job), PAINTED, now=5, **EXACT).conflict
    assert sentence.startswith("first/paint")
    assert advice in sentence


def test_a_pin_records_what_really_happened():
    late = Job("first", [step("paint", "booth", 10, family="red", fixed=Fixed("booth", 3))])
    result = shopwright.replan(with_first(late), PAINTED, now=5, **EXACT)
    assert [row.start for row in result.schedule.operations] == [3, 33]


def test_a_cancelled_order_frees_its_machine():
    result = shopwright.replan(replace(PAINT, jobs=PAINT.jobs[1:]), PAINTED, now=5, **EXACT)
    assert result.objectives == {"makespan": 15}
    assert [row.job for row in result.changes.removed] == ["first"]
    assert "counts as free" in result.notes[-1]


def test_a_deadline_that_started_work_makes_impossible_is_the_conflict():
    rush = Job("rush", [step("paint", "booth", 2)], deadline=9)
    result = shopwright.replan(replace(PAINT, jobs=[*PAINT.jobs, rush]), PAINTED, now=5, **EXACT)
    assert result.status == "infeasible"
    assert [sentence.split("(")[-1] for sentence in result.conflict] == ["deadline)", "now)"]


def test_now_may_be_a_date():
    dated = replace(PAINT, calendar=Calendar("2027-03-04 08:00"))
    assert shopwright.replan(dated, PAINTED, now="2027-03-04 08:20", **EXACT).changes.now == 20


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"now": -1}, "now: must not be negative"),
        ({"now": "2027-03-04"}, "a date needs a calendar"),
        ({"now": 5, "method": "moga"}, "cannot keep started work"),
        ({"now": 5, "redo": ["first/pain"]}, "did you mean 'first/paint'"),
        ({"now": 5, "schedule": rows(("other", "x", "booth", 0, 1))}, "none of its operations"),
        ({"now": 5, "schedule": Schedule(PAINTED.operations * 2)}, "appears twice"),
        ({"now": 5, "start": rows(("first", "paint", "booth", 1, 11))}, "start: .* not feasible"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        shopwright.replan(PAINT, **{"schedule": PAINTED, **arguments})
