"""At every moment, the running operations fit each machine's capacity and each resource."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import groupby
from typing import Literal, NamedTuple

from ...instances.numbers import Number, to_text
from ..limits import Limit
from ..timetable import Entry, Timetable, Violation, named


class _Use(NamedTuple):
    entry: Entry
    amount: Number


class _Pool(NamedTuple):
    rule: Literal["capacity", "resource"]
    name: str
    capacity: Number


class _Change(NamedTuple):
    """A moment at which operations start. `running` and `in_use` include them."""

    pool: _Pool
    starting: list[_Use]
    ending: list[_Use]
    running: list[tuple[Number, int, _Use]]  # a heap, by end and then by place
    in_use: Number


def limits(timetable: Timetable) -> Iterator[Limit]:
    """Only for work that has no room until it starts. The holder frees the most then."""
    for (rule, name, capacity), starting, ending, _, in_use in _changes(timetable):
        before = in_use - sum(use.amount for use in starting) + sum(use.amount for use in ending)
        holder = max(ending, key=lambda use: use.amount).entry if ending else None
        resource = name if rule == "resource" else None
        for entry, amount in starting:
            if before + amount > capacity:
                yield Limit(entry, rule, entry.start, entry.start, holder, resource=resource)


def violations(timetable: Timetable) -> Iterator[Violation]:
    for (rule, name, capacity), starting, _, running, in_use in _changes(timetable):
        if in_use > capacity:
            entry = starting[0].entry
            names = named((use.entry for _, _, use in running), len(running))
            yield Violation(
                rule,
                f"at {entry.when(entry.start)}, {to_text(in_use)} of {name} is in use, "
                f"above its capacity of {to_text(capacity)}: {names}",
            )


def _changes(timetable: Timetable) -> Iterator[_Change]:
    for pool, uses in _uses(timetable).items():
        uses.sort(key=lambda use: use.entry.start)
        running: list[tuple[Number, int, _Use]] = []
        in_use: Number = 0
        for time, group in groupby(enumerate(uses), key=lambda pair: pair[1].entry.start):
            starting, ending = [], []
            while running and running[0][0] <= time:
                end, _, use = heappop(running)
                in_use -= use.amount
                if end == time:
                    ending.append(use)
            for place, use in group:
                heappush(running, (use.entry.end, place, use))
                in_use += use.amount
                starting.append(use)
            yield _Change(pool, starting, ending, running, in_use)


def _uses(timetable: Timetable) -> dict[_Pool, list[_Use]]:
    """The machines come first."""
    sizes = {resource.id: resource.capacity for resource in timetable.problem.resources}
    uses: dict[_Pool, list[_Use]] = defaultdict(list)
    for entry in timetable.entries.values():
        if entry.end <= entry.start:
            continue
        machine, demand = entry.machine, entry.mode.demand
        # Two operations on a machine of capacity 1 are an overlap; one alone may be too large.
        if demand > (1 if machine.capacity == 1 else 0):
            uses[_Pool("capacity", machine.id, machine.capacity)].append(_Use(entry, demand))
        for name, amount in entry.mode.uses.items():
            if amount:
                uses[_Pool("resource", name, sizes[name])].append(_Use(entry, amount))
    return dict(sorted(uses.items()))
