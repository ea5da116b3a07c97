"""Rows that are cut at their cells' addresses read as the XML parser alone reads them."""

import pytest

from shopwright import InputError
from shopwright.instances.tables import xlsx_package, xlsx_rows
from shopwright.instances.tables.xlsx_reading import read_workbook
from tests.support.spreadsheets import edit_part, save_workbook

ROW = '<row r="{0}"><c r="A{0}"><v>7</v></c><c r="C{0}" t="inlineStr"><is><t>a</t></is></c></row>'
ODD = {
    "nothing": "",
    "a comment": f"<!-- {ROW.format(20)}{ROW.format(21)} -->",
    "rows as text": f'<row r="20"><c t="str"><v><![CDATA[{ROW.format(21) * 2}]]></v></c></row>',
    "a comment in a row": '<row r="20"><!--<c r="A20"><v>7</v></c>--></row>',
    "entities": '<row r="20"><c r="A20" t="str"><v>a &amp; &#98;\r\n</v></c></row>',
    "empty cells": '<row r="20"><c r="A20"><v>7</v></c><c r="A20"/><c r="B20" s="0"></c></row>',
    "a hidden row": '<row r="20" hidden="1"><c r="A20"><v>7</v></c></row>',
    "no addresses": "<row><c><v>7</v></c><c><v>8</v></c></row>",
    "a row twice": '<row r="11"><c r="B11"><v>7</v></c></row><row r="12"/>',
    "formulas": '<row r="20"><c r="A20"><f>1+1</f><v>2</v></c><c r="B20"><f t="shared"/></c></row>',
    "rich text": '<row r="20"><c r="A20" t="inlineStr"><is><r><t>a</t></r></is></c></row>',
    "line breaks": '\n <row r="20">\n  <c r="A20"><v>7</v></c>\n </row>\n',
    "an open cell": '<row r="20"><c r="A20"><v>7</v></row>',
    "a bad entity": '<row r="20"><c r="A20" t="str"><v>&nothing;</v></c></row>',
    "a bad number": '<row r="20"><c r="A20"><v>seven</v></c></row>',
    "an address twice": '<row r="20"><c r="A20" r="B20"><v>7</v></c></row>',
}


def sheets_of(path):
    try:
        return [sheet() for sheet in read_workbook(path.read_bytes()).values()]
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("chunk", [301, 1 << 20])
@pytest.mark.parametrize("odd", ODD)
def test_cutting_rows_changes_nothing(tmp_path, monkeypatch, odd, chunk):
    path = save_workbook(tmp_path / "a.xlsx", operations=[["job"]])
    rows = [*map(ROW.format, (10, 11, 12)), ODD[odd], *map(ROW.format, (30, 31))]
    edit_part(path, "xl/worksheets/sheet1.xml", "</sheetData>", f"{''.join(rows)}</sheetData>")
    monkeypatch.setattr(xlsx_package, "_CHUNK", chunk)
    cut = sheets_of(path)
    monkeypatch.setattr(xlsx_rows.RowFeeder, "_take", lambda _self, _row: 0)
    assert cut == sheets_of(path)
    assert isinstance(cut, str) or cut[0].rows[31] == {0: 7, 2: "a"}
