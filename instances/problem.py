"""The scheduling problem: immutable, exact, and checked once when it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TypeAlias

from .calendar import Calendar
from .errors import InputError, shown
from .fields import (
    EMPTY_TABLE,
    flag,
    identifier,
    instance_of,
    list_of,
    optional,
    require_unique,
    settle,
    table_of,
    text,
)
from .numbers import Number, amount, count, positive_amount, to_text
from .objectives import objective_names
from .references import check_job_references, check_problem_references
from .sizes import require_within_limits

TimeTable: TypeAlias = Mapping[str, Mapping[str, Number]]

_amounts = table_of(amount)
_time_table = table_of(_amounts)
_names = list_of(identifier)
_optional_amount = optional(amount)
_optional_count = optional(count)
_optional_name = optional(identifier)
_optional_names = optional(_names)


@dataclass(frozen=True, slots=True)
class Mode:
    """One way to run an operation. `time` is per piece and `setup` per lot."""

    machine: str
    time: Number
    _: KW_ONLY
    setup: Number = 0
    demand: Number = 1
    uses: Mapping[str, Number] = EMPTY_TABLE

    def __post_init__(self) -> None:
        settle(self, machine=identifier, time=amount, setup=amount, demand=amount, uses=_amounts)


@dataclass(frozen=True, slots=True)
class Fixed:
    """Where and when the planner has pinned an operation."""

    machine: str
    start: Number

    def __post_init__(self) -> None:
        settle(self, machine=identifier, start=amount)


_modes = list_of(instance_of(Mode), may_be_empty=False)
_optional_pin = optional(instance_of(Fixed))


@dataclass(frozen=True, slots=True)
class Operation:
    """A step of a job. With `after=None` it follows the operation listed before it."""

    id: str
    modes: Sequence[Mode]
    _: KW_ONLY
    after: Sequence[str] | None = None
    family: str | None = None
    transfer_time: Number = 0
    fixed: Fixed | None = None

    def __post_init__(self) -> None:
        settle(
            self,
            id=identifier,
            modes=_modes,
            after=_optional_names,
            family=_optional_name,
            transfer_time=amount,
            fixed=_optional_pin,
        )
        machines = [mode.machine for mode in self.modes]
        require_unique("machine", machines, "modes")
        if self.fixed and self.fixed.machine not in machines:
            raise InputError(f"the operation has no mode on {shown(self.fixed.machine)}", "fixed")


@dataclass(frozen=True, slots=True)
class Job:
    """An order, a lot, a component or an assembly. `after` names the jobs that feed it."""

    id: str
    operations: Sequence[Operation]
    _: KW_ONLY
    quantity: int = 1
    transfer_batch: int | None = None
    release: Number = 0
    deadline: Number | None = None
    due: Number | None = None
    tardiness_weight: Number = 1
    earliness_weight: Number = 0
    after: Sequence[str] = ()

    def __post_init__(self) -> None:
        settle(
            self,
            id=identifier,
            operations=list_of(instance_of(Operation), may_be_empty=False),
            quantity=count,
            transfer_batch=_optional_count,
            release=amount,
            deadline=_optional_amount,
            due=_optional_amount,
            tardiness_weight=amount,
            earliness_weight=amount,
            after=_names,
        )
        check_job_references(self)


def _capacity(value: object) -> Number:
    capacity = amount(value)
    if capacity < 1:
        raise InputError(f"must be at least 1, found {to_text(capacity)}")
    return capacity


def _period(value: object) -> tuple[Number, Number]:
    times = list_of(amount)(value)
    if len(times) != 2:
        raise InputError(f"each period is a pair [from, to], found {len(times)} numbers")
    start, end = times
    if end < start:
        raise InputError(f"the period [{to_text(start)}, {to_text(end)}] ends before it starts")
    return start, end


@dataclass(frozen=True, slots=True)
class Machine:
    """A workstation. With a `capacity` above 1 it runs several operations at once."""

    id: str
    _: KW_ONLY
    plant: str | None = None
    ready: Number = 0
    max_load: Number | None = None
    capacity: Number = 1
    changeovers: TimeTable = EMPTY_TABLE
    initial_family: str | None = None
    downtime: Sequence[tuple[Number, Number]] = ()

    def __post_init__(self) -> None:
        settle(
            self,
            id=identifier,
            plant=_optional_name,
            ready=amount,
            max_load=_optional_amount,
            capacity=_capacity,
            changeovers=_time_table,
            initial_family=_optional_name,
            downtime=list_of(_period),
        )


@dataclass(frozen=True, slots=True)
class Resource:
    """A pool that all machines share, such as a crew."""

    id: str
    capacity: Number

    def __post_init__(self) -> None:
        settle(self, id=identifier, capacity=amount)


@dataclass(frozen=True, slots=True, repr=False)
class Problem:
    """Machines, the jobs to run on them, and the objectives in priority order."""

    machines: Sequence[Machine]
    jobs: Sequence[Job]
    _: KW_ONLY
    name: str = "problem"
    objective: Sequence[str] = ("makespan",)
    resources: Sequence[Resource] = ()
    transport: TimeTable = EMPTY_TABLE
    changeovers: TimeTable = EMPTY_TABLE
    changeovers_attached: bool = False
    penalty_period: Number = 1
    calendar: Calendar | None = None

    def __post_init__(self) -> None:
        settle(
            self,
            machines=list_of(instance_of(Machine), may_be_empty=False),
            jobs=list_of(instance_of(Job), may_be_empty=False),
            name=text,
            objective=objective_names,
            resources=list_of(instance_of(Resource)),
            transport=_time_table,
            changeovers=_time_table,
            changeovers_attached=flag,
            penalty_period=positive_amount,
            calendar=optional(instance_of(Calendar)),
        )
        require_within_limits(self)
        check_problem_references(self)

    def __repr__(self) -> str:
        operations = sum(len(job.operations) for job in self.jobs)
        return (
            f"<Problem {self.name!r}: {len(self.jobs)} jobs, {operations} operations, "
            f"{len(self.machines)} machines>"
        )
