"""A problem from its tables.

References are checked here, before the problem checks them again, so that a fault names its cell.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ..calendar import Shift
from ..errors import InputError, shown, unknown
from ..field_table import noun
from ..limits import MACHINES, MATERIALS, RESOURCES, Limit
from ..numbers import Number
from ..problem import Job, Machine, Material, Problem, Resource
from .account import give_account, question_columns, question_lots
from .books import problem_tables
from .calendars import settle_time
from .cells import read_name
from .columns import PERIODS
from .context import Context
from .drafts import note_twins
from .jobs import JobReader
from .machine_names import MachineNames, groups_of
from .matrices import targets
from .periods import Records, add_periods, add_receipts
from .records import RecordReader
from .settings import read_settings, settle_reading
from .sheets import Book
from .steps import StepReader
from .table import Row, Table

_Times = dict[str, dict[str, Number]]
_TOTALS = ("total", "totals", "grand total", "sum")
_NO_SHIFT = re.compile(
    r"24 ?(h|hours|[/x]7)|continuous|always|external|outside|none", re.IGNORECASE
)


def problem_from_book(book: Book, default_name: str, context: Context) -> Problem:
    tables = problem_tables(book, context)
    for table in tables.values():
        question_columns(table)
    settle_reading(tables["settings"])
    settle_time(tables, context)
    fields: dict[str, Any] = {"name": default_name, "calendar": context.calendar}
    fields |= read_settings(tables["settings"])
    shifts = context.calendar.shifts if context.calendar else {}
    machines = _listed(tables["machines"], Machine, MACHINES, shifts)
    resources = _listed(tables["resources"], Resource, RESOURCES, shifts)
    materials = _listed(tables["materials"], Material, MATERIALS, shifts)
    _note_idle_shift(tables["shifts"], machines, resources)
    steps = _step_reader(tables, machines, {Resource: resources, Material: materials})
    reader = JobReader(steps, tables["orders"], tables["bom"])
    jobs = reader.read()
    if any(job.quantity > 1 for job in jobs):
        question_lots(steps.table)
    is_an_export = context.calendar and (context.is_foreign or not tables["calendar"].header)
    if is_an_export and "objective" not in fields and any(job.due is not None for job in jobs):
        fields["objective"] = ("tardiness", "makespan")
    if not machines:
        MACHINES.require(len(steps.machine_rows))
        note_twins(steps.machine_rows, "machine")
        machines = {name: {"id": name} for name in steps.machine_rows}
    for sheet in PERIODS:
        if sheet not in ("overtime", "receipts"):  # overtime is a part of the calendar
            add_periods(tables[sheet], {"machine": machines, "resource": resources})
    add_receipts(tables["receipts"], materials)
    fields["materials"] = [Material(**entries) for entries in materials.values()]
    fields["changeovers"] = _changeovers(tables["changeovers"], machines, jobs)
    fields["transport"] = _transport(tables["transport"], machines)
    fields["resources"] = [Resource(**entries) for entries in resources.values()]
    built = [Machine(**entries) for entries in machines.values()]
    give_account(tables.values())
    try:
        return Problem(built, jobs, **fields)
    except InputError as error:
        raise (reader.cycle_error(error.cause) if error.place == "after" else error) from None


def _step_reader(
    tables: Mapping[str, Table], machines: Records, known: Mapping[type, Records]
) -> StepReader:
    table = tables["routings" if tables["routings"].header else "operations"]
    names = MachineNames(table, machines or None, groups_of(tables["machines"].rows_by("machine")))
    skills = {skill for person in known[Resource].values() for skill in person.get("skills", ())}
    is_by_machine = table.columns.get("needs", -1) == table.columns.get("machine")
    return StepReader(table, names, known, skills if is_by_machine else None)


def _listed(table: Table, record: type, limit: Limit, shifts: Collection[str]) -> Records:
    """The machines, resources or materials, each with those of its fields that its row gives."""
    reader, rows = RecordReader(table, record, {Shift: shifts}), table.rows_by(noun(record), limit)
    listed = {}
    for name, row in rows.items():
        listed[name] = reader.read(row)
        if (shift := listed[name].get("shift")) and shift not in shifts:
            if table.is_foreign and (not shifts or _NO_SHIFT.fullmatch(shift)):
                text = (
                    f"the shift {shown(shift)} has no hours, so {shown(name)} works day and night"
                )
                row.note(text, "shift", topic=f"no shift {shift if shifts else ''}")
                del listed[name]["shift"]
            else:
                reader.require_known(row, "shift", Shift, shift)
        if record is Resource and listed[name].keys().isdisjoint(("capacity", "crew")):
            cause = "the cell is empty; write 1 for a person, or fill columns such as 'crew: early'"
            if "capacity" in table.columns or not table.is_foreign:
                raise row.error(cause, "capacity")
            listed[name]["capacity"] = 1
        if record is Machine and table.is_foreign and listed[name].get("capacity", 1) > 1:
            text = f"{shown(name)} runs {listed[name]['capacity']} lots at once; if these are hours"
            row.note(f"{text}, add --column machines.capacity=", "capacity", "capacities")
        reader.build(row, listed[name])  # a fault is told here, where its row is known
        if (plant := listed[name].get("plant")) in rows:
            raise row.error(f"a machine is called {shown(plant)} too", "plant")
    for name in list(rows)[1:][-1:]:
        if name.casefold().rstrip(":") in _TOTALS:
            kind = noun(record)
            text = f"{shown(name)} is read as a {kind}; if the row is a sum, delete it"
            rows[name].note(text, kind, topic=f"total of {kind}s")
    skills = {skill: rows[name] for name in rows for skill in listed[name].get("skills", ())}
    note_twins(skills, "skill", "skills")
    return listed


def _note_idle_shift(table: Table, machines: Records, resources: Records) -> None:
    """Whoever is given no shift works day and night."""
    owners = [*machines.values(), *resources.values()]
    kept = {shift for owner in owners for shift in (owner.get("shift"), *owner.get("crew", ()))}
    for row in table:
        if (name := row.need("shift", read_name)) not in kept:
            text = f"no machine or resource has {shown(name)} in its column 'shift'"
            row.note(text, "shift", topic="idle shift")


def _add_entry(times: _Times, row: Row) -> None:
    entries = times.setdefault(row.need("from", read_name), {})
    for target, column in targets(row):
        time = row.need(column, row.table.values.duration)
        if entries.setdefault(target, time) != time:
            raise row.error("an earlier row gives another time for this pair", column)


def _changeovers(table: Table, machines: Records, jobs: Sequence[Job]) -> _Times:
    common: _Times = {}
    listed: dict[str, tuple[Row, str]] = {}
    for row in table:
        if "machine" in row.cells:
            machine = machines[row.known("machine", "machine", machines)]
            _add_entry(machine.setdefault("changeovers", {}), row)
        else:
            _add_entry(common, row)
        for column in ("from", "to"):
            if (family := row.get(column, read_name)) and family not in listed:
                listed[family] = (row, column)
    _note_stray_family(listed, machines, jobs)
    return common


def _note_stray_family(
    listed: dict[str, tuple[Row, str]], machines: Records, jobs: Sequence[Job]
) -> None:
    """A misspelt family would drop its changeovers without a word."""
    used = {operation.family for job in jobs for operation in job.operations} - {None}
    initial = {machine.get("initial_family") for machine in machines.values()}
    stray = next((name for name in listed if name not in used and name not in initial), None)
    if stray and not (used and used <= listed.keys()):
        row, column = listed[stray]
        row.note(f"no operation has the family {shown(stray)}", column, topic="stray family")


def _transport(table: Table, machines: Records) -> _Times:
    plants = dict.fromkeys(entry["plant"] for entry in machines.values() if "plant" in entry)
    places = dict.fromkeys(machines) | plants
    times: _Times = {}
    for row in table:
        origin = row.known("from", "machine or plant", places)
        for target, column in targets(row):
            column = "to" if column == "time" else column
            if target not in places:
                raise row.error(unknown("machine or plant", target, places).cause, column)
            if (origin in plants) != (target in plants):
                raise row.error("a row joins two machines or two plants, not a mix", column)
        _add_entry(times, row)
    return times
