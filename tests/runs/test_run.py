from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from shopwright.instances.shop import Plan
from shopwright.instances.shop.indexing import index_problem
from shopwright.runs import run as run_module
from shopwright.runs.result import ContradictionError, conclude
from shopwright.runs.run import Limits, Run
from tests.support.parts import job, shop_with, step

# Times are in halves, so a solver's values are twice the user's.
SHOP = index_problem(
    shop_with(job("J", step("a", time=0.5)), job("K"), objective=["makespan", "flow_time"])
)


def starting(*starts):
    return Plan([0, 1], starts, [0, 1])


BEST, WRONG_ORDER, LATE = starting(0, 1), starting(8, 0), starting(1, 2)


@pytest.fixture
def run():
    return Run(SHOP, Limits())


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=100.0)
    monkeypatch.setattr(run_module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def test_a_plan_is_kept_only_if_it_is_better_in_priority_order(run):
    kept = [run.offer(plan, "search") for plan in (LATE, WRONG_ORDER, LATE, BEST, BEST)]
    assert kept == [True, True, False, True, False]
    assert [moment.values for moment in run.history] == [(10, 12), (9, 17), (9, 10)]


def test_the_best_of_many_threads_offers_is_kept(run):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda delay: run.offer(starting(0, delay), "search"), range(300, 0, -1)))
    assert run.best.values == (9, 10)


def test_a_weaker_bound_does_not_replace_a_stronger_one(run):
    for bound, source in ((7, "one"), (3, "one"), (5, "other")):
        run.prove(0, bound, source)
    assert run.bounds == (7, 0)


def test_a_conditional_bound_counts_only_while_the_best_plan_meets_its_caps(run):
    run.prove(1, 10, "cp-sat", caps=(9,))
    run.offer(LATE, "search")
    assert run.bounds == (0, 0)
    run.offer(WRONG_ORDER, "search")
    assert run.bounds == (0, 10)


def test_a_run_is_done_when_every_objective_meets_its_bound(run):
    run.offer(BEST, "search")
    run.prove(0, 9, "cp-sat")
    assert (run.open_level, run.done, conclude(run, "cp").status) == (1, False, "feasible")
    run.prove(1, 10, "cp-sat", caps=(9,))
    assert (run.open_level, run.done, conclude(run, "cp").status) == (None, True, "optimal")


def test_the_clock_ends_a_run_but_stands_still_for_start_up_work(clock):
    run = Run(SHOP, Limits(seconds=10))
    with run.off_the_clock("compiling"):
        clock.now += 60
        assert (run.done, run.activity) == (False, "compiling")
    clock.now += 4
    assert (run.elapsed, run.time_left, run.done) == (4, 6, False)
    assert run.branch(Limits(seconds=99)).time_left == 6
    clock.now += 6
    assert run.done


def test_a_branch_stops_its_parents_clock_too_and_pauses_may_nest(clock):
    run = Run(SHOP, Limits(seconds=10))
    branch = run.branch(Limits(seconds=5))
    with branch.off_the_clock(""):
        with branch.off_the_clock("compiling"):
            clock.now += 60
            assert run.activity == "compiling"
        clock.now += 60
    clock.now += 1
    assert (run.elapsed, branch.elapsed, run.activity) == (1, 1, "")


def test_a_branch_shares_nothing_until_absorbed_but_ends_with_its_parent(run):
    branch = run.branch(Limits())
    branch.offer(BEST, "highs")
    branch.prove(0, 9, "highs")
    assert (run.best, run.bounds) == (None, (0, 0))
    run.absorb(branch)
    assert (run.best.source, run.bounds, branch.done) == ("highs", (9, 0), False)
    run.stop()
    assert branch.done


def test_a_result_is_in_the_users_units(run):
    run.offer(BEST, "search")
    run.prove(0, 7, "cp-sat")
    document = conclude(run, "hybrid").to_dict()
    assert document["objectives"] == {"makespan": 4.5, "flow_time": 5}
    assert (document["bounds"], document["proved_by"]) == ({"makespan": 3.5, "flow_time": 0}, [])
    assert list(document["operations"][1].values()) == ["K", "a", "M", 0.5, 4.5]


def test_only_those_who_proved_everything_are_credited(run):
    run.offer(BEST, "search")
    run.prove(0, 9, "simple-bound")
    run.prove(1, 10, "highs", caps=(9,))
    assert conclude(run, "mip").proved_by == ("highs", "simple-bound")
    run.prove(0, 9, "highs")
    assert conclude(run, "mip").proved_by == ("highs",)


def test_without_a_plan_only_a_proof_makes_it_infeasible(run):
    assert conclude(run, "cp").status == "unknown"
    run.prove_infeasible("cp-sat")
    result = conclude(run, "cp")
    assert (result.status, result.proved_by, result.schedule) == ("infeasible", ("cp-sat",), None)
    assert run.done


def test_a_plan_that_breaks_a_rule_never_becomes_a_result(run):
    run.offer(starting(0, 0), "search")
    with pytest.raises(ContradictionError, match="search gave a schedule that breaks") as caught:
        conclude(run, "memetic")
    assert caught.value.evidence["violations"][0]["rule"] == "overlap"


def test_values_that_are_not_the_checkers_never_become_a_result(run):
    run.offer(BEST, "search")
    run.best = run.best._replace(values=(8, 10))
    with pytest.raises(ContradictionError, match="other objective values"):
        conclude(run, "memetic")


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (lambda run: run.prove(0, 10, "highs"), "highs proved that makespan is at least 5, but"),
        (lambda run: run.prove(1, 11, "highs", (9,)), "flow_time is at least 5.5, but"),
        (lambda run: run.prove_infeasible("highs"), "highs proved that no schedule exists, but"),
    ],
)
def test_a_proof_against_a_checked_schedule_is_raised(run, claim, message):
    run.offer(BEST, "search")
    claim(run)
    with pytest.raises(ContradictionError, match=message):
        conclude(run, "hybrid")


def test_only_a_run_that_was_told_to_stop_is_stopped(run):
    branch, out_of_time = run.branch(Limits()), run.branch(Limits(seconds=0))
    assert (run.stopped, out_of_time.done, out_of_time.stopped) == (False, True, False)
    run.stop()
    assert (run.stopped, branch.done, branch.stopped) == (True, True, False)
