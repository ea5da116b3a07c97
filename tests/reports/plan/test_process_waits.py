"""Why work waits under the process rules."""

from dataclasses import replace
from random import Random
from typing import get_args

import pytest

from shopwright import Machine, Material, Schedule, solve
from shopwright.reports.plan.reasons import Reasons
from shopwright.reports.plan.waits import find_waits
from shopwright.validation.checker import check
from shopwright.validation.limits import Reason
from shopwright.validation.timetable import Timetable
from tests.reports.plan.test_waits import MOMENT, RULES, summary
from tests.support.parts import job, rows, shop_with, step
from tests.support.process_plan import pottery

PROCESS_RULES = {
    "earliest_start": {"earliest_start"},
    "blocked": {"blocking", "capacity"},
    "load": {"batching"},
    "max_wait": {"max_wait"},
    "material": {"material"},
}


def test_each_rule_is_given_as_a_reason():
    assert summary(*pottery()) == {
        "cup/throw": ("ready", None),
        "cup/fire": ("load", "jug/fire"),
        "jug/cast": ("material", None),
        "jug/fire": ("step", "jug/cast"),
        "vase/throw": ("blocked", "cup/fire"),
        "vase/dip": ("max_wait", "vase/fire"),
        "vase/fire": ("machine", "cup/fire"),
        "lid/buy": ("earliest_start", None),
        "box/pack": ("material", "jug/fire"),
    }


def test_every_reason_is_held_against_the_checker_or_needs_hours_or_replanning():
    others = {"started", "now", "staff", "setter", "shift", "nothing"}
    assert {*RULES, *PROCESS_RULES, *others} == set(get_args(Reason))


def test_steps_that_only_wait_for_each_other_could_start_earlier():
    problem = shop_with(job("J", step("a"), step("b", "N", max_wait=0)))
    schedule = rows(("J/a", "M", 5, 9), ("J/b", "N", 9, 13))
    assert summary(problem, schedule) == {"J/a": ("nothing", None), "J/b": ("step", "J/a")}


def test_a_load_waits_for_the_material_that_its_members_take_together():
    jobs = [job(name, step("a", consumes={"gas": 2})) for name in "JK"]
    oven, gas = Machine("M", capacity=2, batching=True), Material("gas", stock=3, receipts=[(5, 1)])
    problem = shop_with(*jobs, machines=[oven], materials=[gas])
    waits = summary(problem, rows(("J/a", "M", 5, 9), ("K/a", "M", 5, 9)))
    assert set(waits.values()) == {("material", None)}


def test_a_chain_passes_a_break_to_the_receipt_within_it():
    machines, gas = [Machine("M", breaks=[(4, 10)])], Material("gas", receipts=[(6, 1)])
    maker = job("K", step("a", "N", 7, produces={"gas": 1}))
    taker = job("J", step("a", consumes={"gas": 2}))
    problem = shop_with(taker, maker, machines=[*machines, Machine("N")], materials=[gas])
    assert summary(problem, rows(("J/a", "M", 10, 14), ("K/a", "N", 0, 7)))["J/a"] == (
        "shift",
        "K/a",
    )


def random_shop(seed):
    dice = Random(seed)

    def random_step(name, machine):
        chances = {
            "blocking": (0.4, True),
            "max_wait": (0.3, dice.randint(0, 2)),
            "earliest_start": (0.15, dice.randint(1, 12)),
            "consumes": (0.25, {"gas": dice.randint(1, 2)}),
            "produces": (0.15, {"gas": 1}),
            "transfer_time": (0.2, 1),
        }
        fields = {key: value for key, (chance, value) in chances.items() if dice.random() < chance}
        time = 4 if machine == "oven" else dice.randint(1, 5)
        return step(name, machine, time, family=dice.choice("xxxy"), **fields)

    machines = [
        Machine("M"),
        Machine("N", capacity=dice.randint(1, 2)),
        Machine("oven", capacity=3, batching=True),
    ]
    jobs = [
        job(name, *map(random_step, "abc", dice.sample(["M", "N", "oven"], dice.randint(2, 3))))
        for name in "JKL"
    ]
    gas = Material("gas", stock=1, receipts=[(dice.randint(2, 9), 2), (dice.randint(5, 15), 20)])
    changeovers = {"x": {"y": 1}, "y": {"x": 2}}
    return shop_with(
        *jobs, machines=machines, materials=[gas], changeovers=changeovers, name=f"shop-{seed}"
    )


@pytest.fixture(scope="module")
def explained():
    """Optimal plans, and the same with all their work late."""
    found = []
    for problem in map(random_shop, range(60)):
        if best := solve(problem, method="cp", workers=1, time_limit=120).schedule:
            everything = {(row.job, row.operation) for row in best.operations}
            for schedule in (best, moved(best, everything, 3)):
                timetable = Timetable(problem, schedule)
                found.append((timetable, schedule, find_waits(timetable)))
    return found


def moved(schedule, keys, by):
    return Schedule(
        [
            replace(row, start=row.start + by, end=row.end + by)
            if (row.job, row.operation) in keys
            else row
            for row in schedule.operations
        ]
    )


def load_of(timetable, key):
    entry = timetable.entries[key]
    first = entry.leader or entry
    return {at.key for at in timetable.entries.values() if (at.leader or at) is first}


def broken_if_earlier(timetable, schedule, keys):
    faults = check(timetable.problem, moved(schedule, keys, -MOMENT)).violations
    return {fault.rule for fault in faults}


def test_the_checker_names_the_same_rule_when_work_starts_earlier(explained):
    seen = set()
    for timetable, schedule, waits in explained:
        for key, wait in waits.items():
            if wait.reason != "nothing":
                keys = {key} if wait.reason == "load" else load_of(timetable, key)
                rules = (RULES | PROCESS_RULES)[wait.reason]
                rules = rules | {"batching"} if wait.reason == "machine" else rules
                broken = broken_if_earlier(timetable, schedule, keys)
                assert broken & rules, (timetable.problem.name, key, wait.reason)
                seen.add(wait.reason)
    assert seen >= set(PROCESS_RULES)


def test_work_that_waits_for_nothing_can_start_earlier_with_all_that_it_is_tied_to(explained):
    for timetable, schedule, waits in explained:
        reasons = Reasons(timetable, 0)
        for key in (key for key, wait in waits.items() if wait.reason == "nothing"):
            tied = [key]
            for member in tied:
                entry = timetable.entries[member]
                ties = [*reasons.firm(entry), *reasons.obstacles(entry)]
                holders = {wait.holder.key for wait in ties if wait.holder}
                tied += (holders | load_of(timetable, member)) - set(tied)
            assert not broken_if_earlier(timetable, schedule, tied), (timetable.problem.name, key)


def test_every_chain_ends(explained):
    for timetable, _, waits in explained:
        for wait in waits.values():
            for _ in waits:
                wait = waits[wait.holder.key] if wait.holder else wait
            assert not wait.holder, timetable.problem.name
