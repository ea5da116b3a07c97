from dataclasses import replace

import pytest

import shopwright
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force_front

PAIRS = [("makespan", "total_workload"), ("flow_time", "max_workload", "tardiness")]


@pytest.mark.parametrize("seed", range(24))
def test_the_front_of_a_tiny_problem_equals_brute_force(seed):
    problem = replace(tiny_problem(seed), objective=PAIRS[seed % 2])
    front = shopwright.pareto(problem, method="memetic", iterations=80, workers=1)
    found = {tuple(result.objectives.values()) for result in front.schedules}
    assert found == brute_force_front(problem)
