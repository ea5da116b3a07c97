import json
from contextlib import suppress
from copy import deepcopy
from dataclasses import MISSING, fields
from pathlib import Path
from random import Random

import pytest
from jsonschema import Draft202012Validator

import shopwright
from schemas.generate import problem_schema, schedule_schema
from shopwright import (
    Calendar,
    Fixed,
    InputError,
    Job,
    Machine,
    Mode,
    Operation,
    Problem,
    Resource,
    Result,
    ScheduledOperation,
    Shift,
)
from shopwright.instances import limits
from shopwright.instances.bundled import bundled_problems, bundled_schedules
from shopwright.instances.dated_rows import DATE_FIELDS
from shopwright.instances.formats.documents import problem_to_document, to_plain
from shopwright.instances.generators import SHAPES
from shopwright.instances.objectives import OBJECTIVES
from shopwright.runs.changes import Changes
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.fuzzing.structured import mutated_json
from tests.support.fixtures import FORMAT_1, HOURS


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


FOLDER = Path(__file__).resolve().parents[3] / "schemas"
PROBLEM, SCHEDULE = (load(FOLDER / f"{kind}-1.schema.json") for kind in ("problem", "schedule"))
WINCH, PLAN = load(FORMAT_1 / "problem.json"), load(FORMAT_1 / "schedule.json")
MODE = "jobs 0 operations 0 modes 0"
GONE = object()


def faults(schema, document):
    return [error.message for error in Draft202012Validator(schema).iter_errors(document)]


def names(kind):
    return {field.name for field in fields(kind)}


def changed(document, path, value):
    parent = document = deepcopy(document)
    *above, key = (int(word) if word.isdigit() else word for word in path.split())
    for step in above:
        parent = parent[step]
    if value is GONE:
        del parent[key]
    else:
        parent[key] = value
    return document


def test_the_stored_schemas_are_the_generated_ones():
    assert (problem_schema(), schedule_schema()) == (PROBLEM, SCHEDULE), (
        "python -m schemas.generate"
    )


@pytest.mark.parametrize("schema", [PROBLEM, SCHEDULE], ids=["problem", "schedule"])
def test_a_schema_is_valid_and_describes_every_field(schema):
    Draft202012Validator.check_schema(schema)
    for part in (schema, *schema["$defs"].values()):
        assert all(each["description"] for each in (part, *part.get("properties", {}).values()))


@pytest.mark.parametrize(
    "kind", [Problem, Calendar, Shift, Machine, Resource, Job, Operation, Mode, Fixed]
)
def test_the_problem_schema_has_the_fields_and_defaults_of_the_classes(kind):
    part = PROBLEM if kind is Problem else PROBLEM["$defs"][kind.__name__.lower()]
    assert set(part["properties"]) - {"format", "$schema"} == names(kind)
    assert set(part["required"]) == {f.name for f in fields(kind) if f.default is MISSING}
    for field in fields(kind):
        if "default" in (described := part["properties"][field.name]):
            assert described["default"] == to_plain(field.default)


def test_the_schedule_schema_has_the_fields_of_the_classes():
    parts = SCHEDULE["$defs"]
    assert set(SCHEDULE["properties"]) == names(Result) - {"schedule"} | {"format", "operations"}
    assert set(parts["row"]["properties"]) == names(ScheduledOperation) | {*DATE_FIELDS.values()}
    assert set(parts["changes"]["properties"]) == names(Changes)


def test_the_schemas_have_the_objectives_and_the_limits():
    top, parts = PROBLEM["properties"], PROBLEM["$defs"]
    assert top["objective"]["items"]["anyOf"][0]["enum"] == list(OBJECTIVES)
    assert SCHEDULE["$defs"]["values"]["propertyNames"]["anyOf"][0]["enum"] == list(OBJECTIVES)
    assert top["machines"]["maxItems"] == limits.MACHINES.most
    assert top["resources"]["maxItems"] == limits.RESOURCES.most
    assert top["jobs"]["maxItems"] == limits.OPERATIONS.most
    assert parts["name"]["maxLength"] == limits.NAME_LENGTH.most
    assert parts["amount"]["maximum"] == limits.LARGEST_NUMBER


def test_the_bundled_files_and_the_fixtures_are_valid():
    for path in (*bundled_problems().values(), FORMAT_1 / "problem.json"):
        assert faults(PROBLEM, load(path)) == []
    for path in (*bundled_schedules().values(), *FORMAT_1.glob("*schedule.json")):
        assert faults(SCHEDULE, load(path)) == []


def test_the_problems_that_we_write_are_valid():
    generated = [shopwright.generate(shape, operations=10) for shape in SHAPES]
    winch = shopwright.read(FORMAT_1 / "problem.json")
    assert faults(PROBLEM, load(HOURS / "problem.json")) == []
    for problem in (
        winch,
        shopwright.read(HOURS / "problem.json"),
        *generated,
        *map(tiny_problem, range(20)),
    ):
        assert faults(PROBLEM, problem_to_document(problem)) == []


def test_the_schedules_that_we_write_are_valid(tmp_path):
    winch, options = FORMAT_1 / "problem.json", {"method": "cp", "workers": 1, "time_limit": 600}
    result = shopwright.solve(winch, **options)
    replanned = shopwright.replan(winch, result, now=2, **options)
    for thing in (result, result.schedule, replanned):
        shopwright.write(thing, tmp_path / "plan.json", problem=winch)
        assert faults(SCHEDULE, load(tmp_path / "plan.json")) == []


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "shopwright-problem/2"),
        ("machines", []),
        ("jobs", GONE),
        ("jobs", None),
        ("colour", "red"),
        ("objective", []),
        ("objective", ["speed"]),
        ("objective", ["makespan", "makespan"]),
        ("objective", ["makespan + "]),
        ("objective", ["makespan - 2*cost"]),
        ("objective", ["2*3*cost"]),
        ("calendar shifts", {"early": {"huors": {}}}),
        ("calendar shifts", {"early": {"overtime": [["2027-03-01"]]}}),
        ("resources 0 crew", {"early": 1}),
        ("resources 0 levels", [[0, 5]]),
        ("resources 0 levels", [[0, 5, "2027-03-01"]]),
        (f"{MODE} needs", "weld"),
        ("penalty_period", 0),
        ("changeovers_attached", 1),
        ("changeovers steel", 3),
        ("transport north south", -1),
        ("resources 0 capacity", GONE),
        ("calendar start", "1 March"),
        ("calendar unit", "day"),
        ("calendar hours", {}),
        ("calendar hours monday", ["08:00-12:00"]),
        ("calendar hours mon", ["08:00-24:30"]),
        ("calendar holidays", ["2027-03-03 08:00"]),
        ("machines 0 id", ""),
        ("machines 0 capacity", 0.5),
        ("machines 0 max_load", "2027-03-01"),
        ("machines 1 downtime", [[1, 2, 3]]),
        ("jobs 0 id", 7),
        ("jobs 2 id", "x" * 1001),
        ("jobs 0 quantity", 1.5),
        ("jobs 0 transfer_batch", 0),
        ("jobs 0 due", "2027-03-01T08:00Z"),
        ("jobs 0 operations", []),
        ("jobs 0 operations 0 modes", []),
        ("jobs 0 operations 1 after", "cut"),
        ("jobs 1 operations 0 fixed start", GONE),
        (f"{MODE} time", -1),
        (f"{MODE} time", 1e30),
        (f"{MODE} time", True),
        (f"{MODE} tme", 1),
        (f"{MODE} uses", ["crew"]),
    ],
    ids=lambda value: "gone" if value is GONE else str(value)[:30],
)
def test_schema_and_reader_refuse_the_same_problem(refusal, path, value):
    document = changed(WINCH, path, value)
    assert faults(PROBLEM, document)
    assert refusal(json.dumps(document))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "shopwright-problem/1"),
        ("operations", GONE),
        ("operations 0", [1, 2]),
        ("operations 0", {"job": "007", "operation": "cut", "machine": "saw", "start": 1}),
        ("operations 0 job", 7),
        ("operations 0 machine", GONE),
        ("operations 0 start", "soon"),
        ("operations 0 end", 1e30),
        ("operations 0 mode", 0),
        ("operations 0 staff", "Ann"),
        ("objectives speed", 1),
        ("objectives makespan", "13"),
    ],
    ids=lambda value: "gone" if value is GONE else str(value)[:30],
)
def test_schema_and_reader_refuse_the_same_schedule(refusal, path, value):
    document = changed(PLAN, path, value)
    assert faults(SCHEDULE, document)
    assert refusal(json.dumps(document), reader=shopwright.read_schedule)


@pytest.mark.parametrize("path", ["format", "name", "$schema", "objective", f"{MODE} setup"])
def test_schema_and_reader_take_null_for_a_default(read_from, path):
    document = changed(WINCH, path, None)
    assert faults(PROBLEM, document) == []
    assert read_from(json.dumps(document)) == read_from(json.dumps(changed(document, path, GONE)))


def test_whatever_problem_the_reader_accepts_is_valid(read_from):
    accepted = []
    for seed in range(300):
        content = mutated_json(Random(seed), json.dumps(WINCH))
        with suppress(InputError):
            read_from(content)
            accepted.append(json.loads(content))
    assert len(accepted) > 20
    assert [fault for document in accepted for fault in faults(PROBLEM, document)] == []
