"""Why each operation starts no earlier. Following the holders gives a late order's chain."""

from collections import defaultdict
from typing import NamedTuple

from ...instances.memory import collector_paused
from ...instances.numbers import Number
from ...validation.limits import Limit, Reason
from ...validation.rules import findings
from ...validation.rules.downtime import Downtime
from ...validation.timetable import Entry, Key, Timetable

# Work may also fit in a gap before these, so they are blamed only where no other limit binds.
_OBSTACLES = ("capacity", "resource", "staff", "setter", "shift", "downtime")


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


@collector_paused()
def find_waits(timetable: Timetable, now: Number = 0) -> dict[Key, Wait]:
    """A wait for each operation of a feasible schedule. The holders never form a cycle."""
    entries = timetable.entries
    tightest = {key: Limit(entry, "now", entry.begin, now) for key, entry in entries.items() if now}
    obstacles: dict[Key, list[Limit]] = defaultdict(list)
    for limit in (found for found in findings(timetable) if isinstance(found, Limit)):
        if limit.reason in _OBSTACLES:
            obstacles[limit.entry.key].append(limit)
        elif limit.slack < tightest.setdefault(limit.entry.key, limit).slack:
            tightest[limit.entry.key] = limit
    downtimes = {machine.id: Downtime(machine) for machine in timetable.problem.machines}
    waits = {
        key: _wait(tightest[key], obstacles[key], downtimes[entry.machine.id], now)
        for key, entry in entries.items()
    }
    _cut_cycles(waits)
    return waits


def _wait(limit: Limit, obstacles: list[Limit], downtime: Downtime, now: Number) -> Wait:
    entry = limit.entry
    if entry.operation.fixed and entry.start >= now:
        return Wait("pin")
    if entry.begin < now:
        return Wait("started")
    changeover = max(0, entry.start - limit.moment)
    if not limit.slack:
        return Wait(limit.reason, limit.holder, limit.move, changeover)
    # The chain passes through a downtime if the work fits in no gap since its limit.
    if entry.begin in downtime.ends and (
        downtime.first_gap(entry.begin - limit.slack, entry.end - entry.begin) == entry.begin
    ):
        between = limit.slack + changeover
        changeover = min(entry.changeover, between)
        return Wait("downtime", limit.holder, limit.move, changeover, between - changeover)
    if obstacles:
        return Wait(obstacles[0].reason, obstacles[0].holder, resource=obstacles[0].resource)
    return Wait("nothing")


def _cut_cycles(waits: dict[Key, Wait]) -> None:
    """Steps of duration 0 may be listed against their precedence, and so wait for each other."""
    walk_of: dict[Key, int] = {}
    for walk, key in enumerate(waits):
        while key not in walk_of:
            walk_of[key] = walk
            if (holder := waits[key].holder) is None:
                break
            key = holder.key
        else:
            if walk_of[key] == walk:
                while waits[key].reason != "machine" and (holder := waits[key].holder):
                    key = holder.key
                waits[key] = Wait("nothing")
