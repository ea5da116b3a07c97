"""A schedule's rows joined to the problem's parts: what the checker's rules look at."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from operator import attrgetter

from ..instances.hours import clock_of
from ..instances.numbers import Number
from ..instances.problem import Job, Machine, Mode, Operation, Problem, Resource
from ..instances.rota import Rota
from ..instances.schedule import Schedule, ScheduledOperation
from .arcs import Arc, arcs_between
from .entry import Entry as Entry
from .entry import Key as Key
from .entry import describe, takes_turns
from .working_time import Hours, last_of, stretches_before

_MOST_NAMED = 8


@dataclass(frozen=True, slots=True)
class Violation:
    """One broken rule. The message names the operations, the machine and the times."""

    rule: str
    message: str


class Timetable:
    """The rows that can be placed, by operation and in each machine's order."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem = problem
        self.resources = {resource.id: resource for resource in problem.resources}
        self.machine_clocks = self._clocks(problem.machines)  # of those that have breaks
        self.resource_clocks = self._clocks(problem.resources)
        self._machines = {machine.id: machine for machine in problem.machines}
        self._hours: dict[frozenset[int], Hours] = {}
        self.entries: dict[Key, Entry] = {}
        self.routes: dict[str, dict[str, ScheduledOperation]] = {}  # by job: each one's first row
        self.lacks_rows = False
        self._departed: list[ScheduledOperation] = []  # facts about work that has left the problem
        self.unplaced = list(self._place(schedule))
        self.planned = [entry for entry in self.entries.values() if not entry.reported]
        facts = sorted(
            (e for e in self.entries.values() if e.reported), key=attrgetter("end", "start")
        )
        self.last_reported = {entry.machine.id: entry for entry in facts}
        self.by_machine: dict[str, list[Entry]] = defaultdict(list)
        self.by_job: dict[str, list[Entry]] = defaultdict(list)
        # The sort is stable, so the row decides between equal times.
        for entry in sorted(self.entries.values(), key=attrgetter("start", "end")):
            self.by_machine[entry.machine.id].append(entry)
            self.by_job[entry.job.id].append(entry)
        # Where machines take turns: each entry, behind the last of the earlier ones to end.
        self.neighbours: list[tuple[Entry, Entry]] = []
        for machine in filter(takes_turns, problem.machines):
            self._line_up(machine)
        if any(entry.operation.blocking for entry in self.entries.values()):
            self._hand_over()

    @cached_property
    def arcs(self) -> list[Arc]:
        """Between the rows that are placed. A reported one waits for none."""
        arcs = arcs_between(self.problem, self.entries, self.runs)
        return [arc for arc in arcs if not arc.entry.reported]

    def runs(self, job: Job, operation: Operation) -> bool:
        """Whether the operation is on every route, or on one that has a row."""
        return operation.route is None or operation.route in self.routes.get(job.id, ())

    def completion(self, job: Job) -> Number:
        return max(entry.available for entry in self.by_job[job.id])

    def load(self, machine: Machine) -> Number:
        return sum(entry.worked for entry in self.by_machine[machine.id])

    def family_left(self, machine: Machine) -> str | None:
        """What the machine is set up for once its reported work is over."""
        last = self.last_reported.get(machine.id)
        end, family = (last.end, last.operation.family) if last else (-1, machine.initial_family)
        for row in self._departed:
            if row.machine == machine.id and row.end > end:
                end, family = row.end, row.family
        return family

    def clocks_of(self, entry: Entry) -> list[tuple[str, Rota]]:
        """Whose breaks make it pause, by name: its machine, what it uses, and its staff."""
        clocks = [(entry.machine.id, self.machine_clocks.get(entry.machine.id))]
        clocks += [(name, self.resource_clocks.get(name)) for name in entry.resources]
        return [(name, clock) for name, clock in clocks if clock]

    def _clocks(self, owners: Sequence[Machine | Resource]) -> dict[str, Rota]:
        clocks = {owner.id: clock_of(self.problem, owner) for owner in owners}
        return {name: clock for name, clock in clocks.items() if 0 in clock.values}

    def _place(self, schedule: Schedule) -> Iterator[Violation]:
        known = {(job.id, op.id): (job, op) for job in self.problem.jobs for op in job.operations}
        seen: dict[Key, ScheduledOperation] = {}
        for row in schedule.operations:
            key = (row.job, row.operation)
            if key not in known and row.reported:
                self._departed.append(row)
            elif key not in known:
                yield self._fault("unknown", row, "is not in the problem")
            elif key in seen:
                first = describe(self.problem.calendar, seen[key])
                yield self._fault("duplicate", row, f"repeats {first}")
            else:
                seen[key] = row
                if route := known[key][1].route:
                    self.routes.setdefault(row.job, {}).setdefault(route, row)
                if fault := self._place_row(row, *known[key]):
                    self.lacks_rows = True
                    yield self._fault("mode", row, fault)
        for job in self.problem.jobs if len(seen) < len(known) else ():
            for cause in self._missing(job, seen):
                self.lacks_rows = True
                yield Violation("missing", cause)

    def _missing(self, job: Job, seen: Container[Key]) -> Iterator[str]:
        run = self.routes.get(job.id, {})
        for operation in job.operations:
            is_wanted = operation.route is None or [operation.route] == list(run)
            if is_wanted and (job.id, operation.id) not in seen:
                yield f"{job.id}/{operation.id} is not in the schedule"
        if not run and (routes := dict.fromkeys(op.route for op in job.operations if op.route)):
            yield f"{job.id} runs none of its routes: {named(routes, len(routes))}"

    def _fault(self, rule: str, row: ScheduledOperation, cause: str) -> Violation:
        return Violation(rule, f"{describe(self.problem.calendar, row)} {cause}")

    def _place_row(self, row: ScheduledOperation, job: Job, operation: Operation) -> str | None:
        """Add the row's entry, or say why it has no mode."""
        modes = operation.modes
        places = [place for place, mode in enumerate(modes, 1) if mode.machine == row.machine]
        if row.reported and row.machine in self._machines:
            mode = modes[row.mode - 1 if row.mode in places else next(iter(places), 1) - 1]
            mode = mode if places else replace(mode, machine=row.machine)
            self.entries[job.id, operation.id] = self._entry(row, job, operation, mode)
            return None
        if not places:
            allowed = dict.fromkeys(mode.machine for mode in modes)
            return f"can only run on {named(allowed, len(allowed))}"
        if row.mode and row.mode not in places:
            return f"gives mode {row.mode}, but there it has {_mode_list(places)}"
        entries = [
            self._entry(row, job, operation, modes[place - 1])
            for place in ([row.mode] if row.mode else places)
        ]
        if len(entries) > 1:
            entries = [e for e in entries if len(e.mode.needs) == len(e.staff) and e.ends_when_done]
        if len(entries) != 1:
            return f"must give its `mode`, because there it has {_mode_list(places)}"
        self.entries[job.id, operation.id] = entries[0]
        return None

    def _entry(self, row: ScheduledOperation, job: Job, operation: Operation, mode: Mode) -> Entry:
        machine = self._machines[row.machine]
        entry = Entry(self.problem, job, operation, mode, machine, row.start, row.end, row.staff)
        entry.reported = row.reported
        if (self.machine_clocks or self.resource_clocks) and (clocks := self.clocks_of(entry)):
            # Hashing a rota would read all of it, for every row.
            which = frozenset(id(clock) for _, clock in clocks)
            if which not in self._hours:
                self._hours[which] = Hours(clock for _, clock in clocks)
            entry.hours = self._hours[which]
        return entry

    def _line_up(self, machine: Machine) -> None:
        """Note each entry's changeover, its load, and the entry ahead of it."""
        family, ahead = self.family_left(machine), None
        clock = self.machine_clocks.get(machine.id)
        leader, ahead_of_leader = None, None
        for entry in self.by_machine[machine.id]:
            if machine.batching and leader and _are_one_load(leader, entry):
                entry.leader, entry.changeover = leader, leader.changeover
                entry.changeover_stretches = leader.changeover_stretches
                self._note_neighbours(ahead_of_leader, entry)
                continue
            leader, ahead_of_leader = entry, ahead
            next_family = entry.operation.family
            if family is not None and next_family is not None and not entry.reported:
                common = self.problem.changeovers.get(family, {}).get(next_family, 0)
                entry.changeover = machine.changeovers.get(family, {}).get(next_family, common)
            if entry.changeover:
                entry.changeover_stretches = (
                    last_of(stretches_before(clock, entry.start), entry.changeover)
                    if clock
                    else [(entry.start - entry.changeover, entry.start)]
                )
            family = family if entry.reported else next_family
            self._note_neighbours(ahead, entry)
            # A long operation can overlap several later ones, so the last to end stays ahead.
            if not ahead or entry.end >= ahead.end:
                ahead = entry

    def _note_neighbours(self, ahead: Entry | None, entry: Entry) -> None:
        if ahead and not (ahead.reported and entry.reported):
            self.neighbours.append((ahead, entry))

    def _hand_over(self) -> None:
        """Of reported lots, only the last on a machine that takes turns still blocks it."""
        for feeder, entry, move in self.arcs:
            is_last = self.last_reported.get(feeder.machine.id) is feeder
            if feeder.reported and not (is_last and takes_turns(feeder.machine)):
                continue
            taken = (entry.begin if entry.machine is feeder.machine else entry.start) - move
            if feeder.operation.blocking and (not feeder.taker or taken > feeder.taken_over):
                feeder.taker, feeder.taken_over = entry, taken


def _are_one_load(one: Entry, other: Entry) -> bool:
    return one.start == other.start < one.end == other.end


def _mode_list(places: Sequence[int]) -> str:
    return f"{'the modes' if len(places) > 1 else 'only mode'} {named(places, len(places))}"


def named(things: Iterable[object], total: int) -> str:
    """The first few of `total` things, for a message."""
    names = ", ".join(map(str, islice(things, _MOST_NAMED)))
    return names if total <= _MOST_NAMED else f"{names} and {total - _MOST_NAMED} more"
