"""The first sheet of a plan's workbook: how good the plan is, and how busy the machines are."""

from collections.abc import Sequence

from ..instances.calendar import Calendar
from ..instances.dates import time_text
from ..instances.numbers import to_json
from ..instances.schedule import Schedule
from ..instances.tables.cells import name_cell
from ..instances.tables.xlsx_writing import Heading, SheetWriter, Workbook, fitting_width
from ..runs.result import Result
from ..validation.checker import check
from ..validation.timetable import Timetable
from .orders import Order
from .wording import counted, gap_text, size_text, status_text

_MOST_VIOLATIONS = 100
_LONGEST_LINE = 2_000


def add_summary(
    workbook: Workbook, thing: Result | Schedule, timetable: Timetable, orders: Sequence[Order]
) -> None:
    problem = timetable.problem
    width = fitting_width("", (machine.id for machine in problem.machines), least=24)
    columns = [Heading("", width), *[Heading("", 20, "right")] * 3]
    sheet = SheetWriter(workbook, "summary", columns)
    sheet.hide_grid()
    sheet.add([name_cell(problem.name)], "title")
    sheet.add([size_text(problem)], "quiet")
    sheet.add([])
    if orders:
        _add_facts(sheet, orders, problem.calendar)
    if isinstance(thing, Result):
        _add_result(sheet, thing)
    else:
        _add_verification(sheet, timetable, thing)
    if orders:
        _add_loads(sheet, timetable)
    if problem.calendar:
        sheet.add([])
        sheet.add([f"Lengths of time are in working {problem.calendar.unit}s."], "quiet")


def _add_facts(sheet: SheetWriter, orders: Sequence[Order], calendar: Calendar | None) -> None:
    if late := sum(order.late for order in orders):
        verb = "is" if late == 1 else "are"
        sheet.add([f"{late:,} of {counted(len(orders), 'order')} {verb} late."], "strong")
    elif any(order.due is not None for order in orders):
        sheet.add(["No order is late."], "strong")
    start = time_text(calendar, min(order.start for order in orders))
    end = time_text(calendar, max(order.completion for order in orders), ending=True)
    sheet.add([f"Work runs from {start} to {end}."], "strong")


def _add_result(sheet: SheetWriter, result: Result) -> None:
    sheet.add([f"Status: {status_text(result)}."])
    if result.conflict:
        sheet.add(["These cannot hold together:"], "strong")
    for line in dict.fromkeys((*result.conflict, *result.notes)):
        sheet.add([name_cell(line[:_LONGEST_LINE])])
    if result.objectives:
        sheet.add([])
        sheet.add(["objective", "value", "proven bound", "gap"], "header")
    for name, value in result.objectives.items():
        bound = result.bounds[name]
        sheet.add([name, to_json(value), to_json(bound), gap_text(value, bound)], "ruled")


def _add_verification(sheet: SheetWriter, timetable: Timetable, schedule: Schedule) -> None:
    verification = check(timetable.problem, schedule)
    if verification.feasible:
        sheet.add(["Status: feasible; every rule holds."])
    else:
        violations = counted(len(verification.violations), "violation")
        sheet.add([f"Status: NOT FEASIBLE, with {violations}."], "alert")
    for violation in verification.violations[:_MOST_VIOLATIONS]:
        sheet.add([name_cell(violation.message[:_LONGEST_LINE])])
    if verification.feasible:
        sheet.add([])
        sheet.add(["objective", "value"], "header")
        for name in timetable.problem.objective:
            sheet.add([name, to_json(verification.objectives[name])], "ruled")


def _add_loads(sheet: SheetWriter, timetable: Timetable) -> None:
    sheet.add([])
    sheet.add(["machine", "operations", "work", "changeovers"], "header")
    for machine in timetable.problem.machines:
        entries = timetable.by_machine[machine.id]
        times = (timetable.load(machine), sum(entry.changeover for entry in entries))
        sheet.add([name_cell(machine.id), len(entries), *map(to_json, times)], "ruled")
