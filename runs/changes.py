"""What a replanned schedule changes."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..instances.fields import EMPTY_TABLE
from ..instances.formats.documents import to_plain
from ..instances.numbers import Number
from ..instances.problem import Job, Problem
from ..instances.schedule import Schedule, ScheduledOperation
from ..validation.entry import takes_turns

_Rows = dict[tuple[str, str], ScheduledOperation]


@dataclass(frozen=True, kw_only=True)
class Changes:
    """`moved` pairs the old and the new row where the machine, start, mode or staff differ.

    `resequenced` has the new rows of those that changed their machine, or their place in its order;
    the others only shifted. `free_objectives` are those of a plan that was not asked to be calm.
    `newly_late` names the jobs that miss their due date, and did not in the old schedule.
    """

    now: Number
    moved: tuple[tuple[ScheduledOperation, ScheduledOperation], ...]
    added: tuple[ScheduledOperation, ...]
    removed: tuple[ScheduledOperation, ...]
    newly_late: tuple[str, ...]
    resequenced: tuple[ScheduledOperation, ...] = ()
    free_objectives: Mapping[str, Number] = EMPTY_TABLE

    def to_dict(self) -> dict[str, Any]:
        return {
            "resequenced": [],
            **to_plain(self),
            "moved": [to_plain({"before": old, "after": new}) for old, new in self.moved],
        }


def changes_between(problem: Problem, old: Schedule, new: Schedule, now: Number) -> Changes:
    before, after = rows_by_operation(old), rows_by_operation(new)
    pairs = [(before[key], row) for key, row in after.items() if key in before and not row.reported]
    return Changes(
        now=now,
        moved=tuple((a, b) for a, b in pairs if _differ(a, b)),
        resequenced=tuple(sorted(_resequenced(problem, pairs), key=lambda row: row.start)),
        added=tuple(row for key, row in after.items() if key not in before and not row.reported),
        removed=tuple(row for key, row in before.items() if key not in after),
        newly_late=tuple(
            job.id for job in problem.jobs if _is_late(job, after) and not _is_late(job, before)
        ),
    )


def _resequenced(
    problem: Problem, pairs: Sequence[tuple[ScheduledOperation, ScheduledOperation]]
) -> Iterator[ScheduledOperation]:
    """Where operations run side by side, there is no order to keep."""
    queues = defaultdict(list)
    for old, new in sorted(pairs, key=lambda p: (p[1].start, p[1].end, p[0].start, p[0].end)):
        if old.machine != new.machine:
            yield new
        else:
            queues[new.machine].append((old, new))
    for machine in filter(takes_turns, problem.machines):
        yield from _out_of_turn(queues[machine.id])


def _out_of_turn(
    queue: Sequence[tuple[ScheduledOperation, ScheduledOperation]],
) -> Iterator[ScheduledOperation]:
    """All but the longest run that is still in order. Those that kept their start belong to it."""
    fixed = [(place, old.start) for place, (old, new) in enumerate(queue) if old.start == new.start]
    ends: list[tuple[Number, Number, int]] = []  # for each length of a run, its lowest last
    before: dict[int, int] = {}
    for place, (old, _) in enumerate(queue):
        next_fixed = bisect_left(fixed, (place,))
        low = fixed[next_fixed - 1][1] if next_fixed else old.start
        high = fixed[next_fixed][1] if next_fixed < len(fixed) else old.start
        if low <= old.start <= high:
            length = bisect_left(ends, key := (old.start, old.end, place))
            before[place] = ends[length - 1][2] if length else -1
            ends[length : length + 1] = [key]
    kept, place = set(), ends[-1][2] if ends else -1
    while place >= 0:
        kept.add(place)
        place = before[place]
    return (new for place, (_, new) in enumerate(queue) if place not in kept)


def rows_by_operation(schedule: Schedule) -> _Rows:
    return {(row.job, row.operation): row for row in schedule.operations}


def _differ(old: ScheduledOperation, new: ScheduledOperation) -> bool:
    """A row without a mode leaves it to its machine, so that is no change of mode."""
    if old.mode and new.mode and old.mode != new.mode:
        return True
    return (old.machine, old.start, old.staff) != (new.machine, new.start, new.staff)


def _is_late(job: Job, rows: _Rows) -> bool:
    return job.due is not None and any(
        rows[job.id, operation.id].end + operation.transfer_time > job.due
        for operation in job.operations
        if (job.id, operation.id) in rows
    )
