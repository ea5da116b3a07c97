"""The rows of a job or of a product, one for each mode, as its operations."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise
from typing import Any

from ..errors import shown
from ..limits import MODES, OPERATIONS
from ..numbers import Number, to_text
from ..problem import Fixed, Mode, Operation
from .cells import read_name
from .choices import column_flag
from .drafts import Draft, Predecessors
from .lots import Way, for_lot, is_plain, takes_no_time
from .machine_names import MachineNames
from .records import RecordReader
from .sheets import Cell
from .table import Row, Table
from .units import PLAIN, Unit
from .values import Work

_NUMBERED = re.compile(r"(\D*)(\d{1,9})")
_TIMES = ("time", "lot_time", "setup")
_UNITS = ("time_unit", "setup_unit")
_NO_FIELDS = ("quantity", "sequence", "fixed_machine", "fixed_start")


class StepReader:
    """`known` has the names of the resources and of the materials.

    `skills` are those that somebody has, where the machines' column gives the skills too.
    """

    def __init__(
        self,
        table: Table,
        machines: MachineNames,
        known: Mapping[type, Collection[str]],
        skills: Collection[str] | None,
    ) -> None:
        self.table, self._machines, self._skills = table, machines, skills
        self.machine_rows: dict[str, Row] = {}
        self.predecessors = Predecessors()
        self.keeps_rows = False
        self._operations = self._modes = 0
        self._step_reader, pin_reader, self._mode_reader = (
            RecordReader(table, record, known) for record in (Operation, Fixed, Mode)
        )
        self._step_columns = self._step_reader.readers | pin_reader.readers
        self._gathered = self._step_columns | {"quantity": table.values.quantity}
        self._mode_columns = {*self._mode_reader.readers, "lot_time"}
        self._way_columns = [*table.columns.keys() & {*self._mode_columns, *_UNITS}]
        # Rows that agree in those columns share their modes.
        self._ways: dict[tuple[Cell | None, ...], tuple[tuple[Mode, Work, int], ...]] = {}
        self._kinds: dict[object, int] = {}
        self._in_unit = cache(self._time_reader)

    def add(self, owner: Draft, row: Row, above: str | None) -> str | None:
        """Gives the row's operation. `above` is that of the row before, if it has this owner."""
        has_mode = not self._mode_columns.isdisjoint(row.cells)
        if not has_mode and self._step_columns.keys().isdisjoint(row.cells):
            return above
        name = self._name(owner, row, above)
        if name not in owner.parts:
            owner.parts[name] = Draft(row)
            self._operations += 1
            OPERATIONS.require(self._operations)
        step: Draft = owner.parts[name]
        step.gather(row, self._gathered, "operation")
        if "sequence" in row.cells:
            step.fields.setdefault("sequence", row.need("sequence", self.table.values.number))
        if self.keeps_rows:
            step.rows.append(row)
        if has_mode:
            has_number = "sequence" in row.cells or name.isdecimal()
            self._add_modes(step, row, name != next(reversed(owner.parts)), has_number)
        return name

    def _name(self, owner: Draft, row: Row, above: str | None) -> str:
        if above is not None and "operation" not in row.cells and "sequence" not in row.cells:
            text = f"the cell is empty, so the row is another way to run {shown(above)}"
            row.note(text, "operation", topic="empty operations")
            return above
        is_numbered = "operation" not in row.cells and "sequence" in row.cells
        name = row.need("sequence" if is_numbered else "operation", read_name)
        if name not in owner.parts or "sequence" not in row.cells:
            return name
        first: Draft = owner.parts[name]
        number = row.need("sequence", self.table.values.number)
        if first.fields.get("sequence", number) == number:
            return name
        # Under our own headings, a name is one operation unless that cannot be.
        is_new_machine = row.get("machine", read_name) not in first.machine_rows
        if is_new_machine and not self.table.is_foreign:
            _note_other_way(row, name, first)
            return name
        return f"{name} ({number})"

    def _time_reader(self, column: str, unit: Unit) -> Callable[[Cell], Any]:
        values = self.table.values
        return partial(values.duration if column == "setup" else values.work, unit=unit)

    def _times(self, row: Row) -> tuple[Work, Number]:
        """The work and the setup. Another program may leave a time of 0 empty."""
        unit = row.get("time_unit", self.table.values.unit) or PLAIN
        setup_unit = row.get("setup_unit", self.table.values.unit) or unit
        setup = row.get("setup", self._in_unit("setup", setup_unit))
        for_all: Work | None = row.get("lot_time", self._in_unit("lot_time", unit))
        if "time" not in row.cells and (for_all or (setup is not None and self.table.is_foreign)):
            if not for_all:
                row.note("the cell is empty, so the step is only its setup", "time", "empty times")
            return for_all or Work(0, 0), setup or 0
        if base := row.get("base_quantity", self.table.values.quantity):
            unit = unit._replace(pieces=math.ceil(base))
        work: Work = row.need("time", self._in_unit("time", unit))
        return Work(work.per_piece, work.per_lot + for_all.per_lot) if for_all else work, setup or 0

    def _ways_of(self, row: Row) -> Iterator[tuple[Mode, Work, int]]:
        """Each of the row's modes with its work, and a number for what it holds and costs."""
        machines = row.need("machine", self._machines)
        work, setup = self._times(row)
        fields = self._mode_reader.read(row, skipping=("machine", *_TIMES))
        fields |= {"time": work.per_piece if is_plain(work) else 0, "setup": setup}
        if self._skills is not None and "needs" in fields:
            fields["needs"] = self._staffed(row, fields["needs"], self._skills)
        MODES.require(self._modes + len(machines))
        for machine in machines:
            self.machine_rows.setdefault(machine, row)
            mode = self._mode_reader.build(row, fields | {"machine": machine})
            tables = (mode.uses, mode.setup_uses, mode.consumes, mode.produces)
            kind = self._kinds.setdefault((mode.needs, tables, mode.cost), len(self._kinds))
            yield mode, work, kind

    def _add_modes(self, step: Draft, row: Row, returns: bool, has_number: bool) -> None:
        cells = tuple(map(row.cells.get, self._way_columns))
        if (ways := self._ways.get(cells)) is None:
            ways = self._ways[cells] = tuple(self._ways_of(row))
        self._modes += len(ways)
        MODES.require(self._modes)
        for mode, work, kind in ways:
            # What tells two rows on one machine apart. Another time alone is more likely a slip.
            key = (machine := mode.machine, row.cells.get("mode"), kind)
            first, twin = step.machine_rows.setdefault(machine, row), step.parts.get(key)
            is_same = twin and twin[:2] == (mode, work) and (has_number or not returns)
            if is_same and (self.table.is_foreign or self.keeps_rows):
                text = f"it repeats the step of row {first.number}, which is planned once"
                row.note(f"{text}; a second visit needs a name of its own", "", "repeated rows")
                continue
            if first is not row:
                is_slip = bool(twin) or (returns and "mode" not in row.cells)
                _question_repeat(row, machine, first, len(step.parts) + 1, is_slip)
            elif (returns and not has_number) or (self._may_be_merged and step.row is not row):
                _note_other_way(row, step.row.get("operation", read_name) or "", step)
            step.parts[key] = Way(mode, work, row)

    @property
    def _may_be_merged(self) -> bool:
        """A column that we do not know, such as an order's line, may tell two steps apart."""
        return self.table.is_foreign and self.keeps_rows

    def _staffed(self, row: Row, needs: Collection[str], skills: Collection[str]) -> list[str]:
        if lacking := [skill for skill in needs if skill not in skills]:
            text = f"steps such as this need nobody, since nobody has the skill {shown(lacking[0])}"
            row.note(text, "needs", topic="unattended")
        return [skill for skill in needs if skill in skills]

    def put_in_order(self, owner: Draft, name: str) -> None:
        """By their numbers. A step without one stays behind the step above it."""
        steps: dict[str, Draft] = owner.parts
        if len({step.fields.get("sequence") for step in steps.values()} - {None}) > 1:
            number, numbers = 0, {}
            for key, step in steps.items():
                number = numbers[key] = step.fields.get("sequence", number)
            owner.parts = {key: steps[key] for key in sorted(steps, key=numbers.__getitem__)}
            if list(owner.parts) != list(steps) and not self.table.is_foreign:
                text = f"the steps of {shown(name)} run by these numbers, not as they are listed"
                owner.row.note(f"{text}; else add --column sequence=", "sequence", "sorted steps")
        elif not any(step.after_rows for step in steps.values()):
            for earlier, later in pairwise(steps):
                one, other = _NUMBERED.fullmatch(earlier), _NUMBERED.fullmatch(later)
                if one and other and one[1] == other[1] and int(one[2]) > int(other[2]):
                    flag = column_flag("sequence", self.table.matches["operation"].heading)
                    text = f"in {shown(name)}, {later} runs after {earlier}, as the rows are listed"
                    advice = f"; to go by the numbers, add {flag}" if not one[1] else ""
                    steps[later].row.note(text + advice, "operation", topic="backward numbers")

    def operations(
        self,
        owner: Draft,
        pieces: Number,
        quantity: int,
        details: Callable[[Draft], dict[str, str]],
    ) -> list[Operation]:
        """For a job of this `quantity`. A step takes these `pieces`, unless it has its own."""
        operations = []
        for name, step in owner.parts.items():
            if not step.parts:
                raise step.row.error("the cell is empty", "machine")
            own = {key: value for key, value in step.fields.items() if key not in _NO_FIELDS}
            fields = self._step_reader.fields(own, step.row) if own else {}
            if step.rows:
                fields["details"] = details(step) | fields.get("details", {})
            if (count := step.fields.get("quantity", pieces)) != quantity:
                fields["details"] = fields.get("details", {}) | {"step quantity": to_text(count)}
            if count != pieces:
                text = f"this step takes {to_text(count)} pieces, and its job {to_text(pieces)}"
                step.stated_in["quantity"].note(text, "quantity", topic="quantities by step")
            fields["modes"] = [for_lot(way, count, quantity) for way in step.parts.values()]
            fields["after"] = self.predecessors.of(step, owner.parts, "operation")
            fields |= {"id": name, "fixed": _pin(step)}
            operations.append(self._step_reader.build(step.row, fields))
        return operations

    def skipped(self, owner: Draft, operations: list[Operation]) -> set[str]:
        """The steps that a time of 0 is meant to leave out. Others lose their modes of time 0."""
        setting, names = self.table.context.skip_zero_steps, set()
        for place, (operation, step) in enumerate(
            zip(operations, owner.parts.values(), strict=True)
        ):
            empty = [takes_no_time(way) for way in step.parts.values()]
            if setting is False or not any(empty) or operation.transfer_time or operation.fixed:
                continue
            if setting is None:
                text = "a step of time 0 still waits for its machine; if 0 means that it is skipped"
                row = list(step.parts.values())[empty.index(True)].row
                row.note(f"{text}, add --setting skip_zero_steps=yes", "time", topic="time 0")
            elif all(empty):
                names.add(operation.id)
            else:
                modes = [mode for mode, no in zip(operation.modes, empty, strict=True) if not no]
                operations[place] = replace(operation, modes=modes)
        return names if len(names) < len(operations) else set()


def _note_other_way(row: Row, name: str, step: Draft) -> None:
    text = (
        f"{shown(name)} is read as another way to run the operation of row "
        f"{step.row.number}; a second visit needs a name of its own"
    )
    row.note(text, "operation", topic="scattered modes")


def _question_repeat(row: Row, machine: str, first: Row, place: int, is_slip: bool) -> None:
    """A second row for one machine may be another mode, a second visit, or a row pasted twice."""
    if is_slip:
        raise row.error(
            f"row {first.number} already runs this operation on {shown(machine)}; a second visit "
            f"needs an operation name of its own, and another way to run it {place} in a column "
            "'mode'",
            "machine",
        )
    if str(row.cells.get("mode")) != str(place):
        text = (
            f"read as another way to run the operation of row {first.number} on {shown(machine)}, "
            f"not as a second visit; to say so, write {place} in a column 'mode'"
        )
        row.note(text, "machine", topic="repeated machines")


def _pin(step: Draft) -> Fixed | None:
    machine, start = step.fields.get("fixed_machine"), step.fields.get("fixed_start")
    if start is None:
        if machine is not None:
            raise step.stated_in["fixed_machine"].error("a pin needs a start", "fixed_start")
        return None
    if machine is None:
        if len(step.machine_rows) > 1:
            cause = "several machines can run the operation, so its pin needs one of them"
            raise step.stated_in["fixed_start"].error(cause, "fixed_machine")
        (machine,) = step.machine_rows
    if machine not in step.machine_rows:
        cause = f"no row runs this operation on {shown(machine)}"
        raise step.stated_in["fixed_machine"].error(cause, "fixed_machine")
    return Fixed(machine, start)
