import ast
import inspect
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import shopwright
from shopwright.reports import writing
from tests.support.small_shops import a_then_b, two_jobs


def test_type_checkers_see_the_same_objects_as_programs():
    tree = ast.parse(Path(shopwright.__file__).read_text())
    typed = {
        alias.name: getattr(__import__(node.module, fromlist=["*"]), alias.name)
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    assert typed == {name: getattr(shopwright, name) for name in shopwright.__all__}


def test_no_submodule_can_take_a_public_names_place():
    modules = {module.name for module in pkgutil.iter_modules(shopwright.__path__)}
    assert "_verbs" in modules
    assert not modules & set(shopwright.__all__)


def test_a_misspelt_name_is_an_attribute_error():
    assert not hasattr(shopwright, "slove")


def test_checking_a_schedule_loads_no_solver():
    program = (
        "import sys, shopwright\n"
        "assert shopwright.verify('zhang-gen-17', 'zhang-gen-17')\n"
        "print(*{'numba', 'ortools', 'pyomo', 'matplotlib'} & set(sys.modules))"
    )
    assert not subprocess.check_output([sys.executable, "-c", program]).strip()


def test_write_offers_every_argument_of_what_it_calls():
    def defaults(function):
        return {name: at.default for name, at in inspect.signature(function).parameters.items()}

    assert defaults(shopwright.write) == defaults(writing.write)


def test_verbs_take_paths_in_place_of_problems_and_schedules(tmp_path):
    problem, start = tmp_path / "problem.json", tmp_path / "start.json"
    shopwright.write(two_jobs(), problem)
    shopwright.write(a_then_b(), start)
    assert shopwright.verify(problem, str(start)).objectives["makespan"] == 10
    result = shopwright.solve(str(problem), method="cp", start=start, time_limit=1e-9)
    assert result.objectives == {"makespan": 10}


@pytest.mark.parametrize(
    ("arguments", "named", "message"),
    [
        ([two_jobs()], {}, "give either a schedule"),
        ([two_jobs(), a_then_b()], {"claim": {"makespan": 7}}, "give either a schedule"),
        ([a_then_b(), two_jobs()], {}, "problem: expected a Problem, a path or a name"),
        ([two_jobs(), [1]], {}, "schedule: expected a Schedule"),
    ],
)
def test_verify_refuses_what_it_cannot_judge(arguments, named, message):
    with pytest.raises(shopwright.InputError, match=message):
        shopwright.verify(*arguments, **named)
