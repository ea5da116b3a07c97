"""At the largest times, weights and amounts that are allowed, no method's integers wrap."""

from dataclasses import replace

import pytest

from shopwright import InputError, Machine, Mode, Operation, Resource, solve
from shopwright.instances.limits import LARGEST_NUMBER
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.shop.indexing import LARGEST_VALUE, index_problem
from shopwright.solving.hybrid import exact_turns
from shopwright.solving.methods import PAPER_METHODS
from tests.support.parts import job, shop_with, step

BRIEFLY = {"iterations": 2, "workers": 1, "time_limit": 600}
WEIGHTED = ("tardiness", "earliness_tardiness")


def contest(objective, unit=1, pieces=1, weight=1, amount=1):
    """Three lots that compete for two machines and a crew."""

    def lot(name, first, second, due, cost):
        modes = [Mode("M", first * unit, uses={"crew": amount}), Mode("N", 3 * unit)]
        steps = Operation("a", modes), step("b", "N", second * unit, uses={"crew": amount})
        costs = {"tardiness_weight": cost * weight, "earliness_weight": weight}
        return job(
            name, *steps, quantity=pieces, due=min(due * unit * pieces, LARGEST_NUMBER), **costs
        )

    lots = lot("J", 1, 2, 3, 2), lot("K", 2, 1, 4, 1), lot("L", 2, 2, 12, 1)
    return shop_with(*lots, objective=[objective], resources=[Resource("crew", amount)])


def at_the_limit(objective):
    """The largest of its kind that is accepted, and what its values are multiplied by."""
    unit, horizon = LARGEST_NUMBER // 12, index_problem(contest(objective)).horizon
    name, share = ("weight", 4) if objective in WEIGHTED else ("pieces", 3)
    most = LARGEST_VALUE // (horizon * unit * share)
    with pytest.raises(InputError, match="too large to compute exactly"):
        index_problem(contest(objective, unit, **{name: most + 1}))
    return contest(objective, unit, amount=LARGEST_NUMBER, **{name: most}), unit * most


@pytest.mark.parametrize("objective", [name for name in OBJECTIVES if name != "late_jobs"])
@pytest.mark.parametrize("method", ["cp", "memetic"])
def test_the_optimum_grows_exactly_with_the_numbers(method, objective):
    large, factor = at_the_limit(objective)
    small = contest(objective)
    if objective == "max_tardiness":  # due dates cannot grow as far as the lots do
        large, small = (
            replace(each, jobs=[replace(lot, due=0) for lot in each.jobs])
            for each in (large, small)
        )
    optimum = solve(small, method="cp", workers=1, time_limit=600).objectives[objective] * factor
    result = solve(large, method=method, **BRIEFLY)
    assert result.bounds[objective] <= optimum == result.objectives[objective]


@pytest.mark.parametrize("method", ["cp", "memetic"])
def test_a_count_of_late_jobs_grows_with_the_weights_and_not_with_the_times(method):
    unit, weight = LARGEST_NUMBER // 12, LARGEST_NUMBER // 2
    small = solve(contest("late_jobs"), method="cp", workers=1, time_limit=600)
    large = solve(contest("late_jobs", unit, weight=weight), method=method, **BRIEFLY)
    assert large.objectives["late_jobs"] == small.objectives["late_jobs"] * weight > 0


@pytest.mark.parametrize("objective", ["flow_time", "earliness_tardiness"])
@pytest.mark.parametrize("method", PAPER_METHODS)
def test_the_papers_methods_compute_the_checkers_values(method, objective):
    large, factor = at_the_limit(objective)
    optimum = solve(contest(objective), method="cp", workers=1, time_limit=600).objectives[
        objective
    ]
    assert solve(large, method=method, **BRIEFLY).objectives[objective] >= optimum * factor


def test_a_redundant_row_that_could_overflow_is_left_out():
    either = Operation("a", [Mode("M0", LARGEST_NUMBER), Mode("M1", LARGEST_NUMBER - 1)])
    problem = shop_with(
        *(job(name, either, quantity=900) for name in "JKL"),
        machines=[Machine(f"M{number}") for number in range(4000)],
        objective=["max_workload"],
    )
    result = solve(problem, method="cp", workers=1, time_limit=600)
    assert (result.status, *result.objectives.values()) == ("optimal", 1800 * (LARGEST_NUMBER - 1))


@pytest.mark.parametrize("method", ["cp", "hybrid"])
def test_a_model_whose_sums_could_overflow_is_given_up_with_a_note(method, monkeypatch):
    monkeypatch.setattr(exact_turns, "_SMALL", 1000)  # so that CP-SAT has its turn
    modes = [Mode("M", LARGEST_NUMBER), Mode("N", 1)]
    steps = [Operation(f"o{number}", modes, after=[]) for number in range(900)]
    problem = shop_with(job("J", *steps, quantity=9, due=0), objective=["tardiness"])
    result = solve(problem, method=method, **BRIEFLY)
    assert [note for note in result.notes if "exceed 64 bits" in note]
    assert result.status in ("feasible", "unknown")
