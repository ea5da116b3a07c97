"""Once it is ready, a machine runs each operation for its duration, one after another."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for entry in timetable.entries.values():
        if entry.worked != entry.duration:
            lasts, takes = to_text(entry.worked), to_text(entry.duration)
            yield Violation("duration", f"{entry} lasts {lasts}, but takes {takes} there")
    for ahead, entry in timetable.neighbours:
        yield Limit(entry, "machine", entry.start, ahead.end, ahead)
        if entry.start < ahead.end:
            yield Violation("overlap", f"{entry} overlaps {ahead}")
    for entry in timetable.entries.values():
        yield Limit(entry, "ready", entry.begin, entry.machine.ready)
        if entry.begin < entry.machine.ready:
            ready = f"{entry.machine.id} is ready at {entry.when(entry.machine.ready)}"
            yield Violation("ready", f"{entry.with_changeover()} begins before {ready}")
