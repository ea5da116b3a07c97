"""A program that turns a workbook on its standard input into pickled rows on its output.

calamine lays every sheet out as a full rectangle, and a damaged file can make it abort. So it runs
in a process of its own, which imports nothing of ours.
"""

import pickle
import sys
from io import BytesIO
from typing import Any

MEMORY = 1_000_000_000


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
    pickle.dump(_sheets(sys.stdin.buffer.read(), int(sys.argv[1])), sys.stdout.buffer)
