import json
from fractions import Fraction

import pytest

from shopwright import InputError, read
from shopwright.runs.run import Limits
from shopwright.solving.proofs.claims import judge_claim, weigh
from shopwright.solving.running import prepare
from shopwright.validation.checker import check
from tests.support.commands import PATIENCE
from tests.support.parts import job, shop_with, step
from tests.support.small_shops import a_then_b, clashing_deadlines, hard_job_shop, two_jobs


def judged(problem, **claim):
    return judge_claim(problem, claim, time_limit=PATIENCE)


@pytest.mark.parametrize(
    ("name", "makespan", "verdict"),
    [
        ("zhang-gen-17", 1102, "optimal"),
        ("zhang-gen-17-detached", 1102, "improvable"),
        ("yun-kim-example1", 46, "improvable"),
        ("yun-kim-10x5", 34, "impossible"),
    ],
)
def test_the_papers_claims(name, makespan, verdict):
    judgement = judged(read(name), makespan=makespan)
    assert judgement.verdict == verdict
    if verdict == "impossible":
        assert judgement.lower > makespan
    else:
        checked = check(read(name), judgement.result.schedule).objectives["makespan"]
        assert judgement.lower <= judgement.upper == checked
        assert (checked < makespan) == (verdict == "improvable")


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (7, "optimal"),
        (7.0, "optimal"),
        (7.0004, "improvable"),
        (6.5, "impossible"),
        (-1, "impossible"),
    ],
)
def test_a_claim_between_the_values_that_schedules_can_have(claim, verdict):
    assert judged(two_jobs(), makespan=claim).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [(0.667, "optimal"), (0.6666, "optimal"), (0.666, "impossible"), (0.668, "improvable")],
)
def test_a_value_with_endless_decimals_may_be_rounded(claim, verdict):
    assert judged(shop_with(job("J", due=2), penalty_period=3), tardiness=claim).verdict == verdict


@pytest.mark.parametrize(
    ("lateness", "claim", "verdict"),
    [
        (3, 0, "impossible"),
        (3, 0.0001, "impossible"),
        (3, 0.000333, "optimal"),
        (45003, 5, "impossible"),
        (4503, 0.5, "impossible"),
        (8997, 1, "improvable"),
    ],
)
def test_rounding_does_not_pass_off_another_value_as_the_optimum(lateness, claim, verdict):
    problem = shop_with(job("J", step("a", time=lateness), due=0), penalty_period=9000)
    assert judged(problem, tardiness=claim).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "verdict", "decided_by"),
    [
        ({"makespan": 89, "flow_time": 241}, "optimal", "flow_time"),
        ({"makespan": 89, "flow_time": 242}, "improvable", "flow_time"),
        ({"makespan": 89, "flow_time": 240}, "impossible", "flow_time"),
        ({"makespan": 88, "flow_time": 999}, "impossible", "makespan"),
    ],
)
def test_several_objectives_are_in_priority_order(claim, verdict, decided_by):
    judgement = judged(read("yun-kim-3x3"), **claim)
    assert (judgement.verdict, judgement.objective) == (verdict, decided_by)


def test_a_bound_that_assumes_better_earlier_values_refutes_nothing():
    run = prepare(two_jobs(objective=["makespan", "flow_time"]), Limits(), start=a_then_b())
    run.prove(1, 14, "cp-sat", caps=(7,))
    assert weigh(run, [8, 13]).verdict == "open"
    assert weigh(run, [7, 13]).verdict == "impossible"


def test_any_claim_on_an_infeasible_problem_is_impossible():
    judgement = judged(clashing_deadlines(), makespan=1000)
    assert (judgement.verdict, judgement.upper) == ("impossible", None)


def test_an_open_claim_gives_the_bracket():
    problem = hard_job_shop()
    claim = prepare(problem, Limits()).bounds[0] * Fraction(6, 5)
    document = judge_claim(problem, {"makespan": claim}, time_limit=0.001).to_dict()
    assert json.loads(json.dumps(document))["verdict"] == "open"
    assert 0 < document["lower"] <= claim
    assert document["upper"] is None or document["upper"] >= claim


def test_the_verdict_ends_the_search_before_its_time_limit():
    judgement = judged(hard_job_shop(), makespan=10**6)
    assert judgement.result.seconds < PATIENCE
    assert (judgement.verdict, judgement.result.status) == ("improvable", "feasible")


@pytest.mark.parametrize(
    ("claim", "words"),
    [({}, "expected objectives"), ({"makespn": 7}, "makespan"), ({"makespan": "7"}, "a number")],
)
def test_a_malformed_claim_is_refused(claim, words):
    with pytest.raises(InputError, match=words):
        judge_claim(two_jobs(), claim)
