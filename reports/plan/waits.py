"""Why each operation starts no earlier. Following the holders gives a late order's chain."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ...instances.graphs import precedence_graph
from ...instances.numbers import Number
from ...instances.problem import Machine, Problem
from ...validation.timetable import Entry, Key, Timetable
from .pools import Pools

Reason = Literal[
    "started",  # before the `now` of a replanned schedule
    "pin",
    "now",
    "release",
    "step",  # the whole lot comes from the holder
    "first_batch",
    "last_batch",
    "machine",
    "ready",
    "downtime",
    "capacity",
    "resource",
    "nothing",
]


class Wait(NamedTuple):
    """The rule that an earlier start would break, and the operation behind it, if there is one.

    `move`, `changeover` and `stalled` (by downtime) are the times that pass in between.
    """

    reason: Reason
    holder: Entry | None = None
    move: Number = 0
    changeover: Number = 0
    stalled: Number = 0
    resource: str | None = None


class _Limit(NamedTuple):
    earliest: Number
    wait: Wait


def key_of(entry: Entry) -> Key:
    return entry.job.id, entry.operation.id


def find_waits(timetable: Timetable, now: Number = 0) -> dict[Key, Wait]:
    """A wait for each operation of a feasible schedule. The holders never form a cycle."""
    finder = _Finder(timetable, now)
    waits = {key: finder.wait(entry) for key, entry in timetable.entries.items()}
    _cut_cycles(waits)
    return waits


class _Finder:
    def __init__(self, timetable: Timetable, now: Number) -> None:
        self.problem, self.now = timetable.problem, now
        self.pools = Pools(timetable)
        self.downtime = {machine.id: _Downtime(machine) for machine in self.problem.machines}
        self.feeders: dict[Key, list[Entry]] = defaultdict(list)
        for before, after in precedence_graph(self.problem).edges:
            self.feeders[after].append(timetable.entries[before])
        self.ahead = {
            key_of(entry): before
            for machine in self.problem.machines
            if machine.capacity == 1
            for before, entry in pairwise(timetable.by_machine[machine.id])
        }

    def wait(self, entry: Entry) -> Wait:
        if entry.start < self.now:
            return Wait("started")
        if entry.operation.fixed:
            return Wait("pin")
        # Of equal limits the first counts, so what no other order can change is named first.
        earliest, wait = max(self._limits(entry), key=lambda limit: limit.earliest)
        if earliest >= entry.start:
            return wait
        downtime, begin = self.downtime[entry.machine.id], entry.start - entry.changeover
        after_downtime = begin in downtime.ends
        stalled = entry.start - earliest
        if after_downtime and downtime.first_gap(begin - stalled, entry.end - begin) == begin:
            between = stalled + wait.changeover
            changeover = min(entry.changeover, between)
            return Wait("downtime", wait.holder, wait.move, changeover, between - changeover)
        if found := self.pools.holder(entry):
            resource, holder = found
            return Wait("resource" if resource else "capacity", holder, resource=resource)
        return Wait("downtime" if after_downtime else "nothing")

    def _limits(self, entry: Entry) -> Iterator[_Limit]:
        changeover = entry.changeover
        attached = changeover if self.problem.changeovers_attached else 0
        if self.now and entry.start - changeover >= self.now:
            yield _Limit(self.now + changeover, Wait("now", changeover=changeover))
        elif self.now:
            yield _Limit(entry.start, Wait("started"))
        if entry.job.release:
            yield _Limit(entry.job.release + attached, Wait("release", changeover=attached))
        for feeder in self.feeders.get(key_of(entry), ()):
            yield from _arrivals(self.problem, feeder, entry, attached)
        if ahead := self.ahead.get(key_of(entry)):
            yield _Limit(ahead.end + changeover, Wait("machine", ahead, changeover=changeover))
        yield _Limit(entry.machine.ready + changeover, Wait("ready", changeover=changeover))


def _arrivals(problem: Problem, feeder: Entry, entry: Entry, attached: Number) -> Iterator[_Limit]:
    move = feeder.operation.transfer_time + _transport(problem, feeder.machine, entry.machine)
    job = entry.job
    batch = job.transfer_batch or job.quantity
    if feeder.job is job and feeder.machine.plant == entry.machine.plant and batch < job.quantity:
        first_done = feeder.start + feeder.mode.setup + batch * feeder.mode.time
        yield _Limit(first_done + move + attached, Wait("first_batch", feeder, move, attached))
        until_last = entry.end - entry.start - batch * entry.mode.time
        yield _Limit(feeder.end + move - until_last, Wait("last_batch", feeder, move))
    else:
        yield _Limit(feeder.end + move + attached, Wait("step", feeder, move, attached))


def _transport(problem: Problem, origin: Machine, target: Machine) -> Number:
    if origin is not target:
        for source, destination in ((origin.id, target.id), (origin.plant, target.plant)):
            if source and destination and destination in problem.transport.get(source, ()):
                return problem.transport[source][destination]
    return 0


class _Downtime:
    def __init__(self, machine: Machine) -> None:
        self._periods = sorted((start, end) for start, end in machine.downtime if start < end)
        self._reach = list(accumulate((end for _, end in self._periods), max))
        self.ends = set(self._reach)

    def first_gap(self, begin: Number, length: Number) -> Number:
        """The earliest time from `begin` at which work of this length fits."""
        for index in range(bisect_right(self._reach, begin), len(self._periods)):
            start, end = self._periods[index]
            if start >= begin + length:
                break
            begin = max(begin, end)
        return begin


def _cut_cycles(waits: dict[Key, Wait]) -> None:
    """Steps of duration 0 may be listed against their precedence, and so wait for each other."""
    walk_of: dict[Key, int] = {}
    for walk, key in enumerate(waits):
        while key not in walk_of:
            walk_of[key] = walk
            if (holder := waits[key].holder) is None:
                break
            key = key_of(holder)
        else:
            if walk_of[key] == walk:
                while waits[key].reason != "machine" and (holder := waits[key].holder):
                    key = key_of(holder)
                waits[key] = Wait("nothing")
