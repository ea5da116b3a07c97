"""Files as people save them give the clean file's problem."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from shopwright import Job, Machine, Mode, Operation, Problem, read
from tests.support.spreadsheets import (
    CALENDAR,
    HEADER,
    ONE_ROW,
    edit_part,
    read_with_notes,
    save_workbook,
)

CLEAN = """\
job,operation,machine,time,quantity,due
1001,turn,Fräse,90,20,2400
1001,slot,7,2.5,20,2400
1001,slot,Fräse,6,20,2400
gear,cut,7,45,1,300
"""
ROWS = [
    [*HEADER, "quantity", "due"],
    [1001, "turn", "Fräse", 90, 20, 2400],
    [1001, "slot", 7, 2.5, 20, 2400],
    [1001, "slot", "Fräse", 6, 20, 2400],
    ["gear", "cut", 7, 45, 1, 300],
]
STEPS = [
    Operation("turn", [Mode("Fräse", 90)]),
    Operation("slot", [Mode("7", 2.5), Mode("Fräse", 6)]),
]
EXPECTED = Problem(
    [Machine("Fräse"), Machine("7")],
    [
        Job("1001", STEPS, quantity=20, due=2400),
        Job("gear", [Operation("cut", [Mode("7", 45)])], due=300),
    ],
    name="shop",
)
FIRST, REST = CLEAN.split("\n", 1)
GERMAN = CLEAN.replace(",", ";").replace("2.5", "2,5")

TEXTS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": GERMAN,
    "quoted decimal commas": CLEAN.replace("2.5", '"2,5"'),
    "thousands and decimals": GERMAN.replace("2400", "2.400,00"),
    "spaces for thousands": CLEAN.replace("2400", "2\u00a0400"),
    "header in any case": f" JOB , Operation,MACHINE\u00a0,Time ,Quantity,DUE\n{REST}",
    "stray spaces": CLEAN.replace(",", " , "),
    "title": f"Week 9, by job and machine\n\n{GERMAN}",
    "separator line": f"sep=;\n{GERMAN}",
    "empty rows": CLEAN.replace("\n", "\n\n,,,,,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.splitlines()),
    "repeated header": CLEAN.replace("gear", f"{FIRST}\ngear"),
    "job fields once": CLEAN.replace("2.5,20,2400", "2.5,,").replace("6,20,2400", "6"),
    "job name once": CLEAN.replace("1001,slot", ",slot"),
    "job on a row of its own": CLEAN.replace("gear,cut,7,45,1,300", "gear,,,,1,300\n,cut,7,45"),
    "forced text": CLEAN.replace("1001", '="1001"'),
}


@pytest.mark.parametrize("form", TEXTS)
def test_a_csv_file_in_another_form_is_the_same_problem(tmp_path, form):
    (tmp_path / "shop.csv").write_bytes(TEXTS[form].encode())
    assert read_with_notes(tmp_path / "shop.csv") == (EXPECTED, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_give_the_same_problem_and_only_a_guess_is_noted(tmp_path, encoding):
    (tmp_path / "shop.txt").write_bytes(TEXTS["tabs"].encode(encoding))
    problem, notes = read_with_notes(tmp_path / "shop.txt")
    assert problem == EXPECTED
    assert ["Windows-1252" in note for note in notes] == [True] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CLEAN.replace(",90,", ",1:30,"), "row 2, column D (time): 1:30:00 is read as 90 minutes"),
        (CLEAN.replace("\n", ",#setup\n"), "left out the column '#setup'"),
        (CLEAN.replace("1001,slot,F", ",,F"), "row 4, column B (operation): the cell is empty, so"),
    ],
)
def test_what_is_assumed_or_left_out_is_noted(tmp_path, text, note):
    (tmp_path / "shop.csv").write_text(text, encoding="utf-8")
    problem, (found,) = read_with_notes(tmp_path / "shop.csv")
    assert problem == EXPECTED
    assert found.startswith(note)


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        (
            "a,turn,lathe,1\nb,turn,Lathe,1",
            "'Lathe' and 'lathe' are read as two different machines",
        ),
        ("a,turn,m,1\na,TURN.,n,1", "'TURN.' and 'turn' are read as two different operations"),
        ("fr\u00e4se,turn,m,1\nfra\u0308se,turn,m,1", "are read as two different jobs"),
        ("a,turn,m,1\na,mill,m,1\na,turn,n,1", "another way to run the operation of row 2"),
    ],
)
def test_a_likely_slip_is_noted(tmp_path, rows, note):
    (tmp_path / "shop.csv").write_text(f"job,operation,machine,time\n{rows}", "utf-8")
    (found,) = read_with_notes(tmp_path / "shop.csv")[1]
    assert note in found


def test_other_cells_settle_a_comma_before_three_digits(tmp_path):
    (tmp_path / "shop.csv").write_text(GERMAN.replace(";90;", ";1,125;"), encoding="utf-8")
    problem, (note,) = read_with_notes(tmp_path / "shop.csv")
    assert problem.jobs[0].operations[0].modes[0].time == Fraction(9, 8)
    assert "decimal mark" in note


def merge(workbook):
    for cells in ("A2:A4", "B3:B4", "E2:E4", "F2:F4"):
        workbook.active.merge_cells(cells)


def add_title(workbook):
    workbook.active.insert_rows(1, 3)
    workbook.active.insert_cols(1, 2)
    workbook.active["A1"] = "Orders of week 9"
    workbook.active.merge_cells("A1:H2")


def add_noise(workbook):
    workbook.active["D3"] = 2.5000000000000004
    workbook.active["F2"] = " 2400 "
    workbook.create_sheet("Sheet2")


@pytest.mark.parametrize("title", ["operations", "Tabelle1", "machines"])
@pytest.mark.parametrize("change", [None, merge, add_title, add_noise])
def test_a_workbook_in_another_form_is_the_same_problem(tmp_path, title, change):
    path = save_workbook(tmp_path / "shop.xlsx", change, **{title: ROWS})
    assert read_with_notes(path) == (EXPECTED, [])


def test_a_computed_formula_gives_its_value_and_may_be_empty(tmp_path):
    path = save_workbook(
        tmp_path / "shop.xlsx", work=[*ROWS[:4], [*ROWS[4][:3], "=40+5", '=""', 300]]
    )
    edit_part(path, "xl/worksheets/sheet1.xml", "<f>40+5</f><v />", "<f>40+5</f><v>45</v>")
    edit_part(path, "xl/worksheets/sheet1.xml", 'r="E5"', 'r="E5" t="str"')
    assert read(path) == EXPECTED


def test_a_number_shown_with_leading_zeros_keeps_them_as_a_name(tmp_path):
    def pad(workbook):
        workbook.active["A2"].number_format = "000"

    path = save_workbook(tmp_path / "shop.xlsx", pad, work=[HEADER, [7, 10.0, True, 4]])
    assert read(path).jobs == (Job("007", [Operation("10", [Mode("TRUE", 4)])]),)


@pytest.mark.parametrize("cell", ["1:30", "01:30:00", time(1, 30), timedelta(minutes=90)])
@pytest.mark.parametrize(("unit", "value"), [("Seconds", 5400), ("minute", 90), ("hour", 1.5)])
def test_a_duration_follows_the_calendars_unit(tmp_path, cell, unit, value):
    calendar = [*CALENDAR, ["Unit", unit]]
    path = save_workbook(
        tmp_path / "a.xlsx", work=[HEADER, ["a", "b", "c", cell]], calendar=calendar
    )
    problem, notes = read_with_notes(path)
    assert (problem.jobs[0].operations[0].modes[0].time, notes) == (value, [])


def test_a_duration_may_be_longer_than_a_day(tmp_path):
    rows = [HEADER, ["a", "b", "c", timedelta(hours=36)], ["a", "b", "d", "36:00"]]
    problem = read(save_workbook(tmp_path / "a.xlsx", work=rows, calendar=CALENDAR))
    assert [mode.time for mode in problem.jobs[0].operations[0].modes] == [2160, 2160]


# 15 March is the eleventh working day, and each has 480 minutes.
@pytest.mark.parametrize("mac", [False, True])
@pytest.mark.parametrize(
    ("cell", "due"),
    [
        *((day, 5280) for day in (date(2027, 3, 15), "2027-03-15", "15/03/2027", "3/15/27")),
        *((day, 5280) for day in ("15.3.2027", "15 Mar 2027", "March 15, 2027")),
        ("02.03.2027", 960),
        ("03/03/2027", 1440),
        (datetime(2027, 3, 15), 5280),
        (datetime(2027, 3, 15, 14, 30), 5190),
        ("2027-03-15T14:30", 5190),
        ("3/15/2027 2:30 PM", 5190),
        ("Mon 2027-03-15 14:30", 5190),
        (75, 75),
    ],
)
def test_a_due_date_becomes_working_time_in_both_date_systems(tmp_path, cell, due, mac):
    def set_epoch(workbook):
        workbook.epoch = MAC_EPOCH

    rows = [[*HEADER, "due"], [*ONE_ROW[1], cell]]
    path = save_workbook(
        tmp_path / "a.xlsx", set_epoch if mac else None, work=rows, calendar=CALENDAR
    )
    assert read(path).jobs[0].due == due


def test_further_sheets_need_no_list_of_machines(tmp_path):
    path = save_workbook(
        tmp_path / "shop.xlsx",
        Orders=ROWS,
        Downtime=[["Breakdowns"], ["Machine", "From", "To"], [7, 10, 20]],
        Prices=[["steel", 3]],
    )
    machines = [Machine("Fräse"), Machine("7", downtime=[(10, 20)])]
    notes = ["left out the sheet 'Prices'"]
    assert read_with_notes(path) == (replace(EXPECTED, machines=machines), notes)


def test_lists_add_up_over_rows_and_a_known_name_may_hold_a_comma(tmp_path):
    rows = [[*HEADER, "After jobs"], ["bolt, long", "a", "m", 1], ["nut", "a", "m", 1]]
    rows += [["set", "a", "m", 1, "bolt, long"], ["set", "b", "m", 1, "nut;"]]
    assert read(save_workbook(tmp_path / "a.xlsx", work=rows)).jobs[2].after == (
        "bolt, long",
        "nut",
    )
