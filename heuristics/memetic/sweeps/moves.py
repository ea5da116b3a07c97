"""Moves at the frontier. Each is judged by the soft length of the paths that it changes."""

import numpy as np

from ...compiling import inline_kernel
from ...randomness import random_below
from ...timing.arrays import ShopArrays, is_plain
from ...timing.max_load import overflow
from .frontier import Frontier, Node, State, Station, changeover, soft_max, through_job


@inline_kernel
def try_swap(shop: ShopArrays, frontier: Frontier, station: Station) -> None:
    """Let the machine's second operation go first, if it is there and that is worth it."""
    first = station.first
    one = frontier.nodes[first]
    second = one.next
    other = frontier.nodes[second]
    if other.blockers:
        return
    rest = frontier.nodes[other.next]
    before = _through_pair(shop, frontier, station, one, other, rest)
    if _accepts(frontier, _through_pair(shop, frontier, station, other, one, rest) - before):
        station.first, one.next, other.next = second, other.next, first
        renew_tail(shop, frontier, station, one)


@inline_kernel
def try_other_mode(shop: ShopArrays, frontier: Frontier, station: Station) -> None:
    """Put the machine's first operation first on another machine, if that is worth it."""
    operation, state = station.first, frontier.state
    task, node = shop.operations[operation], frontier.nodes[operation]
    choices = np.int64(task.stop_mode) - np.int64(task.first_mode) - 1
    if not choices:
        return
    index = np.int64(task.first_mode) + random_below(frontier.random, int(choices))
    index += index >= node.mode
    mode = shop.modes[index]
    target = frontier.stations[mode.machine]
    is_twin = mode.machine == node.machine
    if overflow(shop, int(index), target.load - is_twin * shop.modes[node.mode].duration):
        return
    arrival, ready, tail = node.arrival, node.ready, node.job_tail
    if not is_plain(shop):
        arrival, ready = through_job(shop, frontier, operation, int(index), False)
        tail = through_job(shop, frontier, operation, int(index), True)[0]
    left_behind = frontier.nodes[node.next]
    passed = left_behind if is_twin else frontier.nodes[target.first]
    end = soft_start(shop, frontier, station, node.arrival, node.family) + node.duration
    before = end + soft_max(
        state, node.job_tail, _via(shop, state, station, node.family, left_behind)
    )
    end = soft_start(shop, frontier, target, arrival, node.family) + mode.duration
    after = end + soft_max(state, tail, _via(shop, state, target, node.family, passed))
    if not is_twin:
        without = target.soft_free + _via(shop, state, target, target.family, passed)
        before = soft_max(state, before, without)
        without = station.soft_free + _via(shop, state, station, station.family, left_behind)
        after = soft_max(state, after, without)
    added_work = frontier.mode_work[index] - frontier.mode_work[node.mode]
    if _accepts(frontier, after - before + state.work_weight * added_work):
        station.first = node.next
        station.load -= shop.modes[node.mode].duration
        node.next, target.first = target.first, operation
        target.load += mode.duration
        node.mode, node.machine, node.duration = int(index), mode.machine, mode.duration
        node.arrival, node.ready, node.job_tail = arrival, ready, tail


@inline_kernel
def soft_start(
    shop: ShopArrays, frontier: Frontier, station: Station, arrival: float, family: int
) -> float:
    wait = changeover(shop, frontier.state, station, station.family, family)
    return _start_after(shop, frontier, station.soft_free, arrival, wait)


@inline_kernel
def renew_tail(shop: ShopArrays, frontier: Frontier, station: Station, node: Node) -> None:
    state = frontier.state
    by_machine = _via(shop, state, station, node.family, frontier.nodes[node.next])
    node.tail = node.duration + soft_max(state, node.job_tail, by_machine)


@inline_kernel
def _through_pair(
    shop: ShopArrays, frontier: Frontier, station: Station, one: Node, other: Node, rest: Node
) -> float:
    state = frontier.state
    first_end = soft_start(shop, frontier, station, one.arrival, one.family) + one.duration
    wait = changeover(shop, state, station, one.family, other.family)
    end = _start_after(shop, frontier, first_end, other.arrival, wait) + other.duration
    tail = soft_max(state, other.job_tail, _via(shop, state, station, other.family, rest))
    return soft_max(state, first_end + one.job_tail, end + tail)


@inline_kernel
def _start_after(
    shop: ShopArrays, frontier: Frontier, free: float, arrival: float, wait: int
) -> float:
    is_attached = shop.attached and not frontier.state.backwards
    return soft_max(frontier.state, free + wait, arrival + wait * is_attached)


@inline_kernel
def _via(shop: ShopArrays, state: State, station: Station, family: int, follower: Node) -> float:
    return changeover(shop, state, station, family, follower.family) + follower.tail


@inline_kernel
def _accepts(frontier: Frontier, loss: float) -> bool:
    luck = frontier.luck[np.uint64(random_below(frontier.random, len(frontier.luck)))]
    return bool(loss < frontier.state.temperature * luck)
