"""A problem as a workbook, which holds everything, or as one CSV table."""

from collections.abc import Sequence

from ..calendar import UNITS
from ..field_table import ROLES
from ..files import FilePath
from ..objectives import OBJECTIVES
from ..problem import Problem
from .columns import (
    CHANGEOVERS,
    NAMES,
    NUMBERS,
    OPERATIONS,
    PERIODS,
    PROBLEM_LAYOUTS,
    PROBLEM_SETTINGS,
    Layout,
)
from .problem_rows import problem_rows
from .records import Entries, used_columns
from .sheets import column_letters
from .xlsx_writing import TEXT, Heading, SheetWriter, Workbook, fitting_width, new_workbook

_CHOICES = {
    "objective": list(OBJECTIVES),
    "unit": list(UNITS),
    **{name: ["yes", "no"] for name, column in PROBLEM_SETTINGS.items() if column.kind == "flag"},
}
_LEAST_WIDTHS: dict[str, int] = {
    **dict.fromkeys(NAMES, 14),
    **dict.fromkeys((*ROLES, "date"), 23),
    "values": 28,
    "hours": 14,
}
_ROWS_MEASURED = 1_000
_ROWS_WITH_CHOICES = 2_000


def write_problem_workbook(problem: Problem, path: FilePath) -> None:
    rows = problem_rows(problem)
    with new_workbook(path) as workbook:
        for layout in PROBLEM_LAYOUTS:
            # There is always a place for the next breakdown.
            if (entries := rows[layout.name]) or layout.name == "downtime":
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
    if layout in (*PERIODS.values(), CHANGEOVERS) and "machine" in columns:
        here, there = (
            column_letters(list(c).index("machine")) for c in (columns, OPERATIONS.columns)
        )
        machines = f"={OPERATIONS.name}!${there}$2:${there}${_ROWS_WITH_CHOICES}"
        sheet.offer(f"{here}2:{here}{_ROWS_WITH_CHOICES}", machines)


def _heading(layout: Layout, name: str, rows: Sequence[Entries]) -> Heading:
    column = layout.column(name)
    values = (row.get(name) for row in rows[:_ROWS_MEASURED])
    width = fitting_width(name, values, _LEAST_WIDTHS.get(column.kind, 10))
    return Heading(
        name,
        72 if name == "meaning" else width,
        align="right" if column.kind in NUMBERS else "left",
        note=column.help,
        format=TEXT if column.kind in NAMES else "General",
        style="header" if name in layout.required else "optional",
    )
