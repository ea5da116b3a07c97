"""A problem as the rows of its tables. Defaults are left out, as in JSON."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import Any, TypeAlias

from ..calendar import Calendar, date_or_moment
from ..dates import iso_text
from ..formats.documents import problem_to_document
from ..problem import Problem
from ..working_week import WEEKDAYS
from .cells import name_cell, names_cells
from .columns import CALENDAR_NOTES, MACHINES, OPERATIONS, SETTING_NOTES, USES, Layout

Entries: TypeAlias = dict[str, Any]  # one row's cells, by column

_LONGEST_LIST = 4_000  # well within a cell's 32,767 characters, even if every one is escaped


def problem_rows(problem: Problem) -> dict[str, list[Entries]]:
    """By sheet."""
    document = problem_to_document(problem)
    machines, calendar = document["machines"], document.get("calendar")
    return {
        "operations": [row for job in document["jobs"] for row in _job_rows(job)],
        "downtime": [
            {"machine": name_cell(machine["id"]), "from": _moment(start), "to": _moment(end)}
            for machine in machines
            for start, end in machine.get("downtime", ())
        ],
        "calendar": _calendar_rows(problem.calendar) if problem.calendar else [],
        "holidays": [{"date": _moment(day)} for day in (calendar or {}).get("holidays", ())],
        "settings": _setting_rows(problem, document),
        "machines": [_cells(MACHINES, {"machine": entry["id"], **entry}) for entry in machines],
        "changeovers": [
            *_pairs(document.get("changeovers", {})),
            *(
                {**row, "machine": name_cell(machine["id"])}
                for machine in machines
                for row in _pairs(machine.get("changeovers", {}))
            ),
        ],
        "transport": list(_pairs(document.get("transport", {}))),
        "resources": [
            {"resource": name_cell(resource["id"]), "capacity": resource["capacity"]}
            for resource in document.get("resources", ())
        ],
    }


def used_columns(layout: Layout, rows: Iterable[Entries]) -> list[str]:
    used = dict.fromkeys(column for row in rows for column in row)
    known = [column for column in layout.columns if column in used or column in layout.required]
    return [*known, *(column for column in used if column not in layout.columns)]


def _moment(value: object) -> object:
    return date_or_moment(value) if isinstance(value, str) else value


def _cells(layout: Layout, fields: Mapping[str, Any]) -> Entries:
    return {
        name: name_cell(value) if layout.columns[name].kind == "name" else _moment(value)
        for name, value in fields.items()
        if name in layout.columns
    }


def _job_rows(job: Entries) -> Iterator[Entries]:
    """Every row states its job's fields, so that rows can be filtered and deleted freely."""
    job_cells = _cells(OPERATIONS, {"job": job["id"], **job})
    rows = [row for operation in job["operations"] for row in _operation_rows(operation)]
    for row in _with_list(rows, "after_jobs", job.get("after")):
        yield job_cells | row


def _operation_rows(operation: Entries) -> Iterator[Entries]:
    pin = {f"fixed_{name}": value for name, value in operation.get("fixed", {}).items()}
    operation_cells = _cells(OPERATIONS, {"operation": operation["id"], **operation, **pin})
    rows = [
        _cells(OPERATIONS, mode)
        | {f"{USES} {name_cell(name)}": used for name, used in mode.get("uses", {}).items()}
        for mode in operation["modes"]
    ]
    for row in _with_list(rows, "after_operations", operation.get("after")):
        yield operation_cells | row


def _with_list(rows: list[Entries], column: str, names: list[str] | None) -> list[Entries]:
    """A list that is too long for one cell goes on in further rows."""
    if names is None:
        return rows
    pairs = zip_longest(rows, names_cells(names, _LONGEST_LIST))
    return [(row or {}) | ({column: cell} if cell else {}) for row, cell in pairs]


def _pairs(times: Mapping[str, Mapping[str, object]]) -> Iterator[Entries]:
    for origin, entries in times.items():
        if not entries:
            yield {"from": name_cell(origin)}
        for target, time in entries.items():
            yield {"from": name_cell(origin), "to": name_cell(target), "time": time}


def _setting_rows(problem: Problem, document: Entries) -> list[Entries]:
    values = [
        ("name", name_cell(problem.name)),
        *(("objective", name) for name in problem.objective),
        ("changeovers_attached", "yes" if problem.changeovers_attached else "no"),
        ("penalty_period", document.get("penalty_period", 1)),
    ]
    return _explained(values, SETTING_NOTES)


def _calendar_rows(calendar: Calendar) -> list[Entries]:
    shifts = [(day, ", ".join(calendar.hours.get(day, ())) or None) for day in WEEKDAYS]
    start = date_or_moment(iso_text(date_or_moment(calendar.start)).removesuffix(" 00:00"))
    return _explained([("start", start), ("unit", calendar.unit), *shifts], CALENDAR_NOTES)


def _explained(values: Iterable[tuple[str, object]], notes: Mapping[str, str]) -> list[Entries]:
    unsaid = dict(notes)
    return [
        {"setting": name, "value": value, "meaning": unsaid.pop(name, None) or None}
        for name, value in values
    ]
