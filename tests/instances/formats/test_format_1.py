"""Files of format 1 must open for ever. Add fixtures, but never change one to make a test pass."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction as Exact

import pytest

from shopwright import (
    Calendar,
    Fixed,
    InputError,
    Job,
    Machine,
    Material,
    Mode,
    Operation,
    Problem,
    Resource,
    Shift,
    read,
    read_schedule,
    verify,
)
from tests.support.fixtures import FORMAT_1, HOURS
from tests.support.parts import rows, step

DAY = ["08:00-16:00"]
WINCH = Problem(
    [
        Machine(
            "saw",
            plant="north",
            ready=1,
            max_load=20,
            initial_family="brass",
            changeovers={"brass": {"steel": 1}},
        ),
        Machine("Fräse", plant="north", downtime=[(0, 2), (30, 32)]),
        Machine("oven", plant="south", capacity=3),
    ],
    [
        Job(
            "drum",
            [
                step("cut", "saw", 0.5, setup=0.125, uses={"crew": 1.5}, family="steel"),
                Operation(
                    "mill", [Mode("Fräse", 1), Mode("saw", 2)], family="steel", transfer_time=0.5
                ),
            ],
            quantity=4,
            transfer_batch=2,
            release=2,
        ),
        Job("007", [step("cut", "saw", 1, family="brass", fixed=Fixed("saw", 1))], deadline=16),
        Job(
            "winch",
            [
                step("paint", "oven", 2, demand=2),
                step("dry", "oven", 3, after=[]),
                step("pack", "oven", 1, uses={"crew": 1}, after=["paint", "dry"]),
            ],
            after=["drum", "007"],
            due=12,
            tardiness_weight=40,
            earliness_weight=2.5,
        ),
    ],
    name="winch",
    objective=["earliness_tardiness", "makespan"],
    resources=[Resource("crew", 2.5)],
    transport={"north": {"south": 1}, "saw": {"Fräse": 0.25}},
    changeovers={"steel": {"brass": 0.5}, "brass": {"steel": 0.75}},
    changeovers_attached=True,
    penalty_period=8,
    calendar=Calendar(
        "2027-03-01 08:00",
        unit="hour",
        hours={
            "mon": ["08:00-12:00", "13:00-17:00"],
            "tue": DAY,
            "wed": DAY,
            "thu": DAY,
            "fri": ["22:00-06:00"],
        },
        holidays=["2027-03-03"],
    ),
)
PLAN = rows(
    ("007/cut", "saw", 1, 2),
    ("drum/cut", "saw", 3, 5.125),
    ("drum/mill", "Fräse", 4.375, 8.375),
    ("winch/paint", "oven", 9.875, 11.875),
    ("winch/dry", "oven", 9.875, 12.875),
    ("winch/pack", "oven", 12.875, 13.875),
)


def fields_in_use(value):
    if isinstance(value, Mapping):
        yield from fields_in_use(tuple(value.values()))
    elif isinstance(value, tuple):
        for entry in value:
            yield from fields_in_use(entry)
    elif is_dataclass(value):
        for field in fields(value):
            if getattr(value, field.name) != field.default:
                yield type(value), field.name
                yield from fields_in_use(getattr(value, field.name))


def test_the_fixtures_use_every_field():
    kinds = (Problem, Calendar, Shift, Machine, Resource, Job, Operation, Mode, Fixed)
    kinds += (Material,)
    folders = (HOURS, HOURS.with_name("process-rules"), HOURS.with_name("details"))
    later = (read(folder / "problem.json") for folder in folders)
    used = set(fields_in_use((WINCH, *later)))
    assert used == {(kind, f.name) for kind in kinds for f in fields(kind)}


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx"])
def test_a_problem_opens_whole(name):
    assert read(FORMAT_1 / name) == WINCH


def test_a_problems_one_table_opens_with_all_that_it_can_hold():
    without_crew = replace(WINCH.jobs[2].operations[2], modes=[Mode("oven", 1)])
    drum, pinned, winch = read(FORMAT_1 / "problem.csv").jobs
    assert (pinned, drum.operations[1]) == (WINCH.jobs[1], WINCH.jobs[0].operations[1])
    assert winch == replace(WINCH.jobs[2], operations=[*WINCH.jobs[2].operations[:2], without_crew])


@pytest.mark.parametrize("name", ["schedule.json", "schedule.csv", "schedule.xlsx"])
@pytest.mark.parametrize("problem", [WINCH, None])
def test_a_schedule_opens_whole(name, problem):
    assert read_schedule(FORMAT_1 / name, problem=problem).operations == PLAN.operations


def test_the_schedule_holds_with_the_values_that_it_states():
    schedule = read_schedule(FORMAT_1 / "schedule.json")
    late = Exact("1.875")
    assert schedule.objectives == {"earliness_tardiness": 40 * late / 8, "makespan": 12 + late}
    assert verify(WINCH, schedule).violations == ()


def test_a_file_without_a_schedule_says_why():
    with pytest.raises(InputError, match="it is 'infeasible', so the file holds no schedule"):
        read_schedule(FORMAT_1 / "no-schedule.json")


@pytest.mark.parametrize(("kind", "reader"), [("problem", read), ("schedule", read_schedule)])
@pytest.mark.parametrize("version", ["2", "10", "1.1"])
def test_a_newer_format_is_refused_by_name_whatever_else_it_holds(refusal, kind, reader, version):
    newer = {"novelty": 1, "jobs": 3, "status": "unknown", "format": f"shopwright-{kind}/{version}"}
    assert refusal(json.dumps(newer), reader=reader) == (
        f"format: 'shopwright-{kind}/{version}' needs a newer Shopwright; "
        f"this one reads 'shopwright-{kind}/1'"
    )
