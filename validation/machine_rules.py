"""The rules that follow a machine or a resource: order, downtime, load and capacity."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import accumulate

from ..instances.numbers import Number, to_text
from ..instances.problem import Machine
from .timetable import Entry, Timetable, Violation, named


def machine_violations(timetable: Timetable) -> Iterator[Violation]:
    users: dict[str, list[tuple[Entry, Number]]] = defaultdict(list)
    for machine in timetable.problem.machines:
        entries = timetable.by_machine[machine.id]
        yield from _ready_violations(machine, entries)
        yield from _downtime_violations(machine, entries)
        yield from _capacity_violations(machine, entries)
        if machine.capacity == 1:
            yield from _order_violations(entries)
        if machine.max_load is not None and timetable.load(machine) > machine.max_load:
            yield Violation(
                "max_load",
                f"{machine.id} works for {to_text(timetable.load(machine))}, above its max_load "
                f"of {to_text(machine.max_load)}: {named(entries, len(entries))}",
            )
        for entry in entries:
            for name, used in entry.mode.uses.items():
                users[name].append((entry, used))
    for resource in timetable.problem.resources:
        yield from _overloads("resource", resource.id, resource.capacity, users[resource.id])


def _with_changeover(entry: Entry) -> str:
    if not entry.changeover:
        return str(entry)
    return f"{entry}, with its changeover from {entry.when(entry.start - entry.changeover)},"


def _ready_violations(machine: Machine, entries: list[Entry]) -> Iterator[Violation]:
    for entry in entries:
        if entry.start - entry.changeover < machine.ready:
            yield Violation(
                "ready",
                f"{_with_changeover(entry)} begins before {machine.id} is ready "
                f"at {entry.when(machine.ready)}",
            )


def _order_violations(entries: list[Entry]) -> Iterator[Violation]:
    if not entries:
        return
    # A long operation can overlap several later ones, so each is held against the last to end.
    last_to_end = entries[0]
    for entry in entries[1:]:
        if entry.start < last_to_end.end:
            yield Violation("overlap", f"{entry} overlaps {last_to_end}")
        elif entry.start - entry.changeover < last_to_end.end:
            yield Violation(
                "changeover",
                f"{entry} needs a changeover of {to_text(entry.changeover)} after {last_to_end}, "
                f"but has {to_text(entry.start - last_to_end.end)}",
            )
        if entry.end >= last_to_end.end:
            last_to_end = entry


def _downtime_violations(machine: Machine, entries: list[Entry]) -> Iterator[Violation]:
    periods = sorted(period for period in machine.downtime if period[0] < period[1])
    if not periods:
        return
    starts = [start for start, _ in periods]
    last_to_end = list(accumulate(((end, start) for start, end in periods), max))
    for entry in entries:
        begun = bisect_left(starts, entry.end)
        if begun and last_to_end[begun - 1][0] > entry.start - entry.changeover:
            end, start = last_to_end[begun - 1]
            yield Violation(
                "downtime",
                f"{_with_changeover(entry)} overlaps the downtime of {machine.id} "
                f"from {entry.when(start)} to {entry.when(end, ending=True)}",
            )


def _capacity_violations(machine: Machine, entries: list[Entry]) -> Iterator[Violation]:
    demands = [(entry, entry.mode.demand) for entry in entries]
    if machine.capacity == 1:
        # Two operations at once are reported as an overlap; one alone may still be too large.
        demands = [(entry, demand) for entry, demand in demands if demand > 1]
    return _overloads("capacity", machine.id, machine.capacity, demands)


def _overloads(
    rule: str, name: str, capacity: Number, users: list[tuple[Entry, Number]]
) -> Iterator[Violation]:
    """One violation for each moment at which starting operations exceed the capacity."""
    holders = sorted(
        ((entry, used) for entry, used in users if used and entry.end > entry.start),
        key=lambda holder: holder[0].start,
    )
    running: list[tuple[Number, int]] = []
    in_use: Number = 0
    for index, (entry, used) in enumerate(holders):
        while running and running[0][0] <= entry.start:
            in_use -= holders[heappop(running)[1]][1]
        heappush(running, (entry.end, index))
        in_use += used
        more_start_now = index + 1 < len(holders) and holders[index + 1][0].start == entry.start
        if in_use > capacity and not more_start_now:
            names = named((holders[holder][0] for _, holder in running), len(running))
            yield Violation(
                rule,
                f"at {entry.when(entry.start)}, {to_text(in_use)} of {name} is in use, "
                f"above its capacity of {to_text(capacity)}: {names}",
            )
