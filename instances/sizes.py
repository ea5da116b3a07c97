"""A whole problem against the limits on its size."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import limits
from .errors import shown
from .precedence import first_and_last, predecessors_on, routes_of

if TYPE_CHECKING:
    from .problem import Problem


def require_within_limits(problem: Problem) -> None:
    operations = [operation for job in problem.jobs for operation in job.operations]
    limits.MACHINES.require(len(problem.machines), "machines")
    limits.RESOURCES.require(len(problem.resources), "resources")
    limits.MATERIALS.require(len(problem.materials), "materials")
    for job in problem.jobs if any(operation.route for operation in operations) else ():
        limits.ROUTES.require(len(routes_of(job)), f"job {shown(job.id)}")
    limits.OPERATIONS.require(len(operations), "jobs")
    limits.MODES.require(sum(len(operation.modes) for operation in operations), "jobs")
    limits.TABLE_ENTRIES.require(_table_entries(problem))
    within_jobs = sum(1 if op.after is None else len(op.after) for op in operations)
    first_in_a_chain = sum(job.operations[0].after is None for job in problem.jobs)
    limits.ARCS.require(within_jobs - first_in_a_chain + _arcs_between_jobs(problem), "after")


def _table_entries(problem: Problem) -> int:
    tables = [problem.transport, problem.changeovers, *(m.changeovers for m in problem.machines)]
    periods = sum(len(machine.downtime) + len(machine.breaks) for machine in problem.machines)
    periods += sum(len(resource.breaks) + len(resource.levels) for resource in problem.resources)
    periods += sum(len(material.receipts) for material in problem.materials)
    return periods + sum(len(row) for table in tables for row in table.values())


def _arcs_between_jobs(problem: Problem) -> int:
    """One word in a file can stand for very many: each last operation feeds each first one."""
    if not any(job.after for job in problem.jobs):
        return 0
    first, last = {}, {}
    for job in problem.jobs:
        ends = [first_and_last(predecessors_on(job, route)) for route in [*routes_of(job)] or [""]]
        first[job.id], last[job.id] = (len(set().union(*side)) for side in zip(*ends, strict=True))
    return sum(last.get(feeder, 0) * first[job.id] for job in problem.jobs for feeder in job.after)
