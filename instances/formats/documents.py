"""Problems and schedules as the documents that their JSON files hold."""

from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

from ..calendar import Calendar
from ..dates import iso_text
from ..errors import InputError, located, shown, unknown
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


def problem_from_document(document: dict[str, Any], default_name: str = "problem") -> Problem:
    require_format(document, PROBLEM_FORMAT)
    entries = {key: value for key, value in document.items() if key != "format"}
    calendar = None
    if entries.get("calendar") is not None:
        calendar = entries["calendar"] = _part(Calendar, entries["calendar"], None, "calendar")
    return _record(Problem, {"name": default_name, **entries}, calendar)


def schedule_from_document(
    document: dict[str, Any], calendar: Calendar | None = None, follow_dates: bool = False
) -> Schedule:
    """Other programs write schedules too, so fields that we do not need are passed over."""
    require_format(document, SCHEDULE_FORMAT)
    if document.get("status") in ("infeasible", "unknown") and not document.get("operations"):
        raise InputError(f"it is {document['status']!r}, so the file holds no schedule", "status")
    if calendar and isinstance(rows := document.get("operations"), list):
        document = document | {"operations": list(_reconciled(calendar, rows, follow_dates))}
    return _record(Schedule, document, None)


def _reconciled(calendar: Calendar, rows: list[object], follow_dates: bool) -> Iterator[object]:
    for number, row in enumerate(rows, 1):
        with located(f"row {number}"):
            yield reconciled(calendar, row, follow_dates) if isinstance(row, dict) else row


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
    if isinstance(value, Fraction):
        return to_json(value)
    if isinstance(value, date):
        return iso_text(value)
    if isinstance(value, tuple | list):
        return [to_plain(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: to_plain(entry) for key, entry in value.items()}
    if is_dataclass(value):
        return {
            field.name: to_plain(getattr(value, field.name))
            for field in fields(value)
            if getattr(value, field.name) != field.default
        }
    return value


@cache
def _required_by_field(kind: type) -> dict[str, bool]:
    return {field.name: field.default is MISSING for field in fields(kind)}


def _record(kind: type[Record], entries: object, calendar: Calendar | None) -> Record:
    if not isinstance(entries, dict):
        raise InputError(f"expected an object, in braces, found {shown(entries)}")
    required = _required_by_field(kind)  # type: ignore[arg-type]
    arguments = {}
    for key, value in entries.items():
        if key in required:
            if value is not None:
                arguments[key] = _field(kind, key, value, calendar)
        elif kind not in (Schedule, ScheduledOperation):
            raise unknown("field", key, required)
    for key, needed in required.items():
        if needed and key not in arguments:
            raise InputError(f"the field {key!r} is missing")
    return kind(**arguments)


def _field(kind: type, key: str, value: object, calendar: Calendar | None) -> object:
    if (kind, key) == (Operation, "fixed"):
        return _part(Fixed, value, calendar, key)
    if (kind, key) not in _LISTS or not isinstance(value, list):
        return with_times(calendar, key, value) if kind in (Machine, Job, Fixed) else value
    member, word = _LISTS[kind, key]
    return [_part(member, entry, calendar, word, number) for number, entry in enumerate(value, 1)]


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
