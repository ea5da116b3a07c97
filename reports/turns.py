"""What a machine takes in at once, and how long it keeps it. "Load" also means its workload."""

from collections.abc import Iterable, Sequence

from ..instances.numbers import Number
from ..validation.entry import takes_turns
from ..validation.timetable import Entry, Key, Timetable


def turns(entries: Iterable[Entry]) -> list[list[Entry]]:
    """One machine's entries in order: the members of a load together, and any other alone."""
    found: dict[Key, list[Entry]] = {}
    for entry in entries:
        found.setdefault((entry.leader or entry).key, []).append(entry)
    return list(found.values())


def oven_loads(timetable: Timetable) -> dict[str, list[list[Entry]]]:
    """The loads of each batching machine, in order."""
    ovens = (machine.id for machine in timetable.problem.machines if machine.batching)
    return {name: turns(timetable.by_machine[name]) for name in ovens}


def load_numbers(timetable: Timetable) -> dict[Key, int]:
    """For each operation on a batching machine, which of that machine's loads it is in."""
    return {
        entry.key: number
        for loads in oven_loads(timetable).values()
        for number, load in enumerate(loads, 1)
        for entry in load
    }


def blocks(entry: Entry) -> bool:
    """Whether it stays after its end. Beside other work, a duration of 0 takes no room."""
    return entry.leaves > entry.end and (takes_turns(entry.machine) or entry.start < entry.end)


def freed_at(turn: Sequence[Entry]) -> Number:
    return max(entry.leaves if blocks(entry) else entry.end for entry in turn)


def room_taken(turn: Sequence[Entry]) -> Number:
    return sum(entry.mode.demand for entry in turn)
