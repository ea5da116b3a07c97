"""What the operations of an old schedule wait for, on the routes that it runs."""

from collections.abc import Collection, Iterator, Mapping
from itertools import groupby, pairwise, product

import networkx as nx

from ...instances.precedence import predecessors_on, routes_of
from ...instances.problem import Job, Problem
from ...validation.arcs import arc_keys
from ...validation.entry import Key
from ...validation.stocks import stock_changes
from ...validation.timetable import Timetable

NO_JOB = ""  # in the key of a moment at which material is made


def decided_routes(job: Job, started: Collection[Key]) -> dict[str, Key]:
    """Each route with work that has started or is pinned, and the first such operation."""
    routes: dict[str, Key] = {}
    for operation in job.operations:
        if operation.route and (operation.fixed or (job.id, operation.id) in started):
            routes.setdefault(operation.route, (job.id, operation.id))
    return routes


def arcs_under_way(
    problem: Problem, planned: Collection[Key], started: Collection[Key]
) -> list[tuple[Key, Key]]:
    routes = {job.id: _likely_route(job, planned, started) for job in problem.jobs}
    return list(arc_keys(problem, lambda job, op: op.route in (None, routes[job.id])))


def _likely_route(job: Job, planned: Collection[Key], started: Collection[Key]) -> str | None:
    """The planned one, unless another is decided, or only another explains what has started."""
    routes = list(decided_routes(job, started)) or routes_of(job)
    if not routes[1:]:
        return next(iter(routes), None)
    old = {op.route for op in job.operations if (job.id, op.id) in planned}

    def skips_ahead(route: str) -> bool:
        return any(
            (job.id, name) in started and (job.id, before) not in started
            for name, earlier in predecessors_on(job, route).items()
            for before in earlier
        )

    return min(routes, key=lambda route: (skips_ahead(route), route not in old))


def awaited(timetable: Timetable, arcs: Collection[tuple[Key, Key]]) -> "nx.DiGraph[Key]":
    """An arc from each operation to those that must keep to the plan if it is to."""
    entries = timetable.entries
    awaits: nx.DiGraph[Key] = nx.DiGraph()
    awaits.add_nodes_from(entries)
    takers: dict[Key, list[Key]] = {}
    for before, after in arcs:
        awaits.add_edge(after, before)
        if after in entries and entries[after].operation.max_wait is not None:
            awaits.add_edge(before, after)
        if before in entries and entries[before].operation.blocking:
            takers.setdefault(before, []).append(after)
    awaits.add_edges_from(_turns(timetable, takers))
    awaits.add_edges_from(_supplies(timetable))
    return awaits


def _turns(timetable: Timetable, takers: Mapping[Key, list[Key]]) -> Iterator[tuple[Key, Key]]:
    """The members of a load wait for the load before, and not for each other."""
    for entries in timetable.by_machine.values():
        loads = groupby(entries, key=lambda entry: (entry.leader or entry).key)
        for ahead, behind in pairwise([entry.key for entry in load] for _, load in loads):
            yield from product(behind, [*ahead, *(t for key in ahead for t in takers.get(key, ()))])


def _supplies(timetable: Timetable) -> Iterator[tuple[Key, Key]]:
    """Through a chain of moments, which saves an arc from each taker to each earlier maker."""
    for material, changes in stock_changes(timetable).items():
        last: list[Key] = []
        for number, change in enumerate(changes):
            if change.makers:
                moment = (NO_JOB, f"{number} {material}")
                yield from product([moment], [*last, *(maker.key for maker in change.makers)])
                last = [moment]
            yield from product((taker.key for taker in change.takers), last)
