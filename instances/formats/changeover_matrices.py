"""The matrices that may follow FJSPLIB's jobs: one for each machine, by job or by operation."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from .. import limits
from ..numbers import Number
from ..problem import Job, Machine, Operation, Problem
from .lines import Cursor, Line


class _Visit(NamedTuple):
    """An operation that a machine can run."""

    job: int
    step: int
    takes_time: bool


def with_changeovers(problem: Problem, cursor: Cursor, first_row: Line) -> Problem:
    """Read the rest of the file. Each job, or each operation, becomes a family."""
    by_job = _is_by_job(problem, first_row)
    jobs = [
        replace(job, operations=[_with_family(job, op, by_job) for op in job.operations])
        for job in problem.jobs
    ]
    families = list(dict.fromkeys(str(op.family) for job in jobs for op in job.operations))
    visits: dict[str, dict[str, list[_Visit]]] = {machine.id: {} for machine in problem.machines}
    for number, job in enumerate(jobs):
        for step, operation in enumerate(job.operations):
            for mode in operation.modes:
                visit = _Visit(number, step, mode.time > 0)
                visits[mode.machine].setdefault(str(operation.family), []).append(visit)
    machines, entries = [], 0
    for machine in visits:
        table = {}
        for family, row in _take_rows(cursor, machine, families, visits[machine]):
            entries += len(row)
            limits.TABLE_ENTRIES.require(entries, f"line {cursor.line.number}")
            table[family] = row
        machines.append(Machine(machine, changeovers=table))
    cursor.end_file("the last machine's changeover matrix")
    return replace(problem, machines=machines, jobs=jobs)


def _is_by_job(problem: Problem, first_row: Line) -> bool:
    jobs, operations = len(problem.jobs), sum(len(job.operations) for job in problem.jobs)
    if len(first_row.words) not in (jobs, operations):
        raise first_row.error(
            f"the header declares {jobs} jobs, so the file should end before this line, or go on "
            f"with changeovers in rows of {jobs} (by job) or {operations} (by operation) numbers"
        )
    return len(first_row.words) == jobs


def _with_family(job: Job, operation: Operation, by_job: bool) -> Operation:
    return replace(operation, family=job.id if by_job else f"{job.id}/{operation.id}")


def _take_rows(
    cursor: Cursor, machine: str, families: list[str], visits: dict[str, list[_Visit]]
) -> Iterator[tuple[str, dict[str, Number]]]:
    """Pairs that cannot meet are left out: files mark them with times that would swamp a model."""
    for index in cursor.each_line(len(families), f"{machine}'s changeover row"):
        times = {family: cursor.time("a changeover") for family in families}
        earlier = visits.get(families[index], [])
        row = {
            family: times[family]
            for family, later in visits.items()
            if times[family] and any(_can_follow(one, other) for one in earlier for other in later)
        }
        if row:
            yield families[index], row


def _can_follow(earlier: _Visit, later: _Visit) -> bool:
    if earlier.job != later.job or earlier.step < later.step:
        return True
    # Only operations of duration 0 can take their turns against the job's order.
    return earlier != later and not earlier.takes_time and not later.takes_time
