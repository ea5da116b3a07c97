"""A problem as the rows of its tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest

from ..calendar import Calendar, date_or_moment
from ..dates import iso_text
from ..field_table import PERIOD, noun
from ..numbers import to_json
from ..problem import Job, Machine, Operation, Problem, Resource, TimeTable
from ..working_week import WEEKDAYS
from .cells import name_cell, names_cells
from .columns import CALENDAR_SETTINGS, PERIODS, PROBLEM_SETTINGS, Column
from .records import Entries, cell_of, cells_of


def problem_rows(problem: Problem) -> dict[str, list[Entries]]:
    """By sheet."""
    calendar = problem.calendar
    return {
        "operations": [row for job in problem.jobs for row in _job_rows(job, calendar)],
        **{layout.name: list(_period_rows(problem, layout.name)) for layout in PERIODS},
        "calendar": _calendar_rows(calendar) if calendar else [],
        "holidays": [{"date": day} for day in (calendar.holidays if calendar else ())],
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
    }


def _job_rows(job: Job, calendar: Calendar | None) -> list[Entries]:
    rows = [row for step in job.operations for row in _operation_rows(step, calendar)]
    return _under(cells_of(job, calendar), rows, "after_jobs", job.after)


def _operation_rows(operation: Operation, calendar: Calendar | None) -> list[Entries]:
    pin = cells_of(operation.fixed, calendar) if operation.fixed else {}
    rows = [cells_of(mode, calendar) for mode in operation.modes]
    cells = cells_of(operation, calendar) | pin
    return _under(cells, rows, "after_operations", operation.after or ())


def _under(cells: Entries, rows: list[Entries], column: str, after: Sequence[str]) -> list[Entries]:
    """Every row repeats the `cells`, so that rows can be filtered and deleted freely.

    Only `after` stands once. If it is too long for one cell, it goes on in further rows.
    """
    lists = [{column: cell} for cell in names_cells(after)] if cells.pop(column, None) else []
    return [cells | (row or {}) | (listed or {}) for row, listed in zip_longest(rows, lists)]


def _period_rows(problem: Problem, field: str) -> Iterator[Entries]:
    owners: list[Machine | Resource] = [*problem.machines, *problem.resources]
    for owner in owners:
        for period in getattr(owner, field, ()):
            ends: Entries = {
                k: cell_of(k, t, problem.calendar) for k, t in zip(PERIOD, period, strict=True)
            }
            yield {noun(type(owner)): name_cell(owner.id), **ends}


def _pairs(times: TimeTable) -> Iterator[Entries]:
    for origin, entries in times.items():
        if not entries:
            yield {"from": name_cell(origin)}
        for target, time in entries.items():
            yield {"from": name_cell(origin), "to": name_cell(target), "time": to_json(time)}


def _settings(problem: Problem) -> Iterator[tuple[str, object]]:
    for name, column in PROBLEM_SETTINGS.items():
        if column.kind == "objectives":
            yield from ((name, objective) for objective in problem.objective)
        else:
            value = getattr(problem, column.field)
            yield name, None if value is None else cell_of(column.kind, value, problem.calendar)


def _calendar_rows(calendar: Calendar) -> list[Entries]:
    shifts = [(day, ", ".join(calendar.hours.get(day, ())) or None) for day in WEEKDAYS]
    start = date_or_moment(iso_text(date_or_moment(calendar.start)).removesuffix(" 00:00"))
    return _explained([("start", start), ("unit", calendar.unit), *shifts], CALENDAR_SETTINGS)


def _explained(values: Iterable[tuple[str, object]], known: Mapping[str, Column]) -> list[Entries]:
    unsaid = {name: column.help for name, column in known.items()}
    return [
        {"setting": name, "value": value, "meaning": unsaid.pop(name, None) or None}
        for name, value in values
    ]
