"""Once it is ready, a machine runs each operation for its duration, one after another."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..timetable import Entry, Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for entry in timetable.planned:
        if not entry.ends_when_done:
            yield Violation("duration", f"{entry} {_wrong_length(entry)}")
    for ahead, entry in timetable.neighbours:
        yield Limit(entry, "machine", entry.start, ahead.end, ahead)
        if entry.start < ahead.end and not entry.machine.batching:
            yield Violation("overlap", f"{entry} overlaps {ahead}")
    for entry in timetable.planned:
        yield Limit(entry, "ready", entry.begin, entry.machine.ready)
        if entry.begin < entry.machine.ready:
            ready = f"{entry.machine.id} is ready at {entry.when(entry.machine.ready)}"
            yield Violation("ready", f"{entry.with_changeover()} begins before {ready}")


def _wrong_length(entry: Entry) -> str:
    worked, takes = to_text(entry.worked), to_text(entry.duration)
    if entry.hours is None or not entry.duration:
        return f"lasts {to_text(entry.end - entry.start)}, but takes {takes} there"
    if entry.worked < entry.duration:
        return f"is worked on for {worked}, but takes {takes} there"
    return f"has done its work of {takes} at {entry.when(entry.stretches[-1][1], ending=True)}"
