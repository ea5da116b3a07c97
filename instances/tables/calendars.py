"""A calendar from its sheets: its own settings, the shifts, the holidays and the overtime."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from ..calendar import UNITS, Calendar
from ..errors import InputError, shown, unknown
from ..working_week import WEEKDAYS, WorkingWeek
from .cells import read_name, read_names
from .columns import CALENDAR_SETTINGS
from .headers import plain_header
from .moments import require_date
from .periods import OUTSIDE_HOURS, Records, add_periods
from .settings import setting_rows
from .sheets import Cell
from .table import Row, Table

_MOST_SPANS = 1_440


def read_calendar(tables: Mapping[str, Table]) -> Calendar | None:
    rows = dict(setting_rows(tables["calendar"], CALENDAR_SETTINGS))
    if not any("value" in row.cells for row in rows.values()):
        _refuse_rows(tables["holidays"], "a holiday", "date")
        _refuse_rows(tables["shifts"], "a shift", "shift")
        _refuse_rows(tables["overtime"], "overtime", "shift")
        return None
    if "start" not in rows:
        raise InputError("the setting 'start' is missing", tables["calendar"].sheet.place())
    shift_rows = tables["shifts"].rows_by("shift")
    fields: dict[str, Any] = {}
    if "unit" in rows and (unit := rows["unit"].get("value", _unit)):
        fields["unit"] = unit
    days = {name: (row, "value") for name, row in rows.items() if name in WEEKDAYS}
    if days and (not shift_rows or any("value" in row.cells for row, _ in days.values())):
        fields["hours"] = _hours(days)
    plant = WorkingWeek(fields["hours"]) if "hours" in fields else None
    shifts: Records = {name: {"hours": _shift_hours(r, plant)} for name, r in shift_rows.items()}
    for row in tables["holidays"]:
        owner = shifts[row.known("shift", "shift", shifts)] if "shift" in row.cells else fields
        owner.setdefault("holidays", []).append(row.need("date", _holiday))
    calendar = Calendar(rows["start"].need("value", require_date), shifts=shifts, **fields)
    tables["overtime"].calendar = calendar
    add_periods(tables["overtime"], {"shift": shifts})
    return replace(calendar, shifts=shifts)


def _refuse_rows(table: Table, what: str, column: str) -> None:
    if stray := next(iter(table), None):
        raise stray.error(f"{what} needs the sheet 'calendar', with a start", column)


def _shift_hours(row: Row, plant: WorkingWeek | None) -> dict[str, list[str]]:
    if row.cells.keys().isdisjoint(WEEKDAYS):
        cause = "the shift has no hours; give them, as 06:00-14:00, in the columns 'mon' to 'sun'"
        raise row.error(cause, "shift")
    hours = _hours({day: (row, day) for day in WEEKDAYS})
    if plant and (outside := plant.lacks(WorkingWeek(hours))):
        name, day = shown(row.need("shift", read_name)), outside.split()[0]
        raise row.error(f"{outside} of the shift {name} {OUTSIDE_HOURS}", day)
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


def _hours(days: Mapping[str, tuple[Row, str]]) -> dict[str, list[str]]:
    """From each day's row and column."""
    hours: dict[str, list[str]] = {}
    for day, (row, column) in days.items():
        hours[day] = row.get(column, _spans) or []
        # Checked day by day, so that a fault is told with the cell that brings it.
        if hours[day] or len(hours) == len(days):
            try:
                WorkingWeek(hours)
            except InputError as error:
                raise row.error(error.cause, column) from None
    return hours
