"""Problems and schedules as the documents that their JSON files hold."""

import marshal
from collections.abc import Mapping
from dataclasses import is_dataclass
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any

from .. import limits
from ..calendar import Calendar, date_or_moment, outside_hours
from ..dated_periods import dated_period, loses_time
from ..dated_rows import add_dates, reconciled
from ..dates import date_of_time, iso_text, time_of_date
from ..errors import InputError, located, shown, unknown
from ..field_table import FIELDS, PERIOD_PARTS, ROLES, Field, Kind, defaults, noun, required
from ..memory import collector_paused, reading_in_bulk
from ..numbers import amount, exact, to_json
from ..problem import Mode, Problem
from ..schedule import Schedule, ScheduledOperation
from .json_text import require_format

PROBLEM_FORMAT = "shopwright-problem/1"
SCHEDULE_FORMAT = "shopwright-schedule/1"

_MOST_SHARED_MODES = 100_000


@reading_in_bulk()
def problem_from_document(document: dict[str, Any], default_name: str = "problem") -> Problem:
    require_format(document, PROBLEM_FORMAT)
    _require_few_parts(document)
    # Editors find a file's schema by its "$schema".
    entries = {key: value for key, value in document.items() if key not in ("format", "$schema")}
    if entries.get("name") is None:
        entries["name"] = default_name
    calendar = None
    if entries.get("calendar") is not None:
        calendar = _Reader().part(Calendar, _without_overtime(entries["calendar"]))
    problem: Problem = _Reader(calendar).record(Problem, entries)
    return problem


@reading_in_bulk()
def schedule_from_document(
    document: dict[str, Any], calendar: Calendar | None = None, follow_dates: bool = False
) -> Schedule:
    """Other programs write schedules too, so fields that we do not need are passed over."""
    require_format(document, SCHEDULE_FORMAT)
    if document.get("status") in ("infeasible", "unknown") and not document.get("operations"):
        raise InputError(f"it is {document['status']!r}, so the file holds no schedule", "status")
    rows = _listed([document], "operations")
    limits.OPERATIONS.require(len(rows), "operations")
    if calendar and rows:
        for number, row in enumerate(rows):
            if isinstance(row, dict):
                with located(f"row {number + 1}"):
                    rows[number] = reconciled(calendar, row, follow_dates)
        document = document | {"operations": rows}
    schedule: Schedule = _Reader().record(Schedule, document)
    return schedule


def _without_overtime(calendar: object) -> object:
    """Overtime has dates, which only the rest of its calendar can turn into times."""
    if not isinstance(calendar, dict) or not isinstance(shifts := calendar.get("shifts"), dict):
        return calendar
    return calendar | {
        "shifts": {
            name: shift | {"overtime": None} if isinstance(shift, dict) else shift
            for name, shift in shifts.items()
        }
    }


def _require_few_parts(document: dict[str, Any]) -> None:
    """A problem counts its parts too, but only once they have all been built."""
    limits.MACHINES.require(len(_listed([document], "machines")), "machines")
    limits.RESOURCES.require(len(_listed([document], "resources")), "resources")
    limits.MATERIALS.require(len(_listed([document], "materials")), "materials")
    operations = _listed(_listed([document], "jobs"), "operations")
    limits.OPERATIONS.require(len(operations), "jobs")
    limits.MODES.require(len(_listed(operations, "modes")), "jobs")


def _listed(records: list[object], key: str) -> list[object]:
    """What the records list under `key`. A malformed one is reported later, with its place."""
    lists = (record.get(key) for record in records if isinstance(record, dict))
    return [entry for entries in lists if isinstance(entries, list) for entry in entries]


@collector_paused()
def problem_to_document(problem: Problem) -> dict[str, Any]:
    entries = to_plain(problem)
    if problem.calendar:
        _state_dates(Problem, entries, problem.calendar)
    work = {key: entries.pop(key) for key in ("machines", "jobs")}
    return {"format": PROBLEM_FORMAT, "name": problem.name, **entries, **work}


def schedule_to_document(schedule: Schedule, calendar: Calendar | None = None) -> dict[str, Any]:
    document = {"format": SCHEDULE_FORMAT, **to_plain(schedule)}
    add_dates(calendar, schedule.operations, document["operations"])
    return document


def to_plain(value: object) -> Any:
    """Records, tables and exact numbers as what `json` can write. Defaults are left out."""
    kind: type = type(value)
    if kind is int or kind is str:
        return value
    if isinstance(value, (tuple, list)):
        return [to_plain(entry) for entry in value]
    if is_dataclass(kind):
        return {
            name: to_plain(entry)
            for name, default in defaults(kind).items()
            if (entry := getattr(value, name)) is not default and entry != default
        }
    if isinstance(value, Mapping):
        return {key: to_plain(entry) for key, entry in value.items()}
    if isinstance(value, Fraction):
        return to_json(value)
    return iso_text(value) if isinstance(value, date) else value


class _Reader:
    def __init__(self, calendar: Calendar | None = None) -> None:
        self._calendar = calendar
        self._modes: dict[bytes | str, Mode] = {}

    def record(self, kind: type, entries: object) -> Any:
        if not isinstance(entries, dict):
            raise InputError(f"expected an object, in braces, found {shown(entries)}")
        plain, arguments = _plain_fields(kind), {}
        for key, value in entries.items():
            if key in plain:
                if value is not None:
                    arguments[plain[key]] = value
            elif field := FIELDS[kind].get(key):
                if value is not None:
                    arguments[key] = self._field(key, field, value)
            elif kind not in (Schedule, ScheduledOperation):
                raise unknown("field", key, defaults(kind))
        try:
            return kind(**arguments)
        except TypeError:
            for key in required(kind):
                if key not in arguments:
                    raise InputError(f"the field {key!r} is missing") from None
            raise

    def part(self, kind: type, entries: object, label: object = None) -> Any:
        try:
            return self.record(kind, entries)
        except InputError as error:
            name = entries.get("id") if isinstance(entries, dict) else None
            label = shown(name) if isinstance(name, str) and name else label
            raise error.within(noun(kind) if label is None else f"{noun(kind)} {label}") from None

    def _field(self, key: str, field: Field, value: object) -> object:
        if field.of is Mode and isinstance(value, list):
            return [self._mode(entry, n) for n, entry in enumerate(value, 1)]
        if field.of and field.kind == "parts" and isinstance(value, list):
            return [self.part(field.of, entry, n) for n, entry in enumerate(value, 1)]
        if field.of and field.kind == "part":
            return self.part(field.of, value)
        if field.of and field.kind == "named_parts" and isinstance(value, dict):
            return {name: self.part(field.of, part, shown(name)) for name, part in value.items()}
        if field.kind in ROLES:
            with located(key):
                return _time(self._calendar, value, field.kind)
        if field.kind in PERIOD_PARTS and isinstance(value, list):
            with located(key):
                return [_period(self._calendar, period, field.kind) for period in value]
        return value

    def _mode(self, entries: object, place: int) -> Mode:
        """Orders for one product repeat its modes. Unlike `==`, the keys tell true from 1."""
        key: bytes | str
        try:
            key = marshal.dumps(entries, 2)  # type: ignore[arg-type]
        except ValueError:  # it holds a decimal
            key = repr(entries)
        if (mode := self._modes.get(key)) is None:
            mode = self.part(Mode, entries, place)
            if len(self._modes) < _MOST_SHARED_MODES:
                self._modes[key] = mode
        return mode


@cache
def _plain_fields(kind: type) -> Mapping[str, str]:
    """Those that hold no part and no date. Python finds an argument sooner by its own string."""
    nested = (*ROLES, *PERIOD_PARTS, "part", "parts", "named_parts")
    return {key: key for key, field in FIELDS[kind].items() if field.kind not in nested}


def _state_dates(kind: type, entries: dict[str, Any], calendar: Calendar) -> None:
    """Replace the points in time of a record, and of its parts, with their dates."""
    for key, value in entries.items():
        field = FIELDS[kind][key]
        if field.of and field.kind == "part":
            _state_dates(field.of, value, calendar)
        elif field.of and field.kind in ("parts", "named_parts"):
            for part in value if field.kind == "parts" else value.values():
                _state_dates(field.of, part, calendar)
        elif field.kind in ROLES:
            entries[key] = to_plain(
                date_of_time(calendar, exact(value), ROLES[field.kind]) or value
            )
        elif field.kind in PERIOD_PARTS:
            periods = (list(map(exact, period)) for period in value)
            entries[key] = to_plain([dated_period(calendar, field.kind, each) for each in periods])


def _period(calendar: Calendar | None, period: object, kind: Kind) -> object:
    """Its record reports a malformed one."""
    parts = PERIOD_PARTS[kind].values()
    if not isinstance(period, list) or len(period) != len(parts):
        return period
    times = [_time(calendar, entry, part) for entry, part in zip(period, parts, strict=True)]
    if calendar and kind == "overtime":
        start, end = (date_or_moment(end) if _is_date(end) else amount(end) for end in period)
        if loses_time(calendar, start, end):
            raise outside_hours(f"the time from {shown(period[0])} to {shown(period[1])}")
    return times


def _time(calendar: Calendar | None, entry: object, kind: Kind) -> object:
    return (
        time_of_date(calendar, entry, ROLES[kind]) if kind in ROLES and _is_date(entry) else entry
    )


def _is_date(entry: object) -> bool:
    return isinstance(entry, date) or (isinstance(entry, str) and "-" in entry[1:])
