"""The precedence graphs of Birgin et al. (2014). Each connected part of the graph is a job."""

from __future__ import annotations

import networkx as nx

from ..errors import InputError, shown
from ..problem import Job, Operation, Problem
from .lines import MOST_OPERATIONS, Cursor, Line
from .numbered import Times, job_id, operation_id, take_modes, to_machines, to_modes

_MOST_ARCS = 10 * MOST_OPERATIONS


def read_birgin(lines: list[Line], name: str) -> Problem:
    cursor = Cursor(lines)
    cursor.next_line("the header")
    operation_count = cursor.operation_count()
    arc_count = cursor.whole("the number of arcs", 0, _MOST_ARCS)
    machine_count = cursor.machine_count()
    cursor.end_line("the header")
    graph: nx.DiGraph[int] = nx.DiGraph()
    for _ in cursor.each_line(arc_count, "arc"):
        before, after = (cursor.whole("an operation", 0, operation_count - 1) for _ in range(2))
        graph.add_edge(before, after, line=cursor.line.number)
    times = [
        take_modes(cursor, machine_count, 0) for _ in cursor.each_line(operation_count, "operation")
    ]
    cursor.end_file(f"the {operation_count} operations that its header declares")
    graph.add_nodes_from(range(operation_count))
    _require_no_cycle(graph)
    parts = sorted(sorted(part) for part in nx.weakly_connected_components(graph))
    jobs = [Job(job_id(n), _operations(part, graph, times)) for n, part in enumerate(parts)]
    return Problem(to_machines(machine_count), jobs, name=name)


def _require_no_cycle(graph: nx.DiGraph[int]) -> None:
    if nx.is_directed_acyclic_graph(graph):
        return
    arcs = nx.find_cycle(graph)
    line = max(graph.edges[arc[0], arc[1]]["line"] for arc in arcs)
    cycle = " -> ".join(str(arc[0]) for arc in [*arcs, arcs[0]])
    raise InputError(f"this arc closes a cycle of operations: {shown(cycle)}", f"line {line}")


def _operations(part: list[int], graph: nx.DiGraph[int], times: list[Times]) -> list[Operation]:
    ids = {node: operation_id(index) for index, node in enumerate(part)}
    return [
        Operation(
            ids[node], to_modes(times[node]), after=[ids[n] for n in sorted(graph.pred[node])]
        )
        for node in part
    ]
