"""What is left to plan after some facts, as a problem that any method can take.

A fact may break any rule, so it cannot be pinned as it is. It becomes a step of duration 0, at its
end, on a stand-in for its machine. What it still holds is taken off the machines and resources.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import pairwise

from ...instances.hours import capacity_of
from ...instances.numbers import Number
from ...instances.objectives import terms_of
from ...instances.precedence import predecessors, predecessors_without
from ...instances.problem import Fixed, Job, Machine, Material, Mode, Operation, Problem, Resource
from ...instances.schedule import Schedule, ScheduledOperation
from ...validation.arcs import arc_keys, transport
from ...validation.entry import Entry, Key, takes_turns
from ...validation.rules.pools import resource_holds
from ...validation.stocks import stock_changes
from ...validation.timetable import Timetable
from .facts import Rows, route_taken

_Holds = list[tuple[Number, Number, Number]]  # from, to and the amount


class Remaining:
    """`since` is now, or when a changeover under way began. A limit on the wait after a fact holds
    only with `keeps_waits`, and while it still can.

    If it `is_exact`, each of its objectives differs from the planner's by a constant.
    """

    def __init__(
        self, given: Problem, facts: Rows, now: Number, since: Number, keeps_waits: bool
    ) -> None:
        self._given, self._facts, self._now, self._since = given, facts, now, since
        self._keeps_waits = keeps_waits
        self._past = Timetable(given, Schedule([*facts.values()]))
        self._entries = self._past.entries
        self.is_exact = not any("max_workload" in terms_of(level) for level in given.objective)
        self.waived: list[Key] = []  # those whose `max_wait` is lifted
        self.has_waits = False
        jobs = [self._on_its_route(job) for job in given.jobs]
        self._left = replace(given, jobs=jobs)
        self._steps = {(job.id, op.id): op for job in jobs for op in job.operations}
        self._blockers: dict[str, Key] = {}
        self._pins = self._pin_times()
        self._rooms = self._shared_rooms()
        self.problem = replace(
            given,
            machines=[*map(self._machine, given.machines), *self._stand_ins()],
            jobs=list(map(self._job, jobs)),
            resources=[*self._resources(), *self._rooms.values()],
            materials=list(self._materials()),
            transport={**given.transport, **dict(self._transport())},
        )

    def share_of(self, level: str) -> Number:
        """What the facts add to an objective, beyond what their stand-ins do."""
        entries, releases = (
            self._entries.values(),
            zip(self._given.jobs, self._left.jobs, strict=True),
        )
        shares = {
            "total_workload": sum(entry.worked for entry in entries),
            "cost": sum(entry.mode.cost for entry in entries),
            "flow_time": sum(left.release - given.release for given, left in releases),
        }
        return sum(factor * shares.get(name, 0) for name, factor in terms_of(level).items())

    def in_its_terms(self, schedule: Schedule) -> Schedule:
        """A schedule that keeps the facts, with their stand-ins."""
        rows = [row for row in schedule.operations if (row.job, row.operation) not in self._facts]
        for key, entry in self._entries.items():
            time = self._pins.get(key, max(entry.end, self._now))
            rows.insert(0, ScheduledOperation(*key, self._place_of(entry), time, time))
        return Schedule(rows)

    def _on_its_route(self, job: Job) -> Job:
        """A job whose first steps have all started waits for no other."""
        started = {op.id for op in job.operations if (job.id, op.id) in self._entries}
        if any(op.route and op.id in started for op in job.operations):
            route = route_taken(job, self._facts, ())
            gone = {op.id for op in job.operations if op.route not in (None, route)} - started
            follows = predecessors_without(job, gone)
            kept = (op for op in job.operations if op.id not in gone)
            job = replace(
                job, operations=[replace(o, after=follows[o.id], route=None) for o in kept]
            )
        if started and all(
            earlier or name in started for name, earlier in predecessors(job).items()
        ):
            job = replace(job, after=(), release=job.release * (len(started) < len(job.operations)))
        return job

    def _pin_times(self) -> dict[Key, Number]:
        """A fact that came out of order stands behind what it should have followed."""
        follows: dict[Key, list[Key]] = {key: [] for key in self._steps}
        waiting: dict[Key, list[Key]] = defaultdict(list)
        for before, after in arc_keys(self._left, lambda _job, _operation: True):
            follows[after].append(before)
            waiting[before] += [after] * (after not in self._entries)
        for machine, last in self._past.last_reported.items():
            if last.operation.blocking and waiting[last.key] and takes_turns(last.machine):
                self._blockers[machine] = last.key
        releases, pins = {job.id: job.release for job in self._left.jobs}, dict[Key, Number]()
        for key in TopologicalSorter(follows).static_order():
            if not (entry := self._entries.get(key)):
                continue
            if not all(before in pins for before in follows[key]):
                self.is_exact = False
                continue
            arrivals = (self._arrival(self._entries[b], pins[b], entry) for b in follows[key])
            arrival = max([releases[key[0]], *arrivals])
            time = max(entry.end, arrival)
            self.is_exact &= time == entry.end
            if self._may_wait(entry, time, {after: follows[after] for after in waiting[key]}):
                pins[key] = max(arrival, time - self._lead(entry, waiting[key]))
        return pins

    def _arrival(self, feeder: Entry, time: Number, entry: Entry) -> Number:
        is_there = self._blockers.get(entry.machine.id) == entry.key
        moving = transport(self._given, feeder.machine, entry.machine) if is_there else 0
        return time + feeder.operation.transfer_time + moving

    def _may_wait(self, fact: Entry, time: Number, waiting: Mapping[Key, Sequence[Key]]) -> bool:
        """A limit that cannot be kept is lifted. Where it has other arcs, the fact is unpinned."""
        waits = {key: most for key in waiting if (most := self._steps[key].max_wait) is not None}
        self.has_waits |= bool(waits)
        available, is_pinned = time + fact.operation.transfer_time, True
        for key, most in waits.items():
            if self._keeps_waits and available + most >= self._now:
                continue
            if all(before in self._entries for before in waiting[key]):
                self._steps[key] = replace(self._steps[key], max_wait=None)
            elif fact.key in self._blockers.values():
                continue
            else:
                self.is_exact = is_pinned = False
            self.waived.append(key)
        return is_pinned

    def _lead(self, fact: Entry, waiting: Sequence[Key]) -> Number:
        """How long before its end the next steps may begin, with its first transfer batch."""
        job, steps = fact.job, [self._steps[key] for key in waiting]
        if fact.end <= self._now or fact.batch >= job.quantity or not steps:
            return 0
        self.is_exact = False  # some modes could begin sooner than this allows
        plants = {machine.id: machine.plant for machine in self._given.machines}
        modes = [mode for step in steps for mode in step.modes]
        is_tied = fact.operation.blocking or any(step.max_wait is not None for step in steps)
        is_apart = any(plants[mode.machine] != fact.machine.plant for mode in modes)
        if is_tied or is_apart or any(key[0] != job.id for key in waiting):
            return 0
        leads = (mode.setup + (job.quantity - fact.batch) * mode.time for mode in modes)
        return min(fact.end - fact.first_batch_end, *leads)

    def _place_of(self, entry: Entry) -> str:
        is_there = self._blockers.get(entry.machine.id) == entry.key and entry.key in self._pins
        return entry.machine.id if is_there else self._stand_in(entry.machine)

    def _stand_in(self, machine: Machine) -> str:
        return f"(reported on {machine.id[:900]})" if self._given.transport else "(reported)"

    def _stand_ins(self) -> list[Machine]:
        names = dict.fromkeys(self._stand_in(entry.machine) for entry in self._entries.values())
        return [Machine(name, capacity=2) for name in names]

    def _transport(self) -> Iterator[tuple[str, Mapping[str, Number]]]:
        origins = {entry.machine.id: entry.machine for entry in self._entries.values()}
        for origin in origins.values() if self._given.transport else ():
            times = {to.id: transport(self._given, origin, to) for to in self._given.machines}
            yield self._stand_in(origin), {name: time for name, time in times.items() if time}

    def _job(self, job: Job) -> Job:
        operations = [self._operation(job, operation) for operation in job.operations]
        is_over = all((job.id, operation.id) in self._entries for operation in operations)
        return replace(job, operations=operations, deadline=None if is_over else job.deadline)

    def _operation(self, job: Job, operation: Operation) -> Operation:
        if not (entry := self._entries.get(key := (job.id, operation.id))):
            operation = self._steps[key]
            if self._rooms.keys().isdisjoint(mode.machine for mode in operation.modes):
                return operation
            return replace(operation, modes=list(map(self._using_room, operation.modes)))
        machine = self._place_of(entry)
        return Operation(
            operation.id,
            [Mode(machine, 0)],
            after=operation.after,
            family=operation.family,
            transfer_time=operation.transfer_time,
            fixed=Fixed(machine, self._pins[key]) if key in self._pins else None,
            earliest_start=None if key in self._pins else entry.end,
            blocking=machine == entry.machine.id,
        )

    def _machine(self, machine: Machine) -> Machine:
        if machine.max_load is not None:
            machine = replace(machine, max_load=max(0, machine.max_load - self._past.load(machine)))
        last = self._past.last_reported.get(machine.id)
        if not takes_turns(machine) and (not last or machine.id in self._rooms):
            return machine
        machine = replace(machine, initial_family=self._past.family_left(machine))
        if not last:
            return machine
        if self._place_of(last) != machine.id:
            return replace(machine, ready=max(machine.ready, last.end))
        ready = self._pins[last.key]
        downtime = [(max(start, ready), end) for start, end in machine.downtime if end > ready]
        return replace(machine, ready=ready, initial_family=None, downtime=downtime)

    def _shared_rooms(self) -> dict[str, Resource]:
        """A machine's capacity cannot change with time, but a resource's can."""
        blocked = {m.machine for op in self._steps.values() if op.blocking for m in op.modes}
        rooms = {}
        for machine in self._given.machines:
            running = [e for e in self._past.by_machine[machine.id] if e.end > self._now]
            if takes_turns(machine) or not running:
                continue
            if machine.id in blocked:  # a resource is not held by a lot that blocks
                self.is_exact = False
                continue
            room = Resource(f"(room on {machine.id[:900]})", machine.capacity, tool=True)
            rooms[machine.id] = self._less(room, [(e.start, e.end, e.mode.demand) for e in running])
        return rooms

    def _using_room(self, mode: Mode) -> Mode:
        room = self._rooms.get(mode.machine)
        return replace(mode, uses={**mode.uses, room.id: mode.demand}) if room else mode

    def _resources(self) -> Iterator[Resource]:
        holds: dict[str, _Holds] = defaultdict(list)
        for entry in self._entries.values():
            for name, hold in resource_holds(self._past, entry) if entry.end > self._since else ():
                holds[name].append((hold.start, hold.end, hold.amount))
        return (self._less(resource, holds[resource.id]) for resource in self._given.resources)

    def _less(self, resource: Resource, holds: _Holds) -> Resource:
        """With levels that leave room for these holds."""
        if not holds:
            return resource
        capacity = capacity_of(self._given, resource)
        cuts = sorted({time for start, end, _ in holds for time in (start, end)})
        levels = [
            (start, end, level)
            for first, last, level in resource.levels
            for start, end in ((first, min(last, cuts[0])), (max(first, cuts[-1]), last))
            if start < end
        ]
        for first, last in pairwise(cuts):
            held = sum(amount for start, end, amount in holds if start <= first < end)
            pieces = capacity.pieces(first, last)
            levels += [
                (max(first, at.start), min(last, at.end), max(0, at.value - held)) for at in pieces
            ]
        return replace(resource, levels=levels)

    def _materials(self) -> Iterator[Material]:
        changes = stock_changes(self._past)
        for material in self._given.materials:
            own = changes[material.id]
            stock = next((at.after for at in reversed(own) if at.time <= self._now), material.stock)
            coming = [(at.time, at.after - at.before) for at in own if at.time > self._now]
            yield replace(material, stock=stock, receipts=coming)
