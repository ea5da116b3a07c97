"""A plan as a workbook: a summary, the orders, the dispatch lists, and the schedule itself."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta

from ..instances.calendar import Calendar
from ..instances.dates import DOWN_FROM, LATEST, date_of_time, rounded
from ..instances.errors import InputError
from ..instances.files import FilePath
from ..instances.memory import collector_paused
from ..instances.numbers import Number, to_json
from ..instances.problem import Problem
from ..instances.schedule import FINISHED, Schedule, ScheduledOperation
from ..instances.tables.carried import DetailColumns
from ..instances.tables.cells import name_cell, read_name
from ..instances.tables.columns import PROGRESS, SCHEDULE
from ..instances.tables.schedules import schedule_rows
from ..instances.tables.xlsx_writing import (
    Heading,
    SheetWriter,
    Workbook,
    fitting_width,
    new_workbook,
)
from ..runs.changes import Changes
from ..runs.result import Result
from ..validation.timetable import Entry, Timetable
from .dispatch import from_families
from .orders import Order, orders
from .people import Duty, duties, setters_text, staff_text
from .turns import blocks, load_numbers
from .workbook_summary import add_summary

_Entries = Mapping[str, object]

_ROWS_MEASURED = 1_000
_TO_REPORT = ("actual start", "actual end", "pieces done", "actual machine")
_DATE_WIDTH = 20


@collector_paused()
def write_workbook(thing: Result | Schedule, path: FilePath, problem: Problem | None) -> None:
    """A schedule without its `problem` gets only the sheet that is read back."""
    schedule = thing.schedule if isinstance(thing, Result) else thing
    with new_workbook(path) as workbook:
        if problem:
            timetable = Timetable(problem, schedule or Schedule(()))
            planned = orders(timetable)
            people = duties(timetable)
            add_summary(workbook, thing, timetable, planned, people)
            if planned:
                _add_orders(workbook, planned, problem)
                _add_dispatch(workbook, timetable, bool(people))
                _add_people(workbook, people, timetable)
            if isinstance(thing, Result) and thing.changes:
                _add_changes(workbook, thing.changes, problem)
        _add_list(workbook, SCHEDULE.name, *schedule_rows(schedule, problem))


def _add_orders(workbook: Workbook, planned: Iterable[Order], problem: Problem) -> None:
    """The latest orders come first."""
    ranked = sorted(planned, key=lambda order: -(order.lateness or 0) if order.late else 0)
    rows = _with_details([_order_row(order, problem.calendar) for order in ranked], problem)
    styles = ["alert" if order.late else "ruled" for order in ranked]
    _add_list(workbook, "orders", _filled(rows), rows, styles)


def _order_row(order: Order, calendar: Calendar | None) -> _Entries:
    lateness, unit = order.lateness or 0, _unit(calendar)
    return {
        "job": name_cell(order.job.id),
        "quantity": order.job.quantity,
        "route": order.route and name_cell(order.route),
        "start": _when(calendar, order.start),
        "completion": _when(calendar, order.completion, ending=order.completion > order.start),
        "due": _when(calendar, order.due, ending=True),
        "deadline": _when(calendar, order.job.deadline, ending=True),
        "status": None if order.due is None else "late" if order.late else "on time",
        f"late by{unit}": to_json(lateness) if lateness > 0 else None,
        f"early by{unit}": to_json(-lateness) if lateness < 0 else None,
    }


def _add_dispatch(workbook: Workbook, timetable: Timetable, with_people: bool) -> None:
    families, loads = from_families(timetable), load_numbers(timetable)
    pauses = any(step.hours for step in timetable.entries.values())
    rows = [
        _dispatch_row(
            number, step, loads.get(step.key), families.get(step.key), with_people, pauses
        )
        for machine in timetable.problem.machines
        for number, step in enumerate(timetable.by_machine[machine.id], 1)
    ]
    _add_numbered_lists(workbook, "dispatch", _with_details(rows, timetable.problem), _TO_REPORT)


def _add_changes(workbook: Workbook, changes: Changes, problem: Problem) -> None:
    resequenced, calendar = set(changes.resequenced), problem.calendar
    moved = sorted(changes.moved, key=lambda pair: pair[1] not in resequenced)
    rows = [
        *(
            _change_row("resequenced" if new in resequenced else "shifted", old, new, calendar)
            for old, new in moved
        ),
        *(_change_row("added", None, new, calendar) for new in changes.added),
        *(_change_row("removed", old, None, calendar) for old in changes.removed),
    ]
    _add_list(
        workbook, "changes", _filled(rows) if rows else ["change"], rows, ["ruled"] * len(rows)
    )


def _change_row(
    change: str,
    old: ScheduledOperation | None,
    new: ScheduledOperation | None,
    calendar: Calendar | None,
) -> _Entries:
    either = new or old
    assert either
    names = {"job": name_cell(either.job), "operation": name_cell(either.operation)}
    cells: dict[str, object] = {"change": change, **names}
    for side, row in (("old", old), ("new", new)):
        cells[f"{side} machine"] = row and name_cell(row.machine)
        cells[f"{side} start"] = row and _when(calendar, row.start)
        cells[f"{side} staff"] = name_cell(", ".join(row.staff)) if row and row.staff else None
    return cells


def _add_people(
    workbook: Workbook, people: Mapping[str, Sequence[Duty]], timetable: Timetable
) -> None:
    loads = load_numbers(timetable)
    rows = [
        _duty_row(number, duty, loads.get(duty.key))
        for own in people.values()
        for number, duty in enumerate(own, 1)
    ]
    if rows:
        _add_numbered_lists(workbook, "people", _with_details(rows, timetable.problem), ["done"])


def _with_details(rows: Sequence[_Entries], problem: Problem) -> Sequence[_Entries]:
    details = DetailColumns(problem, [*rows[0], *PROGRESS.columns, "done"])
    if not details.headings:
        return rows
    keys = (
        (read_name(str(row[key])) for key in ("job", "operation") if key in row) for row in rows
    )
    return [{**row, **details.cells(*key)} for row, key in zip(rows, keys, strict=True)]


def _add_numbered_lists(
    workbook: Workbook, title: str, rows: Sequence[_Entries], to_fill: Sequence[str]
) -> None:
    styles = ["leading" if row["no."] == 1 else "ruled" for row in rows]
    _add_list(
        workbook, title, [*(c for c in _filled(rows) if c not in to_fill), *to_fill], rows, styles
    )


def _duty_row(number: int, duty: Duty, load: int | None) -> _Entries:
    step, calendar = duty.entry, duty.entry.problem.calendar
    return {
        "name": name_cell(duty.resource.id),
        "no.": number,
        "machine": name_cell(step.machine.id),
        "load": load,
        "job": name_cell(step.job.id),
        "operation": name_cell(step.operation.id),
        "quantity": step.job.quantity,
        "task": name_cell(duty.task),
        **_times(duty, calendar, with_work=True),
    }


def _times(work: Entry | Duty, calendar: Calendar | None, with_work: bool) -> _Entries:
    paused = work.end - work.start - work.worked
    return {
        "start": _when(calendar, work.start),
        "end": _when(calendar, work.end, ending=work.end > work.start),
        f"work{_unit(calendar)}": to_json(work.worked) if with_work else None,
        f"paused{_unit(calendar)}": to_json(paused) or None,
    }


def _dispatch_row(
    number: int,
    step: Entry,
    load: int | None,
    from_family: str | None,
    with_people: bool,
    with_work: bool,
) -> _Entries:
    family, calendar = step.operation.family, step.problem.calendar
    staff, setters = (staff_text(step), setters_text(step)) if with_people else ("", "")
    return {
        "machine": name_cell(step.machine.id),
        "no.": number,
        "load": load,
        "job": name_cell(step.job.id),
        "operation": name_cell(step.operation.id),
        "quantity": step.job.quantity,
        "family": family and name_cell(family),
        "changeover from": from_family and name_cell(from_family),
        "changeover at": _when(calendar, step.begin) if step.changeover else None,
        **_times(step, calendar, with_work),
        "blocked until": _when(calendar, step.leaves) if blocks(step) else None,
        f"setup{_unit(calendar)}": to_json(step.mode.setup) or None,
        "staff": name_cell(staff) if staff else None,
        "setter": name_cell(setters) if setters else None,
        "job due": _when(calendar, step.job.due, ending=True),
        "actual start": _reported(step, step.start) if step.reported else None,
        "actual end": _reported(step, step.end) if step.reported == FINISHED else None,
    }


def _reported(step: Entry, time: Number) -> date | float:
    """Not rounded, so that it reads back as it is."""
    calendar, role = step.problem.calendar, LATEST if time > step.start else DOWN_FROM
    return (calendar and date_of_time(calendar, time, role, whole_days=False)) or to_json(time)


def _add_list(
    workbook: Workbook,
    title: str,
    columns: Sequence[str],
    rows: Sequence[_Entries],
    styles: Sequence[str] = (),
) -> None:
    """A row in the style "leading" starts a new page."""
    headings = []
    for name in columns:
        values = [row[name] for row in rows if row.get(name) is not None]
        align = "right" if values and isinstance(values[0], int | float) else "left"
        least = _DATE_WIDTH if name in _TO_REPORT[:2] else 10
        headings.append(Heading(name, fitting_width(name, values[:_ROWS_MEASURED], least), align))
    sheet = SheetWriter(workbook, title, headings)
    sheet.add_header()
    for row, style in zip(rows, styles or [""] * len(rows), strict=True):
        if style == "leading" and sheet.rows > 1:
            sheet.break_page()
        sheet.add([row.get(name) for name in columns], style)
    sheet.add_filter()


def _filled(rows: Sequence[_Entries]) -> list[str]:
    return [name for name in rows[0] if any(row[name] is not None for row in rows)]


def _unit(calendar: Calendar | None) -> str:
    return f" ({calendar.unit}s)" if calendar else ""


def _when(
    calendar: Calendar | None, time: Number | None, *, ending: bool = False
) -> datetime | float | None:
    if time is None:
        return None
    if calendar:
        with suppress(InputError, OverflowError):
            step = timedelta(seconds=1 if calendar.unit == "second" else 60)
            return rounded(calendar.moment_at(time, ending=ending), step)
    return to_json(time)
