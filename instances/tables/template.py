"""A workbook to start from: a small example, a working calendar and a note on each column."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from ..calendar import Calendar
from ..errors import InputError
from ..files import FilePath
from ..objectives import OBJECTIVES
from ..problem import Problem
from ..working_week import WEEKDAYS
from .columns import CALENDAR_SETTINGS, HELP_SHEET, PROBLEM_LAYOUTS, PROBLEM_SETTINGS
from .context import Context
from .csv_files import read_csv
from .problem_reading import problem_from_book
from .problem_rows import problem_rows
from .problem_writing import add_table
from .records import Entries
from .single_table import write_operations
from .xlsx_writing import Heading, SheetWriter, Workbook, new_workbook

_SHIFTS = ("08:00-12:00", "12:30-16:30")
_EXAMPLE = """\
job,     operation, machine, time, setup, quantity, due
shaft,   cut,       saw,     2,    10,    40,       960
shaft,   turn,      lathe,   6,    30
shaft,   slot,      mill,    3,    20
shaft,   slot,      lathe,   5,    15
flange,  cut,       saw,     3,    10,    25,       480
flange,  turn,      lathe,   8,    20
flange,  drill,     mill,    4,    15
housing, cut,       saw,     6,    10,    10,       1440
housing, pocket,    mill,    35,   45
"""
_STEPS = (
    "Replace the example on the sheet 'operations'. Only the darkest columns must be filled.",
    "Set the start and the working hours on the sheet 'calendar'. The other sheets can wait.",
    "If machines or people keep different hours, list those on the sheet 'shifts', and name them "
    "on the sheets 'machines' and 'resources'.",
    "If material is scarce, list it on the sheet 'materials' and its deliveries on 'receipts', "
    "and add columns such as 'consumes: steel' to 'operations'.",
    "Save the file, and run: shopwright solve FILE --out plan.xlsx --out plan.html",
    "After a breakdown, add it to the sheet 'downtime', and run: "
    'shopwright replan FILE plan.xlsx --now "2027-03-04 14:30" --out new-plan.xlsx',
)
_OBJECTIVE_NOTES = {
    "tardiness": "How late the jobs are in all, each counted by its tardiness_weight.",
    "max_tardiness": "How late the latest job is.",
    "earliness_tardiness": "As tardiness, but finishing early costs too, by earliness_weight.",
    "makespan": "When the last job is complete.",
    "flow_time": "The time from release to completion, over all jobs.",
    "max_workload": "The work of the busiest machine.",
    "total_workload": "The work of all machines.",
    "late_jobs": "How many jobs are late, each counted by its tardiness_weight.",
    "changeover_time": "The time of all changeovers.",
    "cost": "The sum of the column 'cost', over the rows that the plan uses.",
}


def write_template(path: FilePath, today: date) -> None:
    """A CSV file is one table, so it gets the example alone, with due dates in minutes."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".xlsx", ".csv"):
        raise InputError("a template's name must end in .xlsx or .csv", file=str(path))
    if Path(path).exists():
        raise InputError("already exists; choose another name, or delete it first", file=str(path))
    monday = today + timedelta(days=len(WEEKDAYS) - today.weekday())
    calendar = Calendar(monday, hours=dict.fromkeys(WEEKDAYS[:5], _SHIFTS))
    rows = _rows(_example(calendar if suffix == ".xlsx" else None))
    if suffix == ".csv":
        write_operations(path, rows["operations"])
        return
    with new_workbook(path) as workbook:
        for layout in PROBLEM_LAYOUTS:
            columns = [name for name, column in layout.columns.items() if column.note]
            add_table(workbook, layout, columns, rows[layout.name])
        _add_help(workbook)


def _example(calendar: Calendar | None) -> Problem:
    problem = problem_from_book({"": lambda: read_csv(_EXAMPLE, ",")}, "example", Context())
    return replace(problem, objective=("tardiness", "makespan"), calendar=calendar)


def _rows(problem: Problem) -> dict[str, list[Entries]]:
    """Only the operations name the example's parts, so overtyping them leaves nothing behind."""
    rows = problem_rows(problem)
    rows["machines"].clear()
    for row in rows["settings"]:
        if row["setting"] == "name":
            row["value"] = None
    # A job's fields stand on its first row only, so that there is one cell to change.
    seen = set()
    for row in rows["operations"]:
        if row["job"] in seen:
            del row["quantity"], row["due"]
        seen.add(row["job"])
    return rows


def _add_help(workbook: Workbook) -> None:
    sheet = SheetWriter(workbook, HELP_SHEET, [Heading("", 22), Heading("", 130)])
    sheet.hide_grid()
    sheet.add(["How to plan with this workbook"], "title")
    for number, step in enumerate(_STEPS, 1):
        sheet.add([f"Step {number}", step], ("strong", ""))
    settings = {"settings": PROBLEM_SETTINGS, "calendar": CALENDAR_SETTINGS}
    for layout in PROBLEM_LAYOUTS:
        columns = settings.get(layout.name, layout.columns)
        notes = {name: column.help for name, column in columns.items()}
        for prefix, column in layout.prefixes.items():
            notes[f"{prefix}: NAME"] = f"{column.help} Add such a column for each name."
        _add_section(sheet, layout.name, layout.purpose, notes)
    notes = {name: _OBJECTIVE_NOTES.get(name, goal.title) for name, goal in OBJECTIVES.items()}
    purpose = "The choices on the sheet 'settings'. A sum such as makespan + 2*cost is one too."
    _add_section(sheet, "objectives", purpose, notes)


def _add_section(sheet: SheetWriter, title: str, purpose: str, notes: Mapping[str, str]) -> None:
    sheet.add([])
    sheet.add([title, purpose], "header")
    for name, note in notes.items():
        if note:
            sheet.add([name, note], "ruled")
