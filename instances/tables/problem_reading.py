"""A problem from its tables.

References are checked here, before the problem checks them again, so that a fault names its cell.
"""

from collections.abc import Collection, Sequence
from typing import Any

from ..dates import DOWN_FROM, DOWN_UNTIL, EARLIEST
from ..errors import InputError, shown, unknown
from ..limits import MACHINES, RESOURCES
from ..numbers import Number
from ..problem import Job, Machine, Problem, Resource
from .books import problem_tables
from .cells import read_name
from .jobs import JobReader, note_twins
from .notes import Notes
from .settings import read_calendar, read_settings
from .sheets import Book
from .table import Row, Table

_Times = dict[str, dict[str, Number]]
_Machines = dict[str, dict[str, Any]]


def problem_from_book(book: Book, default_name: str, notes: Notes) -> Problem:
    tables = problem_tables(book, notes)
    calendar = read_calendar(tables["calendar"], tables["holidays"])
    for table in tables.values():
        table.calendar = calendar
    fields = {"name": default_name, "calendar": calendar, **read_settings(tables["settings"])}
    machines, resources = _machines(tables["machines"]), _resources(tables["resources"])
    reader = JobReader(tables["operations"], machines or None, resources)
    jobs = reader.read()
    if not machines:
        MACHINES.require(len(reader.machine_rows))
        note_twins(reader.machine_rows, "machine")
        machines = {name: {} for name in reader.machine_rows}
    _add_downtime(tables["downtime"], machines)
    fields["changeovers"] = _changeovers(tables["changeovers"], machines, jobs)
    fields["transport"] = _transport(tables["transport"], machines)
    fields["resources"] = list(resources.values())
    built = [Machine(name, **entries) for name, entries in machines.items()]
    try:
        return Problem(built, jobs, **fields)
    except InputError as error:
        raise (reader.cycle_error(error.cause) if error.place == "after" else error) from None


def _by_name(table: Table, column: str) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for row in table:
        first = rows.setdefault(name := row.need(column, read_name), row)
        if first is not row:
            raise row.error(f"{shown(name)} is already in row {first.number}", column)
        (MACHINES if column == "machine" else RESOURCES).require(len(rows))
    return rows


def _machines(table: Table) -> _Machines:
    readers = {
        **dict.fromkeys(("plant", "initial_family"), read_name),
        "ready": table.point_in_time(EARLIEST),
        "max_load": table.duration,
        "capacity": lambda cell: Machine("any", capacity=table.amount(cell)).capacity,
    }
    rows, machines = _by_name(table, "machine"), {}
    for name, row in rows.items():
        machines[name] = {key: row.need(key, readers[key]) for key in readers if key in row.cells}
        if (plant := row.get("plant", read_name)) in rows:
            raise row.error(f"a machine is called {shown(plant)} too", "plant")
    return machines


def _resources(table: Table) -> dict[str, Resource]:
    rows = _by_name(table, "resource")
    return {name: Resource(name, row.need("capacity", table.amount)) for name, row in rows.items()}


def _known(row: Row, column: str, kind: str, names: Collection[str]) -> str:
    if (name := row.need(column, read_name)) not in names:
        raise row.error(unknown(kind, name, names).cause, column)
    return name


def _add_downtime(table: Table, machines: _Machines) -> None:
    begins, ends = table.point_in_time(DOWN_FROM), table.point_in_time(DOWN_UNTIL)
    for row in table:
        machine = machines[_known(row, "machine", "machine", machines)]
        period = row.need("from", begins), row.need("to", ends)
        if period[1] < period[0]:
            raise row.error("the downtime ends before it starts", "to")
        if period[0] == period[1] and table.calendar:
            row.note("the downtime covers no working time", "to", topic="empty downtime")
        machine.setdefault("downtime", []).append(period)


def _add_entry(times: _Times, row: Row) -> None:
    entries = times.setdefault(row.need("from", read_name), {})
    if "to" in row.cells or "time" in row.cells:
        target, time = row.need("to", read_name), row.need("time", row.table.duration)
        if entries.setdefault(target, time) != time:
            raise row.error("an earlier row gives another time for this pair", "time")


def _changeovers(table: Table, machines: _Machines, jobs: Sequence[Job]) -> _Times:
    common: _Times = {}
    listed: dict[str, tuple[Row, str]] = {}
    for row in table:
        if "machine" in row.cells:
            machine = machines[_known(row, "machine", "machine", machines)]
            _add_entry(machine.setdefault("changeovers", {}), row)
        else:
            _add_entry(common, row)
        for column in ("from", "to"):
            if (family := row.get(column, read_name)) and family not in listed:
                listed[family] = (row, column)
    _note_stray_family(listed, machines, jobs)
    return common


def _note_stray_family(
    listed: dict[str, tuple[Row, str]], machines: _Machines, jobs: Sequence[Job]
) -> None:
    """A misspelt family would drop its changeovers without a word."""
    used = {operation.family for job in jobs for operation in job.operations} - {None}
    initial = {machine.get("initial_family") for machine in machines.values()}
    stray = next((name for name in listed if name not in used and name not in initial), None)
    if stray and not (used and used <= listed.keys()):
        row, column = listed[stray]
        row.note(f"no operation has the family {shown(stray)}", column, topic="stray family")


def _transport(table: Table, machines: _Machines) -> _Times:
    plants = dict.fromkeys(entry["plant"] for entry in machines.values() if "plant" in entry)
    places = dict.fromkeys(machines) | plants
    times: _Times = {}
    for row in table:
        columns = [column for column in ("from", "to") if column in row.cells]
        ends = [_known(row, column, "machine or plant", places) for column in columns]
        if len({name in plants for name in ends}) > 1:
            raise row.error("a row joins two machines or two plants, not a mix", "to")
        _add_entry(times, row)
    return times
