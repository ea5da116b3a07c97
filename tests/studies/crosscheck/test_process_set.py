"""The small problems with process rules whose answers are known.

Brute force and HiGHS take minutes on all of them. They get the quick ones, unless the environment
has SHOPWRIGHT_ALL_TINY=1.
"""

import json
import os
from functools import cache

import pytest

from shopwright.instances.formats.documents import problem_from_document, schedule_from_document
from shopwright.models.mip.highs import Highs
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits
from shopwright.solving.running import prepare
from shopwright.studies.crosscheck.contenders import all_contenders
from shopwright.validation.checker import check
from tests.support.brute_force import brute_force
from tests.support.shared import BENCHMARKS, needs_benchmarks

pytestmark = needs_benchmarks

# The methods that must prove every answer.
PROVING = ["cp", "mip", "hybrid"]
# The others, with the share of the feasible problems on which each must reach the optimum.
SEARCHING = {"memetic": 0.9}
# By the line's number, from 1.
SLOW = {
    "brute force": {1, 3, 4, 5, 7, 11, 12, 13, 22, 23, 24, 26, 27, 30, 31, 39, 40},
    "mip": {1, 2, 3, 8, 9, 12, 13, 14, 15, 21, 22, 23, 25, 26, 27, 30, 31, 35, 38, 39},
}


@cache
def lines():
    text = (BENCHMARKS / "tiny" / "process.jsonl").read_text()
    return [json.loads(line) for line in text.splitlines()]


def cases(solver):
    """Each problem with its optimum, which is None if it has no schedule."""
    slow = () if os.environ.get("SHOPWRIGHT_ALL_TINY") else SLOW.get(solver, ())
    for number, line in enumerate(lines(), 1):
        if number not in slow:
            yield problem_from_document(line["problem"]), line["optimum"]


def results(name, proving):
    with Highs() as highs:
        contender = next(one for one in all_contenders(highs) if one.name == name)
        for problem, optimum in cases(name):
            run = prepare(problem, Limits(600, None if proving else contender.iterations, 1))
            if not run.infeasible_by:
                contender.load(problem)(run)
            result = conclude(run, name)
            yield problem.name, result.status, result.objectives.get(problem.objective[0]), optimum


def test_the_listed_schedules_hold_with_their_optimum():
    assert len(lines()) == 40
    for line in (line for line in lines() if line["optimum"] is not None):
        problem = problem_from_document(line["problem"])
        verification = check(problem, schedule_from_document(line["schedule"]))
        assert verification.violations == (), problem.name
        assert verification.objectives[problem.objective[0]] == line["optimum"], problem.name


def test_brute_force_finds_each_answer():
    for problem, optimum in cases("brute force"):
        assert brute_force(problem) == (None if optimum is None else (optimum,)), problem.name


@pytest.mark.parametrize("method", PROVING)
def test_a_method_proves_each_answer(method):
    for name, status, value, optimum in results(method, proving=True):
        assert (status, value) == ("infeasible" if optimum is None else "optimal", optimum), name


def test_each_search_reaches_its_share_of_the_optima():
    for method, share in SEARCHING.items():
        found = results(method, proving=False)
        reached = [value == optimum for _, _, value, optimum in found if optimum is not None]
        assert sum(reached) >= share * len(reached), method
