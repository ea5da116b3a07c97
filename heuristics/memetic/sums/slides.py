"""A short annealing of the operations that hold up a job which costs something."""

import math

import numpy as np

from ...compiling import helper, inline_kernel
from ...randomness import random_below, random_fraction
from ...signs import signed
from ...timing.arrays import ShopArrays
from ...timing.values import job_cost
from ..tabu.graph import relocate
from .tails import Paths, completion_of, note_detour, note_value, rise_by, save, update_paths

FARTHEST = 5  # neighbours that one move passes
TRIES_PER_OPERATION = 14  # of those that are critical
HEATS = (0.3, 0.1)  # first and last, in what it costs to delay a job by one operation
# It gives up once it is so many such costs behind, divided by the share of its tries that is gone.
HOPELESS, HEAD_START = 2, 20
NOWHERE = -1


@helper
def anneal(shop: ShopArrays, paths: Paths) -> None:
    """Leaves the best that it sees in `found`."""
    state, graph = paths.state, paths.graph
    save(paths, paths.found)
    _trace(shop, paths)
    tries = TRIES_PER_OPERATION * state.critical
    temperature = HEATS[0] * state.delay_cost
    cooling = (HEATS[1] / HEATS[0]) ** (1 / max(1, tries))
    for tried in range(tries):
        behind = paths.found.standing.value - paths.accepted.standing.value
        if float(behind) * (tried + HEAD_START) > HOPELESS * state.delay_cost * tries:
            return
        temperature *= cooling
        if not state.critical:
            return
        operation = paths.critical[np.uint64(random_below(paths.random, state.critical))]
        operation, mode, previous, moved = _propose(shop, paths, operation)
        if previous == NOWHERE:
            continue
        rise = rise_by(paths, moved, moved + 2)
        rise += state.work_cost * (shop.modes[mode].duration - graph.nodes[operation].duration)
        if rise > 0 and (
            rise > 8 * temperature or random_fraction(paths.random) > math.exp(-rise / temperature)
        ):
            continue
        state.stamp += 1
        low, high, _ = relocate(shop, graph, operation, mode, previous, state.stamp)
        update_paths(paths, low, high)
        note_value(shop, paths)
        if state.value <= paths.found.standing.value:
            save(paths, paths.found)
        _trace(shop, paths)


@helper
def _trace(shop: ShopArrays, paths: Paths) -> None:
    """List what can move on the paths to the jobs that count."""
    state, nodes, placements = paths.state, paths.graph.nodes, paths.graph.placements
    size, count = len(paths.graph.order), 0
    state.stamp += 1
    stamp = state.stamp
    for part in paths.parts:
        least = 1
        for job in range(0 if part.is_sum else len(shop.jobs)):
            least = max(least, _cost(shop, paths, part.first_cost, job))
        for job in range(len(shop.jobs)):
            if _cost(shop, paths, part.first_cost, job) < least:
                continue
            operation = np.uint32(shop.jobs[job].stop_operation - 1)
            while operation < size and placements[operation].mark != stamp:
                placements[operation].mark = stamp
                node, task = nodes[operation], shop.operations[operation]
                waits = nodes[node.machine_previous].end >= nodes[node.job_previous].end
                waits &= node.machine_previous < size
                paths.critical[np.uint64(count)] = operation
                count += waits | (task.stop_mode > task.first_mode + 1)
                operation = np.uint32(node.machine_previous if waits else node.job_previous)
    state.critical = count


@inline_kernel
def _cost(shop: ShopArrays, paths: Paths, first_cost: int, job: int) -> int:
    return job_cost(shop.job_costs[first_cost + job], completion_of(shop, paths, job))


@inline_kernel
def _propose(shop: ShopArrays, paths: Paths, operation: int) -> tuple[int, int, int, int]:
    """An operation, its mode, the node to put it after, and how many `moved`. Notes the detours."""
    graph, random, task = paths.graph, paths.random, shop.operations[operation]
    mode = signed(graph.placements[operation].mode)
    others = signed(task.stop_mode) - signed(task.first_mode) - 1
    if others and random_below(random, 2):
        other = signed(task.first_mode) + random_below(random, others)
        other += other >= mode
        return operation, other, _switch(shop, paths, operation, other), 1
    ahead = signed(graph.nodes[operation].machine_previous)
    if ahead >= len(graph.order):
        return operation, mode, NOWHERE, 0
    reach = 1 + random_below(random, 1 + random_below(random, FARTHEST))
    if random_below(random, 2):
        previous, passed = _advance(paths, operation, reach)
    else:
        operation, mode = ahead, signed(graph.placements[ahead].mode)
        previous, passed = _postpone(paths, operation, reach)
    return operation, mode, previous if passed else NOWHERE, passed + 1


@inline_kernel
def _postpone(paths: Paths, operation: int, reach: int) -> tuple[int, int]:
    nodes, size = paths.graph.nodes, len(paths.graph.order)
    node, passed = nodes[np.uint64(operation)], 0
    previous, follower = node.machine_previous, node.machine_next
    time = nodes[previous].end
    while passed < reach and follower < size and follower != node.job_next:
        if (
            node.job_next < size
            and nodes[nodes[follower].job_previous].end >= nodes[node.job_next].end
        ):
            break  # it may follow from the operation
        time = _run(paths, passed, signed(follower), time)
        previous, follower, passed = follower, nodes[follower].machine_next, passed + 1
    time = _run(paths, passed, operation, time)
    _rejoin(paths, passed + 1, signed(follower), time)
    note_detour(paths, passed + 2, time, size)
    return signed(previous), passed


@inline_kernel
def _advance(paths: Paths, operation: int, reach: int) -> tuple[int, int]:
    nodes, size = paths.graph.nodes, len(paths.graph.order)
    node, passed = nodes[np.uint64(operation)], 0
    previous, first = node.machine_previous, node.machine_next
    while passed < reach and previous < size and previous != node.job_previous:
        after = nodes[previous].job_next
        if after < size and nodes[after].end <= nodes[node.job_previous].end:
            break  # it may lead to the operation
        first, previous, passed = previous, nodes[previous].machine_previous, passed + 1
    time = _run(paths, 0, operation, nodes[previous].end)
    for index in range(1, passed + 1):
        time = _run(paths, index, signed(first), time)
        first = nodes[first].machine_next
    _rejoin(paths, passed + 1, signed(node.machine_next), time)
    note_detour(paths, passed + 2, time, size)
    return signed(previous), passed


@inline_kernel
def _switch(shop: ShopArrays, paths: Paths, operation: int, mode: int) -> int:
    """To another machine, in one of the first places after the operation's arrival."""
    graph, nodes, size = paths.graph, paths.graph.nodes, len(paths.graph.order)
    node, machine = nodes[np.uint64(operation)], shop.modes[mode].machine
    arrival, previous = nodes[node.job_previous].end, size + 1 + signed(machine)
    passes = random_below(paths.random, 1 + random_below(paths.random, FARTHEST))
    while nodes[previous].machine_next < size:
        passes -= nodes[nodes[previous].machine_next].end > arrival
        if passes < 0:
            break
        previous = signed(nodes[previous].machine_next)
    may_follow = node.job_next < size and nodes[previous].end >= nodes[node.job_next].end
    if (may_follow and previous < size) or machine == graph.placements[operation].machine:
        return NOWHERE
    end = max(arrival, nodes[previous].end) + shop.modes[mode].duration
    paths.moved[0] = operation
    note_detour(paths, 0, end, signed(node.job_next))
    note_detour(paths, 1, end, signed(nodes[previous].machine_next))
    _rejoin(paths, 2, signed(node.machine_next), nodes[node.machine_previous].end)
    return previous


@inline_kernel
def _run(paths: Paths, index: int, operation: int, free: int) -> int:
    """Note the operation as moved to where its machine is `free`, and give its end."""
    node = paths.graph.nodes[np.uint64(operation)]
    end = max(free, paths.graph.nodes[node.job_previous].end) + node.duration
    paths.moved[np.uint64(index)] = operation
    note_detour(paths, index, end, signed(node.job_next))
    return end


@inline_kernel
def _rejoin(paths: Paths, index: int, follower: int, free: int) -> None:
    nodes = paths.graph.nodes
    arrival = nodes[nodes[np.uint64(follower)].job_previous].end
    note_detour(paths, index, max(free, arrival), follower)
