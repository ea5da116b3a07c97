"""A small factory's export, as another program would write it."""

import struct
from datetime import datetime
from io import BytesIO
from zipfile import ZipFile

from tests.support.fixtures import FORMAT_1
from tests.support.spreadsheets import save_workbook

# LibreOffice saved these two from `save_export`.
XLS, ODS = (FORMAT_1.with_name("exports") / f"export.{suffix}" for suffix in ("xls", "ods"))
FLAT = [
    ["job", "operation", "machine", "time"],
    ["Fräse", "cut", "saw", 2.5],
    ["B", "cut", "saw", 4],
]
SHEETS = {
    "Work Orders": [
        ["Shop Order", "Part Number", "Customer", "Qty", "Need Date", "Priority"],
        ["S-1", "pump", "Ødegård", 10, datetime(2027, 3, 3), "Rush"],
        ["S-2", "cover", "Acme", 4, datetime(2027, 3, 2), "Normal"],
    ],
    "Routing": [
        ["Part Number", "Op No", "Op Description", "Work Centre", "Setup (h)", "Cycle (s/pc)"],
        ["pump", 20, "Test", "BENCH", 0, 30],
        ["pump", 10, "Turn", "LATHES", 0.5, 90],
        ["cover", 10, "Turn", "LATHES", 0.25, 120],
        ["shaft", 10, "Turn", "L2", 0, 60],
    ],
    "Work Centres": [
        ["Work Centre", "Work Centre Group", "Shift Pattern"],
        ["L1", "LATHES", "day"],
        ["L2", "LATHES", "day"],
        ["BENCH", None, "24/7"],
    ],
    "Shifts": [["Shift", "Days", "Start", "End"], ["day", "Mon-Fri", "08:00", "16:00"]],
}
EXTRAS = {
    "BOM": [["Parent Item", "Component", "Qty per"], ["pump", "shaft", 2], ["pump", "bolt", 8]],
    "Setup matrix": [["from/to (h)", "red", "blue"], ["red", "-", 0.5], ["blue", 1, 0]],
    "columns": [["field", "heading"], ["tardiness_weight", "Priority (Rush=5, Normal=1)"]],
}


def save_export(path, **more):
    return save_workbook(path, **(SHEETS | more))


def _record(kind, content=b""):
    numbers = [[n] if n < 128 else [n & 127 | 128, n >> 7] for n in (kind, len(content))]
    return bytes(numbers[0] + numbers[1]) + content


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _cell(column, value):
    place = struct.pack("<II", column, 0)
    if value == "#N/A":
        return _record(3, place + b"\x2a")
    if isinstance(value, str):
        return _record(6, place + _wide(value))
    return _record(5, place + struct.pack("<d", value))


def xlsb(rows):
    """The least binary workbook with these rows, by the records of [MS-XLSB]."""
    sheet = _record(129) + _record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet += _record(145)
    for number, row in enumerate(rows):
        sheet += _record(0, struct.pack("<I", number) + bytes(13))
        sheet += b"".join(_cell(column, value) for column, value in enumerate(row))
    entry = _record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("work"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    links = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'
    parts = {
        "_rels/.rels": links.format(kind, "officeDocument", "xl/workbook.bin"),
        "xl/workbook.bin": _record(131) + _record(143) + entry + _record(144) + _record(132),
        "xl/_rels/workbook.bin.rels": links.format(kind, "worksheet", "worksheets/sheet1.bin"),
        "xl/worksheets/sheet1.bin": sheet + _record(146) + _record(130),
    }
    packed = BytesIO()
    with ZipFile(packed, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return packed.getvalue()
