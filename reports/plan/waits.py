"""Why each operation starts no earlier. Following the holders gives a late order's chain."""

from collections import defaultdict
from operator import attrgetter
from typing import NamedTuple

from ...instances.memory import collector_paused
from ...instances.numbers import Number
from ...validation.limits import Limit, Reason
from ...validation.rules import findings
from ...validation.rules.downtime import Downtime
from ...validation.timetable import Entry, Key, Timetable
from ...validation.working_time import Hours, first_of
from .handovers import Handovers

# Work may also fit in a gap before these, so they are blamed only where no other limit binds.
_OBSTACLES = ("capacity", "resource", "staff", "setter", "shift", "downtime")


class Wait(NamedTuple):
    """The rule that an earlier start would break, and the operation behind it, if there is one.

    `move`, `changeover` and `stalled` (by downtime or time off) are the times that pass in between.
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
    limits = {key: [Limit(at, "now", at.begin, now)] if now else [] for key, at in entries.items()}
    obstacles: dict[Key, list[Limit]] = defaultdict(list)
    for limit in (found for found in findings(timetable) if isinstance(found, Limit)):
        if limit.reason in _OBSTACLES:
            obstacles[limit.entry.key].append(limit)
        else:
            limits[limit.entry.key].append(limit)
    downtimes = {machine.id: Downtime(machine) for machine in timetable.problem.machines}
    handovers = Handovers(timetable)
    waits = {
        key: _wait(
            timetable, limits[key], obstacles[key], downtimes[entry.machine.id], handovers, now
        )
        for key, entry in entries.items()
    }
    _cut_cycles(waits)
    return waits


def _wait(
    timetable: Timetable,
    limits: list[Limit],
    obstacles: list[Limit],
    downtime: Downtime,
    handovers: Handovers,
    now: Number,
) -> Wait:
    entry = limits[0].entry
    if entry.operation.fixed and entry.start >= now:
        return Wait("pin")
    if entry.begin < now:
        return Wait("started")
    limit = min(limits, key=attrgetter("slack"))
    binds = not limit.slack
    if entry.hours and not binds:
        binding = [other for other in limits if not _leaves_room(timetable, entry.hours, other)]
        limit, binds = min(binding or limits, key=attrgetter("slack")), bool(binding)
    before_start = max(0, entry.start - limit.moment)
    changeover = min(entry.changeover, before_start)
    if binds:
        stalled = limit.slack + before_start - changeover
        if not limit.slack:
            return Wait(limit.reason, limit.holder, limit.move, changeover, stalled)
        away = next((other.resource for other in obstacles if other.reason == "shift"), None)
        return Wait("shift", limit.holder, limit.move, changeover, stalled, away)
    # The chain passes through a downtime if the work fits in no gap since its limit.
    if entry.begin in downtime.ends and (
        downtime.first_gap(entry.begin - limit.slack, entry.end - entry.begin) == entry.begin
    ):
        between = limit.slack + before_start
        changeover = min(entry.changeover, between)
        return Wait("downtime", limit.holder, limit.move, changeover, between - changeover)
    if obstacles:
        return _behind_obstacle(obstacles[0], handovers, since=limit.earliest)
    return Wait("nothing")


def _behind_obstacle(obstacle: Limit, handovers: Handovers, since: Number) -> Wait:
    entry, holder = obstacle.entry, obstacle.holder
    reason, resource, freed = obstacle.reason, obstacle.resource, obstacle.moment
    if holder is None and reason != "downtime":
        for duty, last in handovers.before(entry, since):
            holder, resource, freed = last.entry, duty.resource.id, last.end
            reason = "staff" if resource in entry.staff else "setter" if duty.sets else "resource"
    if holder is None or reason == "downtime":
        return Wait(reason, holder, resource=resource)
    changeover = entry.changeover if reason == "setter" and freed <= entry.begin else 0
    return Wait(reason, holder, 0, changeover, entry.start - freed - changeover, resource)


def _leaves_room(timetable: Timetable, hours: Hours, limit: Limit) -> bool:
    """Whether the working hours since the limit would let the operation start earlier."""
    entry, since, until = limit.entry, limit.earliest, limit.moment
    if limit.slack < 0:
        return True
    if limit.moment < entry.start:  # the changeover comes first
        since, until = since + entry.changeover, entry.start
        if clock := timetable.machine_clocks.get(entry.machine.id):
            working = (piece[:2] for piece in clock.pieces(limit.earliest, until) if piece.value)
            since = first_of(working, entry.changeover)[-1][1]
    if not entry.duration:
        return since < until
    may_pause = entry.operation.pausable or limit.reason == "last_batch"
    return any(
        may_pause or len(hours.work_from(start, entry.duration)) == 1
        for start, _ in hours.stretches(since, until)
    )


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
                waits[_weakest_link(waits, key)] = Wait("nothing")


def _weakest_link(waits: dict[Key, Wait], first: Key) -> Key:
    """In the cycle through `first`: a wait for a machine, if there is one."""
    key = first
    while waits[key].reason != "machine" and (holder := waits[key].holder) and holder.key != first:
        key = holder.key
    return key
