"""Build a list by dispatching: the machine that can start soonest takes its most urgent work."""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel, kernel
from ...records import NEVER, Indices, Reals, Table, table
from ...timing.arrays import ShopArrays
from ...timing.batching import fits_last_load
from ...timing.board import Board
from ...timing.changeovers import changeover_time, next_changeover
from ...timing.clock import machine_resumes
from ...timing.placing import clear, commit, earliest_start
from ...timing.precedence import supply
from ...timing.staff import open_places
from ...timing.switching import switch_to_free
from ...timing.time_limits import is_pinned
from ..settings import LONGEST_QUEUE_LOOK, MOST_STAFF_CHOICES

_NOBODY = -1
# What decides first between waiting operations.
_PIN_IS_DUE, _ORDINARY, _PIN_CAN_WAIT, _PIN_DELAYS_PIN, _DELAYS_PIN = range(5)


class Waiter:
    arrival: int
    ready: int
    blockers: int  # predecessors that are not placed
    next: int


class Queue:
    """A machine's linked list of the operations whose predecessors are placed."""

    head: int
    now: int  # no later one starts before this
    earliest: int
    next_pin: int


@bundle
class Queues(NamedTuple):
    waiters: Table[Waiter]
    queues: Table[Queue]
    pins: Indices  # the pinned operations, by machine and then by start
    due: Reals
    idle_weight: float
    may_switch: bool
    by_machine: bool  # whether to choose by the machine alone, and find people only for the chosen


def dispatch(
    shop: ShopArrays, board: Board, due: Reals, idle_weight: float, may_switch: bool
) -> None:
    """Fill in the board's order and times, for the modes that it holds.

    The operation with the least `due` goes first, after adding `idle_weight` times the idle and
    changeover time that it would cause. With `may_switch`, it then goes to whoever is free.
    """
    np.asarray(board.times)[: len(due)], board.cursor.held_costs = 0, -1  # nothing is held back
    blockers = shop.operations["stop_in"] - shop.operations["first_in"]
    queues = table(Queue, len(shop.machines), now=shop.machines["ready"])
    queues["head"], queues["earliest"] = _NOBODY, NEVER
    machines = board.choices["machine"][shop.pinned]
    by_machine = np.lexsort((shop.operations["pinned_start"][shop.pinned], machines))
    queues["next_pin"] = np.searchsorted(machines[by_machine], np.arange(len(queues)))
    free = np.flatnonzero(blockers == 0)
    waiters = table(Waiter, len(due), blockers=blockers)
    state = Queues(
        waiters,
        queues,
        shop.pinned[by_machine],
        due,
        idle_weight,
        may_switch,
        _has_crowds(shop, board),
    )
    _dispatch(shop, board, state, free[np.argsort(-due[free], kind="stable")].astype(np.uint32))


def _has_crowds(shop: ShopArrays, board: Board) -> bool:
    """Whether to try every person for every waiting operation would take too long."""
    if not shop.hours or shop.process or len(shop.pinned):
        return False  # pins, loads and materials need the true times
    modes, needs = shop.hours.modes, shop.hours.needs
    firsts = modes["first_need"][board.choices["mode"]][modes["needs"][board.choices["mode"]] > 0]
    return bool((needs["stop_holder"] - needs["first_holder"])[firsts].sum() > MOST_STAFF_CHOICES)


@kernel
def _dispatch(shop: ShopArrays, board: Board, state: Queues, first: Indices) -> None:
    clear(shop, board)
    for operation in first:
        _enqueue(shop, board, state, operation)
    for rank in range(len(board.order)):
        machine = 0
        for other in range(len(state.queues)):
            if state.queues[other].earliest < state.queues[machine].earliest:
                machine = other
        operation = board.order[rank] = _take_next(shop, board, state, machine)
        task = shop.operations[operation]
        for position in range(task.first_out, task.stop_out):
            target = shop.arcs[shop.arcs_out[position]].target
            state.waiters[target].blockers -= 1
            if state.waiters[target].blockers == 0:
                _enqueue(shop, board, state, target)


@inline_kernel
def _enqueue(shop: ShopArrays, board: Board, state: Queues, operation: int) -> None:
    waiter, queue = state.waiters[operation], state.queues[board.choices[operation].machine]
    waiter.arrival, earliest = supply(shop, board, operation)
    waiter.ready = max(earliest, shop.operations[operation].pinned_start)
    waiter.next, queue.head = queue.head, operation
    if queue.earliest > max(waiter.ready, queue.now):
        machine = board.choices[operation].machine
        queue.earliest = machine_resumes(shop, board, machine, max(waiter.ready, queue.now))


@inline_kernel
def _take_next(shop: ShopArrays, board: Board, state: Queues, machine: int) -> int:
    queue = state.queues[machine]
    chosen, chosen_after, least = _NOBODY, _NOBODY, (_DELAYS_PIN, np.inf)
    operation, previous = queue.head, _NOBODY
    if state.by_machine:
        operation, previous = _best_for_machine(shop, board, state, queue)
    for _ in range(1 if state.by_machine else LONGEST_QUEUE_LOOK):
        waiter = state.waiters[operation]
        soonest = max(waiter.ready, queue.now)
        hope = state.due[operation] + state.idle_weight * max(0, soonest - queue.earliest)
        if (_ORDINARY, hope) < least or is_pinned(shop, operation):
            if not is_pinned(shop, operation):
                open_places(board, operation)
            start = earliest_start(shop, board, operation, (waiter.arrival, soonest))
            score = _score(shop, board, state, operation, start - queue.earliest)
            if score < least:
                chosen, chosen_after, least = operation, previous, score
        operation, previous = waiter.next, operation
        if operation == _NOBODY:
            break
    if chosen_after == _NOBODY:
        queue.head = state.waiters[chosen].next
    else:
        state.waiters[chosen_after].next = state.waiters[chosen].next
    if state.may_switch:
        switch_to_free(shop, board, chosen, supply(shop, board, chosen))
    commit(shop, board, chosen)
    queue.next_pin += is_pinned(shop, chosen)
    # A machine that runs several at once moves on with each start, so that time advances there too.
    queue.now = max(board.stations[machine].free, board.times[chosen].start)
    if _load_can_grow(shop, board, state, chosen):
        queue.now = board.times[chosen].start
    _note_earliest(state, queue)
    if queue.head != _NOBODY:
        queue.earliest = machine_resumes(shop, board, machine, queue.earliest)
    return chosen


@helper
def _best_for_machine(
    shop: ShopArrays, board: Board, state: Queues, queue: Queue
) -> tuple[int, int]:
    """The operation to take if people were always at hand, and the one before it in the queue."""
    chosen, least = (queue.head, _NOBODY), np.inf
    operation, previous = queue.head, _NOBODY
    for _ in range(LONGEST_QUEUE_LOOK):
        waiter = state.waiters[operation]
        if state.due[operation] < least:
            start = max(waiter.ready, queue.earliest + next_changeover(shop, board, operation))
            score = state.due[operation] + state.idle_weight * (start - queue.earliest)
            if score < least:
                chosen, least = (operation, previous), score
        operation, previous = waiter.next, operation
        if operation == _NOBODY:
            break
    return chosen


@inline_kernel
def _load_can_grow(shop: ShopArrays, board: Board, state: Queues, member: int) -> bool:
    choice = board.choices[member]
    operation = state.queues[choice.machine].head
    for _ in range(LONGEST_QUEUE_LOOK * shop.machines[choice.machine].batching):
        if operation == _NOBODY:
            break
        is_alike = board.choices[operation].duration == choice.duration
        is_there = state.waiters[operation].ready <= board.times[member].start
        if is_alike and is_there and fits_last_load(shop.process, shop, board, operation):
            return True
        operation = state.waiters[operation].next
    return False


@inline_kernel
def _score(
    shop: ShopArrays, board: Board, state: Queues, operation: int, idle: int
) -> tuple[int, float]:
    if _runs_into_pin(shop, board, state, operation):
        return _PIN_DELAYS_PIN if is_pinned(shop, operation) else _DELAYS_PIN, float(idle)
    if is_pinned(shop, operation):
        return _PIN_CAN_WAIT if idle > 0 else _PIN_IS_DUE, 0.0
    return _ORDINARY, state.due[operation] + state.idle_weight * idle


@inline_kernel
def _note_earliest(state: Queues, queue: Queue) -> None:
    queue.earliest, operation = NEVER, queue.head
    for _ in range(LONGEST_QUEUE_LOOK):
        if operation == _NOBODY or queue.earliest == queue.now:
            return
        queue.earliest = min(queue.earliest, max(queue.now, state.waiters[operation].ready))
        operation = state.waiters[operation].next


@inline_kernel
def _runs_into_pin(shop: ShopArrays, board: Board, state: Queues, operation: int) -> bool:
    """Whether the operation would keep its machine's next pinned one from starting on time."""
    choice = board.choices[operation]
    machine, position = shop.machines[choice.machine], state.queues[choice.machine].next_pin
    if position >= len(state.pins) or not machine.one_at_a_time:
        return False
    pin = state.pins[position]
    if pin == operation or board.choices[pin].machine != choice.machine:
        return False
    changeover = changeover_time(shop, machine.table, choice.family, shop.operations[pin].family)
    return bool(board.times[operation].end + changeover > shop.operations[pin].pinned_start)
