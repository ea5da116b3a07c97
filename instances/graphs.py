"""Precedence and product structure as networkx graphs."""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import TYPE_CHECKING

import networkx as nx

from .memory import collector_paused
from .precedence import arcs_of, first_and_last, predecessors

if TYPE_CHECKING:
    from .problem import Job, Problem


def routing_graph(job: Job) -> nx.DiGraph[str]:
    """The job's operation ids, with an arc from each to those that follow it."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    follows = predecessors(job)
    graph.add_nodes_from(follows)
    graph.add_edges_from(arcs_of(follows))
    return graph


def product_structure(problem: Problem) -> nx.DiGraph[str]:
    """The job ids, with an arc from each job to those that it feeds."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(job.id for job in problem.jobs)
    graph.add_edges_from((feeder, job.id) for job in problem.jobs for feeder in job.after)
    return graph


@collector_paused()
def precedence_graph(problem: Problem) -> nx.DiGraph[tuple[str, str]]:
    """Every operation as `(job id, operation id)`, with the arcs within and between jobs."""
    graph: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
    routes = {job.id: predecessors(job) for job in problem.jobs}
    graph.add_nodes_from((job, name) for job, follows in routes.items() for name in follows)
    graph.add_edges_from(
        ((job, before), (job, name))
        for job, follows in routes.items()
        for before, name in arcs_of(follows)
    )
    ends = cache(lambda job: first_and_last(routes[job]))
    for feeder, fed in product_structure(problem).edges:
        last, first = ends(feeder)[1], ends(fed)[0]
        graph.add_edges_from(((feeder, a), (fed, b)) for a, b in product(last, first))
    return graph
