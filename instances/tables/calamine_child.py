"""A program that turns a workbook on its standard input into pickled rows on its output.

calamine lays every sheet out as a full rectangle, and a damaged file can make it abort. So it runs
in a process of its own, which imports nothing of ours.
"""

import pickle
import re
import sys
from io import BytesIO
from typing import Any
from zipfile import ZipFile

MEMORY = 1_000_000_000

_ERROR = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
# calamine reports neither error cells nor hidden rows. These are their records in each format.
_MARKS = {
    "xls": {
        "errors": rb"\x05\x02\x08\x00.{6}%b\x01|\x06\x00..{4}\x00..\x02\x00%b\0\0\0\xff\xff"
        % (_ERROR, _ERROR),
        "hidden rows": rb"\x08\x02\x10\x00.{12}[\x20-\x3f\x60-\x7f\xa0-\xbf\xe0-\xff]\x01",
    },
    "xlsb": {"errors": rb"(\x03\x09|\x0b[\x13-\x7f])..\0\0...\0%b(\0\0.\0\0\0|[\0-\x0b])" % _ERROR},
    "ods": {
        "errors": rb'value-type="error"',
        "hidden rows": rb'<table:table-row [^<>]{0,200}visibility="(collapse|filter)"',
    },
}


def _unseen(content: bytes) -> list[str]:
    kind, parts = "xls", [content]
    if content.startswith(b"PK"):
        archive = ZipFile(BytesIO(content))
        names = [
            name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/\w+.bin", name)
        ]
        kind, parts = "xlsb" if names else "ods", [*map(archive.read, names or ["content.xml"])]
    marks = _MARKS[kind].items()
    return [what for what, mark in marks if any(re.search(mark, p, re.DOTALL) for p in parts)]


def _limit_memory() -> None:
    if sys.platform == "linux":
        import resource

        most = resource.getrlimit(resource.RLIMIT_AS)[0]
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY if most < 0 else min(most, MEMORY), most))


def _sheets(content: bytes, most_values: int) -> list[dict[str, Any]] | str:
    """Or else why there are none."""
    import python_calamine as calamine

    try:
        workbook = calamine.CalamineWorkbook.from_filelike(BytesIO(content))
    except calamine.PasswordError:
        return "encrypted"
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet, rows = workbook.get_sheet_by_name(about.name), {}
        top, left = sheet.start or (0, 0)
        for number, values in enumerate(sheet.to_python(), top + 1):
            if cells := {at: value for at, value in enumerate(values, left) if value != ""}:
                rows[number], most_values = cells, most_values - len(cells)
            if most_values < 0:
                return "too large"
        is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
        merged = sheet.merged_cell_ranges or []
        sheets.append({"name": about.name, "rows": rows, "hidden": is_hidden, "merged": merged})
    return sheets


if __name__ == "__main__":
    _limit_memory()
    given = sys.stdin.buffer.read()
    pickle.dump((_sheets(given, int(sys.argv[1])), _unseen(given)), sys.stdout.buffer)
