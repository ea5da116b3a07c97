from dataclasses import replace
from fractions import Fraction
from importlib.util import find_spec

import pytest

import shopwright
from benchmarks.peers import CannotStateError, run_pyjobshop
from shopwright import Machine, Material, Mode, Operation, Resource
from shopwright.studies.crosscheck.tiny import crosschecked_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step
from tests.support.process_cases import CASES

needs_peer = pytest.mark.skipif(not find_spec("pyjobshop"), reason="needs the extra 'benchmark'")


def simplified(problem):
    """Without the fields that the model never takes, so that it states more of them."""

    def plain(operation):
        return replace(operation, modes=[replace(mode, setup_uses={}) for mode in operation.modes])

    def ending_at_once(operations):
        *others, last = map(plain, operations)
        return [*others, replace(last, transfer_time=0)]

    return replace(
        problem,
        objective=problem.objective[:1],
        transport={},
        changeovers_attached=False,
        machines=[replace(one, max_load=None, initial_family=None) for one in problem.machines],
        jobs=[
            replace(one, transfer_batch=None, operations=ending_at_once(one.operations))
            for one in problem.jobs
        ],
    )


def proven_value(problem):
    schedule, bound = run_pyjobshop(problem, 60, 1, 0)
    if schedule:
        verification = shopwright.verify(problem, schedule)
        assert verification.violations == ()
        assert verification.objectives[problem.objective[0]] == bound
    return bound


@needs_peer
def test_whatever_it_states_has_the_brute_force_optimum():
    stated = 0
    for problem in map(simplified, map(crosschecked_problem, range(0, 300, 2))):
        try:
            value = proven_value(problem)
        except CannotStateError:
            continue
        stated += 1
        assert value == (brute_force(problem) or [None])[0], problem.name
    assert stated > 20


@needs_peer
@pytest.mark.parametrize(("early", "late"), [("0.25", "1.5"), ("1.5", "0.25")])
def test_being_early_and_being_late_have_their_own_weights(early, late):
    # Only one of the two can end when it is due. The other ends 4 before or 4 after.
    weights = {"earliness_weight": Fraction(early), "tardiness_weight": Fraction(late)}
    jobs = (job(name, due=20, **weights) for name in "ab")
    assert proven_value(shop_with(*jobs, objective=["earliness_tardiness"])) == 1


@needs_peer
def test_work_pauses_for_a_break_and_stays_clear_of_downtime():
    assert proven_value(shop_with(machines=[Machine("M", breaks=[(1, 3)])])) == 6
    assert proven_value(shop_with(machines=[Machine("M", downtime=[(1, 3)])])) == 7


@needs_peer
@pytest.mark.parametrize("name", ["waiting limit", "latest start", "routes"])
def test_it_states_waiting_limits_and_routes(name):
    problem, optimum = CASES[name]
    assert proven_value(problem) == optimum


@needs_peer
def test_it_states_earliest_starts_blocking_and_stock():
    assert proven_value(shop_with(job("J", step("a", earliest_start=3)))) == 7
    lot = job("J", step("a", blocking=True, latest_start=0), step("b", "N", 1, earliest_start=9))
    assert proven_value(shop_with(lot, job("K"))) == 13
    either = Operation("a", [Mode("M", 1, consumes={"steel": 2}), Mode("M", 5)])
    steel = [Material("steel", stock=3)]
    assert proven_value(shop_with(job("J", either), job("K", either), materials=steel)) == 6


WITH_CREW = job("J", step("a", uses={"crew": 1}))
LUNCH = [Machine("M", breaks=[(1, 3)])]
BEYOND_IT = {
    "transport": shop_with(transport={"M": {"N": 1}}),
    "the objective cost": shop_with(objective=["cost"]),
    "several weights": shop_with(
        job("J", due=1, tardiness_weight=2), objective=["tardiness + flow_time"]
    ),
    "free for other work": shop_with(WITH_CREW, machines=LUNCH, resources=[Resource("crew", 1)]),
    "changes with time": shop_with(WITH_CREW, resources=[Resource("crew", 1, levels=[(2, 4, 3)])]),
    "may pause": shop_with(machines=[replace(LUNCH[0], downtime=[(8, 9)])]),
    "batching": CASES["oven"][0],
    "delivered or made": CASES["late part"][0],
    "blocking on a machine with breaks": shop_with(
        job("J", step("a", blocking=True), step("b", "N")), machines=[*LUNCH, Machine("N")]
    ),
    "only some routes join": shop_with(
        job("J", step("a"), step("x", route="x"), step("b", max_wait=0), step("y", route="y"))
    ),
}


@pytest.mark.parametrize("reason", BEYOND_IT)
def test_it_says_what_it_cannot_state(reason):
    with pytest.raises(CannotStateError, match=reason):
        run_pyjobshop(BEYOND_IT[reason], 60, 1, 0)
