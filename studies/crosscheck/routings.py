"""The brute force's own reading of routes: each choice of them is a problem without any."""

from collections.abc import Collection, Iterator
from itertools import product
from typing import NamedTuple

from ...instances.graphs import routing_graph
from ...instances.problem import Job
from .reading import Key, Option, Reading


class Routing(NamedTuple):
    """The operations that are run when each job has chosen a route, and the arcs between them."""

    options: dict[Key, list[Option]]
    before: dict[Key, list[Key]]
    after: dict[Key, list[Key]]
    keeps_pins: bool


def routings(reading: Reading) -> Iterator[Routing]:
    jobs = reading.problem.jobs
    pinned = {(job.id, step.id) for job in jobs for step in job.operations if step.fixed}
    named = (sorted({step.route for step in job.operations if step.route}) for job in jobs)
    for routes in product(*(names or [""] for names in named)):
        own = {job.id: _before_on(job, route) for job, route in zip(jobs, routes, strict=True)}
        before: dict[Key, list[Key]] = {}
        for job in jobs:
            fed_by = [key for feeder in job.after for key in _last(own[feeder])]
            before |= {key: earlier or fed_by for key, earlier in own[job.id].items()}
        after = {key: [other for other in before if key in before[other]] for key in before}
        options = {key: reading.options[key] for key in before}
        yield Routing(options, before, after, pinned <= set(before))


def routing_with(reading: Reading, keys: Collection[Key]) -> Routing:
    return next(routing for routing in routings(reading) if set(routing.options) == set(keys))


def _before_on(job: Job, route: str) -> dict[Key, list[Key]]:
    graph = routing_graph(job)
    for step in job.operations:
        if step.route not in (None, route):
            graph.add_edges_from(product(graph.predecessors(step.id), graph.successors(step.id)))
            graph.remove_node(step.id)
    return {(job.id, name): [(job.id, one) for one in graph.predecessors(name)] for name in graph}


def _last(before: dict[Key, list[Key]]) -> list[Key]:
    return [key for key in before if all(key not in earlier for earlier in before.values())]
