"""Turn the choice of a route into a choice of modes.

An operation that need not be run gets one more mode, which takes no time on a machine that is
nowhere. The shop gets the arcs of all routes, and `unless` says on which of them each is void.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..errors import shown
from ..precedence import first_and_last, predecessors_on, routes_of
from ..problem import Job
from . import NO_FAMILY, Shop, ShopMachine, ShopMode, ShopOperation
from .clocks import NO_PAUSES

_NOWHERE = ShopMachine("", 0, 0, None, 1, False, NO_FAMILY, (), {}, NO_PAUSES)

_Arc = tuple[int, int]


class _Routing(NamedTuple):
    """A job on all the routes that it can take. A route is known by its first operation."""

    routes: tuple[int, ...]  # none if there is no choice
    optional: dict[int, int | None]  # each operation's route, or None if it is never run
    # With the routes that lack each.
    arcs: dict[_Arc, tuple[int, ...]]
    first: dict[int, tuple[int, ...]]
    last: dict[int, tuple[int, ...]]


def with_routes(shop: Shop) -> Shop:
    stated = {job.id: job for job in shop.problem.jobs}
    if not any(operation.route for job in stated.values() for operation in job.operations):
        return shop
    operations, routings = list(shop.operations), {}
    for job in shop.jobs:
        numbers = {operations[index].id: index for index in job.operations}
        routes = _open_routes(stated[job.id], numbers, operations)
        routings[job.id] = _routing(stated[job.id], numbers, routes)
    arcs = dict(_all_arcs(stated, routings))
    before, after = defaultdict(list), defaultdict(list)
    for source, target in sorted(arcs):
        after[source].append(target)
        before[target].append(source)
    modes: list[ShopMode] = []
    for index, operation in enumerate(operations):
        optional, first_mode, skip = (
            routings[shop.jobs[operation.job].id].optional,
            len(modes),
            None,
        )
        if optional.get(index, index) is not None:
            modes += map(shop.modes.__getitem__, operation.modes)
        if index in optional:
            skip = len(modes)
            modes.append(_skipping(index, len(shop.machines)))
        operations[index] = operation._replace(
            modes=range(first_mode, len(modes)),
            predecessors=tuple(before[index]),
            successors=tuple(after[index]),
            fixed_start=operation.fixed_start if skip is None else None,
            skip=skip,
            route=optional.get(index),
        )
    jobs = (
        job._replace(routes=routing.routes, last_operations=tuple(sorted(routing.last)))
        for job, routing in zip(shop.jobs, routings.values(), strict=True)
    )
    return replace(
        shop,
        machines=(*shop.machines, _NOWHERE),
        jobs=tuple(jobs),
        operations=tuple(operations),
        modes=tuple(modes),
        unless={arc: lacking for arc, lacking in arcs.items() if lacking},
    )


def _open_routes(job: Job, numbers: dict[str, int], operations: list[ShopOperation]) -> list[str]:
    """Those that the pins allow and that can be run. If none can, one is left with the reasons."""
    pins = [op for op in job.operations if op.fixed and op.route]
    routes = [pins[0].route] if pins and pins[0].route else routes_of(job)
    reasons = defaultdict(list)
    for step in job.operations:
        operation = operations[numbers[step.id]]
        if step.route and step.fixed and step.route not in routes:
            pinned = f"operation {shown(step.id)} is pinned on the route {shown(step.route)}"
            place = numbers[pins[0].id]
            operations[place] = operations[place]._replace(modes=range(0), unfit=(pinned,))
        elif step.route in routes and not operation.modes:
            reasons[step.route].append(numbers[step.id])
    usable = [route for route in routes if route not in reasons]
    if routes and not usable:
        place = reasons[routes[0]][0]
        others = tuple(
            f"on the route {shown(route)}, neither can {shown(operations[index].id)}: {reason}"
            for route in routes[1:]
            for index in reasons[route][:1]
            for reason in operations[index].unfit
        )
        operations[place] = operations[place]._replace(unfit=operations[place].unfit + others)
    return usable or routes[:1]


def _routing(job: Job, numbers: dict[str, int], routes: list[str]) -> _Routing:
    members = defaultdict(list)
    for operation in job.operations:
        members[operation.route].append(numbers[operation.id])
    names = {route: min(members[route]) for route in routes} if routes[1:] else {}
    optional = {
        index: names.get(route)
        for route, own in members.items()
        if route and [route] != routes
        for index in own
    }
    arcs: dict[_Arc, set[str]] = defaultdict(set)
    ends: tuple[dict[int, set[str]], ...] = (defaultdict(set), defaultdict(set))
    for route in routes or [""]:
        follows = predecessors_on(job, route)
        for name, earlier in follows.items():
            for other in earlier:
                arcs[numbers[other], numbers[name]].add(route)
        for side, found in zip(ends, first_and_last(follows), strict=True):
            for name in found:
                side[numbers[name]].add(route)

    def lacking(having: set[str]) -> tuple[int, ...]:
        return tuple(number for route, number in names.items() if route not in having)

    first, last = ({index: lacking(on) for index, on in side.items()} for side in ends)
    inner = {arc: lacking(on) for arc, on in arcs.items()}
    return _Routing(tuple(names.values()), optional, inner, first, last)


def _all_arcs(
    jobs: dict[str, Job], routings: dict[str, _Routing]
) -> Iterator[tuple[_Arc, tuple[int, ...]]]:
    for name, routing in routings.items():
        yield from routing.arcs.items()
        for feeder in jobs[name].after:
            pairs = product(routings[feeder].last.items(), routing.first.items())
            yield from (((last, first), theirs + own) for (last, theirs), (first, own) in pairs)


def _skipping(operation: int, nowhere: int) -> ShopMode:
    return ShopMode(operation, nowhere, 0, 0, 0, 0, (), 0, NO_PAUSES, 0, (), (), (), 0)
