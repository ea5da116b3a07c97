"""Of an operation's true reasons to wait, the one to tell: no chain may run in a circle.

Loads, waiting limits and blocking tie operations to each other in both directions. Such a group is
held by whichever of them has a reason outside it, and the others lead to that one.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from itertools import count

from ...instances.numbers import Number
from ...validation.timetable import Entry, Key
from .reasons import Wait


def rooted(
    options: Mapping[Key, Sequence[Wait]], turns: Sequence[Sequence[Entry]]
) -> dict[Key, Wait]:
    """Each operation's first option, or a later one if only that leads to an end."""
    offers: list[tuple[bool, Number, int, Key, Wait]] = []
    behind: dict[Key, list[tuple[Entry, bool, Wait]]] = defaultdict(list)
    serial = count()

    def offer(entry: Entry, is_fallback: bool, wait: Wait) -> None:
        # The earliest falls back first, which lets those behind it keep their first option.
        heappush(offers, (is_fallback, entry.start, next(serial), entry.key, wait))

    for entry in (entry for turn in turns for entry in turn):
        for place, wait in enumerate(options[entry.key]):
            if wait.holder:
                behind[wait.holder.key].append((entry, place > 0, wait))
            else:
                offer(entry, place > 0, wait)
    unrooted = {turn[0].key: turn for turn in turns if len(turn) > 1}
    entries = {entry.key: entry for turn in turns for entry in turn}
    waits: dict[Key, Wait] = {}
    while offers:
        *_, key, wait = heappop(offers)
        if key in waits:
            continue
        waits[key], entry = wait, entries[key]
        for follower in behind[key]:
            offer(*follower)
        for member in unrooted.pop((entry.leader or entry).key, ()):
            offer(member, True, Wait("load", entry))
    return {key: waits.get(key, own[0]) for key, own in options.items()}


def cut_cycles(waits: dict[Key, Wait]) -> None:
    """Those that only wait for each other could all start earlier. One of them says so.

    Steps of duration 0 do that too, if they are listed against their precedence.
    """
    walk_of: dict[Key, int] = {}
    for walk, key in enumerate(waits):
        while key not in walk_of:
            walk_of[key] = walk
            if (holder := waits[key].holder) is None:
                break
            key = holder.key
        else:
            if walk_of[key] == walk:
                waits[_weakest_link(waits, key)] = Wait("nothing")


def _weakest_link(waits: dict[Key, Wait], first: Key) -> Key:
    """In the cycle through `first`: a wait for a later step or else for a machine, if any."""
    cycle = [first]
    while (holder := waits[cycle[-1]].holder) and holder.key != first:
        cycle.append(holder.key)
    weak = (
        key for reason in ("max_wait", "machine") for key in cycle if waits[key].reason == reason
    )
    return next(weak, cycle[-1])
