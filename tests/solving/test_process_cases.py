import pytest

import shopwright
from shopwright.cli.summary import result_lines
from tests.support.process_cases import CASES, bakery

METHODS = ["cp", "mip", "hybrid", "memetic"]
PROBLEMS = CASES | {"oven with plain capacity": (bakery(batching=False), 21)}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_each_case_has_its_right_value(name, method):
    problem, optimum = PROBLEMS[name]
    effort = {"iterations": 5} if method == "memetic" else {}
    result = shopwright.solve(problem, method=method, time_limit=300, workers=1, **effort)
    assert [*result.objectives.values()] == [optimum]
    assert result.status == "optimal" or method == "memetic"
    assert shopwright.verify(problem, result)


def summary(name):
    result = shopwright.solve(CASES[name][0], method="cp", workers=1)
    return [" ".join(line.split()) for line in result_lines(result)]


def test_the_summary_names_the_routes_and_counts_only_real_machines():
    lines = summary("routes")
    assert lines[0] == "problem: 2 jobs, 6 operations, 3 machines"
    assert lines[3:] == ["Routes:", "A press", "B laser"]


def test_the_summary_of_a_plan_with_loads_has_no_routes():
    assert summary("oven")[2:] == ["makespan 27 bound 27 gap 0%"]
