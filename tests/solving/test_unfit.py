import subprocess
import sys
from dataclasses import replace

import pytest

import shopwright
from shopwright import Calendar, Machine, Mode, Operation, Resource
from shopwright.instances.calendar import Shift
from shopwright.runs.run import Limits
from shopwright.solving.running import prepare
from shopwright.solving.solve import result_of
from tests.support.parts import job, shop_with, step

CALENDAR = Calendar(
    "2027-01-04",
    unit="hour",
    shifts={
        "early": Shift(hours={"mon": ["06:00-14:00"]}),
        "late": Shift(hours={"mon": ["14:00-22:00"]}),
    },
)
PEOPLE = [
    Resource("ann", 1, shift="early", skills=["weld"]),
    Resource("bob", 1, shift="late", skills=["paint"]),
    Resource("crew", crew={"early": 2, "late": 1}),
]


def shop_for(operation):
    machines = [Machine("M", shift="early"), Machine("N")]
    return shop_with(job("J", operation), machines=machines, resources=PEOPLE, calendar=CALENDAR)


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        (
            {"time": 9, "pausable": False},
            "it takes 9 hours and may not pause, "
            "but the machine is available for at most 8 hours at a time",
        ),
        ({"needs": ["wled"]}, "it needs the skill 'wled', which nobody has (did you mean 'weld'?)"),
        (
            {"needs": ["paint"]},
            "it finds no time, "
            "because the machine and someone for 'paint' are never available together",
        ),
        (
            {"uses": {"bob": 1}},
            "it finds no time, because the machine and 'bob' are never available together",
        ),
        (
            {"needs": ["weld", "weld"]},
            "it needs people for 'weld' and 'weld' at once, and too few have those skills",
        ),
        ({"uses": {"crew": 3}}, "it needs 3 of resource 'crew', whose capacity is at most 2"),
        ({"demand": 1.5}, "it needs 1.5 of the machine, whose capacity is 1"),
        (
            {"setup": 1, "setup_uses": {"bob": 1}},
            "its setup needs 'bob' for 1 hour, who is never there for that long with the machine",
        ),
    ],
)
def test_work_that_can_never_fit_is_named_with_the_reason(fields, reason):
    result = shopwright.solve(shop_for(step("a", **fields)))
    assert result.status == "infeasible"
    assert result.conflict == (
        f"operation 'a' of job 'J' cannot run on any machine: on 'M' {reason}",
    )


def test_no_verb_loads_a_solver_to_name_it(tmp_path):
    shopwright.write(shop_for(step("a", needs=["wled"])), tmp_path / "shop.json")
    script = """
import sys, shopwright as s
problem = s.read("shop.json")
old = s.Schedule([s.ScheduledOperation("J", "a", "M", 6, 10)])
for sentences in (
    s.solve(problem).conflict,
    s.solve(problem, certify=True).conflict,
    s.replan(problem, old, now=1).conflict,
    s.verify(problem, claim={"makespan": 10}).result.conflict,
    s.pareto(problem, objective="makespan,cost").notes,
):
    assert "nobody has" in sentences[0]
print({"ortools", "numba", "pyomo", "highspy"} & set(sys.modules))
"""
    command = [sys.executable, "-c", script]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert finished.stdout == "set()\n", finished.stderr


def test_a_mode_that_is_lost_to_a_mistyped_skill_gets_a_note():
    problem = shop_for(Operation("a", [Mode("M", 1, needs=["wled"]), Mode("N", 30)]))
    note = (
        "no mode is used that needs the skill 'wled', which nobody has (did you mean 'weld'?): "
        "operation 'a' of job 'J' on 'M'"
    )
    result = shopwright.solve(problem, method="cp")
    assert (result.objectives["makespan"], result.notes) == (30, (note,))
    assert shopwright.pareto(problem, objective="makespan,cost", method="cp").notes == (note,)


@pytest.mark.parametrize(("deadline", "status"), [(9, "infeasible"), (10, "unknown")])
def test_a_deadline_is_tried_alone_when_the_search_found_nothing(deadline, status):
    problem = replace(shop_for(step("a")), jobs=[job("J", deadline=deadline), job("K")])
    result = result_of(prepare(problem, Limits()), "cp", False, False, None)
    assert (result.status, bool(result.conflict)) == (status, status == "infeasible")
