"""A fault in a table is told with its sheet, row, column and cause."""

import random
from datetime import date, time
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from shopwright import InputError, read
from shopwright.instances.limits import Limit
from shopwright.instances.tables import xlsx_package, xlsx_reading
from tests.support.spreadsheets import (
    CALENDAR,
    HEADER,
    ONE_ROW,
    edit_part,
    read_with_notes,
    refusal_of,
    save_workbook,
)

SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        ("setup", "1,234", "'1,234' is ambiguous: write 1234 if"),
        ("setup", "4 kg", "expected a number, found '4 kg'"),
        ("setup", "4 pcs/h", "expected a length of time, found the rate"),
        ("setup", "nan", "expected a number"),
        ("setup", -1, "must not be negative"),
        ("setup", 1e30, "too large"),
        ("cost", 0.0001, "more than three decimals"),
        ("setup", date(2027, 3, 4), "found the date 2027-03-04"),
        ("quantity", 2.5, "whole number"),
        ("due", "03/04/2027", "ambiguous: write the year first, as 2027-03-04 or 2027-04-03"),
        ("due", "31/02/2027", "no such date"),
        ("due", "soon", "expected a date"),
        ("due", time(14, 30), "a time without a day"),
        ("due", "14:30", "a time without a day"),
        ("due", date(1901, 4, 24), "format it as a number"),
        ("due", "#N/A", "holds the error '#N/A'"),
        ("due", "=A1", "never computed"),
        ("family", date(2027, 1, 2), "format the column as text"),
        ("family", 1234567890123456789, "lost digits"),
        ("after_jobs", "shafts", "unknown job 'shafts'; did you mean 'shaft'?"),
        ("after_jobs", "shaft", "the jobs form a cycle: 'shaft' -> 'shaft'"),
        ("after_operations", "turn", "the operations form a cycle"),
        ("uses: crew", 1, "unknown resource 'crew'"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, column, cell, cause):
    rows = [["Title"], [*HEADER, column], [], [*ONE_ROW[1], cell]]
    message = refusal_of(save_workbook(tmp_path / "a.xlsx", Work=rows, calendar=CALENDAR))
    assert message.startswith(f"sheet 'Work', row 4, column E ({column}): ")
    assert cause in message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("due\na,b,m,1,5\na,c,m,1,6", "row 3, column E (due): '6' disagrees with '5' in row 2"),
        ("due\na,b,m,1\na,b,m,2", "row 3, column C (machine): row 2 already runs"),
        ("due\na,b,m,1\na,c", "row 3, column C (machine): the cell is empty"),
        ("due\na,b,m,1\na,c,m", "row 3, column D (time): the cell is empty"),
        ("due\na,b,m,1\nz,,m,1", "row 3, column B (operation): the cell is empty"),
        ("due\na,b,m,1\nTotal", "row 3, column B (operation): the job 'Total' has no operation"),
        ("due\n,b,m,1", "row 2, column A (job): the cell is empty"),
        ("due\na,b,m,1,5,240", "row 2, column F: the row has more cells than the header"),
        ("due\n#REF!,b,m,1", "row 2, column A (job): the cell holds the error"),
        ("due\n1.23457E+11,b,m,1", "row 2, column A (job): the name has become the number"),
        ('due\n"a,b,m,1\nc,d,m,1', "row 2: a quotation mark is not closed"),
        ("due\n", "the table has no operations"),
        ("Time\n", "row 1, column E: the column 'time' appears twice"),
        ("after\n", "row 1, column E: unknown column 'after'; call it 'after_jobs'"),
        ("fixed_machine\na,b,m,1,m", "row 2, column fixed_start: a pin needs a start"),
        ("fixed_machine,fixed_start\na,b,m,1,n,0", "row 2, column E (fixed_machine): no row runs"),
        (
            "after_jobs\na,b,m,1\nb,b,m,1,c\nc,b,m,1,b",
            "row 3, column E (after_jobs): the jobs form",
        ),
    ],
)
def test_a_fault_in_a_csv_file_is_named(tmp_path, text, message):
    (tmp_path / "a.csv").write_text(f"job,operation,machine,time,{text}")
    assert refusal_of(tmp_path / "a.csv").startswith(message)


def test_a_point_that_may_mark_thousands_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("job;operation;machine;time;quantity\na;b;m;4;1.000")
    assert refusal_of(tmp_path / "a.csv").startswith("row 2, column E (quantity): '1.000' is ambi")


@pytest.mark.parametrize(
    ("header", "meant"),
    [
        *((header, "due") for header in ("deu", "dues")),
        ("setpu", "setup"),
        ("quantiy", "quantity"),
        ("TransferBach", "transfer_batch"),
    ],
)
def test_a_column_that_looks_like_a_field_is_an_error(tmp_path, header, meant):
    message = refusal_of(save_workbook(tmp_path / "a.xlsx", w=[[*HEADER, header], ONE_ROW[1]]))
    assert f"row 1, column E: unknown column {header!r}; did you mean {meant!r}?" in message


@pytest.mark.parametrize("header", ["notes", "Date", "Machine name", "order", "Setup cost"])
def test_any_other_column_may_hold_errors(tmp_path, header):
    path = save_workbook(tmp_path / "a.xlsx", w=[[*HEADER, header], [*ONE_ROW[1], "#N/A"]])
    problem, notes = read_with_notes(path)
    assert (problem.jobs[0].details, notes) == ({}, [])


@pytest.mark.parametrize(
    ("title", "rows", "message"),
    [
        ("machines", [["machine"], ["lath"]], "row 2, column C (machine): unknown machine 'lathe'"),
        ("machines", [["machine"], ["lathe"], ["lathe"]], "row 3, column A (machine): 'lathe' is"),
        ("machines", [["machine", "capacity"], ["lathe", 0]], "B (capacity): must be at least 1"),
        ("machines", [["machine", "plant"], ["lathe", "lathe"]], "B (plant): a machine is called"),
        ("machines", [["lathe"]], "sheet 'machines': found no header row"),
        ("downtime", [["machine", "from", "to"], ["lth", 1, 2]], "did you mean 'lathe'?"),
        ("downtime", [["machine", "from", "to"], ["lathe", 2, 1]], "C (to): the downtime ends"),
        ("downtime", [["machine", "from"], ["lathe", 2]], "row 1: the column 'to' is missing"),
        ("Down time", [["machine"]], "unknown sheet 'Down time'; did you mean 'downtime'?"),
        ("transport", [["from", "to", "time"], ["lathe", "x", 1]], "B (to): unknown machine or"),
        ("changeovers", [["from", "to", "time"], [1, 2, 3], [1, 2, 4]], "row 3, column C (time)"),
        ("settings", [["setting", "value"], ["objective", "makspan"]], "row 2, column B (value)"),
        ("settings", [["setting", "value"], ["objectve", "makespan"]], "did you mean 'objective'"),
        (
            "calendar",
            [*CALENDAR, ["Saturday", "8-12"]],
            "row 8, column B (value): expected a shift",
        ),
        ("calendar", [*CALENDAR, ["sun", "22:00-09:00"]], "row 8, column B (value): the shifts"),
        ("calendar", [*CALENDAR, ["Monday", "08:00-09:00"]], "'mon' is already set in row 3"),
        ("calendar", [CALENDAR[0], CALENDAR[2]], "the setting 'start' is missing"),
        ("holidays", [["date"], [date(2027, 3, 4)]], "row 2, column A (date): a holiday needs"),
        ("week 10", ONE_ROW, "the sheets 'work', 'week 10' all fit"),
    ],
)
def test_a_fault_on_another_sheet_is_named(tmp_path, title, rows, message):
    assert message in refusal_of(save_workbook(tmp_path / "a.xlsx", work=ONE_ROW, **{title: rows}))


def test_a_placeholder_for_a_formulas_value_is_not_read_as_zero(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", work=[HEADER, ["a", "b", "c", "=2+2"]])
    assert "never computed" in refusal_of(edit_part(path, SHEET, "<v />", "<v>0</v>"))


def test_a_number_typed_into_a_time_cell_is_not_read_as_days(tmp_path):
    def show_time(workbook):
        workbook.active["D2"].number_format = "h:mm"

    assert "holds 4 days" in refusal_of(save_workbook(tmp_path / "a.xlsx", show_time, w=ONE_ROW))


def archive(path, *names):
    with ZipFile(path, "w", ZIP_DEFLATED) as file:
        for name in names:
            file.writestr(name, "x")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600)), "damaged"),
        (
            lambda path: path.write_bytes(
                b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16")
            ),
            "encrypted",
        ),
        (lambda path: archive(path, "mimetype", "content.xml"), "damaged"),
        (lambda path: archive(path, "xl/workbook.bin"), "damaged"),
        (lambda path: archive(path, "photo.png"), "no workbook"),
        (lambda path: path.write_text("<html>"), "not a workbook"),
        (lambda path: path.write_bytes(b""), "empty"),
        (lambda path: path.write_bytes(path.read_bytes()[:900]), "damaged or cut off"),
        (
            lambda path: edit_part(path, SHEET, "<worksheet", "<!DOCTYPE a []><worksheet"),
            "entities",
        ),
        (lambda path: edit_part(path, SHEET, "<sheetData>", "<a>" * 10**5), "damaged"),
        (lambda path: edit_part(path, SHEET, "shaft", "x" * 3_000_000), "damaged"),
    ],
)
def test_a_file_that_is_no_readable_workbook_is_named(tmp_path, make, cause):
    make(path := save_workbook(tmp_path / "a.xlsx", work=ONE_ROW))
    assert cause in refusal_of(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('ref="A1:D2"', 'ref="A1:XFD1048576"'),
        ("</sheetData>", '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'),
        ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="D2:XFD1048576"/></mergeCells>'),
    ],
)
def test_a_sheet_costs_what_it_holds_not_what_it_declares(tmp_path, old, new):
    path = save_workbook(tmp_path / "a.xlsx", work=ONE_ROW)
    expected = read(path)
    assert read_with_notes(edit_part(path, SHEET, old, new))[0] == expected


@pytest.mark.parametrize(
    ("module", "name", "most"),
    [
        (xlsx_package, "UNPACKED_BYTES", 1000),
        (xlsx_reading, "ROWS", 1),
        (xlsx_reading, "VALUES", 7),
    ],
)
def test_a_workbook_is_held_to_the_limits(tmp_path, monkeypatch, module, name, most):
    monkeypatch.setattr(module, name, Limit(most, name))
    assert f"too many {name}" in refusal_of(save_workbook(tmp_path / "a.xlsx", work=ONE_ROW))


@pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
def test_a_workbook_with_damaged_bytes_is_read_or_refused(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", work=ONE_ROW, calendar=CALENDAR)
    whole, expected, dice, refused = path.read_bytes(), read(path), random.Random(1), 0
    for _ in range(200):
        content = bytearray(whole)
        content[dice.randrange(len(content))] = dice.randrange(256)
        path.write_bytes(content)
        try:
            assert read(path) == expected
        except InputError:
            refused += 1
    assert refused > 20
