import math
import os
import threading
import time
from fractions import Fraction

import pytest

from shopwright import InputError, Job, Machine, Mode, Operation, Problem
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits
from shopwright.solving import running
from shopwright.solving.running import available_cores, make_limits, prepare, supervise
from tests.support.small_shops import a_then_b, schedule, two_jobs


def until_done(run):
    while not run.done:
        time.sleep(0.01)


def press_ctrl_c(_):
    raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("limit", "indexing", "left"),
    [(60, 0.1, 60), (60, 2, 56.5), (4, 2, 2), (math.inf, 2, math.inf)],
)
def test_a_large_problem_s_search_leaves_time_to_check_it(limit, indexing, left):
    shop = prepare(two_jobs(), Limits()).shop
    assert running.leaving_time_to_check(Limits(limit), shop, indexing).seconds == left


def test_the_time_limit_is_ten_seconds_unless_iterations_end_the_run():
    assert make_limits().seconds == 10
    assert make_limits(iterations=5).seconds == math.inf
    assert make_limits(2.5, 5, 3, 7) == Limits(2.5, 5, 3, 7)
    assert make_limits(math.inf).seconds == math.inf


@pytest.mark.parametrize(
    ("argument", "values"),
    [
        ("time_limit", [0, -1, math.nan, -math.inf, "10", True]),
        ("iterations", [0, 1.5, "3", True]),
        ("workers", [0, -1, 1.5, 10**6, "all"]),
        ("seed", [-1, 2**31, 0.5, None]),
    ],
)
def test_a_wrong_limit_is_refused_by_name(argument, values):
    for value in values:
        with pytest.raises(InputError, match=f"^{argument.replace('_', ' ')}: "):
            make_limits(**{argument: value})


@pytest.mark.parametrize(("quota", "cores"), [("250000 100000", 3), ("max 100000", 8), (None, 8)])
def test_workers_default_to_the_cores_that_a_container_allows(tmp_path, monkeypatch, quota, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(running, "_CPU_QUOTA", tmp_path / "cpu.max")
    if quota:
        (tmp_path / "cpu.max").write_text(quota)
    assert make_limits().workers == available_cores() == cores


def test_the_clock_covers_indexing(monkeypatch):
    def slowly(*arguments, index=running.index_problem, **named):
        time.sleep(0.05)
        return index(*arguments, **named)

    monkeypatch.setattr(running, "index_problem", slowly)
    assert prepare(two_jobs(), Limits(seconds=0.04)).done


def test_objectives_may_be_a_list_or_text_with_commas():
    for given in (["flow_time", "makespan"], "flow_time, makespan"):
        assert prepare(two_jobs(), Limits(), given).shop.objectives == ("flow_time", "makespan")


def test_a_start_with_finer_times_than_the_problem_is_kept_exactly():
    start = a_then_b(delay=Fraction(1, 8))
    result = conclude(prepare(two_jobs(), Limits(), start=start), "none")
    assert set(result.schedule.operations) == set(start.operations)
    assert result.objectives == {"makespan": Fraction(81, 8)}


def test_a_wrong_stated_value_does_not_spoil_a_start():
    run = prepare(two_jobs(), Limits(), start=a_then_b(objectives={"makespan": 1}))
    assert run.best.values == (10,)


def test_an_infeasible_start_is_refused_with_its_first_violation():
    with pytest.raises(InputError, match=r"^start: .*not feasible: a/o2 is not in.*2 more"):
        prepare(two_jobs(), Limits(), start=schedule(("a", "o1", "saw", 0, 4)))


def test_no_method_runs_when_an_operation_fits_no_machine():
    too_big = Job("a", [Operation("o", [Mode("oven", 1, demand=3)])])
    run = prepare(Problem([Machine("oven", capacity=2)], [too_big]), Limits())
    assert not supervise(run, lambda _: pytest.fail("the method ran"))
    assert conclude(run, "none").status == "infeasible"


def test_progress_is_reported_in_the_callers_thread_and_ends_with_the_final_state():
    run, seen = prepare(two_jobs(), Limits()), []
    interrupted = supervise(
        run,
        lambda run: run.offer(run.shop.to_plan(a_then_b()), "test"),
        lambda progress: seen.append((threading.current_thread(), progress.objectives)),
    )
    assert not interrupted
    assert seen[-1] == (threading.current_thread(), {"makespan": 10})


def test_a_methods_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        supervise(prepare(two_jobs(), Limits()), lambda _: 1 / 0)


def test_an_error_in_the_progress_function_stops_the_method():
    run = prepare(two_jobs(), Limits())
    with pytest.raises(ZeroDivisionError):
        supervise(run, until_done, lambda _: 1 / 0)
    assert run.done


def test_ctrl_c_does_not_wait_for_a_method_that_cannot_stop():
    run, compiled = prepare(two_jobs(), Limits(), start=a_then_b()), threading.Event()
    try:
        assert supervise(run, lambda _: compiled.wait(), press_ctrl_c)
        assert run.done
        assert conclude(run, "none").objectives == {"makespan": 10}
    finally:
        compiled.set()
