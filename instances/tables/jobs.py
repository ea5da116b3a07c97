"""The operations table, with a row for each mode, as jobs."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, shown, unknown
from ..limits import ARCS, MODES, OPERATIONS, ROUTES
from ..problem import Fixed, Job, Mode, Operation
from .cells import look_of, read_name, read_names
from .records import RecordReader
from .route_notes import doubtful_routes
from .sheets import Cell
from .table import Row, Table

_ON_TWO_ROUTES = "; give it a name of its own on each route, or no route if it is on all"


@dataclass(slots=True)
class _Draft:
    """A job or an operation, gathered from its rows. `parts` are its operations or modes."""

    row: Row
    parts: dict[Any, Any] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    stated_in: dict[str, Row] = field(default_factory=dict)
    after_rows: list[Row] = field(default_factory=list)
    machine_rows: dict[str, Row] = field(default_factory=dict)


class JobReader:
    """`machines` is None if no sheet lists them, so that any name is a machine.

    `known` has the names of the resources and of the materials.
    """

    def __init__(
        self, table: Table, machines: Collection[str] | None, known: Mapping[type, Collection[str]]
    ) -> None:
        self._table, self._machines = table, machines
        self.machine_rows: dict[str, Row] = {}
        self._jobs: dict[str, _Draft] = {}
        self._operations = self._modes = self._arcs = 0
        self._job_reader, self._step_reader, pin_reader, self._mode_reader = (
            RecordReader(table, record, known) for record in (Job, Operation, Fixed, Mode)
        )
        self._job_columns = self._job_reader.readers
        self._step_columns = self._step_reader.readers | pin_reader.readers

    def read(self) -> list[Job]:
        job_id = operation_id = None
        for row in self._table:
            if job_id is None or ("job" in row.cells and row.need("job", read_name) != job_id):
                job_id, operation_id = row.need("job", read_name), None
            job = self._jobs.get(job_id) or self._jobs.setdefault(job_id, _Draft(row))
            _gather(job, row, self._job_columns, "job")
            has_mode = not self._mode_reader.readers.keys().isdisjoint(row.cells)
            if has_mode or not self._step_columns.keys().isdisjoint(row.cells):
                operation_id = self._add_operation(job, row, operation_id)
                if has_mode:
                    returns = operation_id != next(reversed(job.parts))
                    self._add_mode(job.parts[operation_id], row, returns)
        if not self._jobs:
            raise InputError("the table has no operations", self._table.sheet.place())
        note_twins({name: job.row for name, job in self._jobs.items()}, "job")
        return [self._job(name, job) for name, job in self._jobs.items()]

    def cycle_error(self, cause: str) -> InputError:
        return _in_cycle(self._jobs, cause, "after_jobs")

    def _add_operation(self, job: _Draft, row: Row, above: str | None) -> str:
        if above is None or "operation" in row.cells:
            name = row.need("operation", read_name)
        else:
            name = above
            text = f"the cell is empty, so the row is another way to run {shown(name)}"
            row.note(text, "operation", topic="empty operations")
        if name not in job.parts:
            job.parts[name] = _Draft(row)
            self._operations += 1
            OPERATIONS.require(self._operations)
        elif name != next(reversed(job.parts)) and "machine" in row.cells:
            text = (
                f"{shown(name)} is read as another way to run the operation of row "
                f"{job.parts[name].row.number}; a second visit needs a name of its own"
            )
            row.note(text, "operation", topic="scattered modes")
        _gather(job.parts[name], row, self._step_columns, "operation")
        return name

    def _add_mode(self, operation: _Draft, row: Row, returns: bool) -> None:
        machine = row.need("machine", read_name)
        if self._machines is not None and machine not in self._machines:
            cause = unknown("machine", machine, self._machines).cause
            raise row.error(f"{cause} (the sheet 'machines' must list all, or none)", "machine")
        self._modes += 1
        MODES.require(self._modes)
        self.machine_rows.setdefault(machine, row)
        mode = self._mode_reader.build(row, self._mode_reader.read(row))
        # What tells two rows on one machine apart. Another time alone is more likely a slip.
        tables = (mode.uses, mode.setup_uses, mode.consumes, mode.produces)
        way = (machine, row.cells.get("mode"), mode.needs, tables, mode.cost)
        if (first := operation.machine_rows.setdefault(machine, row)) is not row:
            is_slip = way in operation.parts or (returns and "mode" not in row.cells)
            _question_repeat(row, first, len(operation.parts) + 1, is_slip)
        operation.parts[way] = mode

    def _job(self, name: str, job: _Draft) -> Job:
        if not job.parts:
            raise job.row.error(f"the job {shown(name)} has no operation", "operation")
        note_twins({name: step.row for name, step in job.parts.items()}, "operation")
        operations = list(self._job_operations(job))
        after = self._after(job, "after_jobs", self._jobs, "job") or ()
        fields = self._job_reader.fields(job.fields, job.row)
        try:
            built = Job(name, operations, after=after, **fields)
        except InputError as error:
            raise _in_cycle(job.parts, error.cause, "after_operations") from None
        if "route" in self._table.columns:
            _question_routes(built, job.parts)
        return built

    def _job_operations(self, job: _Draft) -> Iterator[Operation]:
        for name, operation in job.parts.items():
            if not operation.parts:
                raise operation.row.error("the cell is empty", "machine")
            fixed = _pin(operation)
            after = self._after(operation, "after_operations", job.parts, "operation")
            modes = list(operation.parts.values())
            fields = self._step_reader.fields(operation.fields, operation.row)
            fields |= {"id": name, "modes": modes, "after": after, "fixed": fixed}
            yield self._step_reader.build(operation.row, fields)

    def _after(
        self, draft: _Draft, column: str, known: Collection[str], kind: str
    ) -> list[str] | None:
        """The lists of all its rows add up."""
        after: list[str] = []
        seen: set[str] = set()
        for row in {row.cells[column]: row for row in draft.after_rows}.values():
            names, whole = row.need(column, read_names), str(row.cells[column])
            if whole in known and not all(name in known for name in names):
                names = (whole,)  # a known name needs no quotes around its commas
            self._arcs += len(names)
            ARCS.require(self._arcs)
            for name in names:
                if name not in known:
                    raise row.error(unknown(kind, name, known).cause, column)
            if bool(names) != bool((first := draft.after_rows[0]).need(column, read_names)):
                raise row.error(f"it disagrees with row {first.number}: one says none", column)
            after += [name for name in names if name not in seen]
            seen.update(names)
        return after if draft.after_rows else None


def _question_repeat(row: Row, first: Row, place: int, is_slip: bool) -> None:
    """A second row for one machine may be another mode, a second visit, or a row pasted twice."""
    machine = shown(row.need("machine", read_name))
    if is_slip:
        raise row.error(
            f"row {first.number} already runs this operation on {machine}; a second visit needs "
            f"an operation name of its own, and another way to run it {place} in a column 'mode'",
            "machine",
        )
    if str(row.cells.get("mode")) != str(place):
        text = (
            f"read as another way to run the operation of row {first.number} on {machine}, not as "
            f"a second visit; to say so, write {place} in a column 'mode'"
        )
        row.note(text, "machine", topic="repeated machines")


def _question_routes(job: Job, drafts: Mapping[str, _Draft]) -> None:
    routes = set()
    for operation in job.operations:
        if operation.route is not None and operation.route not in routes:
            routes.add(operation.route)
            row = drafts[operation.id].stated_in["route"]
            ROUTES.require(len(routes), row.table.place(row.number, "route"))
    for name, text, topic in doubtful_routes(job):
        drafts[name].stated_in["route"].note(text, "route", topic)


def _gather(
    draft: _Draft, row: Row, columns: Mapping[str, Callable[[Cell], object]], kind: str
) -> None:
    """A field may be on any of the rows, or on several if they agree."""
    for column, cell in row.cells.items():
        if column == f"after_{kind}s":
            draft.after_rows.append(row)
        elif column in columns and column != kind:
            value = row.need(column, columns[column])
            first = draft.stated_in.setdefault(column, row)
            if draft.fields.setdefault(column, value) != value:
                advice = _ON_TWO_ROUTES if column == "route" else ""
                raise row.error(
                    f"{shown(cell)} disagrees with {shown(first.cells[column])} in row "
                    f"{first.number}, which is the same {kind}{advice}",
                    column,
                )


def _pin(operation: _Draft) -> Fixed | None:
    machine, start = (operation.fields.pop(name, None) for name in ("fixed_machine", "fixed_start"))
    if start is None:
        if machine is not None:
            raise operation.stated_in["fixed_machine"].error("a pin needs a start", "fixed_start")
        return None
    if machine is None:
        if len(operation.machine_rows) > 1:
            cause = "several machines can run the operation, so its pin needs one of them"
            raise operation.stated_in["fixed_start"].error(cause, "fixed_machine")
        (machine,) = operation.machine_rows
    if machine not in operation.machine_rows:
        cause = f"no row runs this operation on {shown(machine)}"
        raise operation.stated_in["fixed_machine"].error(cause, "fixed_machine")
    return Fixed(machine, start)


def _in_cycle(drafts: Mapping[str, _Draft], cause: str, column: str) -> InputError:
    """The error at the first cell that the cycle runs through."""
    rows = [(name, draft.after_rows[0]) for name, draft in drafts.items() if draft.after_rows]
    for name, row in rows:
        if f" {shown(name)} ->" in cause:
            return row.error(cause, column)
    return InputError(cause, next(iter(drafts.values())).row.table.sheet.place())


def note_twins(rows: Mapping[str, Row], kind: str, column: str = "") -> None:
    """Point out names that a person would take for one: one of them is probably a slip."""
    first: dict[str, str] = {}
    for name, row in rows.items():
        if (twin := first.setdefault(look_of(name), name)) != name:
            text = f"{shown(name)} and {shown(twin)} are read as two different {kind}s"
            row.note(text, column or kind, topic=f"twin {kind}s")
