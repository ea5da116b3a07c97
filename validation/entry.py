"""One row of a schedule, joined to the problem's parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ..instances.calendar import Calendar
from ..instances.dates import time_text
from ..instances.numbers import Number
from ..instances.problem import Job, Machine, Mode, Operation, Problem
from ..instances.schedule import ScheduledOperation
from .working_time import Hours, Span, first_of, gaps, last_of

Key: TypeAlias = tuple[str, str]  # the job's id and the operation's


@dataclass(slots=True)
class Entry:
    """An operation where the schedule puts it. Its other moments are worked out here alone."""

    problem: Problem
    job: Job
    operation: Operation
    mode: Mode
    machine: Machine
    start: Number
    end: Number
    staff: Sequence[str] = ()
    reported: str | None = None  # a fact breaks no rule, and lasts as long as its row says
    hours: Hours | None = None  # None if nothing makes it pause
    changeover: Number = 0
    changeover_stretches: Sequence[Span] = ()
    leader: "Entry | None" = None  # the first row of its load, unless it is that itself
    taken_over: Number = 0  # if it is blocking: when its successors have taken the lot
    taker: "Entry | None" = None  # the last of them to do so
    _stretches: Sequence[Span] | None = None

    @property
    def key(self) -> Key:
        return self.job.id, self.operation.id

    @property
    def duration(self) -> Number:
        """The working time that it needs."""
        return self.mode.setup + self.job.quantity * self.mode.time

    @property
    def stretches(self) -> Sequence[Span]:
        """When it is worked on, in order of time. An operation of duration 0 has none."""
        if self.hours is None:
            return ((self.start, self.end),) if self.start < self.end else ()
        if self._stretches is None:
            work = self.end - self.start if self.reported else self.duration
            self._stretches = first_of(self.hours.stretches(self.start, self.end), work)
            if self.reported and work and not self._stretches:  # it was all done after hours
                self._stretches = [(self.start, self.end)]
        return self._stretches

    @property
    def pauses(self) -> list[Span]:
        """The times between its stretches."""
        return gaps(self.stretches)

    @property
    def setup_stretches(self) -> list[Span]:
        return first_of(self.stretches, self.mode.setup)

    @property
    def worked(self) -> Number:
        """The working time that the schedule gives it."""
        if self.hours is None:
            return self.end - self.start
        return sum(end - start for start, end in self.stretches)

    @property
    def ends_when_done(self) -> bool:
        if self.worked != self.duration:
            return False
        return self.hours is None or self.end == self._after(self.duration)

    @property
    def resources(self) -> dict[str, Number]:
        """What it holds by `uses` and as staff."""
        held = {name: amount for name, amount in self.mode.uses.items() if amount}
        for name in self.staff:
            held[name] = held.get(name, 0) + 1
        return held

    @property
    def begin(self) -> Number:
        """When its changeover begins."""
        return self.changeover_stretches[0][0] if self.changeover else self.start

    @property
    def needs_pieces(self) -> Number:
        return self.begin if self.problem.changeovers_attached else self.start

    @property
    def batch(self) -> Number:
        return self.job.transfer_batch or self.job.quantity

    @property
    def first_batch_end(self) -> Number:
        if self.reported:  # any time that it lost is taken to have come first
            later_pieces = (self.job.quantity - self.batch) * self.mode.time
            return self._after(max(0, self.worked - later_pieces))
        return self._after(self.mode.setup + self.batch * self.mode.time)

    @property
    def last_batch_start(self) -> Number:
        work = self.batch * self.mode.time
        last = self.hours and last_of(reversed(self.stretches), work)
        return last[0][0] if last else self.end - work

    @property
    def available(self) -> Number:
        return self.end + self.operation.transfer_time

    @property
    def leaves(self) -> Number:
        """When it frees its machine."""
        return max(self.end, self.taken_over) if self.taker else self.end

    @property
    def own_changeover(self) -> Number:
        """A load's changeover counts once."""
        return 0 if self.leader else self.changeover

    def pauses_like(self, other: "Entry") -> bool:
        """Whether the two have the same pauses, at all times."""
        if self.hours and other.hours:
            return self.hours.same_as(other.hours)
        return self.hours is other.hours

    def when(self, time: Number, *, ending: bool = False) -> str:
        return time_text(self.problem.calendar, time, ending=ending)

    def during(self, start: Number, end: Number) -> str:
        return f"from {self.when(start)} to {self.when(end, ending=True)}"

    def begun_before(self, arrival: Number) -> str:
        """What begins too early for this arrival, as the opening of a message."""
        if self.start < arrival:
            return f"{self} starts"
        return f"the changeover for {self} begins at {self.when(self.begin)},"

    def with_changeover(self) -> str:
        since = f", with its changeover from {self.when(self.begin)}," if self.changeover else ""
        return f"{self}{since}"

    def __str__(self) -> str:
        row = ScheduledOperation(*self.key, self.machine.id, self.start, self.end)
        return describe(self.problem.calendar, row)

    def _after(self, work: Number) -> Number:
        first = self.hours and first_of(self.stretches, work)
        return first[-1][1] if first else self.start + work


def takes_turns(machine: Machine) -> bool:
    """Whether its operations, or its loads, follow each other with changeovers."""
    return machine.capacity == 1 or machine.batching


def describe(calendar: Calendar | None, row: ScheduledOperation) -> str:
    start = time_text(calendar, row.start)
    end = time_text(calendar, row.end, ending=row.end > row.start)
    return f"{row.job}/{row.operation} (on {row.machine}, {start} to {end})"
