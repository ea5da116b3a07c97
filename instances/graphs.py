"""Precedence and product structure as networkx graphs."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

import networkx as nx

from .errors import InputError, shown

if TYPE_CHECKING:
    from .problem import Job, Problem

_LONGEST_CYCLE_SHOWN = 20


def routing_graph(job: Job) -> nx.DiGraph[str]:
    """The job's operation ids, with an arc from each to those that follow it."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(operation.id for operation in job.operations)
    listed_before: tuple[str, ...] = ()
    for operation in job.operations:
        predecessors = listed_before if operation.after is None else operation.after
        graph.add_edges_from((predecessor, operation.id) for predecessor in predecessors)
        listed_before = (operation.id,)
    return graph


def product_structure(problem: Problem) -> nx.DiGraph[str]:
    """The job ids, with an arc from each job to those that it feeds."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(job.id for job in problem.jobs)
    graph.add_edges_from((feeder, job.id) for job in problem.jobs for feeder in job.after)
    return graph


def precedence_graph(problem: Problem) -> nx.DiGraph[tuple[str, str]]:
    """Every operation as `(job id, operation id)`, with the arcs within and between jobs."""
    graph: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
    first, last = {}, {}
    for job in problem.jobs:
        routing = routing_graph(job)
        graph.add_nodes_from((job.id, name) for name in routing)
        graph.add_edges_from(((job.id, before), (job.id, after)) for before, after in routing.edges)
        first[job.id] = [(job.id, name) for name, arcs in routing.in_degree() if not arcs]
        last[job.id] = [(job.id, name) for name, arcs in routing.out_degree() if not arcs]
    for feeder, fed in product_structure(problem).edges:
        graph.add_edges_from(product(last[feeder], first[fed]))
    return graph


def require_acyclic(graph: nx.DiGraph[str], members: str) -> None:
    if nx.is_directed_acyclic_graph(graph):
        return
    names = [shown(arc[0]) for arc in nx.find_cycle(graph)]
    if len(names) > _LONGEST_CYCLE_SHOWN:
        names[_LONGEST_CYCLE_SHOWN:] = [f"{len(names) - _LONGEST_CYCLE_SHOWN} more"]
    raise InputError(f"the {members} form a cycle: {' -> '.join([*names, names[0]])}", "after")
