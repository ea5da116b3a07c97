"""Every sheet and column, with the note that explains it to a planner."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ..working_week import WEEKDAYS

USES = "uses:"  # followed by a resource's name


class Column(NamedTuple):
    kind: Literal["name", "number", "duration", "moment", "any"]
    note: str


class Layout(NamedTuple):
    name: str
    purpose: str
    required: tuple[str, ...]
    columns: Mapping[str, Column]


def _name(note: str) -> Column:
    return Column("name", note)


def _number(note: str) -> Column:
    return Column("number", note)


def _duration(note: str) -> Column:
    return Column("duration", f"{note} A number in the calendar's unit, or hours:minutes (1:30).")


def _moment(note: str) -> Column:
    return Column("moment", f"{note} A date (2027-03-04), or a date and time (2027-03-04 14:30).")


OPERATIONS = Layout(
    "operations",
    "The work. One row for each operation and each machine that can run it.",
    ("job", "operation", "machine", "time"),
    {
        "job": _name("The order or lot. If empty, the job of the row above."),
        "operation": _name(
            "A step of the job. Steps run in the order in which they first appear. Repeat the "
            "name on another row if another machine can do the step instead."
        ),
        "machine": _name("A machine that can do the step. Naming it here is enough."),
        "time": _duration("Time for one piece on this machine."),
        "setup": _duration("Time to prepare this machine, once for the whole lot."),
        "quantity": _number("Pieces in the lot; 1 if empty. Once for each job is enough."),
        "due": _moment("When the job should be complete. A date alone means the end of that day."),
        "release": _moment("The job cannot start earlier, for instance for lack of material."),
        "deadline": _moment("When the job must be complete. No plan may miss it."),
        "tardiness_weight": _number("How much this job's lateness counts; 1 if empty."),
        "earliness_weight": _number("How much its earliness counts, in earliness_tardiness."),
        "after_jobs": _name("Jobs that must be complete first, such as parts, between commas."),
        "transfer_batch": _number("Pieces that move on together, before the whole lot is done."),
        "family": _name("The step's kind of work, such as a colour, for the changeovers sheet."),
        "transfer_time": _duration("A wait after the step, such as cooling. The machine is free."),
        "after_operations": _name(
            "Steps of this job that must come first, between commas, or the word none. If empty, "
            "the step above."
        ),
        "fixed_machine": _name("With fixed_start, pins the step to this machine."),
        "fixed_start": _moment("With fixed_machine, pins the step to this start."),
        "demand": _number("The share of the machine's capacity that the step takes; 1 if empty."),
    },
)
USES_COLUMN = _number("How much of this resource the step holds while it runs on this machine.")

MACHINES = Layout(
    "machines",
    "More about the machines. Leave it empty, or list all of them.",
    ("machine",),
    {
        "machine": _name("If you list one machine, list all. Any other name is then an error."),
        "plant": _name("Where it stands, for the transport sheet."),
        "ready": _moment("It does nothing earlier."),
        "max_load": _duration("The most work that it may be given in all."),
        "capacity": _number("Above 1, it runs several steps at once, as an oven does."),
        "initial_family": _name("The family that it is set up for at the start."),
    },
)
DOWNTIME = Layout(
    "downtime",
    "Breakdowns and maintenance. Nights and weekends belong in the calendar.",
    ("machine", "from", "to"),
    {
        "machine": _name("The machine that stands still."),
        "from": _moment("When it stops. A date alone means the start of that day."),
        "to": _moment("When it works again. A date alone means the end of that day."),
    },
)
CHANGEOVERS = Layout(
    "changeovers",
    "Time that a machine needs between steps of two families.",
    ("from", "to", "time"),
    {
        "from": _name("The family of the step before."),
        "to": _name("The family of the next step."),
        "time": _duration("The changeover."),
        "machine": _name("The machine that this row is for. If empty, every machine."),
    },
)
TRANSPORT = Layout(
    "transport",
    "Time to move pieces between two machines or two plants.",
    ("from", "to", "time"),
    {
        "from": _name("A machine or a plant."),
        "to": _name("Another machine, or another plant. The way back needs its own row."),
        "time": _duration("The journey."),
    },
)
RESOURCES = Layout(
    "resources",
    "Pools that all machines share, such as a crew.",
    ("resource", "capacity"),
    {
        "resource": _name("To use one called crew, add the column 'uses: crew' to operations."),
        "capacity": _number("How much of it there is."),
    },
)
HOLIDAYS = Layout(
    "holidays",
    "Days without work.",
    ("date",),
    {"date": Column("moment", "A day without work, such as 2027-12-24.")},
)

_SETTING_COLUMNS = {
    "setting": _name("The setting's name."),
    "value": Column("any", "Its value. If empty, the default holds."),
    "meaning": _name("An explanation, which is not read."),
}
SETTINGS = Layout("settings", "What a good plan is.", ("setting", "value"), _SETTING_COLUMNS)
CALENDAR = Layout(
    "calendar",
    "When the plan starts, and the working hours. Work pauses outside them.",
    ("setting", "value"),
    _SETTING_COLUMNS,
)
SETTING_NOTES = {
    "name": "The plan's title. If empty, the file's name.",
    "objective": "What to keep small. Each further row decides between equally good plans.",
    "changeovers_attached": "yes if a changeover must wait until the pieces have arrived.",
    "penalty_period": "The weights are costs per this much time; 1 if empty.",
}
CALENDAR_NOTES = {
    "start": "Nothing is planned before this date.",
    "unit": "What a plain number means as a time: second, minute or hour.",
    **dict.fromkeys(WEEKDAYS, ""),
    "mon": "Shifts, between commas. Leave a day empty if nobody works.",
}

PROBLEM_LAYOUTS = (
    *(OPERATIONS, DOWNTIME, CALENDAR, HOLIDAYS, SETTINGS),
    *(MACHINES, CHANGEOVERS, TRANSPORT, RESOURCES),
)
HELP_SHEET = "help"

SCHEDULE = Layout(
    "schedule",
    "Where and when each operation runs.",
    ("job", "operation", "machine", "start", "end"),
    {
        **dict.fromkeys(("job", "operation", "machine"), _name("")),
        **dict.fromkeys(("start", "end"), _number("")),
        **dict.fromkeys(("start_date", "end_date"), Column("moment", "")),
    },
)
