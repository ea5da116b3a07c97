"""Every sheet and its columns, laid out from the table of fields."""

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from ..calendar import Calendar, Shift
from ..dated_rows import DATE_FIELDS
from ..field_table import FIELDS, PERIOD_PARTS, ROLES, Kind, defaults, noun, required
from ..problem import Fixed, Job, Machine, Material, Mode, Operation, Problem, Resource
from ..schedule import ScheduledOperation
from ..working_week import WEEKDAYS

LENGTHS = ("duration", "positive_duration")
NUMBERS = ("count", "amount", "amounts", "capacity", *LENGTHS, "row_time")
NAMES = ("name", "names", "text", "texts")
BY_NAME = ("amounts", "texts")  # these have a column for each name
_IN_CELLS = (*NUMBERS, *NAMES, *ROLES, "flag")

_LONGEST_HEADER = 100
_GAPS = re.compile(r"[\s_-]+")
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SHORT_DAYS = dict(zip(_DAY_NAMES, WEEKDAYS, strict=True))

_DATE_HINT = "A date (2027-03-04), or a date and time (2027-03-04 14:30). A date alone means the"
_HINTS: Mapping[Kind, str] = {
    "names": "Names between commas, or the word none.",
    "flag": "Write yes or no.",
    "duration": "A number in the calendar's unit, or hours:minutes (1:30).",
    **{
        kind: f"{_DATE_HINT} {'end' if role.closes else 'start'} of that day."
        for kind, role in ROLES.items()
    },
}
_PERIOD_OWNERS = (Machine, Resource, Shift, Material)
_PERIOD_NOTES = {
    "from": "When it begins.",
    "to": "When it is over.",
    "capacity": "The capacity during that time.",
    "time": "When the delivery can be used.",
    "amount": "How much is delivered.",
}


def plain_header(cell: object) -> str:
    if not isinstance(cell, str):
        return ""
    return _GAPS.sub("_", cell[:_LONGEST_HEADER].strip().strip('"\ufeff').strip().casefold())


def plain_name(cell: object) -> str:
    """The name of a column or a setting. A weekday may be written out."""
    name = plain_header(cell)
    return _SHORT_DAYS.get(name, name)


class Column(NamedTuple):
    kind: Kind
    note: str
    record: type | None = None  # with `field`: what the column holds
    field: str = ""
    of: type | None = None

    @property
    def help(self) -> str:
        default = defaults(self.record)[self.field] if self.record else None
        if_empty = f"If empty, {'yes' if default is True else default}." if default == 1 else ""
        return " ".join(filter(None, (self.note, _HINTS.get(self.kind), if_empty)))


class Layout(NamedTuple):
    name: str
    purpose: str
    required: tuple[str, ...]
    columns: Mapping[str, Column]
    prefixes: Mapping[str, Column] = {}  # each heads many columns, such as 'uses: crew'

    def column(self, heading: str) -> Column:
        if heading.startswith("to:"):  # a column of a matrix
            return self.columns["time"]
        return self.columns.get(heading) or self.prefixes[heading.partition(":")[0]]

    def has(self, heading: str) -> bool:
        prefix, _, name = heading.partition(":")
        return prefix in self.prefixes if name else heading in self.columns

    def also_reading(self, **kinds: Kind) -> "Layout":
        """With columns that other programs' tables have. They have no note, and are not written."""
        more = {name: Column(kind, "") for name, kind in kinds.items()}
        return self._replace(columns={**self.columns, **more})


def columns_of(*records: type, kinds: Collection[str] = _IN_CELLS) -> dict[str, Column]:
    return {
        field.column or name: Column(field.kind, field.note, record, name, field.of)
        for record in records
        for name, field in FIELDS[record].items()
        if field.kind in kinds
    }


def _records(name: str, purpose: str, *records: type, **notes: str) -> Layout:
    """A sheet of records. `notes` are those that hold for a sheet alone; their columns lead."""
    found = columns_of(*records)
    prefixes = {heading: found.pop(heading) for heading in columns_of(*records, kinds=BY_NAME)}
    columns = {heading: found.pop(heading)._replace(note=note) for heading, note in notes.items()}
    columns |= found
    needed = tuple(
        heading
        for heading, (_, _, record, field, _) in columns.items()
        if record and record is not Fixed and field in required(record)
    )
    return Layout(name, purpose, needed, columns, prefixes)


def _periods(name: str, column: Column) -> Layout:
    """If both machines and resources have the field, a row names one or the other."""
    owners = [noun(record) for record in _PERIOD_OWNERS if name in FIELDS[record]]
    columns = {owner: Column("name", f"The {owner} that this row is for.") for owner in owners}
    parts = PERIOD_PARTS[column.kind]
    columns |= {heading: Column(kind, _PERIOD_NOTES[heading]) for heading, kind in parts.items()}
    return Layout(name, column.note, tuple(columns if len(owners) == 1 else parts), columns)


def _times(name: str, origin: str, target: str, time: str, **more: Column) -> Layout:
    ends = {"from": Column("name", origin), "to": Column("name", target)}
    columns = ends | {"time": Column("duration", time)}
    return Layout(name, FIELDS[Problem][name].note, tuple(columns), columns | more)


OPERATIONS = _records(
    "operations",
    "The work. One row for each operation and each machine that can run it. "
    "What belongs to a job or a step may stand on any one of its rows.",
    *(Job, Operation, Fixed, Mode),
    job="The order or lot. If empty, the job of the row above.",
    operation="A step of the job. Steps run in the order in which they first appear. Repeat the "
    "name on another row if another machine can do the step instead.",
    machine="A machine that can do the step. Naming it here is enough.",
    **{name: FIELDS[Mode][name].note for name in ("time", "setup")},
)
_MODE = Column(
    "name",
    "Only where two rows run a step on the same machine: the row's number within its step, "
    "from 1. It says that both are meant, and a schedule calls the row by it.",
)
OPERATIONS = OPERATIONS._replace(columns={**OPERATIONS.columns, "mode": _MODE}).also_reading(
    sequence="row_time",
    lot_time="duration",
    base_quantity="count",
    time_unit="unit",
    setup_unit="unit",
)
ORDERS = _records("orders", "", Job).also_reading(product="name")
ROUTINGS = Layout(
    "routings",
    "",
    ("product", *OPERATIONS.required[1:]),
    {name: column for name, column in OPERATIONS.columns.items() if column.record is not Job},
    {name: column for name, column in OPERATIONS.prefixes.items() if column.record is not Job},
).also_reading(product="name")
BOM = Layout("bom", "", ("product", "component"), {}).also_reading(
    product="name", component="name", quantity="amount"
)
COLUMNS = Layout("columns", "", ("field", "heading"), {}).also_reading(field="name", heading="name")
MACHINES = _records(
    "machines",
    "More about the machines. Leave it empty, or list all of them.",
    Machine,
    machine="If you list one machine, list all. Any other name is then an error.",
).also_reading(group="names")
RESOURCES = _records(
    "resources",
    FIELDS[Problem]["resources"].note,
    Resource,
    resource="A step asks for a skill under 'needs', or for a resource by name: for one called "
    "crane, add the column 'uses: crane' to operations.",
)
MATERIALS = _records(
    "materials",
    FIELDS[Problem]["materials"].note,
    Material,
    material="A step names it in a column of its own: for one called steel, add the column "
    "'consumes: steel' or 'produces: steel' to operations.",
)
PERIOD_FIELDS = columns_of(*_PERIOD_OWNERS, kinds=PERIOD_PARTS)
PERIODS = {name: _periods(name, column) for name, column in PERIOD_FIELDS.items()}
CHANGEOVERS = _times(
    "changeovers",
    "The family of the step before.",
    "The family of the next step.",
    "The changeover.",
    machine=Column("name", "The machine that this row is for. If empty, every machine."),
)
TRANSPORT = _times(
    "transport",
    "A machine or a plant.",
    "Another machine, or another plant. The way back needs its own row.",
    "The journey.",
)
HOLIDAYS = Layout(
    "holidays",
    FIELDS[Calendar]["holidays"].note,
    ("date",),
    {
        "date": Column("date", "A day without work, such as 2027-12-24."),
        "shift": Column("name", "The shift that has this day off. If empty, everybody."),
    },
)
SHIFTS = Layout(
    "shifts",
    "Hours for single machines and people, which name theirs in the column 'shift'. "
    "With shifts, empty the weekdays on the sheet 'calendar', so that time never stops.",
    ("shift",),
    {
        "shift": Column("name", "A name of your choice, such as early."),
        **dict.fromkeys(WEEKDAYS, Column("hours", "Such as 06:00-14:00. If empty, a free day.")),
    },
).also_reading(days="text", hours="hours", start="hours", end="hours")

_SETTING_COLUMNS = {
    "setting": Column("name", "The setting's name."),
    "value": Column("values", "Its value. If empty, the default holds."),
    "meaning": Column("name", "An explanation, which is not read."),
}
SETTINGS = Layout("settings", "What a good plan is.", ("setting", "value"), _SETTING_COLUMNS)
CALENDAR = SETTINGS._replace(
    name="calendar",
    purpose="When the plan starts, and the working hours. Work pauses outside them.",
)
PROBLEM_SETTINGS = columns_of(Problem, kinds=(*_IN_CELLS, "objectives"))
CALENDAR_SETTINGS = {
    **columns_of(Calendar, kinds=("date", "unit")),
    **dict.fromkeys(WEEKDAYS, Column("hours", "")),
    "mon": Column(
        "hours",
        "The plant's hours, between commas. Leave a day empty if nobody works. "
        "If you use the sheet 'shifts', leave all days empty.",
    ),
}
# How the tables are to be read. They are no part of the problem.
READING_SETTINGS = ("date_order", "decimal_mark", "machine_lists", "skip_zero_steps")
ALL_SETTINGS = (*PROBLEM_SETTINGS, *CALENDAR_SETTINGS, *READING_SETTINGS)

PROBLEM_LAYOUTS = (
    *(OPERATIONS, PERIODS["downtime"], CALENDAR, HOLIDAYS, SETTINGS, MACHINES, RESOURCES, SHIFTS),
    *(layout for name, layout in PERIODS.items() if name not in ("downtime", "receipts")),
    *(CHANGEOVERS, TRANSPORT, MATERIALS, PERIODS["receipts"]),
)
HELP_SHEET = "help"

SCHEDULE = _records("schedule", "Where and when each operation runs.", ScheduledOperation)
SCHEDULE = SCHEDULE._replace(
    columns={**SCHEDULE.columns, **dict.fromkeys(DATE_FIELDS.values(), Column("date", ""))}
)
PROGRESS = Layout("progress", "", ("job", "operation", "machine", "start"), {}).also_reading(
    job="name",
    operation="name",
    machine="name",
    family="name",
    start="from",
    end="latest",
    pieces_done="amount",
    mode="count",
    staff="names",
    actual_start="from",
    actual_end="latest",
    actual_machine="name",
)
LAYOUTS = {
    layout.name: layout
    for layout in (*PROBLEM_LAYOUTS, ORDERS, ROUTINGS, BOM, COLUMNS, SCHEDULE, PROGRESS)
}
