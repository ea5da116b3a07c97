"""Moves inside a block: a run of the critical path on one machine.

An operation slides past its neighbours one at a time, so each estimate costs O(1). Without
changeovers and downtime, only moves to or from a block's ends can shorten the path (N7).
"""

import numpy as np

from ...compiling import inline_kernel
from ...timing.arrays import ShopArrays, is_plain
from ...timing.changeovers import changeover_time
from ...timing.downtime import after_downtime
from ..settings import FARTHEST_SLIDE
from .critical_path import PathStep, with_downtime
from .graph import Graph
from .memory import SCORE_SCALE, TabuMemory, consider, pair_entry


@inline_kernel
def consider_block(
    shop: ShopArrays, graph: Graph, memory: TabuMemory, first: int, last: int
) -> None:
    """Consider the moves among the path's steps `first` to `last`."""
    anywhere = shop.has.changeovers or shop.has.downtime
    for index in range(first, last):
        if anywhere or index == first or last - index <= FARTHEST_SLIDE:
            farthest = min(last, index + FARTHEST_SLIDE)
            _slide_later(shop, graph, memory, index, farthest, anywhere or index == first)
    for index in range(first + 2, last + 1):
        if anywhere or index == last or index - first <= FARTHEST_SLIDE:
            farthest = max(first, index - FARTHEST_SLIDE)
            _slide_earlier(shop, graph, memory, index, farthest, anywhere or index == last)


@inline_kernel
def _slide_later(
    shop: ShopArrays, graph: Graph, memory: TabuMemory, index: int, farthest: int, every_stop: bool
) -> None:
    moved = memory.path[np.uint64(index)]
    placement = graph.placements[moved.operation]
    table = shop.machines[placement.machine].table
    previous = graph.nodes[moved.operation].machine_previous
    free, family = graph.nodes[previous].end, graph.placements[previous].family
    through_passed, is_tabu = 0, False
    for position in range(index + 1, farthest + 1):
        passed = memory.path[np.uint64(position)]
        node = graph.nodes[passed.operation]
        changeover = changeover_time(shop, table, family, passed.family)
        start = _start_of(shop, graph, passed, free, changeover)
        through_passed = max(through_passed, start + passed.job_tail)
        if (
            node.tail <= moved.descendants_tail
            or through_passed * SCORE_SCALE > memory.chosen.score
        ):
            return
        free, family = start + passed.duration, passed.family
        expiry = memory.pair_expiry[pair_entry(passed.operation, moved.operation)]
        is_tabu |= expiry > memory.state.step
        if every_stop or position == farthest:
            changeover = changeover_time(shop, table, family, moved.family)
            start = _start_of(shop, graph, moved, free, changeover)
            end = start + moved.duration
            through_next = path_through(shop, graph, table, end, moved.family, node.machine_next)
            length = max(through_passed, start + moved.job_tail, through_next)
            consider(
                memory, length, 0, is_tabu, (moved.operation, placement.mode, passed.operation)
            )


@inline_kernel
def _slide_earlier(
    shop: ShopArrays, graph: Graph, memory: TabuMemory, index: int, farthest: int, every_stop: bool
) -> None:
    moved = memory.path[np.uint64(index)]
    placement = graph.placements[moved.operation]
    table = shop.machines[placement.machine].table
    follower = graph.nodes[moved.operation].machine_next
    tail, family = graph.nodes[follower].tail, graph.placements[follower].family
    arrival = 0 if is_plain(shop) else graph.placements[follower].arrival
    through_passed, is_tabu = 0, False
    for position in range(index - 1, farthest - 1, -1):
        passed = memory.path[np.uint64(position)]
        node = graph.nodes[passed.operation]
        changeover = changeover_time(shop, table, passed.family, family)
        through_passed = max(through_passed, start_after(shop, 0, arrival, changeover) + tail)
        if node.end <= moved.ancestors_end or through_passed * SCORE_SCALE > memory.chosen.score:
            return
        tail = max(passed.job_tail, passed.duration + changeover + tail)
        tail = with_downtime(shop, graph, passed.operation, tail, memory.state.aim)
        arrival, family = passed.arrival, passed.family
        expiry = memory.pair_expiry[pair_entry(moved.operation, passed.operation)]
        is_tabu |= expiry > memory.state.step
        # Passing just one neighbour is that neighbour's slide to later.
        if position < index - 1 and (every_stop or position == farthest):
            previous = node.machine_previous
            before = graph.placements[previous].family
            changeover = changeover_time(shop, table, before, moved.family)
            start = _start_of(shop, graph, moved, graph.nodes[previous].end, changeover)
            changeover = changeover_time(shop, table, moved.family, family)
            through_next = start_after(shop, start + moved.duration, arrival, changeover) + tail
            length = max(through_passed, start + moved.job_tail, through_next)
            consider(memory, length, 0, is_tabu, (moved.operation, placement.mode, previous))


@inline_kernel
def _start_of(shop: ShopArrays, graph: Graph, step: PathStep, free: int, changeover: int) -> int:
    start = start_after(shop, free, step.arrival, changeover)
    return after_downtime(
        shop, shop.modes[graph.placements[step.operation].mode], start, changeover
    )


@inline_kernel
def start_after(shop: ShopArrays, machine_free: int, arrival: int, changeover: int) -> int:
    return max(machine_free + changeover, arrival + (changeover if shop.attached else 0))


@inline_kernel
def path_through(
    shop: ShopArrays, graph: Graph, table: int, free: int, family: int, node: int
) -> int:
    """The longest path through `node`, if its machine is free at `free` and set up for `family`."""
    tail: int = graph.nodes[node].tail
    if is_plain(shop):
        return free + tail
    placement = graph.placements[node]
    changeover = changeover_time(shop, table, family, placement.family)
    return start_after(shop, free, placement.arrival, changeover) + tail
