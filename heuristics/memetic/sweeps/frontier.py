"""What a sweep knows: soft heads behind its frontier, and soft tails ahead of it.

A soft length is the longest path's, and more for each other path that is nearly as long. So a move
that shortens one of a thousand critical paths shows as a gain, which it does not in the makespan.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState
from ...records import NEVER, Index, Indices, Integers, Reals, Table
from ...timing.arrays import Part, ShopArrays, Task
from ...timing.changeovers import changeover_time
from ...timing.precedence import arc_lag

NO_PATH = -float(NEVER)
LAST_MOMENT = 2.0**38  # the bits below are the machine's number
_IDLE = 2**62  # the event of a machine whose next operation still waits for its job


class Node:
    """An operation. One more for each machine, of no length, ends that machine's queue."""

    duration: float
    arrival: float  # soft, like `job_tail` and `tail`
    job_tail: float  # from its end, through its job
    tail: float  # from its start
    ready: int  # its arrival as it really is
    next: Index  # on its machine
    blockers: Index  # predecessors that are not placed
    machine: Index
    mode: Index
    family: Index
    job_next: Index  # in a plain shop; itself if there is none


class Placed:
    """What only a shop with more than chains needs to remember."""

    soft_end: float
    end: int
    changeover: int  # when it was last placed forwards


class Station:
    soft_free: float
    free: int
    load: int
    first: Index  # of its operations that are not placed
    family: Index
    table: Index


class Finish:
    """A job's completion, and the tail that the objective adds to it."""

    soft: float
    real: int
    delivery: float


class State:
    width: float  # paths that differ by less both count
    bend: float  # a quarter of the width's inverse
    temperature: float
    work_weight: float
    event_scale: float  # events are times, rounded to leave room for the machine's number
    job_time: float  # the mean of the jobs' work
    backwards: int  # time is mirrored: first and next, heads and tails are as the sweep meets them
    no_cost: float  # the delivery of a job that costs nothing
    best_value: float


@bundle
class Frontier(NamedTuple):
    state: State
    nodes: Table[Node]
    placed: Table[Placed]
    stations: Table[Station]
    finishes: Table[Finish]
    parts: Table[Part]
    events: Integers  # a tournament tree over the machines: whose first operation ends soonest
    order: Indices  # as the last sweep placed them, so the next one ends with the first
    best_order: Indices
    best_modes: Indices
    mode_work: Reals
    luck: Reals  # exponential draws, since a logarithm would cost as much as the move
    random: RandomState


@inline_kernel
def soft_max(state: State, one: float, other: float) -> float:
    """The larger, rounded off by a parabola where the two are within the width."""
    nearness = state.width - abs(one - other)
    nearness = nearness if nearness > 0 else 0.0
    return (one if one > other else other) + nearness * nearness * state.bend


@inline_kernel
def changeover(shop: ShopArrays, state: State, station: Station, family: int, follower: int) -> int:
    if state.backwards:
        family, follower = follower, family
    return changeover_time(shop, station.table, family, follower)


@inline_kernel
def arc_range(task: Task, outwards: bool) -> tuple[int, int]:
    """Where `neighbour` finds an operation's arcs out, or its arcs in."""
    return (task.first_out, task.stop_out) if outwards else (task.first_in, task.stop_in)


@inline_kernel
def neighbour(shop: ShopArrays, place: int, outwards: bool) -> int:
    return shop.arcs[shop.arcs_out[place]].target if outwards else shop.arcs[place].source


@inline_kernel
def own_bound(frontier: Frontier, task: Task, outwards: bool) -> float:
    """What follows the operation in the objective, or else its release."""
    if not outwards:
        return float(task.release)
    return frontier.finishes[task.job].delivery + task.transfer_time if task.is_last else NO_PATH


@helper
def through_job(
    shop: ShopArrays, frontier: Frontier, operation: int, mode: int, ahead: bool
) -> tuple[float, int]:
    """In this mode: the soft tail from its end if `ahead`, or else its soft and real arrival."""
    task, own, state = shop.operations[operation], shop.modes[mode], frontier.state
    outwards = ahead != (state.backwards != 0)
    soft, real = own_bound(frontier, task, outwards), task.release
    first, stop = arc_range(task, outwards)
    for place in range(first, stop):
        index = shop.arcs_out[place] if outwards else np.uint32(place)
        arc, other = shop.arcs[index], neighbour(shop, place, outwards)
        node, placed = frontier.nodes[other], frontier.placed[other]
        before, after = (own, shop.modes[node.mode]) if outwards else (shop.modes[node.mode], own)
        # Going forwards, the operation's own attached changeover is added when it is placed.
        known = frontier.placed[arc.target].changeover if ahead or state.backwards else 0
        gap = arc_lag(shop, arc, before, after, known) - before.duration
        soft = soft_max(state, soft, gap + (node.tail if ahead else placed.soft_end))
        real = max(real, gap + placed.end)
    return soft, real


@inline_kernel
def next_machine(frontier: Frontier) -> np.uint64:
    return np.uint64(frontier.events[1] & (len(frontier.events) // 2 - 1))


@inline_kernel
def clear_events(frontier: Frontier) -> None:
    for place in range(len(frontier.events)):
        frontier.events[place] = _IDLE


@inline_kernel
def renew_event(frontier: Frontier, machine: int) -> None:
    """A machine's turn comes as its first operation ends, when all that could pass it is there."""
    events, station = frontier.events, frontier.stations[machine]
    node, leaves = frontier.nodes[station.first], len(events) // 2
    end = max(node.arrival, station.soft_free) + node.duration
    moment = int(max(-LAST_MOMENT, min(end * frontier.state.event_scale, LAST_MOMENT)))
    event = _IDLE if node.blockers else moment * leaves + machine
    place, one = np.uint64(leaves + machine), np.uint64(1)
    events[place] = event
    while place > one:
        event = min(event, events[place ^ one])
        place >>= one
        events[place] = event
