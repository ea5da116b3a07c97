"""A calendar from its sheets: its own settings, the shifts, the holidays and the overtime."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from ..calendar import UNITS, Calendar
from ..errors import InputError, shown, unknown
from ..working_week import WEEKDAYS, WorkingWeek
from .cells import read_name, read_names
from .columns import CALENDAR_SETTINGS, plain_header
from .context import Context
from .dating import dated_columns, settle_dates, shown_orders
from .moments import require_date
from .periods import OUTSIDE_HOURS, Records, add_periods
from .quantities import clock_length
from .settings import setting_rows
from .sheets import Cell
from .table import Row, Table

_Days = dict[str, list[tuple[Row, str]]]  # the rows and columns that have each day's hours

_MOST_SPANS = 1_440


def settle_time(tables: Mapping[str, Table], context: Context) -> None:
    """Give the context its unit and its calendar."""
    columns = {table: dated_columns(table) for table in tables.values()}
    orders = shown_orders(c for t, names in columns.items() for n in names for c in t.cells_of(n))
    settle_dates(tables["calendar"], columns.pop(tables["calendar"]), orders)
    rows = dict(setting_rows(tables["calendar"], CALENDAR_SETTINGS))
    given = {name: row for name, row in rows.items() if "value" in row.cells}
    start = given["start"].need("value", require_date) if "start" in given else None
    if "unit" in given:
        context.unit = given["unit"].need("value", _unit)
    elif start is None:
        context.unit = _unit_of_headings(tables.values())
    settle_dates(tables["holidays"], columns.pop(tables["holidays"]), orders, start)
    dates = [day for t, names in columns.items() for day in settle_dates(t, names, orders, start)]
    if start is None and not dates:
        _refuse_undated(tables, given)
    elif start := start or context.plans_start(context.unit):
        _read_calendar(tables, rows, start, context)
    else:
        # Due dates tell best, since material may have come long ago.
        dues = [when for t in tables.values() for when in t.translations.get("due", {}).values()]
        first = min(day.toordinal() for day in [d for d in dues if isinstance(d, date)] or dates)
        start = date.fromordinal(first - date.fromordinal(first).weekday())
        has_hours = _read_calendar(tables, rows, start, context).shifts or given.keys() & WEEKDAYS
        context.notes.add(
            f"no start is given, so the plan begins on {start}, the Monday of the first date's "
            f"week{'' if has_hours else ', and runs day and night'}; "
            "add --setting start=DATE, or a sheet 'calendar'"
        )


def _unit_of_headings(tables: Iterable[Table]) -> str:
    """Theirs if they agree, so that the result counts as the file does."""
    names = {match.unit.name for table in tables for match in table.matches.values()}
    named = names.intersection(UNITS)
    return named.pop() if len(named) == 1 else "minute"


def _refuse_undated(tables: Mapping[str, Table], given: Mapping[str, Row]) -> None:
    if given.keys() - {"unit"}:
        raise InputError("the setting 'start' is missing", tables["calendar"].sheet.place())
    _refuse_rows(tables["holidays"], "a holiday", "date")
    _refuse_rows(tables["shifts"], "a shift", "shift")
    _refuse_rows(tables["overtime"], "overtime", "shift")


def _read_calendar(
    tables: Mapping[str, Table], rows: Mapping[str, Row], start: date, context: Context
) -> Calendar:
    shift_days = _shift_days(tables["shifts"])
    fields: dict[str, Any] = {"unit": context.unit}
    days = {name: [(row, "value")] for name, row in rows.items() if name in WEEKDAYS}
    if days and (not shift_days or any("value" in rows[name].cells for name in days)):
        fields["hours"] = _hours(days)
    plant = WorkingWeek(fields["hours"]) if "hours" in fields else None
    shifts: Records = {n: {"hours": _shift_hours(n, each, plant)} for n, each in shift_days.items()}
    for row in tables["holidays"]:
        owner = shifts[row.known("shift", "shift", shifts)] if "shift" in row.cells else fields
        owner.setdefault("holidays", []).append(row.need("date", _holiday))
    context.calendar = Calendar(start, shifts=shifts, **fields)
    add_periods(tables["overtime"], {"shift": shifts})
    context.calendar = replace(context.calendar, shifts=shifts)
    return context.calendar


def _refuse_rows(table: Table, what: str, column: str) -> None:
    if stray := next(iter(table), None):
        raise stray.error(
            f"{what} needs the sheet 'calendar' with a start, or --setting start=DATE", column
        )


def _shift_days(table: Table) -> dict[str, _Days]:
    """A shift has one row with a column for each day, or rows that each name their days."""
    shifts: dict[str, _Days] = {}
    for row in table:
        name = row.need("shift", read_name)
        if not row.cells.keys().isdisjoint(WEEKDAYS):
            if name in shifts:
                first = next(iter(shifts[name].values()))[0][0]
                raise row.error(f"{shown(name)} is already in row {first.number}", "shift")
            shifts[name] = {day: [(row, day)] for day in WEEKDAYS}
            continue
        if "start" in row.cells:
            row.cells["hours"] = f"{row.need('start', _clock)}-{row.need('end', _clock)}"
        if "hours" not in row.cells:
            cause = (
                "the shift has no hours; give them, as 06:00-14:00, in the columns 'mon' to 'sun'"
            )
            raise row.error(cause, "shift")
        if "days" not in row.cells:
            row.note("no days are named, so the shift works Monday to Friday", "shift", "no days")
        for day in row.get("days", _weekdays) or WEEKDAYS[:5]:
            shifts.setdefault(name, {}).setdefault(day, []).append((row, "hours"))
    return shifts


def _clock(cell: Cell) -> str:
    if (length := clock_length(cell)) is None:
        raise InputError(f"expected a time of day such as 06:00, found {shown(cell)}")
    return "{:02}:{:02}".format(*divmod(length // UNITS["minute"], 60))


def _weekdays(cell: Cell) -> list[str]:
    """Such as 'Mon-Fri', or 'Monday, Wednesday'."""
    text = str(cell).casefold()
    days: list[str] = []
    for part in re.split("[,;]", "mon-sun" if text in ("daily", "all", "every day") else text):
        ends = [word.strip(" .")[:3] for word in re.split(r"[-\u2013\u2014]| to ", part)]
        places = [n for end in ends for n, day in enumerate(WEEKDAYS) if end in (day, day[:2])]
        if (
            len(places) != len(ends)
            or len(ends) > 2
            or re.search(r"\w \w", part.replace(" to ", "-"))
        ):
            raise InputError(f"expected days such as Mon-Fri, found {shown(cell)}")
        days += (WEEKDAYS * 2)[places[0] : places[-1] + 1 + 7 * (places[-1] < places[0])]
    return list(dict.fromkeys(days))


def _shift_hours(name: str, days: _Days, plant: WorkingWeek | None) -> dict[str, list[str]]:
    hours = _hours(days)
    if plant and (outside := plant.lacks(WorkingWeek(hours))):
        row, column = days.get(outside.split()[0], next(iter(days.values())))[0]
        raise row.error(f"{outside} of the shift {shown(name)} {OUTSIDE_HOURS}", column)
    return hours


def _unit(cell: Cell) -> str:
    if (name := plain_header(cell).removesuffix("s")) not in UNITS:
        raise unknown("unit", cell, UNITS)
    return name


def _holiday(cell: Cell) -> date:
    day = require_date(cell)
    if not isinstance(day, datetime):
        return day
    if day.time() != datetime.min.time():
        raise InputError(f"a holiday is a whole day, found {day}")
    return day.date()


def _spans(cell: Cell) -> list[str]:
    spans = [re.sub("[\u2013\u2014]", "-", "".join(name.split())) for name in read_names(str(cell))]
    if len(spans) > _MOST_SPANS:
        raise InputError("there are more shifts than minutes in a day")
    return spans


def _hours(days: _Days) -> dict[str, list[str]]:
    hours: dict[str, list[str]] = {}
    for day, cells in days.items():
        hours[day] = [span for row, column in cells for span in row.get(column, _spans) or []]
        row, column = cells[-1]
        # Checked day by day, so that a fault is told with the cell that brings it.
        if hours[day] or len(hours) == len(days):
            try:
                WorkingWeek(hours)
            except InputError as error:
                raise row.error(error.cause, column) from None
    return hours
