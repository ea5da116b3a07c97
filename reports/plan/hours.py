"""The page's tables of time off, pauses and people. None grows with weeks in which nobody works."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...instances.numbers import Number, to_text
from ...instances.problem import Resource
from ...instances.rota import ALWAYS, Rota
from ...validation.timetable import Entry
from ...validation.working_time import Span, gaps


class Clocks:
    """Each distinct clock is stored once, as its weekly patterns."""

    def __init__(self) -> None:
        self._rows = {ALWAYS: 0}

    def row_of(self, clock: Rota) -> int:
        return self._rows.setdefault(clock, len(self._rows))

    def table(self) -> list[dict[str, Any]]:
        return [{"period": clock.period, "eras": clock.eras} for clock in self._rows]


def interruptions(entries: Sequence[Entry]) -> Iterator[tuple[int, Mapping[str, Any]]]:
    """The rows that stand still at some time between their changeover's beginning and their end."""
    for row, entry in enumerate(entries):
        if entry.hours and (pauses := _standstills(entry)):
            setup_end = entry.setup_stretches[-1][1] if entry.mode.setup else entry.start
            times = {"begin": entry.begin, "setupEnd": setup_end, "work": entry.worked}
            yield row, {**times, "pauses": pauses}


def _standstills(entry: Entry) -> list[Span]:
    stretches = [*entry.changeover_stretches, (entry.start, entry.start), *entry.stretches]
    return [(start, end) for start, end in gaps(stretches) if start < end]


def resource_remark(resource: Resource) -> str:
    """What kind of resource it is, in a few words."""
    sizes = (f"{to_text(size)} {shift}" for shift, size in resource.crew.items())
    capacity: Number = resource.capacity or 0
    remarks = [
        "tool" if resource.tool else "",
        f"capacity {to_text(capacity)}" if capacity > 1 else "",
        *sizes,
        resource.shift,
        *resource.skills,
    ]
    return ", ".join(filter(None, remarks))
