"""A sweep: tails from the list's end, then every operation placed anew in the order of time.

All that is behind the frontier is final, and no move changes what lies ahead of it. So heads and
tails are right for each move without being renewed, and no move can close a cycle.
"""

import numpy as np

from ...compiling import inline_kernel, kernel
from ...timing.arrays import ShopArrays, is_plain
from .frontier import (
    NO_PATH,
    Frontier,
    arc_range,
    changeover,
    clear_events,
    neighbour,
    next_machine,
    own_bound,
    renew_event,
    soft_max,
    through_job,
)
from .moves import renew_tail, soft_start, try_other_mode, try_swap
from .weighing import weigh_jobs


@kernel
def sweep(shop: ShopArrays, frontier: Frontier, count: int, may_move: bool) -> None:
    """Each sweep goes the other way than the one before."""
    state, has_choices = frontier.state, len(shop.modes) > len(shop.operations)
    for _ in range(count):
        _line_up(shop, frontier)
        for rank in range(len(frontier.order)):
            machine = next_machine(frontier)
            station = frontier.stations[machine]
            if may_move:
                try_swap(shop, frontier, station)
            operation = frontier.order[rank] = station.first
            if may_move and has_choices:
                try_other_mode(shop, frontier, station)
            _place(shop, frontier, operation)
            if frontier.nodes[operation].machine != machine:
                renew_event(frontier, int(np.int64(machine)))
        if not state.backwards:
            _keep_if_best(frontier, weigh_jobs(shop, frontier))
        state.backwards = 1 - state.backwards


@inline_kernel
def _line_up(shop: ShopArrays, frontier: Frontier) -> None:
    """From the far end, queue the operations at their machines and note their tails."""
    nodes, backwards = frontier.nodes, frontier.state.backwards != 0
    _reset_stations(shop, frontier)
    for operation in frontier.order:
        node, task = nodes[operation], shop.operations[operation]
        station = frontier.stations[node.machine]
        node.next, station.first = station.first, operation
        station.load += int(node.duration)
        first, stop = arc_range(task, backwards)
        node.blockers, node.ready = stop - first, task.release
        node.arrival = own_bound(frontier, task, backwards)
        first, stop = arc_range(task, not backwards)
        if not is_plain(shop):
            node.job_tail = through_job(shop, frontier, operation, node.mode, True)[0]
        elif first == stop:
            node.job_next, node.job_tail = operation, own_bound(frontier, task, not backwards)
        else:
            node.job_next = operation + (-1 if backwards else 1)
            node.job_tail = nodes[node.job_next].tail
        renew_tail(shop, frontier, station, node)
    clear_events(frontier)
    for machine in range(len(shop.machines)):
        renew_event(frontier, machine)


@inline_kernel
def _reset_stations(shop: ShopArrays, frontier: Frontier) -> None:
    for machine in range(len(shop.machines)):
        station, given = frontier.stations[machine], shop.machines[machine]
        station.first, station.free, station.load = len(frontier.order) + machine, given.ready, 0
        end = frontier.nodes[station.first]
        if frontier.state.backwards:
            station.soft_free, station.family = NO_PATH, shop.families - 1
            end.tail, end.family = given.ready, given.initial_family
        else:
            station.soft_free, station.family = given.ready, given.initial_family
            end.tail, end.family = NO_PATH, shop.families - 1


@inline_kernel
def _place(shop: ShopArrays, frontier: Frontier, operation: int) -> None:
    """The real times mean something only going forwards."""
    node, state = frontier.nodes[operation], frontier.state
    station = frontier.stations[node.machine]
    wait = changeover(shop, state, station, station.family, node.family)
    soft_end = soft_start(shop, frontier, station, node.arrival, node.family) + node.duration
    start = max(station.free + wait, node.ready + wait * shop.attached)
    station.soft_free, station.free = soft_end, start + int(node.duration)
    station.first, station.family = node.next, node.family
    renew_event(frontier, node.machine)
    if not is_plain(shop):
        placed = frontier.placed[operation]
        placed.soft_end, placed.end = soft_end, station.free
        if not state.backwards:
            placed.changeover = wait
        _pass_on(shop, frontier, operation)
    elif node.job_next != operation:
        _arrive(frontier, node.job_next, soft_end, station.free)
        return
    task = shop.operations[operation]
    if task.is_last and not state.backwards:
        finish = frontier.finishes[task.job]
        finish.soft = soft_max(state, finish.soft, soft_end + task.transfer_time)
        finish.real = max(finish.real, station.free + task.transfer_time)


@inline_kernel
def _pass_on(shop: ShopArrays, frontier: Frontier, operation: int) -> None:
    outwards = not frontier.state.backwards
    first, stop = arc_range(shop.operations[operation], outwards)
    for place in range(first, stop):
        follower = neighbour(shop, place, outwards)
        node = frontier.nodes[follower]
        node.blockers -= 1
        if not node.blockers:
            soft, real = through_job(shop, frontier, follower, node.mode, False)
            _arrive(frontier, follower, soft, real)


@inline_kernel
def _arrive(frontier: Frontier, operation: int, soft: float, real: int) -> None:
    node = frontier.nodes[operation]
    node.arrival, node.ready, node.blockers = soft, real, 0
    if frontier.stations[node.machine].first == operation:
        renew_event(frontier, node.machine)


@inline_kernel
def _keep_if_best(frontier: Frontier, value: float) -> None:
    if value < frontier.state.best_value:
        frontier.state.best_value = value
        for index in range(len(frontier.order)):
            frontier.best_order[index] = frontier.order[index]
            frontier.best_modes[index] = frontier.nodes[index].mode
