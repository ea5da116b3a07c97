"""Work starts at a working moment, and one that is not `pausable` runs in one stretch."""

from collections.abc import Iterator

from ..limits import Limit
from ..timetable import Timetable, Violation
from ..working_time import piece_before


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for entry in timetable.planned:
        if entry.hours is None or not entry.duration:
            continue
        clocks = timetable.clocks_of(entry)
        for name, clock in clocks:
            if not clock.piece_at(entry.start).value:
                yield Violation("pause", f"{entry} starts while {name} is not at work")
            elif not piece_before(clock, entry.start).value:
                resource = None if name == entry.machine.id else name
                yield Limit(entry, "shift", entry.start, entry.start, resource=resource)
        if not entry.operation.pausable and entry.pauses:
            start, end = entry.pauses[0]
            away = next(name for name, clock in clocks if not clock.piece_at(start).value)
            yield Violation(
                "pause",
                f"{entry} may not pause, but stands still {entry.during(start, end)}, "
                f"because {away} stops work",
            )
