"""A changeover fits between an operation and the one before it on the machine."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for ahead, entry in timetable.neighbours:
        if entry.changeover:
            yield Limit(entry, "machine", entry.begin, ahead.end, ahead)
        if entry.begin < ahead.end <= entry.start:
            has = sum(
                max(0, end - max(start, ahead.end)) for start, end in entry.changeover_stretches
            )
            yield Violation(
                "changeover",
                f"{entry} needs a changeover of {to_text(entry.changeover)} after {ahead}, "
                f"but has {to_text(has)}",
            )
