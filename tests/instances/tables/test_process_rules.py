"""Ovens, materials, waiting limits and routes, in JSON and as a planner would type them."""

import json
from dataclasses import replace
from datetime import date, datetime

import openpyxl
import pytest

from shopwright import Fixed, InputError, Material, read, read_schedule, verify, write
from shopwright.instances.formats.documents import problem_to_document
from shopwright.instances.formats.writing import write_problem
from shopwright.instances.tables.template import write_template
from tests.support.fixtures import FORMAT_1
from tests.support.parts import job, shop_with, step
from tests.support.spreadsheets import (
    CALENDAR,
    HEADER,
    ONE_ROW,
    read_with_notes,
    refusal_of,
    save_workbook,
)

PROCESS = FORMAT_1.with_name("process-rules")
STEEL = [["material", "stock"], ["steel", 5]]
RECEIPTS = ["material", "time", "amount"]


@pytest.fixture
def book(tmp_path):
    return lambda operations=ONE_ROW, **sheets: save_workbook(
        tmp_path / "shop.xlsx", operations=operations, **sheets
    )


def with_column(heading, *cells):
    """A chain of operations, one for each cell."""
    return [[*HEADER, heading], *(["J", f"o{n}", "M", 1, cell] for n, cell in enumerate(cells))]


@pytest.mark.parametrize("name", ["problem.json", "problem.xlsx"])
def test_the_fixture_reads_with_its_dates_as_working_minutes(name):
    problem, notes = read_with_notes(PROCESS / name)
    (cut,), (face, *routed, harden) = (each.operations for each in problem.jobs)
    steel = Material("steel", stock=5, receipts=[(60, 20.5), (480, 40)])
    assert (problem.materials, notes) == ((steel, Material("blanks")), [])
    assert [machine.batching for machine in problem.machines] == [False, False, True]
    assert [mode.consumes for mode in cut.modes] == [{"steel": 2.5}, {"steel": 2}]
    assert (cut.earliest_start, cut.modes[1].produces) == (30, {"blanks": 1})
    assert (face.blocking, harden.max_wait, harden.latest_start) == (True, 0, 960)
    assert [operation.route for operation in routed] == ["hobbed", "sawn", "sawn"]


def test_json_comes_back_from_a_workbook_as_it_was_written(tmp_path):
    write(read(PROCESS / "problem.json"), tmp_path / "copy.xlsx")
    given = json.loads((PROCESS / "problem.json").read_text())
    document = problem_to_document(read(tmp_path / "copy.xlsx"))
    assert document == given
    _, first, _ = openpyxl.load_workbook(tmp_path / "copy.xlsx")["receipts"].values
    assert first == ("steel", datetime(2027, 1, 4, 9), 20.5)


def test_the_template_takes_materials(tmp_path):
    write_template(path := tmp_path / "shop.xlsx", date(2027, 2, 24))
    workbook = openpyxl.load_workbook(path)
    sheet = workbook["operations"]
    sheet.cell(2, sheet.max_column + 1, 3)
    sheet.cell(1, sheet.max_column, "Consumes: steel")
    workbook["materials"].append(["steel", 5])
    workbook["receipts"].append(["steel", date(2027, 3, 2), 200])
    workbook.save(path)
    problem, notes = read_with_notes(path)
    assert (problem.materials, notes) == ((Material("steel", stock=5, receipts=[(480, 200)]),), [])
    assert problem.jobs[0].operations[0].modes[0].consumes == {"steel": 3}
    explained = {row[0] for row in workbook["help"].values}
    assert explained >= {"consumes: NAME", "produces: NAME", "receipts", "batching", "route"}


@pytest.mark.parametrize("column", ["consumes: steel", "produces: steel"])
def test_rows_on_one_machine_that_differ_in_material_are_two_modes(book, column):
    rows = [[*HEADER, column], ["J", "cut", "saw", 2, 3], ["J", "cut", "saw", 4, 1]]
    problem, (note,) = read_with_notes(book(rows, materials=STEEL))
    assert [mode.time for mode in problem.jobs[0].operations[0].modes] == [2, 4]
    assert "read as another way to run the operation of row 2" in note
    rows[2][-1] = 3
    assert "row 2 already runs this operation" in refusal_of(book(rows, materials=STEEL))


@pytest.mark.parametrize(
    ("sheet", "rows", "place", "cause"),
    [
        ("materials", [*STEEL, ["steel", 1]], "3, column A", "'steel' is already in row 2"),
        ("materials", [*STEEL, ["tin", -1]], "3, column B", "negative"),
        ("receipts", [RECEIPTS, ["stel", 1, 1]], "2, column A", "did you mean 'steel'"),
        ("receipts", [RECEIPTS, ["steel", "soon", 1]], "2, column B", "expected a date"),
        ("receipts", [RECEIPTS, ["steel", 1]], "2, column C", "the cell is empty"),
        ("machines", [["machine", "batching"], ["lathe", 4]], "2, column B", "yes or no"),
        ("operations", with_column("consumes: tin", 1), "2, column E", "unknown material 'tin'"),
        ("operations", with_column("consumes", "steel"), "1, column E", "'consumes: steel'"),
        ("operations", with_column("consume: steel", 1), "1, column E", "'consumes: steel'?"),
        ("operations", with_column("max wait", -1), "2, column E", "negative"),
        ("operations", with_column("blocking", "maybe"), "2, column E", "yes or no"),
        ("operations", with_column("latest_start", "03/04/2027"), "2, column E", "ambiguous"),
        ("operations", with_column("route", *range(101)), "102, column E", "too many routes"),
        (
            "operations",
            [*with_column("route", "a"), ["J", "o0", "N", 1, "b"]],
            "3, column E",
            "give it a name of its own on each route",
        ),
    ],
)
def test_a_fault_names_its_cell(book, sheet, rows, place, cause):
    message = refusal_of(book(**{"materials": STEEL, "calendar": CALENDAR, sheet: rows}))
    assert message.startswith(f"sheet '{sheet}', row {place}")
    assert cause in message


@pytest.mark.parametrize(
    ("routes", "at", "text"),
    [
        ([None, "a", "a"], 1, "'a' is the job's only route"),
        (["cast", "Cast"], 1, "'Cast' and 'cast' are read as two different routes"),
        (["a", "b", "a, b"], 2, "'a, b' is read as a route of its own"),
    ],
)
def test_routes_that_look_like_a_slip_get_a_note(book, tmp_path, routes, at, text):
    problem, (note,) = read_with_notes(book(with_column("route", *routes)))
    assert note.startswith(f"sheet 'operations', row {at + 2}, column E (route): {text}")
    write(problem, tmp_path / "shop.json")
    _, (note,) = read_with_notes(tmp_path / "shop.json")
    assert note.startswith(f"job 'J', operation 'o{at}': {text}")


def test_a_planners_own_title_that_resembles_route_is_only_noted(book):
    _, (note,) = read_with_notes(book(with_column("router", "R-17")))
    assert "the column 'router' (did you mean 'route'?) is only shown with the plan" in note


@pytest.mark.parametrize(
    ("suffix", "also_lost"),
    [
        ("csv", {"calendar"}),
        ("fjs", {"earliest_start", "latest_start", "max_wait", "blocking", "route", "several"}),
    ],
)
def test_a_plainer_format_names_what_it_loses(tmp_path, suffix, also_lost):
    problem, path = read(PROCESS / "problem.json"), tmp_path / f"plain.{suffix}"
    with pytest.raises(InputError, match=r"cannot hold .*materials"):
        write(problem, path)
    lost = {rule.split()[0] for rule in write_problem(problem, path, drop_rules=True)}
    assert lost == also_lost | {"materials", "consumes", "produces", "batching", "capacity"}
    if suffix == "csv":
        assert read(path).jobs[1].operations[1:] == problem.jobs[1].operations[1:]


@pytest.mark.parametrize(("pin", "times"), [(None, [1, 2, 5]), (Fixed("M", 1), [1, 3, 4, 5])])
def test_fjsplib_keeps_one_route(tmp_path, pin, times):
    steps = [
        step("first", time=1),
        step("a", time=2, route="A"),
        step("b", time=3, route="B", after=["first"]),
        step("c", time=4, route="B"),
        step("last", time=5, after=["a", "c"]),
    ]
    steps[2] = replace(steps[2], fixed=pin)
    lost = write_problem(shop_with(job("J", *steps)), tmp_path / "plain.fjs", drop_rules=True)
    assert {rule.split()[0] for rule in lost} - {"fixed"} == {"route"}
    assert [op.modes[0].time for op in read(tmp_path / "plain.fjs").jobs[0].operations] == times


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_schedule_has_no_rows_for_a_skipped_route(tmp_path, suffix):
    problem, path = read(PROCESS / "problem.json"), tmp_path / f"plan.{suffix}"
    schedule = read_schedule(PROCESS / "schedule.csv", problem=problem)
    write(schedule, path, problem=problem)
    assert read_schedule(path, problem=problem) == schedule
    verification = verify(problem, path)
    assert (verification.violations, verification.objectives["makespan"]) == ((), 240)


def test_a_heading_may_name_its_material_in_any_case_that_has_one_reading(book):
    shouted = with_column("CONSUMES: STEEL", 2)
    (operation,) = read(book(shouted, materials=STEEL)).jobs[0].operations
    assert operation.modes[0].consumes == {"steel": 2}
    assert "unknown material 'STEEL'" in refusal_of(book(shouted, materials=[*STEEL, ["Steel", 1]]))
    twice = [[*shouted[0], "consumes: steel"], [*shouted[1], 3]]
    assert "unknown material 'STEEL'" in refusal_of(book(twice, materials=STEEL))


def test_text_whose_point_may_mark_thousands_gets_a_note(book):
    path = book(materials=STEEL, receipts=[RECEIPTS, ["steel", 1, "1.500"]])
    problem, (note,) = read_with_notes(path)
    assert problem.materials[0].receipts == ((1, 1.5),)
    assert "row 2, column C (amount): the point in the text '1.500' is read as a decimal" in note


def test_a_row_of_totals_gets_a_note(book):
    _, (note,) = read_with_notes(book(materials=[*STEEL, ["Total", 5]]))
    assert "row 3, column A (material): 'Total' is read as a material" in note
