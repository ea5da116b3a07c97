"""A job keeps its release and its deadline, and a pinned operation its machine and its start."""

from collections.abc import Iterator

from ..limits import Limit
from ..timetable import Timetable, Violation


def limits(timetable: Timetable) -> Iterator[Limit]:
    for entry in timetable.entries.values():
        # Work at time 0 waits for the plan to begin, not for a release.
        if entry.job.release or entry.needs_pieces < 0:
            yield Limit(entry, "release", entry.needs_pieces, entry.job.release)


def violations(timetable: Timetable) -> Iterator[Violation]:
    for limit in limits(timetable):
        if limit.slack < 0:
            release = limit.entry.when(limit.earliest)
            yield Violation("release", f"{limit.too_early} before the job's release at {release}")
    for entry in timetable.entries.values():
        pin, deadline = entry.operation.fixed, entry.job.deadline
        if pin and (pin.machine, pin.start) != (entry.machine.id, entry.start):
            place = f"{pin.machine} at {entry.when(pin.start)}"
            yield Violation("fixed", f"{entry} is pinned to {place}")
        if deadline is not None and entry.available > deadline:
            yield Violation(
                "deadline",
                f"{entry} completes at {entry.when(entry.available, ending=True)}, "
                f"after the job's deadline of {entry.when(deadline, ending=True)}",
            )
