from dataclasses import replace
from itertools import permutations
from math import inf
from random import Random

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.documents import schedule_from_document
from shopwright.instances.formats.reading import read
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.problem import Job, Mode, Operation
from shopwright.models.cp import steps
from shopwright.runs.frontier import within
from shopwright.runs.result import ContradictionError
from shopwright.solving.fronts.pareto import pareto
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.checker import check
from tests.support.brute_force import brute_force_front
from tests.support.parts import job, shop_with
from tests.support.small_shops import hard_job_shop

PATIENCE = 600


def points(front):
    return [tuple(found.objectives.values()) for found in front.schedules]


def fast_or_spread():
    """Moving one of three jobs to the slow machine trades total workload for makespan."""
    jobs = [Job(name, [Operation("a", [Mode("M", 2), Mode("N", 3)])]) for name in "ABC"]
    return shop_with(*jobs, objective=["makespan", "total_workload"])


@pytest.mark.parametrize("seed", range(60))
def test_the_exact_front_equals_brute_force(seed):
    problem = replace(
        tiny_problem(seed), objective=Random(seed).sample(list(OBJECTIVES), 2 + seed % 2)
    )
    front = pareto(problem, method="cp", time_limit=PATIENCE, workers=1)
    assert front.complete
    assert points(front) == sorted(brute_force_front(problem))
    statuses = [found.status for found in front.schedules]
    assert statuses == ["optimal", *["feasible"] * len(statuses)][: len(statuses)]


def test_the_default_proves_a_small_front_complete():
    front = pareto(fast_or_spread(), iterations=50, workers=1)
    assert (front.complete, points(front)) == (True, [(4, 7), (6, 6)])


@pytest.mark.parametrize("method", ["memetic", "mhga"])
def test_a_search_gives_checked_undominated_schedules_and_claims_no_completeness(method):
    problem = read("yun-kim-3x3")
    parameters = {"population": 20} if method == "mhga" else {}
    front = pareto(problem, method=method, iterations=5, workers=1, parameters=parameters)
    assert front.schedules
    assert not front.complete
    assert not any(within(a, b) for a, b in permutations(points(front), 2))
    for document in front.to_dict()["schedules"]:
        assert check(problem, schedule_from_document(document))


def test_a_front_that_is_cut_short_is_not_complete():
    objective = "makespan,flow_time"
    front = pareto(hard_job_shop(10), objective=objective, method="cp", iterations=10, workers=1)
    assert front.schedules
    assert not front.complete


def test_hypervolume_is_measured_to_the_given_reference():
    front = pareto(fast_or_spread(), method="cp", reference={"total_workload": 8, "makespan": 10})
    assert front.hypervolume == 2 * 1 + 4 * 2
    short = pareto(fast_or_spread(), method="cp", reference={"makespan": 5, "total_workload": 8})
    assert short.hypervolume == 1


def test_the_default_reference_lies_a_tenth_of_the_range_beyond_the_worst_values():
    document = pareto(fast_or_spread(), method="cp").to_dict()
    assert document["reference"] == {"makespan": 6.2, "total_workload": 7.1}


def test_an_infeasible_problem_has_a_complete_empty_front():
    front = pareto(shop_with(job("J", deadline=1)), objective="makespan,flow_time", method="cp")
    assert (front.complete, front.schedules, front.hypervolume) == (True, (), 0)


def test_a_point_in_a_box_that_was_proved_empty_is_an_error(monkeypatch):
    honest = steps.search
    monkeypatch.setattr(steps, "search", lambda *given: honest(*given)._replace(bound=inf))
    with pytest.raises(ContradictionError, match="cp-sat proved that no schedule reaches"):
        pareto(fast_or_spread(), method="cp")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": "makespan"}, "two or three objectives"),
        ({"objective": list(OBJECTIVES)[:4]}, "two or three objectives"),
        ({"method": "mip"}, "unknown method for a front 'mip'"),
        ({"method": "cp", "parameters": {"population": 5}}, "no parameters to set"),
        ({"reference": {"makespan": 9}}, "reference: needs a value for total_workload"),
        ({"reference": {"tardiness": 9}}, "unknown objective of this front 'tardiness'"),
        ({"reference": {"makespan": float("nan")}}, "expected a finite number"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        pareto(fast_or_spread(), **arguments)
