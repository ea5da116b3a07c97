import re
from dataclasses import fields
from pathlib import Path

from shopwright import solve, write
from shopwright.instances.formats.layouts import LAYOUTS
from shopwright.instances.formats.reading import read_schedule
from shopwright.instances.generators import PRESETS, SHAPES
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.precedence import predecessors_on
from shopwright.instances.problem import Job, Machine, Material, Mode, Operation, Problem, Resource
from shopwright.validation.checker import check

DOCS = Path(__file__).resolve().parents[3] / "docs"
FILES = (DOCS / "files.md").read_text(encoding="utf-8")


def test_the_example_schedule_holds_for_the_example_problem(read_from):
    problem, schedule = re.findall(r"```json\n(.*?)```", FILES, re.DOTALL)[:2]
    assert check(read_from(problem), read_from(schedule, reader=read_schedule)).violations == ()


def test_the_example_of_routes_has_the_arcs_that_its_text_gives(read_from):
    example = re.findall(r"```json\n(.*?)```", FILES, re.DOTALL)[2]
    (job,) = read_from(example).jobs
    assert predecessors_on(job, "cast") == {"pour": (), "paint": ("pour",)}
    assert predecessors_on(job, "welded") == {"cut": (), "weld": ("cut",), "paint": ("weld",)}


def test_the_example_of_hours_and_people_gives_the_plan_shown(read_from, tmp_path):
    page = (DOCS / "calendar.md").read_text(encoding="utf-8")
    problem, plan = re.findall(r"```(?:json|text)\n(.*?)```", page, re.DOTALL)[:2]
    write(solve(read_from(problem), method="cp", workers=1, time_limit=120), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text(encoding="utf-8-sig") == plan


def test_every_field_objective_and_layout_is_described():
    kinds = (Problem, Machine, Resource, Material, Job, Operation, Mode)
    names = [f.name for kind in kinds for f in fields(kind)]
    assert [name for name in (*names, *OBJECTIVES, *LAYOUTS) if f"`{name}`" not in FILES] == []


def test_every_shape_and_preset_is_described():
    text = (DOCS / "generating.md").read_text(encoding="utf-8")
    assert [name for name in (*SHAPES, *PRESETS) if f"`{name}`" not in text] == []
