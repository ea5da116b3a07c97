"""Work that begins with a shift may wait for whoever had its people until the last shift's end."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

from ...instances.numbers import Number
from ...validation.timetable import Entry, Key, Timetable
from ..loads import attendance
from ..people import Duty, duties

_END = attrgetter("end")


class Handovers:
    def __init__(self, timetable: Timetable) -> None:
        self._by_end = {name: sorted(own, key=_END) for name, own in duties(timetable).items()}
        self._clocks = {
            name: attendance(timetable, timetable.resources[name]) for name in self._by_end
        }
        self._of_entry: dict[Key, list[Duty]] = defaultdict(list)
        for own in self._by_end.values():
            for duty in own:
                self._of_entry[duty.key].append(duty)

    def before(self, entry: Entry, since: Number) -> Iterator[tuple[Duty, Duty]]:
        """Its duties, each with one that ended after `since` and left it no time in that shift."""
        for duty in self._of_entry[entry.key]:
            others = self._by_end[duty.resource.id]
            if ended := bisect_right(others, duty.start, key=_END):
                last = others[ended - 1]
                if last.end > since and last.entry.start < entry.start and self._fills(last, duty):
                    yield duty, last

    def _fills(self, last: Duty, duty: Duty) -> bool:
        """Work that may pause can begin in any time that is left. A setter must finish."""
        clock = self._clocks[duty.resource.id]
        left = clock.worked(duty.start) - clock.worked(last.end)
        may_pause = duty.works and duty.entry.operation.pausable
        return not left or (not may_pause and left < duty.worked)
