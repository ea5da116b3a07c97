"""Build a list by dispatching: the machine that can start soonest takes its most urgent work."""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel, kernel
from .arrays import NEVER, NOT_PINNED, Indices, Records, ShopArrays, record_type
from .balancing import Reals
from .decoding import Listing, changeover_for, job_ready, reset_stations
from .lags import changeover_time
from .pools import earliest_room, empty_pools, occupy, pool_floor, raise_floors

WAITER = record_type(wide="ready blockers next")
QUEUE = record_type(wide="head earliest next_pin")

_NOBODY = -1
_LONGEST_LOOK = 300  # keeps the time linear where one machine has thousands of operations waiting


class Queues(NamedTuple):
    waiters: Records  # by operation
    queues: Records  # by machine: a linked list of the operations whose predecessors are placed
    pins: Indices  # the pinned operations, by machine and then by start


def dispatch(shop: ShopArrays, listing: Listing, due: Reals, patience: float) -> None:
    """Fill `listing.order` and `listing.ends` for the modes that it holds.

    The operation with the least `due` goes first, after adding `patience` times the idle and
    changeover time that it would cause.
    """
    waiters, queues = np.zeros(len(due), WAITER), np.zeros(len(shop.machines), QUEUE)
    waiters["blockers"] = shop.operations["stop_in"] - shop.operations["first_in"]
    queues["head"], queues["earliest"] = _NOBODY, NEVER
    machines = listing.choices["machine"][shop.pinned]
    by_machine = np.lexsort((shop.operations["pinned_start"][shop.pinned], machines))
    queues["next_pin"] = np.searchsorted(machines[by_machine], np.arange(len(queues)))
    free = np.flatnonzero(waiters["blockers"] == 0)
    first = free[np.argsort(-due[free], kind="stable")].astype(np.uint32)
    _dispatch(shop, listing, Queues(waiters, queues, shop.pinned[by_machine]), first, due, patience)


@kernel
def _dispatch(
    shop: ShopArrays,
    listing: Listing,
    state: Queues,
    first: Indices,
    due: Reals,
    patience: float,
) -> None:
    reset_stations(shop, listing)
    empty_pools(listing.pools)
    for operation in first:
        _enqueue(shop, listing, state, operation)
    for rank in range(len(listing.order)):
        machine = 0
        for other in range(len(state.queues)):
            if state.queues[other].earliest < state.queues[machine].earliest:
                machine = other
        operation = _take_next(shop, listing, state, machine, due, patience)
        listing.order[rank] = operation
        facts = shop.operations[operation]
        for position in range(facts.first_out, facts.stop_out):
            target = shop.arcs[shop.arcs_out[position]].target
            state.waiters[target].blockers -= 1
            if state.waiters[target].blockers == 0:
                _enqueue(shop, listing, state, target)


@inline_kernel
def _enqueue(shop: ShopArrays, listing: Listing, state: Queues, operation: int) -> None:
    machine = listing.choices[operation].machine
    waiter, queue = state.waiters[operation], state.queues[machine]
    pinned_start = shop.operations[operation].pinned_start
    waiter.ready = max(pinned_start, job_ready(shop, listing, listing.ends, operation, 0))
    waiter.next, queue.head = queue.head, operation
    queue.earliest = min(queue.earliest, max(waiter.ready, listing.stations[machine].free))


@inline_kernel
def _take_next(
    shop: ShopArrays, listing: Listing, state: Queues, machine: int, due: Reals, patience: float
) -> int:
    queue, station = state.queues[machine], listing.stations[machine]
    chosen, chosen_after, chosen_start, least = _NOBODY, _NOBODY, 0, np.inf
    operation, previous = queue.head, _NOBODY
    for _ in range(_LONGEST_LOOK):
        start = _start_of(shop, listing, state, operation)
        is_pinned = shop.operations[operation].pinned_start != NOT_PINNED
        score = due[operation] + patience * (start - queue.earliest)
        if _runs_into_pin(shop, listing, state, operation, start):
            score = (2.0 if is_pinned else 3.0) * NEVER + start
        elif is_pinned:
            score = -np.inf if start == queue.earliest else 1.0 * NEVER
        if score < least:
            chosen, chosen_after, chosen_start, least = operation, previous, start, score
        operation, previous = state.waiters[operation].next, operation
        if operation == _NOBODY:
            break
    if chosen_after == _NOBODY:
        queue.head = state.waiters[chosen].next
    else:
        state.waiters[chosen_after].next = state.waiters[chosen].next
    listing.ends[chosen] = chosen_start + listing.choices[chosen].duration
    queue.next_pin += shop.operations[chosen].pinned_start != NOT_PINNED
    mode = shop.modes[listing.choices[chosen].mode]
    occupy(shop, listing.pools, mode, chosen_start, 1)
    raise_floors(shop, listing.pools, mode, chosen_start)
    # A machine that runs several at once moves on with each start, so that time advances there too.
    station.free = listing.ends[chosen] if shop.machines[machine].one_at_a_time else chosen_start
    station.family = shop.operations[chosen].family
    _note_earliest(state, machine, station.free)
    return chosen


@inline_kernel
def _note_earliest(state: Queues, machine: int, free: int) -> None:
    queue = state.queues[machine]
    queue.earliest, operation = NEVER, queue.head
    for _ in range(_LONGEST_LOOK):
        if operation == _NOBODY or queue.earliest == free:
            return
        queue.earliest = min(queue.earliest, max(free, state.waiters[operation].ready))
        operation = state.waiters[operation].next


@inline_kernel
def _start_of(shop: ShopArrays, listing: Listing, state: Queues, operation: int) -> int:
    choice, changeover = listing.choices[operation], changeover_for(shop, listing, operation)
    waits = shop.attached and shop.operations[operation].pinned_start == NOT_PINNED
    ready = state.waiters[operation].ready + changeover * waits
    mode, free = shop.modes[choice.mode], listing.stations[choice.machine].free
    start = max(free + changeover, ready, pool_floor(shop, listing.pools, mode))
    return earliest_room(shop, listing.pools, mode, start, changeover)


@inline_kernel
def _runs_into_pin(
    shop: ShopArrays, listing: Listing, state: Queues, operation: int, start: int
) -> bool:
    """Whether the operation would keep its machine's next pinned one from starting on time."""
    choice = listing.choices[operation]
    machine, position = shop.machines[choice.machine], state.queues[choice.machine].next_pin
    if position >= len(state.pins) or not machine.one_at_a_time:
        return False
    pin = state.pins[position]
    if pin == operation or listing.choices[pin].machine != choice.machine:
        return False
    family, pinned = shop.operations[operation].family, shop.operations[pin]
    changeover = changeover_time(shop, machine.table, family, pinned.family)
    return bool(start + choice.duration + changeover > pinned.pinned_start)
