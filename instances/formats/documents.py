"""Problems and schedules as the documents that their JSON files hold."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, TypeVar

from .. import limits
from ..calendar import Calendar
from ..dates import iso_text
from ..errors import InputError, located, shown, unknown
from ..memory import collector_paused, reading_in_bulk
from ..numbers import to_json
from ..problem import Fixed, Job, Machine, Mode, Operation, Problem, Resource
from ..schedule import Schedule, ScheduledOperation
from .dated import state_dates, with_times
from .dated_rows import add_dates, reconciled
from .json_text import require_format

PROBLEM_FORMAT = "shopwright-problem/1"
SCHEDULE_FORMAT = "shopwright-schedule/1"

Record = TypeVar("Record")

# For each field that lists records: their class, and what a message calls one.
_LISTS: dict[tuple[type, str], tuple[type, str]] = {
    (Problem, "machines"): (Machine, "machine"),
    (Problem, "resources"): (Resource, "resource"),
    (Problem, "jobs"): (Job, "job"),
    (Job, "operations"): (Operation, "operation"),
    (Operation, "modes"): (Mode, "mode"),
    (Schedule, "operations"): (ScheduledOperation, "row"),
}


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
        calendar = entries["calendar"] = _part(Calendar, entries["calendar"], None, "calendar")
    return _record(Problem, entries, calendar)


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
        document = document | {"operations": list(_reconciled(calendar, rows, follow_dates))}
    return _record(Schedule, document, None)


def _require_few_parts(document: dict[str, Any]) -> None:
    """A problem counts its parts too, but only once they have all been built."""
    limits.MACHINES.require(len(_listed([document], "machines")), "machines")
    limits.RESOURCES.require(len(_listed([document], "resources")), "resources")
    operations = _listed(_listed([document], "jobs"), "operations")
    limits.OPERATIONS.require(len(operations), "jobs")
    limits.MODES.require(len(_listed(operations, "modes")), "jobs")


def _listed(records: list[object], key: str) -> list[object]:
    """What the records list under `key`. A malformed one is reported later, with its place."""
    lists = (record.get(key) for record in records if isinstance(record, dict))
    return [entry for entries in lists if isinstance(entries, list) for entry in entries]


def _reconciled(calendar: Calendar, rows: list[object], follow_dates: bool) -> Iterator[object]:
    for number, row in enumerate(rows, 1):
        with located(f"row {number}"):
            yield reconciled(calendar, row, follow_dates) if isinstance(row, dict) else row


@collector_paused()
def problem_to_document(problem: Problem) -> dict[str, Any]:
    entries = to_plain(problem)
    if problem.calendar:
        state_dates(problem.calendar, entries)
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
            for name, default in _fields_of(kind).defaults.items()
            if (entry := getattr(value, name)) is not default and entry != default
        }
    if isinstance(value, Mapping):
        return {key: to_plain(entry) for key, entry in value.items()}
    if isinstance(value, Fraction):
        return to_json(value)
    return iso_text(value) if isinstance(value, date) else value


class _Fields(NamedTuple):
    defaults: dict[str, object]
    required: tuple[str, ...]
    plain: bool  # no field holds a record or a date


@cache
def _fields_of(kind: type) -> _Fields:
    defaults: dict[str, object] = {field.name: field.default for field in fields(kind)}
    required = tuple(name for name, default in defaults.items() if default is MISSING)
    return _Fields(defaults, required, plain=kind in (Mode, ScheduledOperation))


def _record(kind: type[Record], entries: object, calendar: Calendar | None) -> Record:
    if not isinstance(entries, dict):
        raise InputError(f"expected an object, in braces, found {shown(entries)}")
    known, required, plain = _fields_of(kind)  # type: ignore[arg-type]
    arguments = {}
    for key, value in entries.items():
        if key in known:
            if value is not None:
                arguments[key] = value if plain else _field(kind, key, value, calendar)
        elif kind not in (Schedule, ScheduledOperation):
            raise unknown("field", key, known)
    for key in required:
        if key not in arguments:
            raise InputError(f"the field {key!r} is missing")
    return kind(**arguments)


def _field(kind: type, key: str, value: object, calendar: Calendar | None) -> object:
    if isinstance(value, list) and (kind, key) in _LISTS:
        member, word = _LISTS[kind, key]
        return [_part(member, entry, calendar, word, n) for n, entry in enumerate(value, 1)]
    if key == "fixed":
        return _part(Fixed, value, calendar, key)
    may_hold_dates = kind in (Machine, Job, Fixed) and type(value) is not int
    return with_times(calendar, key, value) if may_hold_dates else value


def _part(
    kind: type[Record],
    entries: object,
    calendar: Calendar | None,
    word: str,
    number: int | None = None,
) -> Record:
    try:
        return _record(kind, entries, calendar)
    except InputError as error:
        name = entries.get("id") if isinstance(entries, dict) else None
        label = shown(name) if isinstance(name, str) and name else number
        raise error.within(word if label is None else f"{word} {label}") from None
