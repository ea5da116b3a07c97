import json
from dataclasses import replace

import pytest

import shopwright
from shopwright import Fixed, Machine, Material
from shopwright.cli.summary import result_lines
from shopwright.instances.formats.documents import problem_from_document, schedule_from_document
from tests.support.parts import job, rows, shop_with, step
from tests.support.shared import BENCHMARKS, needs_benchmarks

EXACT = {"method": "cp", "time_limit": 300, "workers": 1}
SLOW = (step("s1", route="slow"), step("s2", route="slow"))
ROUTED = job("J", *SLOW, step("f", "N", 1, route="fast"))
ON_SLOW = rows(("J/s1", "M", 2, 6), ("J/s2", "M", 6, 10))
OVEN = Machine("M", capacity=2, batching=True, initial_family="cold")


def starts(problem, old, now, **options):
    result = shopwright.replan(problem, old, now=now, **EXACT, **options)
    assert result.status == "optimal", result.conflict
    assert shopwright.verify(problem, result)
    return {f"{row.job}/{row.operation}": row.start for row in result.schedule.operations}


def conflict(problem, old, now, **options):
    result = shopwright.replan(problem, old, now=now, **EXACT, **options)
    assert result.status == "infeasible"
    return " ".join(result.conflict)


def test_a_started_route_stays_unless_it_is_done_again():
    assert starts(shop_with(ROUTED), ON_SLOW, 3) == {"J/s1": 2, "J/s2": 6}
    assert starts(shop_with(ROUTED), ON_SLOW, 3, redo=["J/s1"]) == {"J/f": 3}


@pytest.mark.parametrize(("now", "redo"), [(1, []), (3, ["J/s1"])])
def test_a_change_of_route_is_reported(now, redo):
    result = shopwright.replan(shop_with(ROUTED), ON_SLOW, now=now, redo=redo, **EXACT)
    assert (len(result.changes.added), len(result.changes.removed), result.notes) == (1, 2, ())
    assert "J fast in place of slow" in " ".join(" ".join(result_lines(result)).split())


def test_a_route_that_is_as_good_as_any_stays():
    either = job("J", step("x", route="x"), step("y", "N", route="y"))
    for name, machine in (("J/x", "M"), ("J/y", "N")):
        assert starts(shop_with(either), rows((name, machine, 2, 6)), 2) == {name: 2}


def test_a_pin_on_another_route_clashes_with_started_work():
    pinned = job("J", *SLOW, step("f", "N", 1, route="fast", fixed=Fixed("N", 9)))
    assert "a job runs only one" in conflict(shop_with(pinned), ON_SLOW, 3)
    assert starts(shop_with(pinned), ON_SLOW, 1) == {"J/f": 9}


def test_work_after_the_routes_does_not_wait_for_the_one_that_was_not_run():
    problem = shop_with(job("J", *ROUTED.operations, step("pack")))
    old = rows(("J/f", "N", 0, 1), ("J/pack", "M", 1, 5))
    assert starts(problem, old, 2) == {"J/f": 0, "J/pack": 1}


def test_material_that_is_taken_is_gone_unless_the_work_is_done_again():
    jobs = (job(name, step("a", name, consumes={"steel": 2})) for name in "MN")
    problem = shop_with(*jobs, materials=[Material("steel", stock=2, receipts=[(9, 2)])])
    old = rows(("M/a", "M", 0, 4), ("N/a", "N", 3, 7))
    assert starts(problem, old, 2) == {"M/a": 0, "N/a": 9}
    assert "The stock is that of time 0" in conflict(problem, old, 4)
    (note,) = shopwright.replan(problem, old, now=2, redo=["M/a"], **EXACT).notes
    assert "M/a had taken 2 of 'steel', which counts as put back" in note


def test_material_that_running_work_makes_comes_at_its_end():
    maker = job("J", step("a", time=6, produces={"part": 1}))
    taker = job("K", step("a", "N", consumes={"part": 1}))
    problem = shop_with(maker, taker, materials=[Material("part")])
    assert starts(problem, rows(("J/a", "M", 0, 4), ("K/a", "N", 4, 8)), 2)["K/a"] == 6


def test_a_changeover_under_way_stays_if_its_material_is_made_in_time():
    maker = job("J", step("a", "N", 1, produces={"part": 1}))
    taker = job("K", step("a", family="hot", consumes={"part": 1}))
    fields = {"materials": [Material("part")], "changeovers": {"cold": {"hot": 5}}}
    old = rows(("J/a", "N", 4, 5), ("K/a", "M", 5, 9))
    for downtime, start in (([], 5), ([(3, 6)], 8)):
        machines = [Machine("M", initial_family="cold"), Machine("N", downtime=downtime)]
        assert starts(shop_with(maker, taker, machines=machines, **fields), old, 3)["K/a"] == start


def test_a_finished_lot_blocks_its_machine_until_the_next_one_is_repaired():
    jobs = job("J", step("a", blocking=True), step("b", "N")), job("K")
    problem = shop_with(*jobs, machines=[Machine("M"), Machine("N", downtime=[(4, 9)])])
    old = rows(("J/a", "M", 0, 4), ("J/b", "N", 4, 8), ("K/a", "M", 4, 8))
    assert starts(problem, old, 4) == {"J/a": 0, "J/b": 9, "K/a": 9}
    assert "(blocking)" in conflict(problem, old, 5, redo=["J/b"])


def test_a_waiting_limit_puts_off_the_step_before_unless_that_has_started():
    lot = job("J", step("a"), step("b", "N", max_wait=1))
    problem = shop_with(lot, machines=[Machine("M"), Machine("N", downtime=[(3, 9)])])
    old = rows(("J/a", "M", 0, 4), ("J/b", "N", 4, 8))
    assert "(max_wait)" in conflict(problem, old, 3)
    assert starts(problem, old, 3, redo=["J/a"]) == {"J/a": 4, "J/b": 9}


def test_a_start_limit_that_has_passed_binds_only_work_that_has_not_started():
    problem, old = shop_with(job("J", step("a", latest_start=2))), rows(("J/a", "M", 0, 4))
    assert starts(problem, old, 3) == {"J/a": 0}
    assert "(latest_start)" in conflict(problem, old, 3, redo=["J/a"])


@pytest.mark.parametrize("names", ["JK", "KJ"])
@pytest.mark.parametrize(("now", "start"), [(2, 3), (4, 7)])
def test_a_lot_joins_a_load_while_the_oven_heats_but_not_in_mid_bake(names, now, start):
    jobs = (job(name, step("a", family="hot")) for name in names)
    problem = shop_with(*jobs, machines=[OVEN], changeovers={"cold": {"hot": 3}})
    assert starts(problem, rows(("J/a", "M", 3, 7)), now) == {"J/a": 3, "K/a": start}


def test_the_members_of_a_started_load_must_still_end_together():
    problem = shop_with(job("J"), job("K", step("a", time=5)), machines=[OVEN])
    old = rows(("J/a", "M", 0, 4), ("K/a", "M", 0, 4))
    assert "Give the members of a load one time" in conflict(problem, old, 2)


@needs_benchmarks
def test_an_optimal_plan_stays_and_a_rush_order_leaves_its_past_alone():
    cases = map(json.loads, (BENCHMARKS / "tiny" / "process.jsonl").read_text().splitlines())
    for case in [case for case in cases if case.get("schedule")][::2]:
        problem = problem_from_document(case["problem"])
        old = schedule_from_document(case["schedule"])
        now = old.operations[len(old.operations) // 2].start + 1
        same = shopwright.replan(problem, old, now=now, **EXACT).changes
        assert same.moved == same.added == same.removed == ()

        steps = [replace(op, fixed=None, latest_start=None) for op in problem.jobs[0].operations]
        rushed = replace(problem, jobs=[*problem.jobs, job("rush", *steps)])
        result = shopwright.replan(rushed, old, now=now, **EXACT)
        assert "checker" not in result.proved_by
        if result.schedule:
            assert shopwright.verify(rushed, result)
            started = {row for row in result.schedule.operations if row.start < now}
            assert started == {row for row in old.operations if row.start < now}
