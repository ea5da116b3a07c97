"""A solution as a graph: a sequence for each machine, and a topological order over all of them.

Nodes are the operations, followed by sentinels that spare the hot loops their special cases: one
sink, then a source for each machine, a source for each job and a sink for each job.
"""

from typing import NamedTuple

import numpy as np

from ...compiling import inline_kernel, kernel
from ...records import Index, Indices, Integers, Table, table
from ...timing.arrays import ShopArrays, is_plain
from ...timing.changeovers import changeover_time
from ...timing.precedence import arc_lag


class Node:
    """What the timing passes read, kept apart from the rest so that it fits the fastest cache."""

    end: int
    tail: int  # from its start to the end of the schedule
    duration: int
    job_previous: Index
    job_next: Index
    machine_previous: Index
    machine_next: Index


class Placement:
    changeover: int
    arrival: int
    delivery: int  # `to_finish`, or more where it would seem to have time beyond `latest_end`
    to_finish: int  # what follows a job's last operation in the objective
    latest_end: int
    mark: int
    mode: Index
    machine: Index
    family: Index
    slot: Index
    rank: Index


class Sequence:
    load: int
    source_slot: Index
    sink_slot: Index


class Graph(NamedTuple):
    nodes: Table[Node]
    placements: Table[Placement]
    sequences: Table[Sequence]
    slots: Indices  # each machine's source, operations and sink, with room to grow
    order: Indices  # topological; an operation's place in it is its `rank`
    spare: Indices
    arc_lags: Integers


def new_graph(shop: ShopArrays) -> Graph:
    size, machines, jobs = len(shop.operations), len(shop.machines), len(shop.jobs)
    nodes = table(Node, size + 1 + machines + 2 * jobs)
    placements = table(Placement, len(nodes))
    machine_sources = size + 1 + np.arange(machines)
    job_sources = size + 1 + machines + np.arange(jobs)
    nodes["end"][machine_sources] = shop.machines["ready"]
    nodes["end"][job_sources] = shop.jobs["release"]
    nodes["job_previous"][1:size] = np.arange(size - 1)
    nodes["job_next"][:size] = np.arange(1, size + 1)
    nodes["job_previous"][shop.jobs["first_operation"]] = job_sources
    nodes["job_next"][shop.jobs["stop_operation"] - 1] = job_sources + jobs
    placements["family"] = shop.families - 1
    placements["family"][:size] = shop.operations["family"]
    placements["family"][machine_sources] = shop.machines["initial_family"]
    pinned, tasks = shop.pinned, shop.operations
    placements["latest_end"][:size] = shop.jobs["deadline"][tasks["job"]] - tasks["transfer_time"]
    pinned_ends = tasks["pinned_start"] + shop.modes["duration"][tasks["first_mode"]]
    placements["latest_end"][pinned] = np.minimum(
        placements["latest_end"][pinned], pinned_ends[pinned]
    )
    room = np.bincount(shop.modes["machine"], minlength=machines) + 2
    sequences = table(Sequence, machines)
    sequences["source_slot"] = placements["slot"][machine_sources] = np.cumsum(room) - room
    slots = np.zeros(room.sum(), np.uint32)
    slots[sequences["source_slot"]] = machine_sources
    order, spare = np.zeros((2, size), np.uint32)
    return Graph(nodes, placements, sequences, slots, order, spare, np.zeros(len(shop.arcs), int))


def set_deliveries(shop: ShopArrays, graph: Graph, by_job: Integers) -> None:
    """Add a time after each job's completion. With `latest - due`, tails measure lateness."""
    last = shop.last_operations
    deliveries = by_job[shop.operations["job"][last]] + shop.operations["transfer_time"][last]
    graph.placements["delivery"][last] = graph.placements["to_finish"][last] = deliveries
    if is_plain(shop):
        graph.nodes["tail"][graph.nodes["job_next"][last]] = deliveries


@inline_kernel
def aim_deliveries(shop: ShopArrays, graph: Graph, aim: int) -> None:
    """Make every path that misses a deadline or a pin longer than `aim`, and by as much."""
    for operation in shop.path_ends:
        placement = graph.placements[operation]
        placement.delivery = max(placement.to_finish, aim - placement.latest_end)


@kernel
def load_graph(shop: ShopArrays, graph: Graph, order: Indices, modes: Indices) -> None:
    sink = len(order)
    for sequence in graph.sequences:
        sequence.load = 0
        sequence.sink_slot = sequence.source_slot + 1
        graph.slots[sequence.sink_slot] = sink
        graph.nodes[graph.slots[sequence.source_slot]].machine_next = sink
    for rank in range(len(order)):
        operation = order[rank]
        graph.order[rank] = operation
        graph.placements[operation].rank = rank
        graph.placements[operation].mark = 0
        sequence = graph.sequences[shop.modes[modes[operation]].machine]
        _link(shop, graph, operation, modes[operation], graph.slots[sequence.sink_slot - 1])
    for operation in order:
        _price_arcs(shop, graph, operation)


@inline_kernel
def relocate(
    shop: ShopArrays, graph: Graph, operation: int, mode: int, previous: int, stamp: int
) -> tuple[int, int, bool]:
    """Put an operation after the node `previous`, in `mode`. `stamp` is new at each call.

    Gives the lowest and highest rank whose times are stale, and whether the graph is still free of
    cycles. If it is not, the caller must move the operation back.
    """
    _unlink(graph, operation)
    return insert(shop, graph, operation, mode, previous, stamp)


@inline_kernel
def take_off(graph: Graph, operation: int) -> None:
    """Leave the operation in its job alone, until `insert` gives it a machine again."""
    _unlink(graph, operation)
    node = graph.nodes[operation]
    node.machine_previous = node.machine_next = len(graph.order)


@inline_kernel
def insert(
    shop: ShopArrays, graph: Graph, operation: int, mode: int, previous: int, stamp: int
) -> tuple[int, int, bool]:
    """The second half of `relocate`."""
    node = graph.nodes[operation]
    left_behind = node.machine_next
    _link(shop, graph, operation, mode, previous)
    size = len(graph.order)
    low = high = np.int64(graph.placements[operation].rank)
    acyclic = True
    if previous < size and graph.placements[previous].rank > high:
        high = np.int64(graph.placements[previous].rank)
        _postpone_descendants(shop, graph, int(low), int(high), stamp)
        acyclic = graph.placements[previous].mark != stamp
    elif node.machine_next < size and graph.placements[node.machine_next].rank < low:
        low = np.int64(graph.placements[node.machine_next].rank)
        _advance_ancestors(shop, graph, int(low), int(high), stamp)
        acyclic = graph.placements[node.machine_next].mark != stamp
    if not is_plain(shop):
        for neighbour in (np.int64(operation), np.int64(left_behind), np.int64(node.machine_next)):
            if neighbour < size:
                _price_arcs(shop, graph, int(neighbour))
                high = max(high, np.int64(graph.placements[neighbour].rank))
    return int(low), int(high), acyclic


@inline_kernel
def _unlink(graph: Graph, operation: int) -> None:
    node, placement = graph.nodes[operation], graph.placements[operation]
    sequence = graph.sequences[placement.machine]
    graph.nodes[node.machine_previous].machine_next = node.machine_next
    graph.nodes[node.machine_next].machine_previous = node.machine_previous
    for slot in range(placement.slot, sequence.sink_slot):
        follower = graph.slots[slot + 1]
        graph.slots[slot] = follower
        graph.placements[follower].slot = slot
    sequence.sink_slot -= 1
    sequence.load -= node.duration


@inline_kernel
def _link(shop: ShopArrays, graph: Graph, operation: int, mode: int, previous: int) -> None:
    node, placement = graph.nodes[operation], graph.placements[operation]
    node.duration = shop.modes[mode].duration
    placement.mode, placement.machine = mode, shop.modes[mode].machine
    placement.slot = graph.placements[previous].slot + 1
    sequence = graph.sequences[placement.machine]
    sequence.sink_slot += 1
    sequence.load += node.duration
    for slot in range(sequence.sink_slot, placement.slot, -1):
        follower = graph.slots[slot - 1]
        graph.slots[slot] = follower
        graph.placements[follower].slot = slot
    graph.slots[placement.slot] = operation
    node.machine_previous, node.machine_next = previous, graph.slots[placement.slot + 1]
    graph.nodes[previous].machine_next = operation
    graph.nodes[node.machine_next].machine_previous = operation


@inline_kernel
def _price_arcs(shop: ShopArrays, graph: Graph, operation: int) -> None:
    """Renew the operation's changeover and the lags of its precedence arcs."""
    placement, task = graph.placements[operation], shop.operations[operation]
    family = graph.placements[graph.nodes[operation].machine_previous].family
    times = shop.machines[placement.machine].table
    placement.changeover = changeover_time(shop, times, family, placement.family)
    mode = shop.modes[placement.mode]
    for index in range(task.first_in, task.stop_in):
        arc = shop.arcs[index]
        before = shop.modes[graph.placements[arc.source].mode]
        graph.arc_lags[index] = arc_lag(shop, arc, before, mode, placement.changeover)
    for index in shop.arcs_out[task.first_out : task.stop_out]:
        arc = shop.arcs[index]
        after = graph.placements[arc.target]
        graph.arc_lags[index] = arc_lag(shop, arc, mode, shop.modes[after.mode], after.changeover)


@inline_kernel
def _postpone_descendants(shop: ShopArrays, graph: Graph, low: int, high: int, stamp: int) -> None:
    """Move the operation at rank `low`, and all that depends on it, behind rank `high`."""
    placements = graph.placements
    graph.spare[0] = graph.order[low]
    placements[graph.order[low]].mark = stamp
    carried, free = 1, low
    for rank in range(low + 1, high + 1):
        operation = graph.order[np.uint32(rank)]
        node = graph.nodes[operation]
        follows = placements[node.machine_previous].mark == stamp
        if is_plain(shop):
            follows |= placements[node.job_previous].mark == stamp
        else:
            task = shop.operations[operation]
            for index in range(task.first_in, task.stop_in):
                follows |= placements[shop.arcs[index].source].mark == stamp
        # Written to both places and kept in one, which is faster than a branch that is a coin toss.
        graph.spare[np.uint32(carried)] = graph.order[np.uint32(free)] = operation
        placements[operation].rank = free
        placements[operation].mark = stamp * follows
        carried += follows
        free += 1 - follows
    for index in range(carried):
        graph.order[np.uint32(free + index)] = graph.spare[index]
        placements[graph.spare[index]].rank = free + index


@inline_kernel
def _advance_ancestors(shop: ShopArrays, graph: Graph, low: int, high: int, stamp: int) -> None:
    """Move the operation at rank `high`, and all that it depends on, before rank `low`."""
    placements = graph.placements
    graph.spare[0] = graph.order[high]
    placements[graph.order[high]].mark = stamp
    carried, free = 1, high
    for rank in range(high - 1, low - 1, -1):
        operation = graph.order[np.uint32(rank)]
        node = graph.nodes[operation]
        leads = placements[node.machine_next].mark == stamp
        if is_plain(shop):
            leads |= placements[node.job_next].mark == stamp
        else:
            task = shop.operations[operation]
            for index in range(task.first_out, task.stop_out):
                leads |= placements[shop.arcs[shop.arcs_out[index]].target].mark == stamp
        graph.spare[np.uint32(carried)] = graph.order[np.uint32(free)] = operation
        placements[operation].rank = free
        placements[operation].mark = stamp * leads
        carried += leads
        free -= 1 - leads
    for index in range(carried):
        graph.order[np.uint32(free - index)] = graph.spare[index]
        placements[graph.spare[index]].rank = free - index
