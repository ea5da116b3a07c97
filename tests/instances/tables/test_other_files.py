"""Workbooks and text files as other programs save them."""

import shutil
import subprocess
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest
from python_calamine import load_workbook

from shopwright import read, write
from shopwright.instances.limits import Limit
from shopwright.instances.tables import other_workbooks
from shopwright.instances.tables.xlsx_reading import read_workbook
from tests.support.exports import EXTRAS, FLAT, ODS, XLS, save_export, xlsb
from tests.support.fixtures import FORMAT_1
from tests.support.spreadsheets import (
    HEADER,
    ONE_ROW,
    edit_part,
    lengths,
    read_with_notes,
    refusal_of,
    save_text,
    save_workbook,
)

pytestmark = pytest.mark.filterwarnings("ignore::shopwright.InputWarning")
SHEET = "xl/worksheets/sheet1.xml"


@pytest.mark.parametrize("path", [XLS, ODS])
def test_another_kind_of_workbook_is_the_same_problem(tmp_path, path):
    assert read_with_notes(path) == read_with_notes(save_export(tmp_path / "export.xlsx", **EXTRAS))


def test_a_binary_workbook_is_read_and_its_errors_are_noted(tmp_path):
    (path := tmp_path / "a.xlsb").write_bytes(xlsb(FLAT))
    problem, notes = read_with_notes(path)
    assert (lengths(problem), notes) == ({"Fräse/cut": {"saw": 2.5}, "B/cut": {"saw": 4}}, [])
    path.write_bytes(xlsb([[*HEADER, "due"], [*FLAT[1], "#N/A"], FLAT[2]]))
    assert "error cells" in read_with_notes(path)[1][0]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_what_calamine_does_not_report_is_noted(tmp_path, suffix):
    def hide(workbook):
        workbook.active.row_dimensions[2].hidden = True

    rows = [[*HEADER, "due"], ["A", "a", "m", timedelta(hours=27), "=NA()"]]
    path = save_workbook(tmp_path / "a.xlsx", hide, w=[*rows, ["B", "a", "m", time(1, 30)]])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True)
    problem, notes = read_with_notes(path.with_suffix(f".{suffix}"))
    assert lengths(problem) == {"A/a": {"m": 1620}, "B/a": {"m": 90}}
    assert ("error cells" in notes[0], "hidden or filtered rows" in notes[1]) == (True, True)


def test_a_sheet_that_would_fill_the_memory_is_refused(tmp_path):
    path, row = shutil.copy(ODS, tmp_path / "a.ods"), "<table:table-row "
    edit_part(path, "content.xml", row, f'{row}table:number-rows-repeated="900000000" ')
    assert "damaged, or has cells far outside" in refusal_of(path) or "too many" in refusal_of(path)


@pytest.mark.parametrize("name", ["VALUES", "ROWS", "SHEETS"])
def test_another_kind_of_workbook_is_held_to_the_limits(monkeypatch, name):
    monkeypatch.setattr(other_workbooks, name, Limit(3, name))
    assert f"too many {name}" in refusal_of(XLS)


def comparable(value):
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float | Decimal):
        return pytest.approx(float(value))
    if isinstance(value, time):
        return datetime.combine(date.min, value) - datetime.min
    return datetime.combine(value, time()) if type(value) is date else value


def test_our_reader_and_calamine_agree_cell_by_cell(tmp_path):
    values = [" Fräse ", "a\nb", "𠮷", 7, -2.5, 1e-7, 0.1 + 0.2, 10**14, True, None, "007"]
    values += [date(2027, 3, 4), datetime(2027, 3, 4, 14, 30, 5), time(1, 30), timedelta(hours=27)]
    write(read(FORMAT_1.with_name("hours-and-people") / "problem.json"), tmp_path / "ours.xlsx")
    paths = [
        save_workbook(tmp_path / "kinds.xlsx", w=[[], values, values[::-1]]),
        save_export(tmp_path / "export.xlsx", **EXTRAS),
        tmp_path / "ours.xlsx",
        *FORMAT_1.parent.glob("*/*.xlsx"),
    ]
    compared = 0
    for path in paths:
        ours, theirs = read_workbook(path.read_bytes()), load_workbook(path)
        assert list(ours) == theirs.sheet_names
        for title, sheet in ours.items():
            rows = theirs.get_sheet_by_name(title).to_python(skip_empty_area=False)
            expected = {
                (row, column): comparable(value.strip() if isinstance(value, str) else value)
                for row, values in enumerate(rows, 1)
                for column, value in enumerate(values)
                if value != ""
            }
            found = {
                (row, column): float(cell) if isinstance(cell, Decimal) else cell
                for row, cells in sheet().rows.items()
                for column, cell in cells.items()
            }
            days = {at: comparable(cell) for at, cell in found.items() if type(cell) is date}
            assert found | days == expected, (path.name, title)
            compared += len(found)
    assert compared > 500


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ('t="d"><v>01:30:00.000</v>', 90),
        ('t="d"><v>PT27H0M0.000S</v>', 1620),
        ('t="d"><v>P1DT1H</v>', 1500),
        ('t="inlineStr"><v>15</v><is><t>15</t></is>', 15),
        ('t="inlineStr"><is><t>15</t></is><v>15</v>', 15),
    ],
)
def test_a_cell_may_be_stored_in_other_ways(tmp_path, cell, minutes):
    path = edit_part(save_workbook(tmp_path / "a.xlsx", w=ONE_ROW), SHEET, 't="n"><v>4</v>', cell)
    assert lengths(read(path)) == {"shaft/turn": {"lathe": minutes}}


def test_of_a_styles_alternatives_only_one_counts(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", w=[HEADER, ["A", "a", "m", timedelta(hours=3)]])
    plain = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" pivotButton="0" quotePrefix="0" '
    plain += 'xfId="0" />'
    both = f"<Choice>{plain}</Choice><Fallback>{plain}</Fallback>"
    edit_part(path, "xl/styles.xml", plain, f"<AlternateContent>{both}</AlternateContent>")
    assert lengths(read(path)) == {"A/a": {"m": 180}}


def test_a_character_that_is_stored_as_two_escapes_is_one(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", w=[HEADER, ["_xD83D__xDD27_", "a", "m", 1]])
    assert read(path).jobs[0].id == "🔧"


def test_hidden_rows_and_sheets_are_read_and_noted(tmp_path):
    def hide(workbook):
        workbook["operations"].row_dimensions[2].hidden = True
        workbook["operations"].sheet_state = "hidden"

    problem, notes = read_with_notes(
        save_workbook(tmp_path / "a.xlsx", hide, x=[], operations=FLAT)
    )
    assert len(problem.jobs) == 2
    assert notes[0] == "sheet 'operations': the sheet is hidden, and was read all the same"
    assert notes[1].startswith("sheet 'operations', row 2: 1 row is hidden")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Gehäuse Ø40", "fräsen", "Bühne 2 m³"]),
        ("cp1252", ["arbre à cames", "perçage", "máquina nº 1"]),
        ("cp1250", ["oś", "łączenie", "giętarka mała"]),
        ("cp1250", ["hřídel", "vrtání", "vrtačka šťastná"]),
        ("cp1251", ["вал приводной", "токарная обработка", "станок фрезерный"]),
        ("cp932", ["シャフトの部品", "旋盤による加工", "フライス盤"]),
    ],
)
def test_a_legacy_encoding_is_found_or_given(tmp_path, encoding, names):
    path = save_text(tmp_path, f"{';'.join(HEADER)}\n{';'.join(names)};5", encoding=encoding)
    expected = {f"{names[0]}/{names[1]}": {names[2]: 5}}
    problem, (note,) = read_with_notes(path)
    assert (lengths(problem), "--encoding" in note) == (expected, True)
    problem, notes = read_with_notes(path, encoding=encoding)
    assert (lengths(problem), notes) == (expected, [])


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("latin-99", "--encoding: unknown encoding"), ("hex", "--encoding"), ("ascii", "line 2: not")],
)
def test_a_wrong_encoding_is_named(tmp_path, encoding, message):
    path = save_text(tmp_path, f"{','.join(HEADER)}\nä,a,m,1", encoding="cp1252")
    assert refusal_of(path, encoding=encoding).startswith(message)
