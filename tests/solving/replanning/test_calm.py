"""Calm replanning, and frozen work."""

from dataclasses import replace
from itertools import combinations, permutations

import pytest

import shopwright
from shopwright import Job, Machine, Mode, Operation, Problem, Schedule, ScheduledOperation
from shopwright.runs.changes import changes_between
from tests.support.commands import shopwright as command
from tests.support.floor import shop_with_every_rule
from tests.support.shared import BENCHMARKS

WEEK = BENCHMARKS.with_name("cases") / "week"
LIMITS = {"method": "memetic", "iterations": 3, "workers": 1}


def lot(name, due, *machines, time=10):
    return Job(name, [Operation("run", [Mode(machine, time) for machine in machines])], due=due)


def queue(starts, machine="one"):
    return [ScheduledOperation(job, "run", machine, at, at + 10) for job, at in starts.items()]


def calm(problem, old, now=0, **options):
    result = shopwright.replan(problem, old, now=now, calm=True, **LIMITS | options)
    assert shopwright.verify(problem, result.schedule)
    return result


def places(result):
    return {row.job: (row.machine, row.start) for row in result.schedule.operations}


def line(*jobs, one=None):
    machines = [Machine("one", **(one or {})), Machine("other")]
    return Problem(machines, jobs, objective=["tardiness", "makespan"])


@pytest.mark.parametrize("seed", range(8))
def test_nothing_moves_without_a_cause_and_a_cancellation_keeps_the_order(seed):
    problem = replace(shop_with_every_rule(seed), objective=["tardiness", "makespan"])
    old = shopwright.solve(problem, **LIMITS | {"iterations": 1}).schedule
    now = old.operations[len(old.operations) // 3].start
    assert calm(problem, old, now).changes.moved == ()
    assert calm(replace(problem, jobs=problem.jobs[:-1]), old, now).changes.resequenced == ()


def test_a_better_plan_is_only_told():
    result = calm(
        line(lot("A", 99, "one"), lot("B", 10, "one")), Schedule(queue({"A": 0, "B": 10}))
    )
    assert (result.changes.moved, result.objectives["tardiness"]) == ((), 10)
    assert (result.status, result.changes.free_objectives["tardiness"]) == ("feasible", 0)


def test_new_work_takes_the_first_gap_that_is_wide_enough():
    problem = line(*(lot(name, 99, "one") for name in "ABC"), lot("rush", 99, "one", time=8))
    result = calm(problem, Schedule(queue({"A": 0, "B": 15, "C": 33})))
    assert (places(result)["rush"], result.changes.moved) == (("one", 25), ())


def test_only_what_wins_back_the_loss_changes_its_place():
    jobs = [
        lot(name, due, "one", "other") for name, due in zip("ABCD", (10, 99, 99, 99), strict=True)
    ]
    old = Schedule(queue({"A": 0, "B": 10, "C": 20, "D": 30}))
    result = calm(line(*jobs, one={"downtime": [(0, 5)]}), old)
    assert places(result) == {
        "A": ("other", 0),
        "B": ("one", 10),
        "C": ("one", 20),
        "D": ("one", 30),
    }
    assert [row.job for row in result.changes.resequenced] == ["A"]


def test_an_urgent_order_passes_others_and_they_keep_their_order():
    jobs = [*(lot(name, 99, "one") for name in "ABC"), lot("rush", 20, "one")]
    result = calm(line(*jobs), Schedule(queue({"A": 0, "B": 10, "C": 20})))
    assert (result.objectives["tardiness"], result.changes.resequenced) == (0, ())
    assert places(result)["rush"][1] <= 10


def test_a_breakdown_pauses_the_running_operation():
    problem = line(lot("A", 99, "one"), lot("B", 99, "one"), one={"downtime": [(4, 24)]})
    old = Schedule(queue({"A": 0, "B": 10}))
    assert "add --calm" in shopwright.replan(problem, old, now=4).conflict[0]
    rows = calm(problem, old, now=4).schedule.operations
    assert [(row.start, row.end, row.reported) for row in rows] == [
        (0, 30, "running"),
        (30, 40, None),
    ]


def test_frozen_work_keeps_its_machine_and_order_and_starts_no_earlier():
    jobs = [lot(name, due, "one", "other") for name, due in zip("ABC", (99, 10, 10), strict=True)]
    old = Schedule(queue({"A": 5, "B": 15, "C": 25}))
    result = shopwright.replan(line(*jobs, one={"downtime": [(0, 8)]}), old, now=0, freeze_until=20)
    assert places(result) == {"A": ("one", 8), "B": ("one", 18), "C": ("other", 0)}


@pytest.mark.parametrize("order", list(permutations("ABCD")))
def test_the_fewest_operations_that_explain_a_new_order_are_resequenced(order):
    old = Schedule(queue({job: 10 * place for place, job in enumerate("ABCD")}))
    new = Schedule(queue({job: 10 * place + 1 for place, job in enumerate(order)}))
    changes = changes_between(line(*(lot(job, 99, "one") for job in order)), old, new, 0)
    kept = (part for n in range(5) for part in combinations(order, n) if list(part) == sorted(part))
    assert len(changes.resequenced) == 4 - max(map(len, kept))


def test_the_command_tells_shifted_from_resequenced_work_and_suggests_calm(tmp_path):
    problem = line(*(lot(f"J{n}", 10 * (12 - n), "one") for n in range(12)))
    shopwright.write(problem, shop := tmp_path / "shop.json")
    old = Schedule(queue({f"J{n}": 10 * n for n in range(12)}))
    shopwright.write(old, plan := tmp_path / "plan.csv")
    free = command("replan", shop, plan, "--now", 0).stdout
    assert ("(11 resequenced, 1 only shifted)" in free, "--calm" in free) == (True, True)
    (report := tmp_path / "floor.csv").write_text("Order,Step,Work Center,Start\nJ0,run,one,2")
    told = command("replan", shop, plan, "--now", 3, "--calm", "--progress", report).stdout
    assert "Without --calm, a short search reaches tardiness" in told


@pytest.mark.skipif(not WEEK.is_dir(), reason="no case files")
@pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
@pytest.mark.parametrize(("name", "added"), [("week", 0), ("rush", 3)])
def test_the_reported_week_stays_put(name, added):
    result = calm(shopwright.read(WEEK / f"{name}.xlsx"), WEEK / "plan.xlsx", "2027-01-05 10:00")
    assert (result.changes.moved, len(result.changes.added)) == ((), added)
    assert result.objectives["tardiness"] == 0
