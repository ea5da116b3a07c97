import math

import pytest

import shopwright
from shopwright import InputError, read, verify
from shopwright.solving import solve as solving
from shopwright.solving.solve import solve
from tests.support.parts import job, shop_with, step
from tests.support.small_shops import a_then_b, clashing_deadlines, hard_job_shop, two_jobs


@pytest.fixture
def limits_of(monkeypatch):
    """The limits under which a call's method would run."""
    seen = []
    monkeypatch.setattr(
        solving, "chosen_search", lambda *_: lambda: lambda run: seen.append(run.limits)
    )
    return lambda **arguments: (solve(two_jobs(), **arguments), seen[-1])[1]


@pytest.mark.parametrize(
    ("arguments", "seconds"),
    [
        ({}, 10),
        ({"iterations": 3}, math.inf),
        ({"iterations": 3, "time_limit": 4}, 4),
        ({"method": "moga"}, math.inf),
        ({"method": "moga", "time_limit": 4}, 4),
    ],
)
def test_every_run_has_something_that_ends_it(limits_of, arguments, seconds):
    assert limits_of(**arguments).seconds == seconds


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "memtic"}, "did you mean 'memetic'"),
        ({"method": None}, "unknown method"),
        ({"objective": "makespam"}, "objective: unknown objective 'makespam'; did you mean"),
        ({"objective": []}, "objective: needs at least one"),
        ({"objective": "makespan,makespan"}, "appears twice"),
        ({"certify": True, "method": "moga"}, "cannot use the method 'moga'"),
        ({"certify": "no"}, "certify: expected true or false"),
        ({"seed_from_cp": True, "method": "sap"}, "'sap' has no population"),
        ({"parameters": {"population": 5}}, "'hybrid' has no parameters"),
        ({"parameters": [1], "method": "ga"}, "parameters: expected names"),
        ({"progress": True}, "progress: expected a function"),
        ({"start": 5}, "start: expected a Schedule"),
    ],
)
def test_wrong_arguments_are_refused_clearly(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(two_jobs(), **arguments)


def test_a_start_is_improved_on_and_the_history_shows_it():
    result = solve(two_jobs(), method="cp", start=a_then_b(), time_limit=60)
    values = [moment.objectives["makespan"] for moment in result.history if moment.objectives]
    assert (values[0], values[-1], result.status) == (10, 7, "optimal")


def test_a_weak_method_returns_nothing_worse_than_its_start():
    problem = read("yun-kim-3x3")
    best = solve(problem, method="cp", objective="makespan", time_limit=120)
    alone = solve(problem, method="sap", objective="makespan")
    started = solve(problem, method="sap", objective="makespan", start=best)
    assert started.objectives["makespan"] == 89 < alone.objectives["makespan"]


def test_an_infeasible_result_names_the_conflict_and_is_no_start():
    result = solve(clashing_deadlines(), method="cp", time_limit=60)
    assert (result.status, result.schedule) == ("infeasible", None)
    named = [name for name in ("urgent", "pressing", "relaxed") if name in str(result.conflict)]
    assert named == ["urgent", "pressing"]
    with pytest.raises(InputError, match="start: the result is 'infeasible'"):
        solve(clashing_deadlines(), start=result)


def test_ctrl_c_returns_the_best_schedule_so_far():
    seen = []

    def interrupt_once_found(progress):
        if progress.objectives:
            seen.append(progress.objectives["makespan"])
            raise KeyboardInterrupt

    problem = hard_job_shop()
    result = solve(problem, method="cp", time_limit=math.inf, progress=interrupt_once_found)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert result.objectives["makespan"] <= seen[0]
    assert verify(problem, result)


def test_ctrl_c_while_the_schedule_is_being_checked_does_not_lose_it(monkeypatch):
    def interrupted_once(*_, conclude=solving.conclude):
        monkeypatch.setattr(solving, "conclude", conclude)
        raise KeyboardInterrupt

    monkeypatch.setattr(solving, "conclude", interrupted_once)
    result = solve(two_jobs(), method="cp", time_limit=60)
    assert (result.interrupted, result.objectives) == (True, {"makespan": 7})


def test_certifying_names_the_two_solvers_and_no_simple_bound():
    result = solve(two_jobs(), objective="total_workload", certify=True, time_limit=120)
    assert (result.status, result.proved_by) == ("optimal", ("cp-sat", "highs"))


def test_a_proof_on_earliness_with_pauses_names_the_step_for_which_it_holds():
    order = job("J", step("a", time=5), due=20, earliness_weight=10)
    machines = [shopwright.Machine("M", breaks=[(10, 20)])]
    problem = shop_with(order, machines=machines, objective=["earliness_tardiness"])
    result = shopwright.solve(problem, method="cp")
    assert result.objectives == {"earliness_tardiness": 1}
    assert "in steps of 1;" in result.notes[0]
    finer = shopwright.Schedule([shopwright.ScheduledOperation("J", "a", "M", 5.5, 20.5)])
    assert shopwright.verify(problem, finer).objectives["earliness_tardiness"] == 0.5
