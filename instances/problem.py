"""The scheduling problem: immutable, exact, and checked once when it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TypeAlias

from .calendar import Calendar
from .errors import InputError, shown
from .fields import (
    EMPTY_TABLE,
    flag,
    identifier,
    instance_of,
    levels,
    list_of,
    optional,
    periods,
    receipts,
    settle,
    settling,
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
_texts = table_of(identifier)
_optional_amount = optional(amount)
_optional_count = optional(count)
_optional_name = optional(identifier)
_optional_names = optional(_names)


@dataclass(frozen=True, slots=True)
class Mode:
    """One way to run an operation. `time` is per piece; `setup` and `cost` are per lot.

    `needs` names a skill for each person that it takes. `setup_uses` is held only during the
    changeover and the setup. `consumes` and `produces` give amounts of material per piece.
    """

    machine: str
    time: Number
    _: KW_ONLY
    setup: Number = 0
    demand: Number = 1
    uses: Mapping[str, Number] = EMPTY_TABLE
    needs: Sequence[str] = ()
    setup_uses: Mapping[str, Number] = EMPTY_TABLE
    cost: Number = 0
    consumes: Mapping[str, Number] = EMPTY_TABLE
    produces: Mapping[str, Number] = EMPTY_TABLE

    _settle = settling(
        machine=identifier,
        time=amount,
        setup=amount,
        demand=amount,
        uses=_amounts,
        needs=_names,
        setup_uses=_amounts,
        cost=amount,
        consumes=_amounts,
        produces=_amounts,
    )

    def __post_init__(self) -> None:
        self._settle()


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
    """A step of a job. With `after=None` it follows the operation listed before it.

    It starts within `max_wait` of its pieces' arrival. A `blocking` one keeps its machine until
    its successors take the lot over. Of the routes that a job's operations name, one is run.
    """

    id: str
    modes: Sequence[Mode]
    _: KW_ONLY
    after: Sequence[str] | None = None
    family: str | None = None
    transfer_time: Number = 0
    fixed: Fixed | None = None
    pausable: bool = True
    earliest_start: Number | None = None
    latest_start: Number | None = None
    max_wait: Number | None = None
    blocking: bool = False
    route: str | None = None
    details: Mapping[str, str] = field(default=EMPTY_TABLE, compare=False)

    _settle = settling(
        id=identifier,
        modes=_modes,
        after=_optional_names,
        family=_optional_name,
        transfer_time=amount,
        fixed=_optional_pin,
        pausable=flag,
        earliest_start=_optional_amount,
        latest_start=_optional_amount,
        max_wait=_optional_amount,
        blocking=flag,
        route=_optional_name,
        details=_texts,
    )

    def __post_init__(self) -> None:
        self._settle()
        if self.fixed and all(mode.machine != self.fixed.machine for mode in self.modes):
            raise InputError(f"the operation has no mode on {shown(self.fixed.machine)}", "fixed")


@dataclass(frozen=True, slots=True)
class Job:
    """An order, a lot, a component or an assembly. `after` names the jobs that feed it.

    Its `details`, like an operation's, are only shown with the plan, and play no part in `==`.
    """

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
    details: Mapping[str, str] = field(default=EMPTY_TABLE, compare=False)

    _settle = settling(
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
        details=_texts,
    )

    def __post_init__(self) -> None:
        self._settle()
        check_job_references(self)


def _capacity(value: object) -> Number:
    capacity = amount(value)
    if capacity < 1:
        raise InputError(f"must be at least 1, found {to_text(capacity)}")
    return capacity


@dataclass(frozen=True, slots=True)
class Machine:
    """A workstation. With a `capacity` above 1 it runs several operations at once.

    Work pauses outside its `shift` and in its `breaks`, and stays clear of its `downtime`. With
    `batching` it works in loads, whose members have one family and start and end together.
    """

    id: str
    _: KW_ONLY
    plant: str | None = None
    ready: Number = 0
    max_load: Number | None = None
    capacity: Number = 1
    changeovers: TimeTable = EMPTY_TABLE
    initial_family: str | None = None
    downtime: Sequence[tuple[Number, Number]] = ()
    shift: str | None = None
    breaks: Sequence[tuple[Number, Number]] = ()
    batching: bool = False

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
            downtime=periods,
            shift=_optional_name,
            breaks=periods,
            batching=flag,
        )


@dataclass(frozen=True, slots=True)
class Resource:
    """A person, a crew or a tool that all machines share.

    `crew` gives the people on each shift, in place of `capacity` and `shift`. `levels` gives
    another capacity for a time. A `tool` stays held while its operation pauses.
    """

    id: str
    capacity: Number | None = None
    _: KW_ONLY
    shift: str | None = None
    breaks: Sequence[tuple[Number, Number]] = ()
    skills: Sequence[str] = ()
    levels: Sequence[tuple[Number, Number, Number]] = ()
    crew: Mapping[str, Number] = EMPTY_TABLE
    tool: bool = False

    def __post_init__(self) -> None:
        settle(
            self,
            id=identifier,
            capacity=_optional_amount,
            shift=_optional_name,
            breaks=periods,
            skills=_names,
            levels=levels,
            crew=_amounts,
            tool=flag,
        )
        if self.crew and (self.capacity is not None or self.shift):
            raise InputError("it takes the place of capacity and shift; leave those out", "crew")
        if self.capacity is None and not self.crew:
            raise InputError("the field 'capacity' is missing")


@dataclass(frozen=True, slots=True)
class Material:
    """Something that operations consume or produce. `receipts` are pairs of time and amount."""

    id: str
    _: KW_ONLY
    stock: Number = 0
    receipts: Sequence[tuple[Number, Number]] = ()

    def __post_init__(self) -> None:
        settle(self, id=identifier, stock=amount, receipts=receipts)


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
    materials: Sequence[Material] = ()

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
            materials=list_of(instance_of(Material)),
        )
        require_within_limits(self)
        check_problem_references(self)

    def __repr__(self) -> str:
        operations = sum(len(job.operations) for job in self.jobs)
        return (
            f"<Problem {self.name!r}: {len(self.jobs)} jobs, {operations} operations, "
            f"{len(self.machines)} machines>"
        )
