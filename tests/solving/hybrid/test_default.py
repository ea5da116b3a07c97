"""The default method: the search and CP-SAT together."""

import math

import pytest

import shopwright
from shopwright.runs.run import Limits, Run
from shopwright.solving.hybrid import exact_turns
from shopwright.solving.hybrid.proof_turn import ProofTurn
from shopwright.solving.running import prepare
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force


@pytest.mark.parametrize("seed", range(200, 260))
def test_it_proves_the_brute_force_answer(seed):
    problem = tiny_problem(seed)
    result = shopwright.solve(problem, time_limit=600, workers=1 + seed % 3)
    truth = brute_force(problem)
    assert result.status == ("infeasible" if truth is None else "optimal")
    assert tuple(result.objectives.values()) == (truth or ())


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("zhang-gen-10", [974]),
        ("zhang-gen-17", [1102]),
        ("zhang-gen-17-detached", [1092]),
        ("yun-kim-3x3", [89, 241, 0]),
        ("yun-kim-example1", [42]),
        ("yun-kim-10x5", [35]),
        ("kim-gen-42", [210, 1014, 0]),
    ],
)
def test_it_proves_the_optimum_of_a_papers_problem(name, values):
    problem = shopwright.read(name)
    result = shopwright.solve(problem, objective=problem.objective[: len(values)], time_limit=600)
    assert (result.status, list(result.objectives.values())) == ("optimal", values)


@pytest.mark.parametrize("limit", [{"time_limit": math.inf}, {"iterations": 200}])
def test_a_run_without_a_time_limit_ends_with_its_proof(limit):
    assert shopwright.solve("zhang-gen-10", **limit).status == "optimal"


def test_a_large_problem_keeps_its_cores_for_the_search(monkeypatch):
    monkeypatch.setattr(exact_turns._WholeModel, "take_turn", lambda *_: pytest.fail("CP-SAT ran"))
    problem = shopwright.generate("flexible", operations=3000)
    result = shopwright.solve(problem, objective="makespan", time_limit=2)
    assert shopwright.verify(problem, result.schedule)


class ClockedRun(Run):
    elapsed = 0.0


@pytest.fixture
def run():
    """A run with a plan of 1128, whose clock the test sets."""
    shop = prepare(shopwright.read("zhang-gen-10"), Limits()).shop
    run = ClockedRun(shop, Limits())
    run.offer(shop.to_plan(shopwright.read_schedule("zhang-gen-10")), "start")
    return run


def end_of_turn(run, bound_at):
    turn = ProofTurn(run, 20, is_impatient=True)
    while not turn.is_over():
        run.elapsed += 0.5
        run.prove(0, bound_at(run.elapsed), "test")
    return run.elapsed


def test_a_turn_is_cut_short_while_a_wide_gap_stays_open(run):
    assert end_of_turn(run, lambda seconds: 500) == 6


def test_a_narrow_gap_gets_the_whole_turn(run):
    assert end_of_turn(run, lambda seconds: 1100) == 20


def test_a_turn_goes_on_while_the_gap_closes(run):
    assert end_of_turn(run, lambda seconds: 1128 - round(900 / min(seconds + 1, 40))) > 40
