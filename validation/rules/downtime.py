"""Neither an operation nor its changeover overlaps a downtime of its machine."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate

from ...instances.numbers import Number
from ...instances.problem import Machine
from ..limits import Limit
from ..timetable import Timetable, Violation


class Downtime:
    def __init__(self, machine: Machine) -> None:
        periods = sorted(period for period in machine.downtime if period[0] < period[1])
        self._starts = [start for start, _ in periods]
        self._last_to_end = list(accumulate(((end, start) for start, end in periods), max))
        self.ends = {end for end, _ in self._last_to_end}

    def overlapped(self, begin: Number, end: Number) -> tuple[Number, Number] | None:
        """Of the periods that this work overlaps, the last to end."""
        begun = bisect_left(self._starts, end)
        if begun and self._last_to_end[begun - 1][0] > begin:
            return self._last_to_end[begun - 1][::-1]
        return None

    def first_gap(self, begin: Number, length: Number) -> Number:
        """The earliest time from `begin` at which work of this length fits."""
        while period := self.overlapped(begin, begin + length):
            begin = period[1]
        return begin


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for machine in timetable.problem.machines:
        downtime = Downtime(machine)
        for entry in timetable.by_machine[machine.id] if downtime.ends else ():
            if entry.begin in downtime.ends:
                yield Limit(entry, "downtime", entry.begin, entry.begin)
            if not entry.reported and (period := downtime.overlapped(entry.begin, entry.end)):
                yield Violation(
                    "downtime",
                    f"{entry.with_changeover()} overlaps the downtime of {machine.id} "
                    f"{entry.during(*period)}",
                )
