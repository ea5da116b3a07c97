"""An operation starts within its `max_wait` of the whole lot's arrival."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..limits import Limit
from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for feeder, entry, move in timetable.arcs:
        if (most := entry.operation.max_wait) is None or feeder.reported:
            continue
        wait = entry.start - feeder.end - move
        if wait == most:
            yield Limit(feeder, "max_wait", feeder.start, feeder.start, entry)
        elif wait > most:
            yield Violation(
                "max_wait",
                f"{entry} starts {to_text(wait)} after its pieces arrive from {feeder}, "
                f"but its max_wait is {to_text(most)}",
            )
