"""How each machine and person spends its own hours, from the plan's first work to its last."""

import operator
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..instances.hours import capacity_of
from ..instances.numbers import Number
from ..instances.problem import Machine, Resource
from ..instances.rota import ALWAYS, Rota
from ..validation.entry import takes_turns
from ..validation.timetable import Entry, Timetable
from ..validation.working_time import Span
from .people import Duty
from .turns import blocks, freed_at, turns


class Load(NamedTuple):
    """All in working time. `hours` is how much of that there is."""

    hours: Number
    busy: Number
    changeovers: Number
    unavailable: Number = 0
    blocked: Number = 0  # by lots that wait for their next step

    @property
    def available(self) -> Number:
        return self.hours - self.unavailable

    @property
    def percent(self) -> Number:
        """The share of the available time that goes to work and changeovers."""
        used = self.busy + self.changeovers
        return Fraction(100 * used, self.available) if self.available else 0


def working_span(timetable: Timetable) -> Span:
    entries = timetable.entries.values()
    return min(at.begin for at in entries), max(at.end for at in entries)


def machine_load(timetable: Timetable, machine: Machine, span: Span) -> Load:
    """`busy` is the sum of durations or, with a capacity, the time at full capacity it equals.

    A batching machine is wholly taken by a load, however small.
    """
    entries = timetable.by_machine[machine.id]
    clock = timetable.machine_clocks.get(machine.id, ALWAYS)
    busy = work_time(timetable, machine)
    stays = [turn for turn in turns(entries) if any(map(blocks, turn))]
    blocked = sum(
        _available(machine, clock, turn[0].end, freed_at(turn)) * share_taken(turn[0])
        for turn in stays
    )
    if not takes_turns(machine):
        busy = Fraction(sum(at.worked * at.mode.demand for at in entries), machine.capacity)
    changeovers = sum(entry.own_changeover for entry in entries)
    unavailable = _unavailable(machine, clock, *span)
    return Load(_worked(clock, *span), busy, changeovers, unavailable, blocked)


def work_time(timetable: Timetable, machine: Machine) -> Number:
    """The sum of durations, in which a load counts once."""
    if not machine.batching:
        return timetable.load(machine)
    return sum(max(at.worked for at in load) for load in turns(timetable.by_machine[machine.id]))


def resource_load(
    timetable: Timetable, resource: Resource, duties: Sequence[Duty], span: Span
) -> Load:
    """A crew's times count once for each of its people."""
    present = presence(timetable, resource)
    hours = sum(
        size * _worked(present.combined(Rota.constant(size), operator.eq), *span)
        for size in present.values
    )
    changeovers = sum(duty.sets * duty.entry.changeover for duty in duties)
    effort = sum(duty.effort for duty in duties)
    return Load(hours, effort - changeovers, changeovers)


def attendance(timetable: Timetable, resource: Resource) -> Rota:
    """The clock that stops in its breaks, and while there is none of it."""
    return presence(timetable, resource).combined(ALWAYS, lambda size, _: int(size > 0))


def presence(timetable: Timetable, resource: Resource) -> Rota:
    """How much of it is at work at each time."""
    clock = timetable.resource_clocks.get(resource.id, ALWAYS)
    return capacity_of(timetable.problem, resource).combined(clock, operator.mul)


def _worked(clock: Rota, start: Number, end: Number) -> Number:
    return max(0, clock.worked(end) - clock.worked(start))


def share_taken(entry: Entry) -> Number:
    """Of its machine."""
    return 1 if takes_turns(entry.machine) else Fraction(entry.mode.demand, entry.machine.capacity)


def _available(machine: Machine, clock: Rota, start: Number, end: Number) -> Number:
    """A lot that waits through a downtime costs the machine nothing then."""
    return _worked(clock, start, end) - _unavailable(machine, clock, start, end)


def _unavailable(machine: Machine, clock: Rota, first: Number, last: Number) -> Number:
    """Periods may overlap, and count once."""
    total: Number = 0
    reached = first
    for start, end in sorted([(0, machine.ready), *machine.downtime]):
        total += _worked(clock, max(start, reached), min(end, last))
        reached = max(reached, end)
    return total
