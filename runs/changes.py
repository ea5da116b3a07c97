"""What a replanned schedule changes."""

from dataclasses import dataclass
from typing import Any

from ..instances.formats.documents import to_plain
from ..instances.numbers import Number
from ..instances.problem import Job, Problem
from ..instances.schedule import Schedule, ScheduledOperation

_Rows = dict[tuple[str, str], ScheduledOperation]


@dataclass(frozen=True, kw_only=True)
class Changes:
    """`moved` pairs the old and the new row where the machine, start, mode or staff differ.

    `newly_late` names the jobs that miss their due date, and did not in the old schedule.
    """

    now: Number
    moved: tuple[tuple[ScheduledOperation, ScheduledOperation], ...]
    added: tuple[ScheduledOperation, ...]
    removed: tuple[ScheduledOperation, ...]
    newly_late: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            **to_plain(self),
            "moved": [to_plain({"before": old, "after": new}) for old, new in self.moved],
        }


def changes_between(problem: Problem, old: Schedule, new: Schedule, now: Number) -> Changes:
    before, after = rows_by_operation(old), rows_by_operation(new)
    pairs = ((before[key], row) for key, row in after.items() if key in before)
    return Changes(
        now=now,
        moved=tuple((a, b) for a, b in pairs if _differ(a, b)),
        added=tuple(row for key, row in after.items() if key not in before),
        removed=tuple(row for key, row in before.items() if key not in after),
        newly_late=tuple(
            job.id for job in problem.jobs if _is_late(job, after) and not _is_late(job, before)
        ),
    )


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
