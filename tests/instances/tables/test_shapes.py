"""The shapes in which other programs give their work."""

import csv
from datetime import datetime
from fractions import Fraction

import openpyxl
import pytest

from shopwright import read, read_schedule, solve, write
from shopwright.instances.formats.documents import problem_to_document
from tests.support.exports import EXTRAS, SHEETS, save_export
from tests.support.fixtures import FORMAT_1
from tests.support.spreadsheets import (
    HEADER,
    lengths,
    read_with_notes,
    refusal_of,
    save_text,
    save_workbook,
)

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
OURS = "job,operation,machine,time"
PUMP = {"S-1/10": {"L1": 45, "L2": 45}, "S-1/20": {"BENCH": 5}}
COVER = {"S-2/10": {"L1": 23, "L2": 23}}


def test_orders_are_joined_to_their_routings_on_groups_of_machines(tmp_path):
    problem = read(save_export(tmp_path / "a.xlsx"))
    assert list(lengths(problem).items()) == list((PUMP | COVER).items())
    assert [job.due for job in problem.jobs] == [3 * 1440, 2 * 1440]
    assert [machine.shift for machine in problem.machines] == ["day", "day", None]
    assert problem.calendar.start == datetime(2027, 3, 1)
    assert problem.calendar.shifts["day"].hours["fri"] == ("08:00-16:00",)
    assert problem.objective == ("tardiness", "makespan")


def test_a_folders_files_are_its_sheets(tmp_path):
    (folder := tmp_path / "a").mkdir()
    for title, rows in SHEETS.items():
        with (folder / f"{title}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=";" if title == "Routing" else ",").writerows(rows)
    save_workbook(folder / "more.xlsx", **EXTRAS)
    (folder / "~$more.xlsx").write_text("open")
    assert read(folder) == read(save_export(tmp_path / "a.xlsx", **EXTRAS))
    save_text(folder, "machine,from,to\nL3,1,2", "downtime.csv")
    assert refusal_of(folder).startswith("downtime.csv, row 2, column A (machine): unknown machine")
    save_text(folder, "x", "bom.csv")
    assert "both hold the sheet" in refusal_of(folder)


def test_an_order_without_a_routing_is_named(tmp_path):
    orders = [*SHEETS["Work Orders"], ["S-3", "pumps", None, 1]]
    message = refusal_of(save_export(tmp_path / "a.xlsx", **{"Work Orders": orders}))
    assert message.startswith("sheet 'Work Orders', row 4, column B (Part Number): unknown product")


def test_orders_are_joined_by_job_where_the_steps_name_it(tmp_path):
    steps = [["Order", "Opr", "Machine", "Time"], ["A", 10, "m", 2]]
    orders = [["Order", "Qty", "Customer"], ["A", 4, "Acme"], ["Total", 4]]
    problem = read(save_workbook(tmp_path / "a.xlsx", Orders=orders, Lines=steps))
    assert (lengths(problem), problem.jobs[0].details) == ({"A/10": {"m": 8}}, {"Customer": "Acme"})


def with_bom(tmp_path, *rows):
    return save_export(tmp_path / "a.xlsx", BOM=[["product", "component", "quantity"], *rows])


def test_a_bill_of_materials_gives_a_job_for_each_component_that_is_made(tmp_path):
    rows = [["pump", "kit", 2], ["kit", "cover", 0.26], ["cover", "shaft", 3], ["kit", "bolt", 9]]
    problem, notes = read_with_notes(with_bom(tmp_path, *rows))
    assert {job.id: (job.quantity, job.after, job.due) for job in problem.jobs} == {
        "S-1/cover/shaft": (18, (), None),
        "S-1/cover": (6, ("S-1/cover/shaft",), None),
        "S-1": (10, ("S-1/cover",), 4320),
        "S-2/shaft": (12, (), None),
        "S-2": (4, ("S-2/shaft",), 2880),
    }
    assert any("such as 'bolt', are taken to be there" in note for note in notes)
    assert any("'cover' is made for this order, and again as a component" in n for n in notes)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["pump", "shaft"], ["shaft", "pump"]], "'pump' is a component of itself"),
        ([["pump", "p0"], *([f"p{n}", f"p{n + 1}"] for n in range(40))], "too many levels"),
    ],
)
def test_an_endless_bill_of_materials_is_refused(tmp_path, rows, cause):
    assert cause in refusal_of(with_bom(tmp_path, *rows))


def test_our_heading_keeps_the_rows_order_and_offers_the_numbers(tmp_path):
    path = save_text(tmp_path, f"{OURS}\nA,100,m,1\nB,10,m,1\nA,20,n,1")
    problem, (note,) = read_with_notes(path)
    assert list(lengths(problem)) == ["A/100", "A/20", "B/10"]
    assert "in 'A', 20 runs after 100" in note
    assert note.endswith("--column sequence=operation")
    assert list(lengths(read(path, columns={"sequence": "operation"}))) == ["A/20", "A/100", "B/10"]


def test_a_name_that_comes_again_with_another_number_is_a_second_visit(tmp_path):
    text = f"{OURS},sequence\nA,turn,m,3,30\nA,turn,m,1,10\nA,drill,n,2,20"
    assert list(lengths(read(save_text(tmp_path, text))).values()) == [{"m": 1}, {"n": 2}, {"m": 3}]


@pytest.mark.parametrize(
    ("cell", "settings", "machines"),
    [
        ('"M1, M2"', {}, ["M1", "M2"]),
        ("M2;M1", {}, ["M2", "M1"]),
        ("\"['M1', 'M2']\"", {}, ["M1", "M2"]),
        ('"M1, M2"', {"machine_lists": "no"}, ["M1, M2"]),
        ('"M1, large"', {}, ["M1, large"]),
        ('"M1, M3"', {"machine_lists": "yes"}, ["M1", "M3"]),
    ],
)
def test_a_cell_is_a_list_where_its_parts_are_machines(tmp_path, cell, settings, machines):
    path = save_text(tmp_path, f"{OURS}\nA,a,{cell},1\nB,a,M1,1\nC,a,M2,1")
    problem, notes = read_with_notes(path, settings=settings)
    assert list(lengths(problem)["A/a"]) == machines
    assert notes or settings
    for copy in ("b.csv", "b.xlsx"):
        write(problem, tmp_path / copy)
        assert read(tmp_path / copy).jobs == problem.jobs


def test_a_matrix_runs_from_the_row_to_the_column(tmp_path):
    transport = [["Minutes"], [None, "L1", "L2"], ["L1", None, 4], ["L2", 6]]
    problem = read(save_export(tmp_path / "a.xlsx", transport=transport, **EXTRAS))
    assert problem.changeovers == {"red": {"blue": 30}, "blue": {"red": 60, "blue": 0}}
    assert problem.transport == {"L1": {"L2": 4}, "L2": {"L1": 6}}


@pytest.mark.parametrize(
    ("heading", "first", "second"), [("quantity", 105, 100), ("Qty", Fraction(25, 2), 7)]
)
def test_each_step_may_have_its_own_quantity(tmp_path, heading, first, second):
    rows = f"A,a,m,2,{float(first):g}\nA,b,m,1.1,{second}\nA,b,n,3,\nA,c,m,1,"
    problem, notes = read_with_notes(save_text(tmp_path, f"{OURS},{heading}\n{rows}"))
    assert lengths(problem) == {
        "A/a": {"m": 2 * first},
        "A/b": {"m": Fraction("1.1") * second, "n": 3 * second},
        "A/c": {"m": first},
    }
    assert problem.jobs[0].operations[1].details == {"step quantity": str(second)}
    assert f"this step takes {second} pieces" in notes[0]


@pytest.mark.parametrize("row", ["Total,,,3", "A Total,,,3", ",,Grand total,3", "Sum:,,,3"])
def test_a_row_of_totals_is_left_out(tmp_path, row):
    problem, notes = read_with_notes(save_text(tmp_path, f"{OURS}\nA,a,m,3\n{row}\nTotal,a,m,1"))
    assert (list(lengths(problem)), notes) == (
        ["A/a", "Total/a"],
        ["row 3: left out as a row of totals"],
    )


def test_a_row_that_is_repeated_for_each_booking_counts_once(tmp_path):
    text = f"{OURS},Booked by\nA,10,m,3,E1\nA,20,n,1,E1\nA,10,m,3,E2"
    problem, (note,) = read_with_notes(save_text(tmp_path, text))
    assert lengths(problem) == {"A/10": {"m": 3}, "A/20": {"n": 1}}
    assert "repeats the step of row 2" in note
    assert "already runs" in refusal_of(save_text(tmp_path, text.replace("3,E2", "4,E2")))
    assert "a second visit" in refusal_of(save_text(tmp_path, text.replace(",10,", ",turn,")))


def test_a_step_of_time_0_is_skipped_only_when_asked(tmp_path):
    rows = "A,a,m,1,\nA,b,n,0,\nA,c,m,0,b\nA,c,n,2,\nA,d,m,1,a"
    path = save_text(tmp_path, f"{OURS},after_operations\n{rows}")
    problem, (note,) = read_with_notes(path)
    assert (len(lengths(problem)), "skip_zero_steps=yes" in note) == (4, True)
    problem = read(path, settings={"skip_zero_steps": "yes"})
    assert lengths(problem) == {"A/a": {"m": 1}, "A/c": {"n": 2}, "A/d": {"m": 1}}
    assert [step.after for step in problem.jobs[0].operations] == [(), ("a",), ("a",)]


def test_other_columns_reach_the_plans_lists_as_text(tmp_path):
    text = f"{OURS},Customer,Start,Tool\nA,a,m,1,=1+1,soon,T1\nA,b,m,1,,,T2"
    problem = read(save_text(tmp_path, text))
    result = solve(problem, method="cp")
    write(result, tmp_path / "plan.xlsx")
    write(result, tmp_path / "plan.csv")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    for title in ("dispatch", "schedule"):
        header, _, row = book[title].rows
        cells = {name.value: cell for name, cell in zip(header, row, strict=True)}
        found = [cells[name].value for name in ("Customer", "job's Start", "Tool")]
        assert (found, cells["Customer"].data_type) == (["=1+1", "soon", "T2"], "s")
    assert "Customer" in next(book["orders"].values)
    for name in ("plan.csv", "plan.xlsx"):
        schedule, notes = read_with_notes(tmp_path / name, read_schedule, problem=problem)
        assert (schedule.operations, notes) == (result.schedule.operations, [])


@pytest.mark.parametrize("suffix", [".json", ".xlsx", ".csv"])
def test_details_come_back_from_every_format(tmp_path, suffix):
    problem = read(FORMAT_1.with_name("details") / "problem.json")
    write(problem, tmp_path / f"problem{suffix}")
    assert problem_to_document(read(tmp_path / f"problem{suffix}")) == problem_to_document(problem)


def test_a_shift_may_take_several_rows_that_name_their_days(tmp_path):
    shifts = [
        ["Shift Model", "Days", "Hours"],
        ["day", "Mo-Tu, Thursday", "06:00-10:00"],
        ["day", "Sun to Mon", "12:00-14:00"],
    ]
    assert read(save_export(tmp_path / "a.xlsx", Shifts=shifts)).calendar.shifts["day"].hours == {
        "mon": ("06:00-10:00", "12:00-14:00"),
        "tue": ("06:00-10:00",),
        "thu": ("06:00-10:00",),
        "sun": ("12:00-14:00",),
    }


def test_a_machine_keeps_its_name_where_a_group_has_it_too(tmp_path):
    machines = [["machine", "group"], ["saw", "saw"], ["saw2", "saw"]]
    path = save_workbook(tmp_path / "a.xlsx", w=[HEADER, ["A", "a", "saw", 1]], machines=machines)
    problem, (note,) = read_with_notes(path)
    assert (lengths(problem), "for the group" in note) == ({"A/a": {"saw": 1}}, True)
