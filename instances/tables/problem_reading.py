"""A problem from its tables.

References are checked here, before the problem checks them again, so that a fault names its cell.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ..errors import InputError, shown, unknown
from ..field_table import noun
from ..limits import MACHINES, RESOURCES, Limit
from ..numbers import Number
from ..problem import Job, Machine, Problem, Resource
from .books import problem_tables
from .cells import read_name
from .columns import PERIODS
from .jobs import JobReader, note_twins
from .notes import Notes
from .records import RecordReader
from .settings import read_calendar, read_settings
from .sheets import Book
from .table import Row, Table

_Times = dict[str, dict[str, Number]]
_Records = dict[str, dict[str, Any]]  # each one's fields, by its id


def problem_from_book(book: Book, default_name: str, notes: Notes) -> Problem:
    tables = problem_tables(book, notes)
    calendar = read_calendar(tables["calendar"], tables["holidays"])
    for table in tables.values():
        table.calendar = calendar
    fields = {"name": default_name, "calendar": calendar, **read_settings(tables["settings"])}
    machines = _listed(tables["machines"], Machine, MACHINES)
    resources = _listed(tables["resources"], Resource, RESOURCES)
    reader = JobReader(tables["operations"], machines or None, resources)
    jobs = reader.read()
    if not machines:
        MACHINES.require(len(reader.machine_rows))
        note_twins(reader.machine_rows, "machine")
        machines = {name: {"id": name} for name in reader.machine_rows}
    for layout in PERIODS:
        _add_periods(tables[layout.name], {"machine": machines, "resource": resources})
    fields["changeovers"] = _changeovers(tables["changeovers"], machines, jobs)
    fields["transport"] = _transport(tables["transport"], machines)
    fields["resources"] = [Resource(**entries) for entries in resources.values()]
    built = [Machine(**entries) for entries in machines.values()]
    try:
        return Problem(built, jobs, **fields)
    except InputError as error:
        raise (reader.cycle_error(error.cause) if error.place == "after" else error) from None


def _listed(table: Table, record: type, limit: Limit) -> _Records:
    """The machines or the resources, each with those of its fields that its row gives."""
    reader, column = RecordReader(table, record), noun(record)
    rows: dict[str, Row] = {}
    for row in table:
        first = rows.setdefault(name := row.need(column, read_name), row)
        if first is not row:
            raise row.error(f"{shown(name)} is already in row {first.number}", column)
        limit.require(len(rows))
    listed = {}
    for name, row in rows.items():
        listed[name] = reader.read(row)
        reader.build(row, listed[name])  # a fault is told here, where its row is known
        if (plant := listed[name].get("plant")) in rows:
            raise row.error(f"a machine is called {shown(plant)} too", "plant")
    return listed


def _known(row: Row, column: str, kind: str, names: Collection[str]) -> str:
    if (name := row.need(column, read_name)) not in names:
        raise row.error(unknown(kind, name, names).cause, column)
    return name


def _add_periods(table: Table, owners: Mapping[str, _Records]) -> None:
    field, begins, ends = table.layout.name, table.reader("from"), table.reader("to")
    columns, word = [name for name in table.layout.columns if name in owners], field.rstrip("s")
    for row in table:
        for column in [name for name in columns if name in row.cells] or columns:
            owner = owners[column][_known(row, column, column, owners[column])]
            period = row.need("from", begins), row.need("to", ends)
            if period[1] < period[0]:
                raise row.error(f"the {word} ends before it starts", "to")
            if period[0] == period[1] and table.calendar:
                row.note(f"the {word} covers no working time", "to", topic=f"empty {word}")
            owner.setdefault(field, []).append(period)


def _add_entry(times: _Times, row: Row) -> None:
    entries = times.setdefault(row.need("from", read_name), {})
    if "to" in row.cells or "time" in row.cells:
        target, time = row.need("to", read_name), row.need("time", row.table.duration)
        if entries.setdefault(target, time) != time:
            raise row.error("an earlier row gives another time for this pair", "time")


def _changeovers(table: Table, machines: _Records, jobs: Sequence[Job]) -> _Times:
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
    listed: dict[str, tuple[Row, str]], machines: _Records, jobs: Sequence[Job]
) -> None:
    """A misspelt family would drop its changeovers without a word."""
    used = {operation.family for job in jobs for operation in job.operations} - {None}
    initial = {machine.get("initial_family") for machine in machines.values()}
    stray = next((name for name in listed if name not in used and name not in initial), None)
    if stray and not (used and used <= listed.keys()):
        row, column = listed[stray]
        row.note(f"no operation has the family {shown(stray)}", column, topic="stray family")


def _transport(table: Table, machines: _Records) -> _Times:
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
