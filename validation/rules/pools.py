"""At every moment, what is held fits each machine's capacity and each resource."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from typing import Literal, NamedTuple

from ...instances.hours import capacity_of
from ...instances.numbers import Number, to_text
from ...instances.rota import Rota
from ..entry import takes_turns
from ..limits import Limit, Reason
from ..timetable import Entry, Timetable, Violation, named
from ..working_time import piece_before


class _Hold(NamedTuple):
    entry: Entry
    start: Number
    end: Number
    amount: Number
    reason: Reason  # to give for a wait


class _Pool(NamedTuple):
    rule: Literal["capacity", "resource"]
    name: str


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for pool, holds in sorted(_holds(timetable).items()):  # the machines first
        if pool.rule == "capacity":
            capacity = Rota.constant(holds[0].entry.machine.capacity)
        else:
            capacity = capacity_of(timetable.problem, timetable.resources[pool.name])
        yield from _sweep(pool, capacity, holds)


def _sweep(pool: _Pool, capacity: Rota, holds: list[_Hold]) -> Iterator[Limit | Violation]:
    varies = len(capacity.values) > 1
    room = room_before = max(capacity.values)
    starting: dict[Number, list[tuple[Number, int, _Hold]]] = defaultdict(list)
    for place, hold in enumerate(sorted(holds, key=lambda hold: hold.start)):
        starting[hold.start].append((hold.end, place, hold))
        for piece in capacity.pieces(hold.start, hold.end) if varies else ():
            starting.setdefault(piece.start, [])
    running: list[tuple[Number, int, _Hold]] = []  # a heap, by end and then by place
    in_use: Number = 0
    for time in sorted(starting):
        if varies and time >= 0:
            room = capacity.piece_at(time).value
            room_before = piece_before(capacity, time).value if time else room
        while running and running[0][0] < time:
            in_use -= heappop(running)[-1].amount
        free_before, ending = room_before - in_use, []
        while running and running[0][0] == time:
            ending.append(heappop(running)[-1])
            in_use -= ending[-1].amount
        for item in starting[time]:
            heappush(running, item)
            in_use += item[-1].amount
        if in_use > room and not all(hold.entry.reported for _, _, hold in running):
            entries = {hold.entry.key: hold.entry for _, _, hold in running}.values()
            yield Violation(
                pool.rule,
                f"at {running[0][-1].entry.when(time)}, {to_text(in_use)} of {pool.name} is in use,"
                f" above its capacity of {to_text(room)}: {named(entries, len(entries))}",
            )
        if ending or room_before < room:
            yield from _held_back(pool, [item[-1] for item in starting[time]], ending, free_before)


def _held_back(
    pool: _Pool, starting: list[_Hold], ending: list[_Hold], free_before: Number
) -> Iterator[Limit]:
    """Work that has no room until it starts is held by the operation that frees the most then."""
    resource = pool.name if pool.rule == "resource" else None
    holder = max(ending, key=lambda hold: hold.amount).entry if ending else None
    more: dict[int, Number] = defaultdict(int)  # than each entry held just before
    for hold in ending:
        more[id(hold.entry)] -= hold.amount
    for hold in starting:
        more[id(hold.entry)] += hold.amount
    for entry, time, _, _, reason in starting:
        if more[id(entry)] > free_before and time in (entry.start, entry.begin):
            other = None if holder is entry else holder
            yield Limit(entry, reason, time, time, other, resource=resource)


def _holds(timetable: Timetable) -> dict[_Pool, list[_Hold]]:
    holds: dict[_Pool, list[_Hold]] = defaultdict(list)
    for entry in timetable.entries.values():
        machine, demand = entry.machine, entry.mode.demand
        # Two operations on a machine of capacity 1 are an overlap; one alone may be too large.
        is_shared = machine.capacity > 1 or machine.batching
        if demand > (0 if is_shared else 1) and entry.start < entry.end:
            until = entry.end if takes_turns(machine) else entry.leaves
            hold = _Hold(entry, entry.start, until, demand, "capacity")
            holds[_Pool("capacity", machine.id)].append(hold)
        if timetable.resources:
            for name, hold in resource_holds(timetable, entry):
                holds[_Pool("resource", name)].append(hold)
    return holds


def resource_holds(timetable: Timetable, entry: Entry) -> Iterator[tuple[str, _Hold]]:
    for name, amount in entry.resources.items():
        if name in timetable.resources and (spans := entry.stretches):
            if timetable.resources[name].tool:
                spans = [(entry.start, spans[-1][1])]
            reason: Reason = "staff" if name in entry.staff else "resource"
            for start, end in spans:
                yield name, _Hold(entry, start, end, amount, reason)
    for name, amount in entry.mode.setup_uses.items():
        for start, end in (*entry.changeover_stretches, *entry.setup_stretches) if amount else ():
            yield name, _Hold(entry, start, end, amount, "setter")
