"""A job keeps its release and deadline, and an operation its pin and the limits on its start."""

from collections.abc import Iterator

from ..limits import Limit
from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for entry in timetable.planned:
        pin, release, deadline = entry.operation.fixed, entry.job.release, entry.job.deadline
        if pin and (pin.machine, pin.start) != (entry.machine.id, entry.start):
            place = f"{pin.machine} at {entry.when(pin.start)}"
            yield Violation("fixed", f"{entry} is pinned to {place}")
        if (earliest := entry.operation.earliest_start) is not None:
            yield Limit(entry, "earliest_start", entry.start, earliest)
            if entry.start < earliest:
                limit = f"its earliest start at {entry.when(earliest)}"
                yield Violation("earliest_start", f"{entry} starts before {limit}")
        if (latest := entry.operation.latest_start) is not None and entry.start > latest:
            limit = f"its latest start at {entry.when(latest, ending=True)}"
            yield Violation("latest_start", f"{entry} starts after {limit}")
        if release:
            yield Limit(entry, "release", entry.needs_pieces, release)
        if entry.needs_pieces < release:
            early = entry.begun_before(release)
            yield Violation("release", f"{early} before the job's release at {entry.when(release)}")
        if deadline is not None and entry.available > deadline:
            yield Violation(
                "deadline",
                f"{entry} completes at {entry.when(entry.available, ending=True)}, "
                f"after the job's deadline of {entry.when(deadline, ending=True)}",
            )
