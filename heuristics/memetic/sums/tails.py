"""Every operation's longest path to each job's completion, and what a change would cost by them.

The paths are single-precision numbers counted from an origin, so they only guide the search. Ends
and values are exact.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...lanes import WIDTH, Rows, if_above, larger, largest, read, spread, total, write
from ...randomness import RandomState
from ...records import Indices, Integers, Reals, Table
from ...timing.arrays import Part, ShopArrays
from ...timing.values import job_cost
from ..tabu.graph import Graph

NO_PATH = -1e30
TARGET, LATE, MISSED = range(3)  # a part's rows in `prices`


class State:
    blocks: int  # of lanes, for all jobs
    origin: int
    stamp: int
    critical: int  # how much of that list is filled
    value: int  # of the graph
    tolerance: float  # what rounding can do to a path
    estimate: float  # of the graph, as `cost_of` has it
    delay_cost: float  # about what it costs to delay a job by one operation
    work_cost: float  # of a tick
    duration: float  # the mean
    temperature: float  # for whole rounds


class Standing:
    value: int


class Saved(NamedTuple):
    standing: Standing
    order: Indices
    modes: Indices


class Detour:
    """A path that a move would make: it gets to `node` at `time`."""

    time: int
    node: int


@bundle
class Paths(NamedTuple):
    state: State
    graph: Graph
    parts: Table[Part]
    prices: Rows  # (part, 3, job)
    rates: Reals  # by job: what a tick costs once it is late
    tails: Rows  # (node, job): from the node's start
    completions: Rows
    trial: Rows  # completions after a move
    detours: Table[Detour]
    moved: Integers
    critical: Integers
    removed: Integers  # jobs
    found: Saved  # the best of this round
    accepted: Saved
    best: Saved
    random: RandomState


@helper
def update_paths(paths: Paths, low: int, high: int) -> None:
    """Renew the ends from rank `low` on, the tails from rank `high` down."""
    nodes, order, tails = paths.graph.nodes, paths.graph.order, paths.tails
    for rank in range(low, len(order)):
        node = nodes[order[np.uint64(rank)]]
        ready = max(nodes[node.job_previous].end, nodes[node.machine_previous].end)
        node.end = ready + node.duration
    blocks = paths.state.blocks
    for rank in range(high, -1, -1):
        operation = order[np.uint64(rank)]
        node = nodes[operation]
        duration = spread(node.duration)
        own, by_job, by_machine = (
            operation * blocks,
            node.job_next * blocks,
            node.machine_next * blocks,
        )
        for block in range(blocks):
            after = larger(read(tails, by_job + block), read(tails, by_machine + block))
            write(tails, own + block, after + duration)


@inline_kernel
def completion_of(shop: ShopArrays, paths: Paths, job: int) -> int:
    last = np.uint32(shop.jobs[job].stop_operation - 1)
    return paths.graph.nodes[last].end + shop.operations[last].transfer_time


@helper
def note_value(shop: ShopArrays, paths: Paths) -> None:
    state = paths.state
    for job in range(len(shop.jobs)):
        paths.completions[job] = completion_of(shop, paths, job) - state.origin
    state.value, state.estimate = 0, cost_of(paths, paths.completions)
    for part in paths.parts:
        value = 0
        for job in range(len(shop.jobs)):
            cost = job_cost(shop.job_costs[part.first_cost + job], completion_of(shop, paths, job))
            value = value + cost if part.is_sum else max(value, cost)
        state.value += part.weight * value


@inline_kernel
def cost_of(paths: Paths, completions: Rows) -> float:
    blocks, prices, nothing, cost = paths.state.blocks, paths.prices, spread(0), 0.0
    for number in range(len(paths.parts)):
        summed = most = nothing
        for block in range(blocks):
            row = 3 * number * blocks + block
            over = read(completions, block) - read(prices, row + TARGET * blocks)
            late = over * read(prices, row + LATE * blocks) + read(prices, row + MISSED * blocks)
            costs = if_above(over, nothing, late, nothing)
            summed, most = summed + costs, larger(most, costs)
        cost += total(summed) if paths.parts[number].is_sum else largest(most)
    return cost


@inline_kernel
def rise_by(paths: Paths, moved: int, detours: int) -> float:
    """About what it adds if the first `detours` replace the paths through the first `moved`."""
    state, tails, blocks = paths.state, paths.tails, paths.state.blocks
    for block in range(blocks):
        old = new = spread(NO_PATH)
        for index in range(moved):
            operation = paths.moved[np.uint64(index)]
            node = paths.graph.nodes[np.uint64(operation)]
            start = spread(node.end - node.duration - state.origin)
            old = larger(old, start + read(tails, operation * blocks + block))
        for index in range(detours):
            detour = paths.detours[np.uint64(index)]
            time = spread(detour.time - state.origin)
            new = larger(new, time + read(tails, detour.node * blocks + block))
        now = read(paths.completions, block)
        is_held = old + spread(state.tolerance)
        write(paths.trial, block, if_above(is_held, now, new, larger(now, new)))
    return cost_of(paths, paths.trial) - state.estimate


@inline_kernel
def note_detour(paths: Paths, index: int, time: int, node: int) -> None:
    detour = paths.detours[np.uint64(index)]
    detour.time, detour.node = time, node


@inline_kernel
def leads_to(paths: Paths, node: int, job: int) -> bool:
    return bool(paths.tails[np.uint64(node * paths.state.blocks * WIDTH + job)] >= 0)


@helper
def save(paths: Paths, saved: Saved) -> None:
    graph = paths.graph
    saved.standing.value = paths.state.value
    for index in range(len(graph.order)):
        saved.order[index], saved.modes[index] = graph.order[index], graph.placements[index].mode
