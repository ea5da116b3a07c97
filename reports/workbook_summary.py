"""The first sheet of a plan's workbook: how good the plan is, and how busy the machines are."""

from collections.abc import Mapping, Sequence

from ..instances.calendar import Calendar
from ..instances.dates import time_text
from ..instances.numbers import Number, to_json
from ..instances.schedule import Schedule
from ..instances.tables.cells import name_cell
from ..instances.tables.xlsx_writing import Heading, SheetWriter, Workbook, fitting_width
from ..runs.result import Result
from ..validation.checker import check
from ..validation.timetable import Timetable
from .loads import Load, machine_load, resource_load, work_time, working_span
from .objective_wording import explanations
from .orders import Order
from .people import Duty
from .turns import blocks
from .wording import counted, gap_text, size_text, status_text, units_text

_MOST_VIOLATIONS = 100
_LONGEST_LINE = 2_000


def add_summary(
    workbook: Workbook,
    thing: Result | Schedule,
    timetable: Timetable,
    orders: Sequence[Order],
    people: Mapping[str, Sequence[Duty]],
) -> None:
    problem = timetable.problem
    names = [*(machine.id for machine in problem.machines), *people, *problem.objective]
    width = fitting_width("", names, least=24)
    figures = (5 if people or timetable.machine_clocks else 3) + _has_blocking(timetable)
    columns = [
        Heading("", width),
        *[Heading("", 20, "right")] * figures,
    ]
    sheet = SheetWriter(workbook, "summary", columns)
    sheet.hide_grid()
    sheet.add([name_cell(problem.name)], "title")
    not_run = sum(not timetable.runs(at.job, step) for at in orders for step in at.job.operations)
    sheet.add([size_text(problem, not_run)], "quiet")
    sheet.add([])
    if orders:
        _add_facts(sheet, orders, problem.calendar)
    if isinstance(thing, Result):
        _add_result(sheet, thing)
    else:
        _add_verification(sheet, timetable, thing)
    if orders:
        _add_terms(sheet, timetable)
        _add_loads(sheet, timetable, people)
    if problem.calendar:
        sheet.add([])
        sheet.add([f"Lengths of time are in {units_text(problem.calendar)}."], "quiet")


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


def _add_terms(sheet: SheetWriter, timetable: Timetable) -> None:
    for line in explanations(timetable):
        sheet.add([line], "quiet")


def _add_loads(
    sheet: SheetWriter, timetable: Timetable, people: Mapping[str, Sequence[Duty]]
) -> None:
    span = working_span(timetable)
    headings = ["operations", "work", "changeovers", "time available", "load (%)"]
    shown = (
        len(headings) if people or timetable.machine_clocks else headings.index("time available")
    )
    sheet.add([])
    blocking = _has_blocking(timetable)
    sheet.add(["machine", *headings[:shown], *["blocked"] * blocking], "header")
    for machine in timetable.problem.machines:
        load = machine_load(timetable, machine, span)
        count, work = len(timetable.by_machine[machine.id]), work_time(timetable, machine)
        blocked = [to_json(load.blocked)] * blocking
        sheet.add([name_cell(machine.id), *_figures(count, work, load)[:shown], *blocked], "ruled")
    if people:
        sheet.add([])
        sheet.add(["person or tool", *headings], "header")
    for name, own in people.items():
        load = resource_load(timetable, timetable.resources[name], own, span)
        sheet.add([name_cell(name), *_figures(len(own), load.busy, load)], "ruled")


def _has_blocking(timetable: Timetable) -> bool:
    return any(map(blocks, timetable.entries.values()))


def _figures(operations: int, work: Number, load: Load) -> list[float]:
    percent = (2 * load.percent + 1) // 2  # halves go up, as on the page
    return [operations, *map(to_json, (work, load.changeovers, load.available)), percent]
