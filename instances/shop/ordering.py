"""Number the operations so that each comes after its predecessors, and list their arcs."""

from functools import cache
from itertools import product
from typing import NamedTuple

import networkx as nx

from ..graphs import product_structure, routing_graph
from ..precedence import arcs_of, first_and_last, is_in_order, predecessors
from ..problem import Job, Operation, Problem


class Ordering(NamedTuple):
    jobs: list[tuple[Job, list[Operation]]]  # the operations are numbered from 0 in this order
    predecessors: list[list[int]]
    successors: list[list[int]]


def ordering_of(problem: Problem) -> Ordering:
    """Jobs, and each one's operations, stay as they are listed wherever precedence allows."""
    operations = range(sum(len(job.operations) for job in problem.jobs))
    ordering = Ordering([], [[] for _ in operations], [[] for _ in operations])
    arcs: list[tuple[int, int]] = []
    jobs = {job.id: job for job in problem.jobs}
    numbers: dict[str, dict[str, int]] = {}
    feeders = {job.id: job.after for job in problem.jobs}
    structure = product_structure(problem) if any(feeders.values()) else nx.DiGraph()
    first = 0
    for name in jobs if is_in_order(feeders) else _in_order(structure):
        job, follows = jobs[name], predecessors(jobs[name])
        names = follows if is_in_order(follows) else _in_order(routing_graph(job))
        own = numbers[name] = {step: number for number, step in enumerate(names, first)}
        ordering.jobs.append((job, sorted(job.operations, key=lambda step: own[step.id])))
        arcs += [(own[before], own[after]) for before, after in arcs_of(follows)]
        first += len(own)
    ends = cache(lambda job: first_and_last(predecessors(jobs[job])))
    for feeder, fed in structure.edges:
        pairs = product(ends(feeder)[1], ends(fed)[0])
        arcs += [(numbers[feeder][before], numbers[fed][after]) for before, after in pairs]
    for source, target in dict.fromkeys(arcs):
        ordering.predecessors[target].append(source)
        ordering.successors[source].append(target)
    return ordering


def _in_order(graph: "nx.DiGraph[str]") -> list[str]:
    places = {name: place for place, name in enumerate(graph)}
    return list(nx.lexicographical_topological_sort(graph, key=places.get))
