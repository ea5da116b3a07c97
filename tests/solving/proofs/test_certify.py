import json
import time

import pytest

from shopwright import read, read_schedule, solve
from shopwright.instances.shop import Plan
from shopwright.runs.result import ContradictionError, conclude
from shopwright.runs.run import Limits
from shopwright.solving.proofs.certify import SOLVERS, certified, prove_independently
from shopwright.solving.running import prepare
from tests.support.commands import PATIENCE
from tests.support.parts import job, shop_with
from tests.support.small_shops import a_then_b, clashing_deadlines, two_jobs


def certify_with(problem, start=None, **stand_ins):
    run = prepare(problem, Limits(seconds=PATIENCE, workers=2), start=start)
    prove_independently(run, {**SOLVERS, **stand_ins})
    return certified(conclude(run, "hybrid"), run)


def test_both_solvers_prove_the_papers_optimum():
    result = certify_with(read("zhang-gen-17"), read_schedule("zhang-gen-17"))
    assert (result.status, result.objectives) == ("optimal", {"makespan": 1102})
    assert (result.proved_by, result.notes) == (("cp-sat", "highs"), ())


def test_solve_certifies_every_objective():
    result = solve(read("yun-kim-3x3"), certify=True, time_limit=PATIENCE)
    assert list(result.objectives.values()) == [89, 241, 0]
    assert result.proved_by == ("cp-sat", "highs")


def test_both_prove_even_what_the_simple_bound_settles():
    assert certify_with(shop_with(job("J"), job("K"))).proved_by == ("cp-sat", "highs")


def test_both_prove_that_no_schedule_exists():
    result = certify_with(clashing_deadlines())
    assert (result.status, sorted(result.proved_by)) == ("infeasible", ["cp-sat", "highs"])


def test_a_solver_sees_no_bound_of_another_and_is_not_stopped_by_it():
    run = prepare(two_jobs(), Limits(seconds=PATIENCE))
    seen = []

    def bystander(branch):
        while not any(proof.source == "cp-sat" and proof.bound == 7 for proof in run.proofs):
            time.sleep(0.01)
        time.sleep(0.2)
        seen.append((branch.bounds, branch.done))
        run.stop()
        seen.append(branch.done)

    prove_independently(run, {**SOLVERS, "highs": bystander})
    assert seen == [((0,), False), True]


def test_a_solver_that_does_not_finish_is_named():
    result = certify_with(two_jobs(), highs=lambda branch: branch.prove(0, 6, "highs"))
    assert (result.status, result.proved_by) == ("optimal", ("cp-sat",))
    assert result.notes == ("not certified: highs did not finish its proof",)


@pytest.mark.parametrize(
    ("lie", "words"),
    [
        (lambda run: run.prove(0, 10, "highs"), "highs proved that makespan is at least 10"),
        (lambda run: run.prove_infeasible("highs"), "highs proved that no schedule exists"),
        (lambda run: run.offer(Plan(range(4), [0] * 4, range(4)), "highs"), "breaks a rule"),
    ],
)
def test_a_lying_solver_is_an_error_with_evidence(lie, words):
    with pytest.raises(ContradictionError, match=words) as raised:
        certify_with(two_jobs(), a_then_b(), highs=lie)
    evidence = json.loads(json.dumps(raised.value.evidence))
    assert len(evidence["schedule"]["operations"]) == 4
    assert set(evidence["solvers"]) == {"cp-sat", "highs"}
