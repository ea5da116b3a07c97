"""A schedule as a file or a solver states it. Only the checker says whether it holds."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction

from immutabledict import immutabledict

from .errors import unknown
from .fields import identifier, instance_of, list_of, optional, settle, settling, table_of
from .numbers import Number, count, exact, simplest
from .objectives import objective_names

FINISHED, RUNNING = STATES = ("finished", "running")

_LARGEST_TIME = 10**18
_LARGEST_VALUE = 10**40

_NOISE = Fraction(1, 10**6)  # the usual tolerance of a solver, and far below a problem's 0.001
_RELATIVE_NOISE = Fraction(1, 10**14)  # the last two digits of a double
_MOST_DECIMALS = 9

_optional_count = optional(count)
_names = list_of(identifier)


def without_noise(number: Number) -> Number:
    """What a program that computes in floating point meant: 0.3 for 0.30000000000000004."""
    if 1000 % number.denominator == 0:
        return number
    noisy = Fraction(number)
    if abs(noisy - round(noisy, 3)) <= max(_NOISE, abs(noisy) * _RELATIVE_NOISE):
        return simplest(round(noisy, 3))
    # A start and its end that lie between thousandths round alike, and so keep their distance.
    return round(noisy, _MOST_DECIMALS) if noisy.denominator > 10**_MOST_DECIMALS else number


def _time(value: object) -> Number:
    # A negative time is read, so that the checker can name the rule that it breaks.
    return without_noise(exact(value, _LARGEST_TIME))


def _state(value: object) -> object:
    if value is not None and value not in STATES:
        raise unknown("state", value, STATES)
    return value


def _stated_values(value: object) -> Mapping[str, Number]:
    values = table_of(lambda entry: exact(entry, _LARGEST_VALUE))(value)
    if values:
        objective_names(list(values))
    return values


@dataclass(frozen=True, slots=True)
class ScheduledOperation:
    """One row of a schedule.

    `mode` is the place in the operation's modes, from 1, where the machine does not tell it.
    `staff` has a resource for each of the mode's `needs`.

    A row that is `reported`, as "finished" or "running", is a fact and breaks no rule. `work` is
    what a running one takes in all, if not its duration. `family` tells its machine's setup once
    the job has left the problem.
    """

    job: str
    operation: str
    machine: str
    start: Number
    end: Number
    _: KW_ONLY
    mode: int | None = None
    staff: Sequence[str] = ()
    reported: str | None = None
    work: Number | None = None
    family: str | None = field(default=None, compare=False)

    _settle = settling(
        job=identifier,
        operation=identifier,
        machine=identifier,
        start=_time,
        end=_time,
        mode=_optional_count,
        staff=_names,
        reported=_state,
        work=optional(_time),
        family=optional(identifier),
    )

    def __post_init__(self) -> None:
        self._settle()


@dataclass(frozen=True, slots=True, repr=False)
class Schedule:
    """Rows that place operations, and any objective values stated for them.

    The order of the rows decides between operations of duration 0 that share a machine and a time.
    """

    operations: Sequence[ScheduledOperation]
    _: KW_ONLY
    objectives: Mapping[str, Number] = immutabledict()

    def __post_init__(self) -> None:
        settle(self, operations=list_of(instance_of(ScheduledOperation)), objectives=_stated_values)

    def __repr__(self) -> str:
        return f"<Schedule of {len(self.operations)} operations>"
