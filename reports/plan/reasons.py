"""All the reasons why an operation starts no earlier, from the limits that the checker finds."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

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
    A `blocker` keeps the machine until the holder takes its lot over.
    """

    reason: Reason
    holder: Entry | None = None
    move: Number = 0
    changeover: Number = 0
    stalled: Number = 0
    resource: str | None = None
    blocker: Entry | None = None


class Reasons:
    """For a feasible schedule. Each method yields the most telling reason first."""

    def __init__(self, timetable: Timetable, now: Number) -> None:
        self._timetable, self._now = timetable, now
        self._limits = {
            key: [Limit(at, "now", at.begin, now)] if now else []
            for key, at in timetable.entries.items()
        }
        self._obstacles: dict[Key, list[Limit]] = defaultdict(list)
        for limit in (found for found in findings(timetable) if isinstance(found, Limit)):
            kind = self._obstacles if limit.reason in _OBSTACLES else self._limits
            kind[limit.entry.key].append(limit)
        for limits in self._limits.values():
            limits.sort(key=attrgetter("slack"))
        self._downtimes = {machine.id: Downtime(machine) for machine in timetable.problem.machines}
        self._handovers = Handovers(timetable)

    def firm(self, entry: Entry) -> Iterator[Wait]:
        """Those that rule out every earlier start."""
        if entry.operation.fixed and entry.start >= self._now:
            yield Wait("pin")
        elif entry.begin < self._now:
            yield Wait("started")
        else:
            yield from self._binding(entry)
            yield from self._through_downtime(entry)

    def obstacles(self, entry: Entry) -> Iterator[Wait]:
        """Those that rule out a slightly earlier start."""
        since = self._limits[entry.key][0].earliest
        for obstacle in self._obstacles[entry.key]:
            wait = _behind_obstacle(obstacle, self._handovers, since)
            if wait.holder is not entry:  # its own lot would make room by moving on
                yield wait

    def _binding(self, entry: Entry) -> Iterator[Wait]:
        for limit in self._limits[entry.key]:
            if limit.slack and (
                not entry.hours or _leaves_room(self._timetable, entry.hours, limit)
            ):
                continue
            before_start = max(0, entry.start - limit.moment)
            changeover = min(entry.changeover, before_start)
            wait = _after(limit, changeover, limit.slack + before_start - changeover)
            if limit.slack:
                shifts = (at for at in self._obstacles[entry.key] if at.reason == "shift")
                away = next((shift.resource for shift in shifts), None)
                wait = wait._replace(reason="shift", resource=away)
            yield wait

    def _through_downtime(self, entry: Entry) -> Iterator[Wait]:
        """The chain passes through a downtime if the work fits in no gap since its limit."""
        downtime = self._downtimes[entry.machine.id]
        for limit in self._limits[entry.key] if entry.begin in downtime.ends else ():
            if (
                downtime.first_gap(entry.begin - limit.slack, entry.end - entry.begin)
                != entry.begin
            ):
                return
            between = limit.slack + max(0, entry.start - limit.moment)
            changeover = min(entry.changeover, between)
            wait = _after(limit, changeover, between - changeover)
            yield wait._replace(reason="downtime", resource=None)


def _after(limit: Limit, changeover: Number, stalled: Number) -> Wait:
    wait = Wait(limit.reason, limit.holder, limit.move, changeover, stalled, limit.resource)
    if limit.reason == "blocked" and limit.holder:
        # Finishing the blocker sooner would not help: its next step has to start.
        return wait._replace(holder=limit.holder.taker, blocker=limit.holder)
    return wait


def _behind_obstacle(obstacle: Limit, handovers: Handovers, since: Number) -> Wait:
    entry, holder = obstacle.entry, obstacle.holder
    reason, resource, freed = obstacle.reason, obstacle.resource, obstacle.moment
    if reason == "capacity" and holder and holder.end < freed:
        return Wait("blocked", holder.taker, blocker=holder)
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
