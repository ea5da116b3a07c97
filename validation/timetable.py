"""A schedule's rows joined to the problem's parts: what the checker's rules look at."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from operator import attrgetter
from typing import TypeAlias

from ..instances.calendar import Calendar
from ..instances.dates import time_text
from ..instances.numbers import Number
from ..instances.problem import Job, Machine, Mode, Operation, Problem
from ..instances.schedule import Schedule, ScheduledOperation

Key: TypeAlias = tuple[str, str]  # the job's id and the operation's

_MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule. The message names the operations, the machine and the times."""

    rule: str
    message: str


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
    changeover: Number = 0

    @property
    def key(self) -> Key:
        return self.job.id, self.operation.id

    @property
    def duration(self) -> Number:
        """The working time that it needs."""
        return self.mode.setup + self.job.quantity * self.mode.time

    @property
    def worked(self) -> Number:
        """The working time that the schedule gives it."""
        return self.end - self.start

    @property
    def begin(self) -> Number:
        """When its changeover begins."""
        return self.start - self.changeover

    @property
    def needs_pieces(self) -> Number:
        return self.begin if self.problem.changeovers_attached else self.start

    @property
    def batch(self) -> Number:
        return self.job.transfer_batch or self.job.quantity

    @property
    def first_batch_end(self) -> Number:
        return self.start + self.mode.setup + self.batch * self.mode.time

    @property
    def last_batch_start(self) -> Number:
        return self.end - self.batch * self.mode.time

    @property
    def available(self) -> Number:
        return self.end + self.operation.transfer_time

    def when(self, time: Number, *, ending: bool = False) -> str:
        return time_text(self.problem.calendar, time, ending=ending)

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
        return _describe(self.problem.calendar, row)


class Timetable:
    """The rows that can be placed, by operation and in each machine's order."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem = problem
        self.entries: dict[Key, Entry] = {}
        self.unplaced = list(self._place(schedule))
        self.by_machine: dict[str, list[Entry]] = defaultdict(list)
        self.by_job: dict[str, list[Entry]] = defaultdict(list)
        # The sort is stable, so the row decides between equal times.
        for entry in sorted(self.entries.values(), key=attrgetter("start", "end")):
            self.by_machine[entry.machine.id].append(entry)
            self.by_job[entry.job.id].append(entry)
        self.neighbours: list[tuple[Entry, Entry]] = []  # on the machines of capacity 1
        for machine in problem.machines:
            if machine.capacity == 1:
                self._line_up(machine)

    def completion(self, job: Job) -> Number:
        return max(entry.available for entry in self.by_job[job.id])

    def load(self, machine: Machine) -> Number:
        return sum(entry.worked for entry in self.by_machine[machine.id])

    def _place(self, schedule: Schedule) -> Iterator[Violation]:
        machines = {machine.id: machine for machine in self.problem.machines}
        known = {(job.id, op.id): (job, op) for job in self.problem.jobs for op in job.operations}
        seen: dict[Key, ScheduledOperation] = {}
        describe = partial(_describe, self.problem.calendar)
        for row in schedule.operations:
            key = (row.job, row.operation)
            if key not in known:
                yield Violation("unknown", f"{describe(row)} is not in the problem")
                continue
            if key in seen:
                message = f"{describe(row)} repeats {describe(seen[key])}"
                yield Violation("duplicate", message)
                continue
            seen[key] = row
            job, operation = known[key]
            mode = next((mode for mode in operation.modes if mode.machine == row.machine), None)
            if mode is None:
                allowed = named((mode.machine for mode in operation.modes), len(operation.modes))
                yield Violation("mode", f"{describe(row)} can only run on {allowed}")
                continue
            machine = machines[row.machine]
            self.entries[key] = Entry(
                self.problem, job, operation, mode, machine, row.start, row.end
            )
        for job_id, operation_id in known:
            if (job_id, operation_id) not in seen:
                yield Violation("missing", f"{job_id}/{operation_id} is not in the schedule")

    def _line_up(self, machine: Machine) -> None:
        """Note each entry's changeover, and the entry ahead of it."""
        family, ahead = machine.initial_family, None
        for entry in self.by_machine[machine.id]:
            next_family = entry.operation.family
            if family is not None and next_family is not None:
                common = self.problem.changeovers.get(family, {}).get(next_family, 0)
                entry.changeover = machine.changeovers.get(family, {}).get(next_family, common)
            family = next_family
            if ahead:
                self.neighbours.append((ahead, entry))
            # A long operation can overlap several later ones, so the last to end stays ahead.
            if not ahead or entry.end >= ahead.end:
                ahead = entry


def named(things: Iterable[object], total: int) -> str:
    """The first few of `total` things, for a message."""
    names = ", ".join(map(str, islice(things, _MOST_NAMED)))
    return names if total <= _MOST_NAMED else f"{names} and {total - _MOST_NAMED} more"


def _describe(calendar: Calendar | None, row: ScheduledOperation) -> str:
    start = time_text(calendar, row.start)
    end = time_text(calendar, row.end, ending=row.end > row.start)
    return f"{row.job}/{row.operation} (on {row.machine}, {start} to {end})"
