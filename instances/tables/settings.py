"""The sheets that hold one setting on each row: the problem's own, and its calendar."""

import re
from collections.abc import Collection, Iterator
from datetime import date, datetime
from typing import Any

from ..calendar import UNITS, Calendar
from ..errors import InputError, unknown
from ..objectives import objective_names
from ..working_week import WEEKDAYS, WorkingWeek
from .cells import read_names, read_text
from .columns import CALENDAR_SETTINGS, PROBLEM_SETTINGS
from .headers import plain_header
from .moments import require_date
from .sheets import Cell
from .table import Row, Table

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SHORT_DAYS = dict(zip(_DAY_NAMES, WEEKDAYS, strict=True))
_MOST_SHIFTS = 1_440


def read_settings(table: Table) -> dict[str, Any]:
    """The problem's fields that the sheet gives."""
    fields: dict[str, Any] = {}
    for name, row in _settings(table, PROBLEM_SETTINGS, repeatable="objective"):
        if "value" not in row.cells:
            continue
        if name != "objective":
            fields[name] = row.need("value", table.reader(PROBLEM_SETTINGS[name].kind))
            continue
        names = [*fields.get(name, ()), *map(plain_header, row.need("value", read_names))]
        try:
            fields[name] = objective_names(names)
        except InputError as error:
            raise row.error(error.cause, "value") from None
    return fields


def read_calendar(table: Table, holidays: Table) -> Calendar | None:
    rows = dict(_settings(table, CALENDAR_SETTINGS))
    if not any("value" in row.cells for row in rows.values()):
        if stray := next(iter(holidays), None):
            raise stray.error("a holiday needs the sheet 'calendar', with a start", "date")
        return None
    if "start" not in rows:
        raise InputError("the setting 'start' is missing", table.sheet.place())
    fields: dict[str, Any] = {"holidays": [row.need("date", _holiday) for row in holidays]}
    if "unit" in rows and (unit := rows["unit"].get("value", _unit)):
        fields["unit"] = unit
    if days := {name: row for name, row in rows.items() if name in WEEKDAYS}:
        fields["hours"] = _hours(days)
    return Calendar(rows["start"].need("value", require_date), **fields)


def _settings(
    table: Table, known: Collection[str], repeatable: str = ""
) -> Iterator[tuple[str, Row]]:
    first: dict[str, int] = {}
    for row in table:
        if row.cells.keys() == {"meaning"}:
            continue
        name = plain_header(row.need("setting", read_text))
        name = _SHORT_DAYS.get(name, name)
        if name not in known:
            raise row.error(unknown("setting", name, known).cause, "setting")
        if first.setdefault(name, row.number) != row.number and name != repeatable:
            raise row.error(f"{name!r} is already set in row {first[name]}", "setting")
        yield name, row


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


def _shifts(cell: Cell) -> list[str]:
    shifts = [
        re.sub("[\u2013\u2014]", "-", "".join(name.split())) for name in read_names(str(cell))
    ]
    if len(shifts) > _MOST_SHIFTS:
        raise InputError("there are more shifts than minutes in a day")
    return shifts


def _hours(days: dict[str, Row]) -> dict[str, list[str]]:
    hours: dict[str, list[str]] = {}
    for day, row in days.items():
        hours[day] = row.get("value", _shifts) or []
        # Checked day by day, so that a fault is told with the row that brings it.
        if hours[day] or len(hours) == len(days):
            try:
                WorkingWeek(hours)
            except InputError as error:
                raise row.error(error.cause, "value") from None
    return hours
