"""Each process rule decides the optimum of a small shop, in both models and in brute force."""

from dataclasses import replace
from pathlib import Path

import pytest

from shopwright import Fixed, Machine, Material, Resource, read
from shopwright.instances.calendar import Calendar, Shift
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.cp.solving import solve_cp
from shopwright.models.mip.highs import Highs
from shopwright.models.mip.model import MipFormulation
from shopwright.models.mip.solving import solve_with
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits, Run
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step

OVEN = [Machine("M", capacity=2, batching=True), Machine("N")]
SET_FOR_X = {
    "machines": [replace(OVEN[0], initial_family="x"), OVEN[1]],
    "changeovers": {"x": {"y": 3}},
}
SIDE_BY_SIDE = [Machine("M", capacity=2), Machine("N", ready=6)]
N_FROM_6 = [Machine("M"), Machine("N", ready=6)]
TAKES, MAKES = {"consumes": {"steel": 1}}, {"produces": {"steel": 1}}


def alike(names, **fields):
    return [job(name, step("a", **fields)) for name in names]


def blocker(time=1, **fields):
    """It starts at 0 on M, and waits there for N."""
    first = step("a", time=time, blocking=True, latest_start=0, **fields)
    return job("J", first, step("b", "N", 1))


def steel(*jobs, **fields):
    return shop_with(*jobs, materials=[Material("steel", **fields)])


def make_or_buy(*others, **made):
    make = step("make", time=2, route="make", **made)
    return job("J", make, step("buy", "N", 5, route="buy"), *others)


CASES = {
    "a load runs as one": (shop_with(*alike("JK"), machines=OVEN), 4),
    "a load fits the capacity": (shop_with(*alike("JKL"), machines=OVEN), 8),
    "nothing joins a load late": (
        shop_with(job("J", step("a", latest_start=0)), job("K", release=1), machines=OVEN),
        8,
    ),
    "a load has one family": (shop_with(*alike("J", family="x"), job("K"), machines=OVEN), 8),
    "a load has one length": (shop_with(*alike("J", time=3), job("K"), machines=OVEN), 7),
    "a load's changeover counts once": (
        shop_with(*alike("JK", family="y"), objective=["changeover_time"], **SET_FOR_X),
        3,
    ),
    "each member counts in a workload": (
        shop_with(*alike("JK"), machines=OVEN, objective=["max_workload"]),
        8,
    ),
    "each member holds its own setter": (
        shop_with(
            *alike("JK", family="y", setup_uses={"setter": 1}),
            resources=[Resource("setter", 1)],
            **SET_FOR_X,
        ),
        3 + 4 + 4,
    ),
    "work waits for a receipt": (steel(*alike("JK", **TAKES), stock=1, receipts=[(7, 1)]), 11),
    "material is taken by the piece": (
        steel(job("J", step("a", **TAKES), quantity=2), stock=1),
        None,
    ),
    "material is made after the transfer": (
        steel(*alike("J", **TAKES), *alike("K", machine="N", transfer_time=2, **MAKES)),
        4 + 2 + 4,
    ),
    "a longest wait delays the step before": (
        shop_with(
            job("J", step("a", time=2), step("b", "N", 1, max_wait=1)),
            job("K", step("a", time=5)),
            machines=N_FROM_6,
        ),
        8,
    ),
    "a longest wait begins after the move": (
        shop_with(
            job("J", step("a", latest_start=0, transfer_time=1), step("b", "N", 1, max_wait=1)),
            machines=N_FROM_6,
        ),
        7,
    ),
    "a blocking lot keeps its machine": (shop_with(blocker(), job("K"), machines=N_FROM_6), 10),
    "a blocking lot leaves by its move earlier": (
        shop_with(blocker(transfer_time=2), job("K"), machines=N_FROM_6),
        8,
    ),
    "a blocking lot keeps its demand": (
        shop_with(blocker(), *alike("KL"), machines=SIDE_BY_SIDE),
        8,
    ),
    "a blocking lot of duration 0 holds no capacity": (
        shop_with(blocker(time=0), *alike("KL"), machines=SIDE_BY_SIDE),
        7,
    ),
    "two lots swap machines": (
        shop_with(
            job("J", step("a", blocking=True), step("b", "N")),
            job("K", step("a", "N", blocking=True), step("b")),
        ),
        8,
    ),
    "work waits for its earliest start": (shop_with(*alike("J", earliest_start=3)), 7),
    "a latest start decides the order": (
        shop_with(*alike("J", latest_start=0), *alike("K", time=1), objective=["flow_time"]),
        4 + 5,
    ),
    "one route is run": (shop_with(make_or_buy()), 2),
    "a route is run whole": (shop_with(make_or_buy(step("paint", route="make"))), 5),
    "a pin decides the route": (shop_with(make_or_buy(fixed=Fixed("M", 7))), 9),
    "a skipped step's limits count for nothing": (shop_with(make_or_buy(earliest_start=50)), 5),
    "an arc through a skipped step has its move": (
        shop_with(
            job(
                "J",
                step("cut", transfer_time=3),
                step("slow", time=20, route="slow"),
                step("pack", "N", 1),
                step("quick", "N", 1, route="quick"),
            )
        ),
        4 + 3 + 1 + 1,
    ),
    "an arc through a skipped step has its longest wait": (
        shop_with(
            job(
                "J",
                step("cut", latest_start=0),
                step("slow", time=20, route="slow"),
                step("pack", "N", 1, max_wait=0),
                step("quick", "N", 1, route="quick"),
            ),
            machines=N_FROM_6,
        ),
        4 + 20 + 1,
    ),
}


@pytest.fixture(scope="module")
def highs():
    with Highs() as process:
        yield process


def proved(problem, method):
    run = Run(index_problem(problem), Limits(seconds=600))
    method(run)
    result = conclude(run, "test")
    assert result.status == ("optimal" if result.schedule else "infeasible")
    return tuple(result.objectives.values()) or None


@pytest.mark.parametrize(("problem", "optimum"), CASES.values(), ids=CASES)
def test_brute_force_and_both_models_find_the_optimum(problem, optimum, highs):
    expected = None if optimum is None else (optimum,)
    assert brute_force(problem) == expected
    assert proved(problem, solve_cp) == expected
    assert proved(problem, lambda run: solve_with(run, highs)) == expected


def test_the_presolve_of_highs_does_not_deny_a_schedule(highs):
    problem = read(Path(__file__).with_name("denied_by_presolve.json"))
    assert proved(problem, lambda run: solve_with(run, highs)) == (17, 8, 1)


def test_a_wait_too_short_for_an_attached_changeover_is_denied_beyond_the_grid(highs):
    problem = shop_with(
        job("J", step("a"), step("b", "N", family="y", max_wait=2)),
        machines=[Machine("M", shift="day"), Machine("N", initial_family="x")],
        calendar=Calendar(
            "2027-01-04", unit="hour", shifts={"day": Shift(hours={"mon": ["06:00-14:00"]})}
        ),
        changeovers={"x": {"y": 3}},
        changeovers_attached=True,
    )
    run = Run(index_problem(problem), Limits(seconds=600))
    relaxation = MipFormulation(run.shop, 0, grid_end=8)
    assert list(highs.minimise(run, relaxation, 0, None))[-1] == ("end", "infeasible")
