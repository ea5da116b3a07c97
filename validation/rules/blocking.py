"""A blocking operation keeps its machine until its successors have taken the lot over.

Where a machine runs operations side by side, that is a matter of the pools.
"""

from collections.abc import Iterator

from ..entry import takes_turns
from ..limits import Limit
from ..timetable import Entry, Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for machine in filter(takes_turns, timetable.problem.machines):
        blocker: Entry | None = None  # the last to leave, of all earlier turns
        candidate = blocker  # and of the present load too
        for entry in timetable.by_machine[machine.id]:
            blocker = blocker if entry.leader else candidate
            if blocker and not _takes_over(entry, blocker):
                yield Limit(entry, "blocked", entry.begin, blocker.leaves, blocker)
            if blocker and blocker.end <= entry.begin < blocker.leaves and not entry.reported:
                yield Violation(
                    "blocking",
                    f"{entry.with_changeover()} begins while {blocker} blocks {machine.id}: "
                    f"it leaves at {entry.when(blocker.leaves)} for {blocker.taker}",
                )
            if entry.leaves > max(entry.end, candidate.leaves if candidate else entry.end):
                candidate = entry


def _takes_over(entry: Entry, blocker: Entry) -> bool:
    """Whether the entry, or its load, is what the blocker waits for."""
    taker = blocker.taker
    return taker is not None and (taker.leader or taker) is (entry.leader or entry)
