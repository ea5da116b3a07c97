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


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for pool, uses in sorted(_uses(timetable).items()):  # the machines first
        yield from _sweep(pool, sorted(uses, key=lambda use: use.entry.start))


def _sweep(pool: _Pool, uses: list[_Use]) -> Iterator[Limit | Violation]:
    """Work that has no room until it starts is held by the operation that frees the most then."""
    resource = pool.name if pool.rule == "resource" else None
    running: list[tuple[Number, int, _Use]] = []  # a heap, by end and then by place
    in_use: Number = 0
    for time, starting in groupby(enumerate(uses), key=lambda pair: pair[1].entry.start):
        while running and running[0][0] < time:
            in_use -= heappop(running)[-1].amount
        just_before, ending = in_use, []
        while running and running[0][0] == time:
            ending.append(heappop(running)[-1])
            in_use -= ending[-1].amount
        holder = max(ending, key=lambda use: use.amount).entry if ending else None
        for place, use in starting:
            heappush(running, (use.entry.end, place, use))
            in_use += use.amount
            if just_before + use.amount > pool.capacity:
                yield Limit(use.entry, pool.rule, time, time, holder, resource=resource)
        if in_use > pool.capacity:
            names = named((held.entry for _, _, held in running), len(running))
            yield Violation(
                pool.rule,
                f"at {use.entry.when(time)}, {to_text(in_use)} of {pool.name} is in use, "
                f"above its capacity of {to_text(pool.capacity)}: {names}",
            )


def _uses(timetable: Timetable) -> dict[_Pool, list[_Use]]:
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
    return uses
