"""A changeover fits between an operation and the one before it on the machine."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..timetable import Timetable, Violation


def limits(timetable: Timetable) -> Iterator[Limit]:
    for ahead, entry in timetable.neighbours:
        if entry.changeover:
            yield Limit(entry, "machine", entry.begin, ahead.end, ahead)


def violations(timetable: Timetable) -> Iterator[Violation]:
    for limit in limits(timetable):
        entry, room = limit.entry, limit.entry.start - limit.earliest
        if limit.slack < 0 <= room:  # with less room than none, it is an overlap
            yield Violation(
                "changeover",
                f"{entry} needs a changeover of {to_text(entry.changeover)} after {limit.holder}, "
                f"but has {to_text(room)}",
            )
