"""A whole problem against the limits on its size."""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import TYPE_CHECKING

from . import limits
from .errors import shown
from .precedence import first_and_last, predecessors, predecessors_on, routes_of

if TYPE_CHECKING:
    from .problem import Job, Problem


def require_within_limits(problem: Problem) -> None:
    operations = [operation for job in problem.jobs for operation in job.operations]
    limits.MACHINES.require(len(problem.machines), "machines")
    limits.RESOURCES.require(len(problem.resources), "resources")
    limits.MATERIALS.require(len(problem.materials), "materials")
    limits.OPERATIONS.require(len(operations), "jobs")
    limits.MODES.require(sum(len(operation.modes) for operation in operations), "jobs")
    limits.TABLE_ENTRIES.require(_table_entries(problem))
    if any(operation.route for operation in operations):
        _require_few_routes(problem)
    within_jobs = sum(1 if op.after is None else len(op.after) for op in operations)
    first_in_a_chain = sum(job.operations[0].after is None for job in problem.jobs)
    limits.ARCS.require(within_jobs - first_in_a_chain + _arcs_between_jobs(problem), "after")


def _require_few_routes(problem: Problem) -> None:
    total = 0
    for job in problem.jobs:
        routes, place = routes_of(job), f"job {shown(job.id)}"
        limits.ROUTES.require(len(routes), place)
        for arcs in _arcs_on_routes(job, routes) if routes else ():
            limits.ROUTE_ARCS.require(total := total + arcs, place)


def _arcs_on_routes(job: Job, routes: list[str]) -> Iterator[int]:
    """Each arc into a skipped operation passes on to each arc out of it, so few can make many.

    Every count comes before the work that it stands for, which a refusal thus spares.
    """
    follows = predecessors(job)
    yield len(routes) * sum(len(earlier) or 1 for earlier in follows.values())
    order = list(TopologicalSorter(follows).static_order())
    for route in routes:
        skipped = {op.id for op in job.operations if op.route not in (None, route)}
        passed: dict[str, set[str]] = {}
        for name in order:
            if more := sum(len(passed[o]) - 1 for o in follows[name] if passed.get(o)):
                yield more
            if name in skipped:
                passed[name] = set().union(*(passed.get(o, (o,)) for o in follows[name]))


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
