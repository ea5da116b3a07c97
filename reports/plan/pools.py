"""Crews and machines with a capacity: which operation makes room for which."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from ...instances.numbers import Number
from ...validation.timetable import Entry, Timetable

_Name = tuple[str | None, str | None]  # a resource's id, or else a machine's


class _Pool:
    def __init__(self, users: list[tuple[Entry, Number]]) -> None:
        steps: dict[Number, Number] = defaultdict(int)
        for entry, amount in users:
            steps[entry.start] += amount
            steps[entry.end] -= amount
        self._times = sorted(steps)
        self._in_use = [0, *accumulate(steps[time] for time in self._times)]
        self.largest_ending = {
            entry.end: entry for entry, _ in sorted(users, key=lambda user: user[1])
        }

    def in_use_just_before(self, time: Number) -> Number:
        return self._in_use[bisect_left(self._times, time)]


class Pools:
    def __init__(self, timetable: Timetable) -> None:
        self._capacities = {pool.id: pool.capacity for pool in timetable.problem.resources}
        users: dict[_Name, list[tuple[Entry, Number]]] = defaultdict(list)
        for entry in timetable.entries.values():
            for name, amount in _needs(entry):
                users[name].append((entry, amount))
        self._pools = {name: _Pool(members) for name, members in users.items()}

    def holder(self, entry: Entry) -> tuple[str | None, Entry] | None:
        """The resource (None for its machine) that is full until it starts, and who frees it."""
        for name, amount in _needs(entry):
            pool, resource = self._pools[name], name[0]
            capacity = self._capacities[resource] if resource else entry.machine.capacity
            if pool.in_use_just_before(entry.start) + amount > capacity:
                return resource, pool.largest_ending[entry.start]
        return None


def _needs(entry: Entry) -> Iterator[tuple[_Name, Number]]:
    if entry.end > entry.start:
        if entry.machine.capacity > 1 and entry.mode.demand:
            yield (None, entry.machine.id), entry.mode.demand
        yield from (((name, None), used) for name, used in entry.mode.uses.items() if used)
