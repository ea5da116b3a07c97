from dataclasses import replace

import pytest

from shopwright.heuristics.memetic.bounds.load_bounds import load_bound
from shopwright.heuristics.memetic.building.construction import Builder
from shopwright.heuristics.timing.arrays import FIRST_LEVEL
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step


def bound_of(problem, objective):
    shop = index_problem(replace(problem, objective=[objective]))
    return load_bound(shop, Builder(to_arrays(shop)), FIRST_LEVEL) * shop.unit(objective)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_is_above_the_brute_force_optimum(objective):
    problems = (replace(tiny_problem(seed), objective=[objective]) for seed in range(60))
    solved = [(problem, truth[0]) for problem in problems if (truth := brute_force(problem))]
    assert len(solved) > 30
    assert all(bound_of(problem, objective) <= optimum for problem, optimum in solved)


@pytest.mark.parametrize(
    ("objective", "optimum"),
    [("makespan", 12), ("flow_time", 20), ("tardiness", 17), ("max_tardiness", 11)],
)
def test_the_bound_is_exact_for_late_jobs_on_one_machine(objective, optimum):
    # Shortest first, they complete at 2, 6 and 12, and all are due at 1.
    jobs = [job(f"J{time}", step("a", time=time), due=1) for time in (6, 2, 4)]
    assert bound_of(shop_with(*jobs), objective) == optimum


@pytest.mark.parametrize("objective", ["flow_time", "tardiness", "max_tardiness"])
def test_the_bound_is_the_same_when_all_times_are_unix_timestamps(objective):
    def shifted(now):
        jobs = [job(f"J{t}", step("a", time=t), release=now, due=now + 1) for t in (6, 2, 4)]
        return shop_with(*jobs)

    assert bound_of(shifted(1_800_000_000), objective) == bound_of(shifted(0), objective) > 0
