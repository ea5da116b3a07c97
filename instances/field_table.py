"""Every field that a file can hold. JSON, the sheets and the schemas are all made from this table.

A field's default, and whether it is required, come from its class. The rows' order is the columns'.
"""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

from . import dates
from .calendar import Calendar, Shift
from .problem import Fixed, Job, Machine, Material, Mode, Operation, Problem, Resource
from .schedule import Schedule, ScheduledOperation

Kind: TypeAlias = Literal[
    # One cell each.
    "name", "names", "text", "flag", "count", "amount", "capacity", "duration", "positive_duration",
    # One cell each, with a point in time or its date.
    "earliest", "latest", "from", "to",
    "amounts", "texts",  # {name: amount} or {name: text}, with a column for each name
    "periods",  # [[from, to], ...] on a sheet of the field's name
    "overtime",  # periods that must lie within the plant's own hours
    "levels",  # [[from, to, capacity], ...]
    "receipts",  # [[time, amount], ...]
    "part", "parts", "named_parts",  # records of the class `of`
    # The sheets have code of their own for each of these.
    "times", "objectives", "values", "row_time", "date", "days", "unit", "hours",
]  # fmt: skip

ROLES: Mapping[Kind, dates.Role] = {
    "earliest": dates.EARLIEST,
    "latest": dates.LATEST,
    "from": dates.DOWN_FROM,
    "to": dates.DOWN_UNTIL,
}
# The entries of one period, by the headings of their columns.
PERIOD_PARTS: Mapping[Kind, Mapping[str, Kind]] = {
    "periods": {"from": "from", "to": "to"},
    "overtime": {"from": "from", "to": "to"},
    # Both ends round the same way, so that levels which touch do not come to overlap.
    "levels": {"from": "from", "to": "latest", "capacity": "amount"},
    "receipts": {"time": "earliest", "amount": "amount"},
}


class Field(NamedTuple):
    kind: Kind
    note: str  # for a planner; it is both the column's note and the schema's description
    of: type | None = None  # the class of its parts, or of what its names refer to
    column: str = ""  # its heading, where that is not its name


FIELDS: Mapping[type, Mapping[str, Field]] = {
    Problem: {
        "name": Field("text", "The plan's title; the file's name unless given."),
        "objective": Field(
            "objectives",
            "What to keep small: a name, or a sum such as makespan + 2*cost. "
            "Each further one only breaks ties.",
        ),
        "calendar": Field("part", "Working hours. With them, times may be dates.", Calendar),
        "resources": Field("parts", "People, crews and tools that all machines share.", Resource),
        "materials": Field("parts", "What the steps consume or produce.", Material),
        "transport": Field("times", "Time to move pieces between two machines or two plants."),
        "changeovers": Field("times", "Time that a machine needs between steps of two families."),
        "changeovers_attached": Field("flag", "Whether a changeover waits for the pieces."),
        "penalty_period": Field("positive_duration", "The weights are costs per this much time."),
        "machines": Field("parts", "The workstations.", Machine),
        "jobs": Field("parts", "The work to be done.", Job),
    },
    Calendar: {
        "start": Field("date", "Time 0. Nothing is planned before this date."),
        "unit": Field("unit", "What a plain number means as a time: second, minute or hour."),
        "hours": Field("hours", "Each weekday's shifts. Without them the plant never stops."),
        "holidays": Field("days", "Days without work."),
        "shifts": Field("named_parts", "Hours that machines and resources may keep.", Shift),
    },
    Shift: {
        "hours": Field("hours", "Each weekday's hours."),
        "holidays": Field("days", "Days off for this shift alone."),
        "overtime": Field("overtime", "Further times that a shift works."),
    },
    Machine: {
        "id": Field("name", "Unique among machines and plants.", column="machine"),
        "plant": Field("name", "Where it stands, for transport; one shared plant unless given."),
        "ready": Field("earliest", "It does nothing earlier, not even a changeover."),
        "max_load": Field("duration", "The most work that it may be given in all."),
        "capacity": Field("capacity", "Room for steps side by side, or for one load if batching."),
        "batching": Field("flag", "Whether steps of one family go in and come out together."),
        "changeovers": Field("times", "Entries that replace the problem's on this machine."),
        "initial_family": Field("name", "The family that it is set up for at the start."),
        "downtime": Field("periods", "Breakdowns and maintenance. No step runs into them."),
        "shift": Field("name", "The shift that it works. Outside it, work pauses."),
        "breaks": Field("periods", "Times in which work pauses, such as a repair or leave."),
    },
    Resource: {
        "id": Field("name", "Unique among resources.", column="resource"),
        "capacity": Field("amount", "How much of it may be in use at once; 1 for a person."),
        "shift": Field("name", "The shift that it works. Outside it, its work pauses."),
        "skills": Field("names", "What it can do, as the steps' needs call it."),
        "tool": Field("flag", "Whether it stays held while its step pauses, as a mould does."),
        "crew": Field("amounts", "People on each shift, in place of capacity and shift.", Shift),
        "breaks": Field("periods", "Times in which work pauses, such as a repair or leave."),
        "levels": Field("levels", "Times in which a resource has another capacity."),
    },
    Material: {
        "id": Field("name", "Unique among materials.", column="material"),
        "stock": Field("amount", "How much of it there is at the start."),
        "receipts": Field("receipts", "Deliveries of material: when they come, and how much."),
    },
    Job: {
        "id": Field("name", "Unique among jobs.", column="job"),
        "operations": Field("parts", "Its steps.", Operation),
        "quantity": Field("count", "Pieces in the lot."),
        "due": Field("latest", "When the job should be complete."),
        "release": Field("earliest", "No step of the job can start earlier."),
        "deadline": Field("latest", "When the job must be complete. No plan may miss it."),
        "tardiness_weight": Field("amount", "How much this job's lateness counts."),
        "earliness_weight": Field("amount", "How much earliness counts, in earliness_tardiness."),
        "after": Field("names", "Jobs that feed this one, such as parts.", column="after_jobs"),
        "transfer_batch": Field("count", "Pieces that move on together, before the lot is done."),
        "details": Field(
            "texts", "What the plan shows with the job, such as its customer.", column="job_detail"
        ),
    },
    Operation: {
        "id": Field("name", "Unique in its job.", column="operation"),
        "modes": Field("parts", "The ways to run it, each on one machine.", Mode),
        "family": Field("name", "The step's kind of work, such as a colour, for changeovers."),
        "transfer_time": Field("duration", "A wait after the step, with the machine free."),
        "after": Field(
            "names",
            "Steps of this job that must come first; the step listed before it unless given.",
            column="after_operations",
        ),
        "fixed": Field("part", "Pins it to a machine and a start.", Fixed),
        "pausable": Field("flag", "Whether it may stop for a break, and go on afterwards."),
        "earliest_start": Field("earliest", "This step cannot start earlier."),
        "latest_start": Field("latest", "This step must start by then. No plan may miss it."),
        "max_wait": Field(
            "duration", "The longest that the lot may wait for this step; 0 for no wait."
        ),
        "blocking": Field(
            "flag", "Whether the lot keeps its machine until the next step takes it over."
        ),
        "route": Field(
            "name", "Of the routes that a job names, one is run. A step with none is on all."
        ),
        "details": Field("texts", "What the plan shows with the step.", column="operation_detail"),
    },
    Fixed: {
        "machine": Field("name", "The machine that the step is pinned to.", column="fixed_machine"),
        "start": Field("earliest", "The start that the step is pinned to.", column="fixed_start"),
    },
    Mode: {
        "machine": Field("name", "A machine that can do the step."),
        "time": Field("duration", "Time for one piece on this machine."),
        "setup": Field("duration", "Time to prepare this machine, once for the whole lot."),
        "demand": Field("amount", "The share of the machine's capacity that the step takes."),
        "uses": Field("amounts", "How much of a resource the step holds while it runs.", Resource),
        "needs": Field("names", "A skill for each person that the step takes."),
        "setup_uses": Field("amounts", "What only the changeover and the setup hold.", Resource),
        "cost": Field("amount", "What the whole lot costs in this mode."),
        "consumes": Field("amounts", "Material taken at the start, for each piece.", Material),
        "produces": Field("amounts", "Material made by the end, for each piece.", Material),
    },
    Schedule: {
        "objectives": Field("values", "The checker's values."),
        "operations": Field("parts", "A row for each operation that is run.", ScheduledOperation),
    },
    ScheduledOperation: {
        "job": Field("name", "The job's id."),
        "operation": Field("name", "The operation's id."),
        "machine": Field("name", "The machine's id."),
        "start": Field("row_time", "When it starts, after any changeover."),
        "end": Field("row_time", "When it ends."),
        "mode": Field("count", "The mode's place in its list, where the machine does not tell."),
        "staff": Field("names", "A resource for each skill that the mode needs."),
        "family": Field("name", "Its family, where machines change over."),
        "reported": Field("name", "finished or running, if the row is a fact from the floor."),
        "work": Field("amount", "What a running operation takes in all, if not its duration."),
    },
}


@cache
def defaults(record: type) -> Mapping[str, object]:
    """Each field's default, or `MISSING`."""
    return {field.name: field.default for field in fields(record)}


@cache
def required(record: type) -> tuple[str, ...]:
    return tuple(name for name, default in defaults(record).items() if default is MISSING)


def noun(record: type) -> str:
    """What messages and schemas call one."""
    return "row" if record is ScheduledOperation else record.__name__.lower()
