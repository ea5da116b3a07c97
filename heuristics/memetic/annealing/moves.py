"""Random changes to a list. Each keeps precedence, and can be taken back."""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState, random_below
from ...records import Index, Indices, Integers, Table, record, table
from ...timing.arrays import ShopArrays
from ...timing.board import WISHED, Board, set_mode
from ...timing.pauses import party_of
from ...timing.pools import gave_way, holdings
from ...timing.routes import real_modes
from ...timing.staff import open_places
from ...timing.time_limits import is_pinned
from ..settings import FARTHEST_PASS, ODDS_OF_A_WISH, ODDS_OF_PASSING_QUEUES

_MOST_PEOPLE = 2**30


class Change:
    stamp: int
    low: int  # the ranks that were touched
    high: int
    reassigned: int  # how many operations changed their mode


class Reassignment:
    operation: Index
    old_mode: Index


@bundle
class Mover(NamedTuple):
    change: Change
    reassignments: Table[Reassignment]
    accepted_order: Indices
    carried: Indices
    operation_marks: Integers
    machine_marks: Integers
    random: RandomState


def new_mover(shop: ShopArrays, random: RandomState) -> Mover:
    size = len(shop.operations)
    return Mover(
        change=record(Change),
        reassignments=table(Reassignment, 1 + int(np.bincount(shop.operations["job"]).max())),
        accepted_order=np.zeros(size, np.uint32),
        carried=np.zeros(size, np.uint32),
        operation_marks=np.zeros(size, np.int64),
        machine_marks=np.zeros(len(shop.machines), np.int64),
        random=random,
    )


@inline_kernel
def begin_change(mover: Mover) -> None:
    mover.change.low, mover.change.high, mover.change.reassigned = len(mover.carried), -1, 0


@inline_kernel
def keep_change(board: Board, mover: Mover) -> None:
    for rank in range(mover.change.low, mover.change.high + 1):
        mover.accepted_order[np.uint64(rank)] = board.order[np.uint64(rank)]


@inline_kernel
def undo_change(shop: ShopArrays, board: Board, mover: Mover) -> None:
    for rank in range(mover.change.low, mover.change.high + 1):
        _put(board, mover.accepted_order[np.uint64(rank)], rank)
    for index in range(mover.change.reassigned):
        reassignment = mover.reassignments[index]
        set_mode(shop, board, reassignment.operation, reassignment.old_mode)


@inline_kernel
def sort_by_start(shop: ShopArrays, board: Board, mover: Mover) -> None:
    """An insertion sort, as little is out of place."""
    order, times = board.order, board.times
    mover.change.low, mover.change.high, mover.change.reassigned = 0, len(order) - 1, 0
    for rank in range(len(order)):
        operation, place = order[rank], rank
        while place:
            earlier = order[np.uint64(place - 1)]
            if times[earlier].start <= times[operation].start:
                break
            if gave_way(shop.hours, shop, board, operation, earlier):
                break
            _put(board, earlier, place)
            place -= 1
        _put(board, operation, place)


@helper
def change_at_random(shop: ShopArrays, board: Board, mover: Mover, operation: int) -> None:
    """Give the operation another machine, or another place among those that it competes with."""
    random = mover.random
    rank = target = np.int64(board.choices[operation].rank)
    needs = party_of(shop.hours, board, operation)[2]
    if needs and random_below(random, ODDS_OF_A_WISH) == 0:
        wish = WISHED + random_below(random, _MOST_PEOPLE)
        board.staff[operation, random_below(random, needs)] = wish
        touch(shop, board, mover, operation)
    elif real_modes(shop.process, shop, board, operation) > 1 and random_below(random, 2):
        old_machine = board.choices[operation].machine
        reassign(shop, board, mover, operation, _other_mode(shop, board, operation, random))
        if random_below(random, 2):
            _displace_neighbour(shop, board, mover, operation, old_machine)
        elif random_below(random, 2):
            target = rival_rank(shop, board, operation, random)
    else:
        target = rival_rank(shop, board, operation, random)
    shift(shop, board, mover, int(rank), int(target))


@inline_kernel
def touch(shop: ShopArrays, board: Board, mover: Mover, operation: int) -> None:
    """What a pin holds is taken before anything is placed, so changing it changes everything."""
    change, rank = mover.change, board.choices[operation].rank
    is_global = shop.has.pools and is_pinned(shop, operation)
    change.low, change.high = 0 if is_global else min(change.low, rank), max(change.high, rank)


@inline_kernel
def _other_mode(shop: ShopArrays, board: Board, operation: int, random: RandomState) -> int:
    """The shorter of two random modes, half of the time; else any but the present one."""
    task, present = shop.operations[operation], board.choices[operation].mode
    others = real_modes(shop.process, shop, board, operation) - 1
    chosen = -1
    for _ in range(1 + random_below(random, 2 + others // 3)):
        mode = np.int64(task.first_mode) + random_below(random, others)
        mode += mode >= present
        if chosen < 0 or shop.modes[mode].duration < shop.modes[chosen].duration:
            chosen = int(mode)
    if len(shop.twins) and shop.modes[chosen].machine != shop.modes[present].machine:
        chosen = int(np.int64(shop.twins[chosen, 0])) if random_below(random, 2) else chosen
    return chosen


@inline_kernel
def reassign(shop: ShopArrays, board: Board, mover: Mover, operation: int, mode: int) -> None:
    change, choice = mover.change, board.choices[operation]
    reassignment = mover.reassignments[change.reassigned]
    reassignment.operation, reassignment.old_mode = operation, choice.mode
    change.reassigned += 1
    touch(shop, board, mover, operation)
    open_places(board, operation)
    set_mode(shop, board, operation, mode)


@inline_kernel
def _displace_neighbour(
    shop: ShopArrays, board: Board, mover: Mover, operation: int, old_machine: int
) -> None:
    """Make room on the operation's new machine: a neighbour leaves, for `old_machine` if it can."""
    neighbour = board.order[rival_rank(shop, board, operation, mover.random)]
    task = shop.operations[neighbour]
    if neighbour == operation or real_modes(shop.process, shop, board, neighbour) < 2:
        return
    mode = _other_mode(shop, board, neighbour, mover.random)
    for index in range(task.first_mode, task.stop_mode):
        if shop.modes[index].machine == old_machine and index != board.choices[neighbour].mode:
            mode = int(np.int64(index))
    reassign(shop, board, mover, neighbour, mode)


@inline_kernel
def rival_rank(shop: ShopArrays, board: Board, operation: int, random: RandomState) -> np.int64:
    """The rank of a nearby operation that needs the same machine or a pool; else its own."""
    choice = board.choices[operation]
    direction = 2 * random_below(random, 2) - 1
    to_pass = (
        1
        if random_below(random, 2)
        else 1 + random_below(random, 1 + random_below(random, FARTHEST_PASS))
    )
    uses_pools = holdings(shop.hours, shop, board, operation) > 0 and random_below(random, 2) == 0
    found = np.int64(choice.rank)
    rank = found + direction
    while to_pass and 0 <= rank < len(board.order):
        if uses_pools or board.choices[board.order[np.uint64(rank)]].machine == choice.machine:
            found, to_pass = rank, to_pass - 1
        rank += direction
    return found


@inline_kernel
def shift(shop: ShopArrays, board: Board, mover: Mover, origin: int, target: int) -> None:
    """Move an operation to `target`, carrying along those that precedence will not let it pass.

    Most shifts also carry whatever queues with those, so that other machines keep their order.
    """
    if target == origin:
        return
    change = mover.change
    change.stamp += 1
    change.low, change.high = min(change.low, origin, target), max(change.high, origin, target)
    direction = 1 if target > origin else -1
    keeps_queues = random_below(mover.random, ODDS_OF_PASSING_QUEUES) > 0
    mover.carried[0] = board.order[origin]
    mover.operation_marks[board.order[origin]] = change.stamp
    carried, free = 1, origin
    for rank in range(origin + direction, target + direction, direction):
        operation = board.order[np.uint64(rank)]
        machine = board.choices[operation].machine
        if (keeps_queues and mover.machine_marks[machine] == change.stamp) or _is_tied(
            shop, mover, operation, direction
        ):
            mover.operation_marks[operation] = mover.machine_marks[machine] = change.stamp
            mover.carried[np.uint64(carried)] = operation
            carried += 1
        else:
            _put(board, operation, free)
            free += direction
    for index in range(carried):
        _put(board, mover.carried[index], free + index * direction)


@inline_kernel
def _is_tied(shop: ShopArrays, mover: Mover, operation: int, direction: int) -> bool:
    """Whether a precedence arc joins the operation to one that is being carried past it."""
    task, tied = shop.operations[operation], False
    if direction > 0:
        for index in range(task.first_in, task.stop_in):
            tied |= mover.operation_marks[shop.arcs[index].source] == mover.change.stamp
    else:
        for index in range(task.first_out, task.stop_out):
            target = shop.arcs[shop.arcs_out[index]].target
            tied |= mover.operation_marks[target] == mover.change.stamp
    return tied


@inline_kernel
def _put(board: Board, operation: int, rank: int) -> None:
    board.order[np.uint64(rank)] = operation
    board.choices[operation].rank = rank
