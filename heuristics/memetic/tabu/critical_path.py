"""Longest paths in the graph: every operation's end and tail, and one random critical path."""

import numpy as np

from ...compiling import inline_kernel
from ...randomness import RandomState, random_below
from ...records import Index, Table
from ...timing.arrays import ShopArrays, is_plain
from ...timing.downtime import after_downtime, before_downtime
from .graph import Graph


class PathStep:
    """An operation on the path, with what its job alone demands of it."""

    duration: int
    arrival: int  # it starts then or later, plus an attached changeover
    job_tail: int  # at least this follows its start
    ancestors_end: int  # a node that ends later cannot lead to it through its job
    descendants_tail: int  # a node with a longer tail cannot follow from it
    operation: Index
    family: Index


@inline_kernel
def update_times(shop: ShopArrays, graph: Graph, low: int, high: int, aim: int) -> None:
    """Renew the ends from rank `low` on, and the tails from rank `high` down.

    A tail includes the downtime that it would meet in a schedule of length `aim`.
    """
    if is_plain(shop):
        _update_chain_times(graph, low, high)
    else:
        _update_ends(shop, graph, low)
        _update_tails(shop, graph, high, aim)


@inline_kernel
def _update_chain_times(graph: Graph, low: int, high: int) -> None:
    nodes, order = graph.nodes, graph.order
    for rank in range(low, len(order)):
        node = nodes[order[np.uint64(rank)]]
        node.end = node.duration + max(
            nodes[node.job_previous].end, nodes[node.machine_previous].end
        )
    for rank in range(high, -1, -1):
        node = nodes[order[np.uint64(rank)]]
        node.tail = node.duration + max(nodes[node.job_next].tail, nodes[node.machine_next].tail)


@inline_kernel
def _update_ends(shop: ShopArrays, graph: Graph, low: int) -> None:
    nodes = graph.nodes
    for rank in range(low, len(graph.order)):
        operation = graph.order[np.uint64(rank)]
        node, placement = nodes[operation], graph.placements[operation]
        task = shop.operations[operation]
        wait = placement.changeover if shop.attached else 0
        start = max(task.release + wait, task.pinned_start)
        for index in range(task.first_in, task.stop_in):
            before = nodes[shop.arcs[index].source]
            start = max(start, before.end - before.duration + graph.arc_lags[index])
        placement.arrival = start - wait
        start = max(start, nodes[node.machine_previous].end + placement.changeover)
        mode = shop.modes[placement.mode]
        node.end = after_downtime(shop, mode, start, placement.changeover) + node.duration


@inline_kernel
def _update_tails(shop: ShopArrays, graph: Graph, high: int, aim: int) -> None:
    nodes = graph.nodes
    for rank in range(high, -1, -1):
        operation = graph.order[np.uint64(rank)]
        node = nodes[operation]
        after = graph.placements[node.machine_next].changeover + nodes[node.machine_next].tail
        tail = max(node.duration + after, _job_tail(shop, graph, operation))
        node.tail = with_downtime(shop, graph, operation, tail, aim)


@inline_kernel
def with_downtime(shop: ShopArrays, graph: Graph, operation: int, tail: int, aim: int) -> int:
    placement = graph.placements[operation]
    return aim - before_downtime(shop, shop.modes[placement.mode], aim - tail, placement.changeover)


@inline_kernel
def _job_tail(shop: ShopArrays, graph: Graph, operation: int) -> int:
    task = shop.operations[operation]
    tail: int = graph.nodes[operation].duration + graph.placements[operation].delivery
    for position in range(task.first_out, task.stop_out):
        index = shop.arcs_out[position]
        tail = max(tail, graph.arc_lags[index] + graph.nodes[shop.arcs[index].target].tail)
    return tail


@inline_kernel
def longest_path_end(shop: ShopArrays, graph: Graph, random: RandomState) -> tuple[int, int]:
    """The longest path's length, and at random one operation in which such a path ends."""
    length, ties, chosen = -1, 0, 0
    for operation in shop.path_ends:
        finish = graph.nodes[operation].end + graph.placements[operation].delivery
        if finish >= length:
            ties = ties + 1 if finish == length else 1
            length = finish
            if ties == 1 or random_below(random, ties) == 0:
                chosen = operation
    return length, chosen


@inline_kernel
def overdue_and_value(shop: ShopArrays, graph: Graph) -> tuple[int, int]:
    """The most by which a deadline or a pin is missed, and the objective's own longest path."""
    overdue = value = 0
    for operation in shop.path_ends:
        end, placement = graph.nodes[operation].end, graph.placements[operation]
        overdue, value = (
            max(overdue, end - placement.latest_end),
            max(value, end + placement.to_finish),
        )
    return overdue, value


@inline_kernel
def trace_path(
    shop: ShopArrays, graph: Graph, last: int, path: Table[PathStep], random: RandomState
) -> int:
    """Write a critical path into the end of `path`, and give the index at which it begins."""
    size = len(graph.order)
    first, operation = size, last
    while operation < size:
        first -= 1
        node, step = graph.nodes[operation], path[np.uint64(first)]
        step.operation, step.duration = operation, node.duration
        start = node.end - node.duration
        if is_plain(shop):
            by_job = _describe_chain_step(graph, step)
            machine_free = graph.nodes[node.machine_previous].end
        else:
            placement = graph.placements[operation]
            machine_free = graph.nodes[node.machine_previous].end + placement.changeover
            # Where downtime put off the start, the path goes on with what came last before it.
            start = max(machine_free, placement.arrival + placement.changeover * shop.attached)
            by_job = _describe_step(shop, graph, step, start)
        by_machine = node.machine_previous if machine_free == start else size
        if by_job < size and by_machine < size:
            operation = by_job if random_below(random, 2) else by_machine
        else:
            operation = min(by_job, by_machine)
    return first


@inline_kernel
def _describe_chain_step(graph: Graph, step: PathStep) -> int:
    """Fill in the step, and give the predecessor that holds it up, or the sink if none does."""
    node = graph.nodes[step.operation]
    step.arrival = step.ancestors_end = graph.nodes[node.job_previous].end
    step.descendants_tail = graph.nodes[node.job_next].tail
    step.job_tail = node.duration + step.descendants_tail
    is_tight = step.arrival + node.duration == node.end
    return int(np.int64(node.job_previous)) if is_tight else len(graph.order)


@inline_kernel
def _describe_step(shop: ShopArrays, graph: Graph, step: PathStep, start: int) -> int:
    task = shop.operations[step.operation]
    step.family = task.family
    step.arrival = graph.placements[step.operation].arrival
    step.job_tail = _job_tail(shop, graph, step.operation)
    step.ancestors_end = max(task.release, task.pinned_start)
    step.descendants_tail = graph.placements[step.operation].delivery
    for position in range(task.first_out, task.stop_out):
        after = graph.nodes[shop.arcs[shop.arcs_out[position]].target]
        step.descendants_tail = max(step.descendants_tail, after.tail)
    holder = len(graph.order)
    for index in range(task.first_in, task.stop_in):
        before = graph.nodes[shop.arcs[index].source]
        step.ancestors_end = max(step.ancestors_end, before.end)
        if before.end - before.duration + graph.arc_lags[index] == start:
            holder = shop.arcs[index].source
    return holder
