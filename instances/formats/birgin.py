"""The precedence graphs of Birgin et al. (2014). Each connected part of the graph is a job."""

from collections import defaultdict
from itertools import pairwise

from ..errors import InputError, shown
from ..limits import ARCS
from ..precedence import find_cycle
from ..problem import Job, Operation, Problem
from .lines import Cursor, Line
from .numbered import Times, job_id, operation_id, take_modes, to_machines, to_modes

_Arcs = dict[int, dict[int, int]]  # by operation: each predecessor, with the line that names it


def read_birgin(lines: list[Line], name: str) -> Problem:
    cursor = Cursor(lines)
    operation_count = cursor.operation_count()
    arc_count = cursor.whole("the number of arcs", 0, ARCS.most)
    machine_count = cursor.machine_count()
    cursor.end_line("the header")
    arcs: _Arcs = defaultdict(dict)
    for _ in cursor.each_line(arc_count, "arc"):
        before, after = (cursor.whole("an operation", 0, operation_count - 1) for _ in range(2))
        arcs[after][before] = cursor.line.number
    times = [
        take_modes(cursor, machine_count, 0) for _ in cursor.each_line(operation_count, "operation")
    ]
    cursor.end_file(f"the {operation_count} operations that its header declares")
    follows = {node: sorted(arcs[node]) for node in range(operation_count)}
    if cycle := find_cycle(follows):
        closed = [*cycle, cycle[0]]
        line = max(arcs[after][before] for before, after in pairwise(closed))
        members = shown(" -> ".join(map(str, closed)))
        raise InputError(f"this arc closes a cycle of operations: {members}", f"line {line}")
    parts = _connected_parts(follows)
    jobs = [Job(job_id(n), _operations(part, follows, times)) for n, part in enumerate(parts)]
    return Problem(to_machines(machine_count), jobs, name=name)


def _connected_parts(follows: dict[int, list[int]]) -> list[list[int]]:
    from networkx.utils import UnionFind

    parts = UnionFind(follows)
    for node, earlier in follows.items():
        parts.union(node, *earlier)
    return sorted(sorted(part) for part in parts.to_sets())


def _operations(
    part: list[int], follows: dict[int, list[int]], times: list[Times]
) -> list[Operation]:
    ids = {node: operation_id(index) for index, node in enumerate(part)}
    return [
        Operation(ids[node], to_modes(times[node]), after=[ids[n] for n in follows[node]])
        for node in part
    ]
