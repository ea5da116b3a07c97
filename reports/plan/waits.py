"""Why each operation starts no earlier. Following the holders always comes to an end."""

from collections.abc import Iterator, Sequence
from itertools import chain

from ...instances.memory import collector_paused
from ...instances.numbers import Number
from ...validation.timetable import Entry, Key, Timetable
from ..turns import turns
from .holders import cut_cycles, rooted
from .reasons import Reasons
from .reasons import Wait as Wait

_NOTHING = Wait("nothing")


@collector_paused()
def find_waits(timetable: Timetable, now: Number = 0) -> dict[Key, Wait]:
    """A wait for each operation of a feasible schedule. The holders never form a cycle."""
    reasons, entries = Reasons(timetable, now), timetable.entries
    if any(map(_ties_both_ways, entries.values())):
        together = [turn for own in timetable.by_machine.values() for turn in turns(own)]
        options = dict(option for turn in together for option in _options(reasons, turn))
        waits = rooted(options, together)
    else:
        waits = {
            key: next(chain(reasons.firm(entry), reasons.obstacles(entry)), _NOTHING)
            for key, entry in entries.items()
        }
    cut_cycles(waits)
    return waits


def _ties_both_ways(entry: Entry) -> bool:
    return bool(entry.leader or entry.taker) or entry.operation.max_wait is not None


def _options(reasons: Reasons, turn: Sequence[Entry]) -> Iterator[tuple[Key, list[Wait]]]:
    """A member of a load first points to another that has a better reason than its own."""
    own, weakness = {}, {}
    for entry in turn:
        firm, obstacles = list(reasons.firm(entry)), list(reasons.obstacles(entry))
        own[entry.key] = firm + obstacles
        weakness[entry.key] = (
            not firm,
            not (firm or any(at.holder for at in obstacles)),
            not (firm or obstacles),
        )
    decisive = min(turn, key=lambda entry: weakness[entry.key])
    for key, waits in own.items():
        led = [Wait("load", decisive)] if weakness[key] > weakness[decisive.key] else []
        yield key, led + waits or [_NOTHING]
