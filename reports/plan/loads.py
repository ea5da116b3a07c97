"""How each machine spends the time from the plan's first work to its last."""

from fractions import Fraction

from ...instances.numbers import Number
from ...instances.problem import Machine
from ...validation.timetable import Timetable

Span = tuple[Number, Number]


def working_span(timetable: Timetable) -> Span:
    entries = timetable.entries.values()
    return min(at.begin for at in entries), max(at.end for at in entries)


def machine_load(timetable: Timetable, machine: Machine, span: Span) -> dict[str, Number]:
    """`busy` is the sum of durations or, with a capacity, the time at full capacity it equals."""
    entries = timetable.by_machine[machine.id]
    busy = timetable.load(machine)
    if machine.capacity > 1:
        busy = Fraction(sum(at.worked * at.mode.demand for at in entries), machine.capacity)
    changeovers = sum(entry.changeover for entry in entries)
    return {"busy": busy, "changeovers": changeovers, "unavailable": _unavailable(machine, *span)}


def _unavailable(machine: Machine, first: Number, last: Number) -> Number:
    """Periods may overlap, and count once."""
    total: Number = 0
    reached = first
    for start, end in sorted([(0, machine.ready), *machine.downtime]):
        total += max(0, min(end, last) - max(start, reached))
        reached = max(reached, end)
    return total
