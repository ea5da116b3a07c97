"""One round of changes to a timetable: lift operations, put them back, and keep that or undo it."""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState, random_below, random_fraction
from ...records import NEVER, Indices, Integers, Reals, Table
from ...signs import signed
from ...timing.arrays import NOT_PINNED, ShopArrays
from ...timing.board import WISHED, Times, set_mode
from ...timing.clock import run_from
from ...timing.pools import hold
from ...timing.precedence import supply
from ...timing.staff import open_places
from .timetable import (
    NOBODY,
    Timetable,
    book,
    booked_in,
    cancel,
    leaves_room,
    slot_at,
    slot_of,
    start_in_slot,
)

# An operation is in doubt when one that it follows, in its job or on its machine, has changed.
ABSENT, SETTLED, IN_DOUBT, LIFTED = range(4)
ANY_MODE = -1
URGENCY_SCATTER = 3.0  # times the round's noise
MISS_WEIGHT = 4.0  # of a tick beyond a limit, against one that only uses up slack
MOST_LIFTS = 3  # of one operation in a round, which must end


class Entry:
    pin: int
    status: int
    miss: int  # how much too soon it stands, and how much too late for its deadline
    lifts: int  # in this round
    wish: int  # a mode that it takes if that is in time
    not_before: int
    is_touched: int
    old_mode: int
    old_turn: int
    old_miss: int
    urgency: float  # the least goes first


class Round:
    touched: int
    turn: int
    pushes: int  # how many more operations may take another's place
    cursor: int
    typical_duration: int
    noise: float
    thrift: float


@bundle
class Fitter(NamedTuple):
    round: Round
    timetable: Timetable
    entries: Table[Entry]
    touched: Integers
    old_times: Table[Times]
    old_staff: Indices
    best_staff: Indices  # one row
    latest_ends: Integers  # by mode
    owners: Integers  # by mode
    weights: Reals  # of each operation's miss, then of each machine's overload
    random: RandomState


@helper
def touch(fitter: Fitter, operation: int) -> None:
    """Note how the operation stands, before its first change in the round."""
    entry, board = fitter.entries[operation], fitter.timetable.board
    if entry.is_touched:
        return
    fitter.touched[fitter.round.touched] = operation
    fitter.round.touched += 1
    entry.is_touched, entry.lifts, entry.wish, entry.not_before = True, 0, ANY_MODE, 0
    entry.old_mode, entry.old_miss = board.choices[operation].mode, entry.miss
    entry.old_turn = fitter.timetable.turns[operation]
    scatter = URGENCY_SCATTER * fitter.round.noise * random_fraction(fitter.random)
    entry.urgency = fitter.latest_ends[entry.old_mode] + scatter
    fitter.old_times[operation] = board.times[operation]
    _copy_staff(board.staff, operation, fitter.old_staff, operation)


@inline_kernel
def _copy_staff(source: Indices, row: int, target: Indices, target_row: int) -> None:
    for place in range(source.shape[1]):
        target[target_row, place] = source[row, place]


@inline_kernel
def doubt(fitter: Fitter, operation: int) -> None:
    if operation != NOBODY and fitter.entries[operation].status == SETTLED:
        touch(fitter, operation)
        fitter.entries[operation].status = IN_DOUBT


@helper
def lift(shop: ShopArrays, fitter: Fitter, operation: int) -> None:
    entry = fitter.entries[operation]
    touch(fitter, operation)
    if entry.status in (SETTLED, IN_DOUBT):
        doubt(fitter, cancel(shop, fitter.timetable, operation))
    entry.status = LIFTED
    entry.lifts += 1


@helper
def settle(shop: ShopArrays, fitter: Fitter) -> None:
    """Put back what is lifted, and check what is in doubt, the most urgent first."""
    while True:
        chosen, least = NOBODY, np.inf
        for operation in fitter.touched[: fitter.round.touched]:
            entry = fitter.entries[operation]
            urgency = entry.urgency
            if entry.pin != NOT_PINNED:  # it is placed before all others, and judged after them
                urgency = float(-NEVER if entry.status == LIFTED else NEVER)
            if entry.status != SETTLED and urgency < least:
                chosen, least = operation, urgency
        if chosen == NOBODY:
            return
        chosen = _first_unsettled(shop, fitter, chosen)
        if fitter.entries[chosen].status == LIFTED:
            _put_back(shop, fitter, chosen)
        else:
            _check(shop, fitter, chosen)


@inline_kernel
def _first_unsettled(shop: ShopArrays, fitter: Fitter, operation: int) -> int:
    """The operation, or a lifted one that it waits for."""
    waiter = NOBODY
    while waiter != operation and fitter.entries[operation].pin == NOT_PINNED:
        waiter, task = operation, shop.operations[operation]
        for index in range(task.first_in, task.stop_in):
            if fitter.entries[shop.arcs[index].source].status == LIFTED:
                operation = signed(shop.arcs[index].source)
    return operation


@helper
def _put_back(shop: ShopArrays, fitter: Fitter, operation: int) -> None:
    timetable, entry, task = fitter.timetable, fitter.entries[operation], shop.operations[operation]
    board, times = timetable.board, timetable.board.times[operation]
    first, stop = signed(task.first_mode), signed(task.stop_mode)
    best, least, span = first, np.inf, (0, 0, 0)
    pushes = fitter.round.pushes > 0 and entry.pin == NOT_PINNED
    fitter.round.pushes -= 1
    for number in range(first - (entry.wish != ANY_MODE), stop):
        mode = entry.wish if number < first else number
        set_mode(shop, board, operation, mode)
        machine = board.choices[operation].machine
        if entry.pin == NOT_PINNED:
            _find_gap(shop, fitter, operation, pushes)
            late = times.end - fitter.latest_ends[mode]
        else:
            late = _stand_at_pin(shop, fitter, operation)
        overload = board.stations[machine].load - shop.machines[machine].max_load
        excess = min(max(0, overload), board.choices[operation].duration)
        score = late + MISS_WEIGHT * (max(0, late) + excess)
        score += fitter.round.thrift * board.choices[operation].duration
        score += fitter.round.noise * random_fraction(fitter.random)
        if score < least:
            best, least, span = mode, score, (times.start, times.end, times.changeover)
            _copy_staff(board.staff, operation, fitter.best_staff, 0)
        if number < first and late <= 0 and not excess:
            break
    set_mode(shop, board, operation, best)
    _copy_staff(fitter.best_staff, 0, board.staff, operation)
    times.start, times.end, times.changeover = span
    timetable.turns[operation] = fitter.round.turn = fitter.round.turn + 1
    if pushes:
        _push_aside(shop, fitter, operation)
    doubt(fitter, book(shop, timetable, operation))
    entry.status = SETTLED if entry.pin == NOT_PINNED else IN_DOUBT
    entry.miss = _past_deadline(shop, times, operation)
    for position in range(task.first_out, task.stop_out):
        doubt(fitter, signed(shop.arcs[shop.arcs_out[position]].target))


@inline_kernel
def _find_gap(shop: ShopArrays, fitter: Fitter, operation: int, pushes: bool) -> None:
    """Write the operation's first times that leave room for the next on its machine.

    If it `pushes`, only pins count.
    """
    timetable, board = fitter.timetable, fitter.timetable.board
    machine, duration = board.choices[operation].machine, board.choices[operation].duration
    open_places(board, operation)
    arrival, earliest = supply(shop, board, operation)
    earliest = max(earliest, fitter.entries[operation].not_before)
    slot, free = slot_at(timetable, machine, (earliest, earliest + 1, 0)), earliest
    while True:
        follower = booked_in(timetable, machine, slot)
        is_last = follower == NOBODY or not shop.machines[machine].one_at_a_time
        gives_way = pushes and not is_last and fitter.entries[follower].pin == NOT_PINNED
        if is_last or gives_way or free + duration <= board.times[follower].start:
            open_places(board, operation)
            start = start_in_slot(shop, timetable, operation, slot, (arrival, earliest))
            if is_last or leaves_room(shop, board, operation, follower):
                return
            if gives_way and _may_push(shop, fitter, operation, slot):
                return
            free = max(free, start - board.times[operation].changeover)
        free = max(free, board.times[follower].end)
        slot += 1


@inline_kernel
def _may_push(shop: ShopArrays, fitter: Fitter, operation: int, slot: int) -> bool:
    """Whether its times belong in this slot, and reach no pin."""
    board = fitter.timetable.board
    machine = board.choices[operation].machine
    if board.times[operation].start > board.times[fitter.timetable.booked[slot]].start:
        return False
    while True:
        follower = booked_in(fitter.timetable, machine, slot)
        if follower == NOBODY or leaves_room(shop, board, operation, follower):
            return True
        if fitter.entries[follower].pin != NOT_PINNED:
            return False
        slot += 1


@inline_kernel
def _push_aside(shop: ShopArrays, fitter: Fitter, operation: int) -> None:
    """Lift the one that starts at the same time, which might not count as a follower."""
    timetable, times = fitter.timetable, fitter.timetable.board.times
    machine, start = timetable.board.choices[operation].machine, times[operation].start
    rival = booked_in(timetable, machine, slot_at(timetable, machine, (start, start + 1, 0)))
    if rival != NOBODY and times[rival].start == start and shop.machines[machine].one_at_a_time:
        lift(shop, fitter, rival)


@inline_kernel
def _stand_at_pin(shop: ShopArrays, fitter: Fitter, operation: int) -> int:
    """Write the pin's times. Gives how much later its machine and its pools would have it."""
    timetable, board, pin = fitter.timetable, fitter.timetable.board, fitter.entries[operation].pin
    choice, times = board.choices[operation], board.times[operation]
    open_places(board, operation)
    if fitter.entries[operation].old_miss:  # who ends soonest may not be there at the start
        for place in range(board.staff.shape[1]):
            board.staff[operation, place] = WISHED + random_below(
                fitter.random, len(board.profiles)
            )
    slot = slot_at(timetable, choice.machine, (pin, pin + choice.duration, NEVER))
    late = start_in_slot(shop, timetable, operation, slot, (0, pin)) - pin
    times.start, times.end = run_from(shop, board, operation, pin)
    return late


@helper
def _check(shop: ShopArrays, fitter: Fitter, operation: int) -> None:
    """Renew the operation's changeover and its miss. If it cannot stay and may move, lift it."""
    timetable, entry = fitter.timetable, fitter.entries[operation]
    board, times = timetable.board, timetable.board.times[operation]
    start, end, slot = times.start, times.end, slot_of(timetable, operation)
    hold(shop, board, operation, times, -1)
    arrival, earliest = supply(shop, board, operation)
    late = start_in_slot(shop, timetable, operation, slot, (arrival, max(earliest, start)))
    late -= start if entry.pin == NOT_PINNED else entry.pin
    times.start, times.end = start, end
    hold(shop, board, operation, times, 1)
    entry.status, entry.miss = SETTLED, late + _past_deadline(shop, times, operation)
    if late and entry.pin == NOT_PINNED and entry.lifts < MOST_LIFTS:
        lift(shop, fitter, operation)


@inline_kernel
def _past_deadline(shop: ShopArrays, times: Times, operation: int) -> int:
    task = shop.operations[operation]
    over = times.end + task.transfer_time - shop.jobs[task.job].deadline
    return max(0, over) if task.is_last else 0


@helper
def end_round(shop: ShopArrays, fitter: Fitter, keep: bool) -> None:
    timetable, board = fitter.timetable, fitter.timetable.board
    touched = fitter.touched[: fitter.round.touched]
    fitter.round.touched = 0
    for operation in touched:
        fitter.entries[operation].is_touched = False
    if keep:
        return
    for operation in touched:
        cancel(shop, timetable, operation)
    for operation in touched:
        entry = fitter.entries[operation]
        set_mode(shop, board, operation, entry.old_mode)
        entry.miss, timetable.turns[operation] = entry.old_miss, entry.old_turn
        board.times[operation] = fitter.old_times[operation]
        _copy_staff(fitter.old_staff, operation, board.staff, operation)
        book(shop, timetable, operation)
