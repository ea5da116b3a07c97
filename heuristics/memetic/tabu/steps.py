"""Tabu search on the longest path: the local search for makespan and maximum tardiness."""

import numpy as np

from ...compiling import inline_kernel, kernel
from ...randomness import random_below
from ...records import NEVER, Indices
from ...timing.arrays import ShopArrays
from .block_moves import consider_block
from .critical_path import longest_path_end, overdue_and_value, trace_path, update_times
from .graph import Graph, aim_deliveries, load_graph, relocate
from .machine_moves import consider_other_machines
from .memory import Move, State, TabuMemory, forget_candidates, pair_entry


def begin_tabu(
    shop: ShopArrays, graph: Graph, memory: TabuMemory, order: Indices, modes: Indices
) -> None:
    load_graph(shop, graph, order, modes)
    memory.pair_expiry.fill(0)
    memory.mode_expiry.fill(0)
    state = memory.state
    state.step = state.best_step = state.stale_from = 0
    state.stale_to = len(order) - 1
    state.best_overdue, state.aim = NEVER, -NEVER
    state.work = memory.mode_work[modes].sum()


@kernel
def tabu_steps(shop: ShopArrays, graph: Graph, memory: TabuMemory, steps: int) -> bool:
    """Go on for some steps. False if the search is over: at its target, or with no move left."""
    state = memory.state
    for _ in range(steps):
        update_times(shop, graph, state.stale_from, state.stale_to, state.aim)
        length, last = longest_path_end(shop, graph, memory.random)
        overdue, value = overdue_and_value(shop, graph) if shop.has.windows else (0, length)
        if (overdue, value, state.work) < (state.best_overdue, state.best_length, state.best_work):
            _keep_as_best(graph, memory, overdue, value)
            if overdue == 0 and value <= state.target:
                return False
        if shop.has.windows and _renew_aim(shop, graph, state, value):
            continue
        state.step += 1
        _consider_moves(
            shop, graph, memory, trace_path(shop, graph, last, memory.path, memory.random)
        )
        move = memory.chosen if memory.chosen.ties else memory.fallback
        if not move.ties:
            return False
        _make_move(shop, graph, memory, move)
    return True


@inline_kernel
def _renew_aim(shop: ShopArrays, graph: Graph, state: State, value: int) -> bool:
    """Aim just below the best feasible length; until there is one, at any that is reached."""
    aim = max(state.aim, value) if state.best_overdue else state.best_length - 1
    state.aspiration = aim + max(1, state.best_overdue)
    if aim == state.aim:
        return False
    state.aim, state.stale_from, state.stale_to = aim, len(graph.order), len(graph.order) - 1
    aim_deliveries(shop, graph, aim)
    return True


@inline_kernel
def _keep_as_best(graph: Graph, memory: TabuMemory, overdue: int, length: int) -> None:
    state = memory.state
    if (overdue, length) < (state.best_overdue, state.best_length):
        state.best_step = state.step
    state.best_overdue, state.best_work = overdue, state.work
    state.best_length = state.aspiration = length
    for index in range(len(graph.order)):
        memory.best_order[index] = graph.order[index]
        memory.best_modes[index] = graph.placements[index].mode


@inline_kernel
def _consider_moves(shop: ShopArrays, graph: Graph, memory: TabuMemory, first: int) -> None:
    forget_candidates(memory)
    path, block_first = memory.path, first
    for index in range(first, len(path)):
        follower = graph.nodes[path[np.uint64(index)].operation].machine_next
        if index + 1 == len(path) or path[np.uint64(index + 1)].operation != follower:
            consider_block(shop, graph, memory, block_first, index)
            block_first = index + 1
    if len(shop.modes) > len(shop.operations):
        for index in range(first, len(path)):
            consider_other_machines(shop, graph, memory, path[np.uint64(index)])


@inline_kernel
def _make_move(shop: ShopArrays, graph: Graph, memory: TabuMemory, move: Move) -> None:
    state, node = memory.state, graph.nodes[move.operation]
    expiry = state.step + state.least_tenure + random_below(memory.random, state.tenure_range)
    _forbid_return(graph, memory, move, expiry)
    mode, previous = move.mode, move.previous
    old_mode, old_previous = graph.placements[move.operation].mode, node.machine_previous
    state.stale_from, state.stale_to = len(graph.order), 0
    # Operations of duration 0 can hide a cycle from the estimates; the second round undoes it.
    for attempt in range(2):
        stamp = 2 * state.step + attempt
        low, high, acyclic = relocate(shop, graph, move.operation, mode, previous, stamp)
        state.stale_from, state.stale_to = min(low, state.stale_from), max(high, state.stale_to)
        if acyclic:
            break
        memory.mode_expiry[mode] = memory.pair_expiry[pair_entry(previous, move.operation)] = expiry
        memory.pair_expiry[pair_entry(move.operation, node.machine_next)] = expiry
        mode, previous = old_mode, old_previous
    state.work += memory.mode_work[mode] - memory.mode_work[old_mode]


@inline_kernel
def _forbid_return(graph: Graph, memory: TabuMemory, move: Move, expiry: int) -> None:
    placement = graph.placements[move.operation]
    if move.mode != placement.mode:
        memory.mode_expiry[placement.mode] = expiry
        return
    here, there = np.int64(placement.slot), np.int64(graph.placements[move.previous].slot)
    for slot in range(here + 1, there + 1):
        memory.pair_expiry[pair_entry(move.operation, graph.slots[slot])] = expiry
    for slot in range(there + 1, here):
        memory.pair_expiry[pair_entry(graph.slots[slot], move.operation)] = expiry
