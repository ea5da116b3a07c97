"""A problem as the rows of its tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import zip_longest

from ..calendar import Calendar, date_or_moment
from ..dated_periods import dated_period
from ..dates import iso_text
from ..field_table import PERIOD_PARTS, defaults
from ..numbers import to_json
from ..problem import Job, Operation, Problem, TimeTable
from ..working_week import WEEKDAYS
from .cells import name_cell, names_cells
from .columns import CALENDAR_SETTINGS, PERIOD_FIELDS, PROBLEM_SETTINGS, Column
from .records import Entries, cell_of, cells_of


def problem_rows(problem: Problem) -> dict[str, list[Entries]]:
    """By sheet."""
    calendar = problem.calendar
    shifts = calendar.shifts if calendar else {}
    return {
        "operations": operation_rows(problem.jobs, calendar),
        **{field: list(_period_rows(problem, field)) for field in PERIOD_FIELDS},
        "calendar": _calendar_rows(calendar) if calendar else [],
        "shifts": [{"shift": name_cell(name), **_days(s.hours)} for name, s in shifts.items()],
        "holidays": [
            *({"date": day} for day in (calendar.holidays if calendar else ())),
            *(
                {"date": day, "shift": name_cell(n)}
                for n, s in shifts.items()
                for day in s.holidays
            ),
        ],
        "settings": _explained(_settings(problem), PROBLEM_SETTINGS),
        "machines": [cells_of(machine, calendar) for machine in problem.machines],
        "changeovers": [
            *_pairs(problem.changeovers),
            *(
                {**row, "machine": name_cell(machine.id)}
                for machine in problem.machines
                for row in _pairs(machine.changeovers)
            ),
        ],
        "transport": list(_pairs(problem.transport)),
        "resources": [cells_of(resource, calendar) for resource in problem.resources],
        "materials": [cells_of(material, calendar) for material in problem.materials],
    }


def operation_rows(jobs: Iterable[Job], calendar: Calendar | None) -> list[Entries]:
    return [row for job in jobs for row in _job_rows(job, calendar)]


def _job_rows(job: Job, calendar: Calendar | None) -> list[Entries]:
    rows = [row for step in job.operations for row in _mode_rows(step, calendar)]
    return _under(cells_of(job, calendar), rows, "after_jobs", job.after)


def _mode_rows(operation: Operation, calendar: Calendar | None) -> list[Entries]:
    pin = cells_of(operation.fixed, calendar) if operation.fixed else {}
    rows = [cells_of(mode, calendar) for mode in operation.modes]
    if len({mode.machine for mode in operation.modes}) < len(rows):
        rows = [row | {"mode": str(place)} for place, row in enumerate(rows, 1)]
    cells = cells_of(operation, calendar) | pin
    return _under(cells, rows, "after_operations", operation.after or ())


def _under(cells: Entries, rows: list[Entries], column: str, after: Sequence[str]) -> list[Entries]:
    """Every row repeats the `cells`, so that rows can be filtered and deleted freely.

    Only `after` stands once. If it is too long for one cell, it goes on in further rows.
    """
    lists = [{column: cell} for cell in names_cells(after)] if cells.pop(column, None) else []
    return [cells | (row or {}) | (listed or {}) for row, listed in zip_longest(rows, lists)]


def _period_rows(problem: Problem, field: str) -> Iterator[Entries]:
    kind = PERIOD_FIELDS[field].kind
    owners: dict[str, Iterable[tuple[str, object]]] = {
        "machine": ((machine.id, machine) for machine in problem.machines),
        "resource": ((resource.id, resource) for resource in problem.resources),
        "material": ((material.id, material) for material in problem.materials),
        "shift": problem.calendar.shifts.items() if problem.calendar else (),
    }
    for column, named in owners.items():
        for name, owner in named:
            for period in getattr(owner, field, ()):
                dated = dated_period(problem.calendar, kind, period)
                cells = (entry if isinstance(entry, date) else to_json(entry) for entry in dated)
                yield {column: name_cell(name), **dict(zip(PERIOD_PARTS[kind], cells, strict=True))}


def _pairs(times: TimeTable) -> Iterator[Entries]:
    for origin, entries in times.items():
        if not entries:
            yield {"from": name_cell(origin)}
        for target, time in entries.items():
            yield {"from": name_cell(origin), "to": name_cell(target), "time": to_json(time)}


def _settings(problem: Problem) -> Iterator[tuple[str, object]]:
    for name, column in PROBLEM_SETTINGS.items():
        if column.kind == "objectives":
            yield from ((name, name_cell(objective)) for objective in problem.objective)
        else:
            value = getattr(problem, column.field)
            yield name, None if value is None else cell_of(column.kind, value, problem.calendar)


def _days(hours: Mapping[str, Sequence[str]]) -> Entries:
    return {day: ", ".join(hours.get(day, ())) or None for day in WEEKDAYS}


def _calendar_rows(calendar: Calendar) -> list[Entries]:
    never_stops = calendar.shifts and calendar.hours == defaults(Calendar)["hours"]
    days = _days({} if never_stops else calendar.hours).items()
    start = date_or_moment(iso_text(date_or_moment(calendar.start)).removesuffix(" 00:00"))
    return _explained([("start", start), ("unit", calendar.unit), *days], CALENDAR_SETTINGS)


def _explained(values: Iterable[tuple[str, object]], known: Mapping[str, Column]) -> list[Entries]:
    unsaid = {name: column.help for name, column in known.items()}
    return [
        {"setting": name, "value": value, "meaning": unsaid.pop(name, None) or None}
        for name, value in values
    ]
