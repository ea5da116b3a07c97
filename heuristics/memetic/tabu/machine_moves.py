"""Moves of a critical operation to another machine, at the slots that cannot make a cycle.

The slots are those of Mastrolilli and Gambardella (2000).
"""

import numpy as np

from ...compiling import inline_kernel
from ...timing.arrays import Mode, ShopArrays, is_plain
from ...timing.changeovers import changeover_time
from ...timing.downtime import after_downtime
from ...timing.max_load import overflow
from ...timing.precedence import arc_lag
from .block_moves import path_through, start_after
from .critical_path import PathStep
from .graph import Graph
from .memory import SCORE_SCALE, TabuMemory, consider


@inline_kernel
def consider_other_machines(
    shop: ShopArrays, graph: Graph, memory: TabuMemory, step: PathStep
) -> None:
    task, placement = shop.operations[step.operation], graph.placements[step.operation]
    if task.stop_mode - task.first_mode == 1:
        return
    closed_gap = 0 if is_plain(shop) else _closed_gap(shop, graph, step.operation)
    for index in range(task.first_mode, task.stop_mode):
        mode = shop.modes[index]
        if is_plain(shop):
            arrival, job_tail = step.arrival, mode.duration + step.descendants_tail
        else:
            arrival, job_tail = _job_times(shop, graph, step.operation, mode)
        added_work = memory.mode_work[index] - memory.mode_work[placement.mode]
        work_cost = int(memory.state.work_weight * added_work)
        if (
            max(arrival + job_tail, closed_gap) * SCORE_SCALE + work_cost > memory.chosen.score
            or index == placement.mode
            or overflow(shop, index, graph.sequences[mode.machine].load)
        ):
            continue
        length, previous = _best_slot(shop, graph, step, mode, arrival, job_tail)
        is_tabu = memory.mode_expiry[index] > memory.state.step
        consider(
            memory, max(length, closed_gap), work_cost, is_tabu, (step.operation, index, previous)
        )


@inline_kernel
def _best_slot(
    shop: ShopArrays, graph: Graph, step: PathStep, mode: Mode, arrival: int, job_tail: int
) -> tuple[int, int]:
    """The least estimate on the mode's machine, and the node that the operation then follows."""
    table = shop.machines[mode.machine].table
    slot = _last_slot_ending_by(graph, mode.machine, step.ancestors_end)
    best_length, best_previous = -1, graph.slots[slot]
    while True:
        previous, follower = graph.slots[slot], graph.slots[slot + np.uint64(1)]
        changeover = changeover_time(shop, table, graph.placements[previous].family, step.family)
        start = start_after(shop, graph.nodes[previous].end, arrival, changeover)
        start = after_downtime(shop, mode, start, changeover)
        through = path_through(shop, graph, table, start + mode.duration, step.family, follower)
        length = max(start + job_tail, through)
        if best_length < 0 or length < best_length:
            best_length, best_previous = length, previous
        following = graph.nodes[follower]
        if following.tail <= step.descendants_tail or following.end + job_tail >= best_length:
            return best_length, int(best_previous)
        slot += np.uint64(1)


@inline_kernel
def _last_slot_ending_by(graph: Graph, machine: int, time: int) -> np.uint64:
    """A binary search whose only branch is the loop, since its comparisons cannot be predicted."""
    sequence = graph.sequences[machine]
    slot = np.uint64(sequence.source_slot)
    width = np.uint64(sequence.sink_slot) - slot
    while width > 1:
        half = width >> np.uint64(1)
        slot += half & np.uint64((graph.nodes[graph.slots[slot + half]].end - time - 1) >> 63)
        width -= half
    return slot


@inline_kernel
def _closed_gap(shop: ShopArrays, graph: Graph, operation: int) -> int:
    """The longest path through the arc that joins the operation's neighbours once it has left."""
    node = graph.nodes[operation]
    table = shop.machines[graph.placements[operation].machine].table
    free = graph.nodes[node.machine_previous].end
    family = graph.placements[node.machine_previous].family
    return path_through(shop, graph, table, free, family, node.machine_next)


@inline_kernel
def _job_times(shop: ShopArrays, graph: Graph, operation: int, mode: Mode) -> tuple[int, int]:
    """The operation's arrival and its tail through its job, if it ran in `mode`."""
    task = shop.operations[operation]
    arrival, tail = task.release, mode.duration + graph.placements[operation].delivery
    for index in range(task.first_in, task.stop_in):
        arc = shop.arcs[index]
        before = shop.modes[graph.placements[arc.source].mode]
        start = graph.nodes[arc.source].end - before.duration
        arrival = max(arrival, start + arc_lag(shop, arc, before, mode, 0))
    for position in range(task.first_out, task.stop_out):
        arc = shop.arcs[shop.arcs_out[position]]
        after = graph.placements[arc.target]
        lag = arc_lag(shop, arc, mode, shop.modes[after.mode], after.changeover)
        tail = max(tail, lag + graph.nodes[arc.target].tail)
    return arrival, tail
