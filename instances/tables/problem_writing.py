"""A problem as a workbook, which holds everything, or as one CSV table."""

from collections.abc import Mapping, Sequence

from ..calendar import UNITS
from ..files import FilePath
from ..objectives import OBJECTIVES
from ..problem import Problem
from .columns import OPERATIONS, PROBLEM_LAYOUTS, USES_COLUMN, Layout
from .problem_rows import Entries, problem_rows, used_columns
from .sheets import column_letters
from .xlsx_rows import TEXT
from .xlsx_writing import Heading, SheetWriter, Workbook, fitting_width, new_workbook

_CHOICES: Mapping[str, Sequence[str]] = {
    "objective": list(OBJECTIVES),
    "changeovers_attached": ("yes", "no"),
    "unit": tuple(UNITS),
}
_LEAST_WIDTHS = {"name": 14, "moment": 23, "any": 28}
_ROWS_MEASURED = 1_000
_ROWS_WITH_CHOICES = 2_000


def write_problem_workbook(problem: Problem, path: FilePath) -> None:
    rows = problem_rows(problem)
    with new_workbook(path) as workbook:
        for layout in PROBLEM_LAYOUTS:
            # There is always a place for the next breakdown.
            if rows[layout.name] or layout.name == "downtime":
                entries = rows[layout.name]
                add_table(workbook, layout, used_columns(layout, entries), entries)


def add_table(
    workbook: Workbook, layout: Layout, columns: Sequence[str], rows: Sequence[Entries]
) -> None:
    sheet = SheetWriter(workbook, layout.name, [_heading(layout, name, rows) for name in columns])
    sheet.add_header(frozen_columns=2 if layout is OPERATIONS else 0)
    styles = ["quiet" if name == "meaning" else "" for name in columns]
    for row in rows:
        sheet.add([row.get(name) for name in columns], styles)
        if choices := _CHOICES.get(row.get("setting", "")):
            sheet.offer(f"B{sheet.rows}", choices)
    if layout.name in ("downtime", "changeovers") and "machine" in columns:
        here, there = (
            column_letters(list(c).index("machine")) for c in (columns, OPERATIONS.columns)
        )
        machines = f"{OPERATIONS.name}!${there}$2:${there}${_ROWS_WITH_CHOICES}"
        sheet.offer(f"{here}2:{here}{_ROWS_WITH_CHOICES}", machines)


def _heading(layout: Layout, name: str, rows: Sequence[Entries]) -> Heading:
    kind, note = layout.columns.get(name, USES_COLUMN)
    values = (row.get(name) for row in rows[:_ROWS_MEASURED])
    return Heading(
        name,
        72 if name == "meaning" else fitting_width(name, values, _LEAST_WIDTHS.get(kind, 10)),
        align="right" if kind in ("number", "duration") else "left",
        note=note,
        format=TEXT if kind == "name" else "",
        style="header" if name in layout.required else "optional",
    )
