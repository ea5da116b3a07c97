"""The jobs: from the table of operations, or from orders that are joined to their routings."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError, shown, unknown
from ..limits import MODES, OPERATIONS, ROUTES
from ..precedence import predecessors_without
from ..problem import Job
from .carried import Carrier
from .cells import read_name
from .components import Components
from .drafts import Draft, in_cycle, note_twins
from .records import RecordReader
from .route_notes import doubtful_routes
from .steps import StepReader
from .table import Row, Table


class JobReader:
    """The `steps` are those of the operations, by job, or those of the routings, by product."""

    def __init__(self, steps: StepReader, orders: Table, bom: Table) -> None:
        self._steps, self._orders, self._bom = steps, orders, bom
        self._key = steps.table.layout.required[0]
        self._jobs: dict[str, Draft] = {}
        self._owners = self._jobs if self._key == "job" else {}
        self._carrier = Carrier(steps.table, orders)
        self._reader = RecordReader(steps.table if self._key == "job" else orders, Job)
        steps.keeps_rows = self._carrier.carries(steps.table)

    def read(self) -> list[Job]:
        self._read_orders()
        self._read_steps()
        note_twins({name: job.row for name, job in self._jobs.items()}, "job")
        self._carrier.sort_columns(self._owners.values() if self._key == "job" else None)
        for name, owner in self._owners.items():
            note_twins({name: step.row for name, step in owner.parts.items()}, "operation")
            self._steps.put_in_order(owner, name)
        if self._key == "job":
            return [self._job(name, job, job) for name, job in self._jobs.items()]
        return list(self._joined_jobs())

    def cycle_error(self, cause: str) -> InputError:
        return in_cycle(self._jobs, cause, "after_jobs")

    def _read_orders(self) -> None:
        table = self._orders
        columns = RecordReader(table, Job).readers
        columns |= {"product": read_name, "quantity": table.values.quantity}
        for row in table:
            name = row.need("job", read_name)
            if self._key != "job" and row.get("quantity", table.values.pieces) == 0:
                row.note("left out, since nothing is to be made", "quantity", "empty orders")
                continue
            job = self._jobs.get(name) or self._jobs.setdefault(name, Draft(row))
            if job.rows:
                text = f"it repeats the order of row {job.row.number}, which is planned once"
                row.note(text, "job", topic="repeated orders")
            job.gather(row, columns, "job")
            job.rows.append(row)
            OPERATIONS.require(len(self._jobs))
        if self._key != "job" and not self._jobs:
            raise InputError("the table has no orders", table.sheet.place())

    def _read_steps(self) -> None:
        table, key = self._steps.table, self._key
        columns = RecordReader(table, Job).readers
        columns.pop("quantity", None)
        name = above = None
        for row in table:
            if name is None or (key in row.cells and row.need(key, read_name) != name):
                name, above = row.need(key, read_name), None
            if (owner := self._owners.get(name)) is None:
                owner = self._owners[name] = Draft(row)
                if key == "job" and self._orders.header:
                    text = f"{shown(name)} is not among the orders, and is planned all the same"
                    row.note(text, key, topic="jobs without orders")
            owner.gather(row, columns, "job")
            if "quantity" in row.cells and "quantity" not in owner.fields:
                owner.fields["quantity"] = row.need("quantity", table.values.quantity)
            if self._steps.keeps_rows:
                owner.rows.append(row)
            above = self._steps.add(owner, row, above)
        if name is None:
            raise InputError("the table has no operations", table.sheet.place())

    def _joined_jobs(self) -> Iterator[Job]:
        components, lots = Components(self._bom, self._owners), []
        operations = modes = 0
        for name, order in self._jobs.items():
            product = order.stated_in.get("product", order.row).need("product", read_name)
            if product not in self._owners:
                cause = unknown("product", product, self._owners).cause
                raise order.row.error(f"{cause} (it has no routing)", "product")
            for lot in components.lots(name, product, order.fields.get("quantity", 1)):
                steps = self._owners[lot.product].parts.values()
                OPERATIONS.require(operations := operations + max(1, len(steps)))
                MODES.require(modes := modes + sum(len(step.parts) for step in steps))
                lots.append((order, lot))
        components.note_ordered({job.fields["product"]: job.row for job in self._jobs.values()})
        for order, lot in lots:
            if lot.is_component:
                kept = {key: order.fields[key] for key in order.fields.keys() & {"release"}}
                order = Draft(order.row, fields=kept | {"quantity": lot.pieces})
            job = self._job(lot.name, order, self._owners[lot.product], lot.feeders)
            if lot.is_component:
                job = replace(job, details={self._orders.matches["product"].heading: lot.product})
            yield job

    def _job(self, name: str, job: Draft, routing: Draft, feeders: tuple[str, ...] = ()) -> Job:
        if not routing.parts:
            column = "operation" if routing.row.table is self._steps.table else "job"
            raise routing.row.error(f"the job {shown(name)} has no operation", column)
        pieces = job.fields.get("quantity", 1)
        operations = self._steps.operations(
            routing, pieces, math.ceil(pieces), self._carrier.of_step
        )
        skipped = self._steps.skipped(routing, operations)
        own = {key: value for key, value in job.fields.items() if key != "product"}
        fields: dict[str, Any] = self._reader.fields(own, job.row)
        fields["quantity"] = math.ceil(pieces)
        fields["after"] = [*(self._steps.predecessors.of(job, self._jobs, "job") or ()), *feeders]
        if job.rows:
            fields["details"] = self._carrier.of_job(job) | fields.get("details", {})
        try:
            built = Job(name, operations, **fields)
        except InputError as error:
            if error.place in ("id", "quantity"):
                raise job.row.error(str(error)) from None
            raise in_cycle(routing.parts, error.cause, "after_operations") from None
        if "route" in self._steps.table.columns:
            _question_routes(built, routing.parts)
        return _without(built, skipped) if skipped else built


def _without(job: Job, skipped: set[str]) -> Job:
    """Precedence passes through the steps that are left out."""
    kept = [operation for operation in job.operations if operation.id not in skipped]
    if any(operation.after is not None for operation in job.operations):
        follows = predecessors_without(job, skipped)
        kept = [replace(operation, after=follows[operation.id]) for operation in kept]
    return replace(job, operations=kept)


def _question_routes(job: Job, drafts: Mapping[str, Draft]) -> None:
    routes = set()
    for operation in job.operations:
        if operation.route is not None and operation.route not in routes:
            routes.add(operation.route)
            row: Row = drafts[operation.id].stated_in["route"]
            ROUTES.require(len(routes), row.table.place(row.number, "route"))
    for name, text, topic in doubtful_routes(job):
        drafts[name].stated_in["route"].note(text, "route", topic)
