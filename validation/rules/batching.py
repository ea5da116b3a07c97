"""Operations that overlap on a batching machine are one load. Its room is a matter of the pools."""

from collections.abc import Iterator

from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Violation]:
    if not any(machine.batching for machine in timetable.problem.machines):
        return
    for ahead, entry in timetable.neighbours:
        if entry.machine.batching and entry.start < ahead.end:
            cause = "but the members of a load start and end together"
            yield Violation("batching", f"{entry} overlaps {ahead}, {cause}")
    for entry in timetable.planned:
        if not (leader := entry.leader):
            continue
        families = entry.operation.family, leader.operation.family
        if families[0] != families[1]:
            own, other = (f"the family {name}" if name else "no family" for name in families)
            cause = f"has {own}, but shares a load with {leader}, which has {other}"
            yield Violation("batching", f"{entry} {cause}")
