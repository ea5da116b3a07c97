"""Random changes to a list. Each keeps precedence, and can be taken back."""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel, kernel
from ..randomness import RandomState, random_below
from .arrays import Indices, Record, Records, ShopArrays, Times, record_type
from .decoding import Listing, set_mode

# The ranks that were touched, and how many operations changed their mode.
CHANGE = record_type(wide="stamp low high reassigned")
REASSIGNMENT = record_type(indices="operation old_mode")

_FARTHEST_PASS = 12


class Mover(NamedTuple):
    change: Record
    reassignments: Records
    accepted_order: Indices
    carried: Indices
    operation_marks: Times
    machine_marks: Times
    random: RandomState


def new_mover(shop: ShopArrays, random: RandomState) -> Mover:
    size = len(shop.operations)
    return Mover(
        change=np.zeros(1, CHANGE)[0],
        reassignments=np.zeros(2, REASSIGNMENT),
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
def keep_change(listing: Listing, mover: Mover) -> None:
    for rank in range(mover.change.low, mover.change.high + 1):
        mover.accepted_order[np.uint64(rank)] = listing.order[np.uint64(rank)]


@inline_kernel
def undo_change(shop: ShopArrays, listing: Listing, mover: Mover) -> None:
    for rank in range(mover.change.low, mover.change.high + 1):
        _put(listing, mover.accepted_order[np.uint64(rank)], rank)
    for index in range(mover.change.reassigned):
        reassignment = mover.reassignments[index]
        set_mode(shop, listing, reassignment.operation, reassignment.old_mode)


@kernel
def change_at_random(shop: ShopArrays, listing: Listing, mover: Mover, operation: int) -> None:
    """Give the operation another machine, or another place among those that it competes with."""
    facts, random = shop.operations[operation], mover.random
    rank = target = np.int64(listing.choices[operation].rank)
    if facts.stop_mode - facts.first_mode > 1 and random_below(random, 2):
        old_machine = listing.choices[operation].machine
        _reassign(shop, listing, mover, operation, _other_mode(shop, listing, operation, random))
        if random_below(random, 2):
            _displace_neighbour(shop, listing, mover, operation, old_machine)
        elif random_below(random, 2):
            target = _rival_rank(shop, listing, operation, random)
    else:
        target = _rival_rank(shop, listing, operation, random)
    if target != rank:
        _shift(shop, listing, mover, int(rank), int(target))


@inline_kernel
def _other_mode(shop: ShopArrays, listing: Listing, operation: int, random: RandomState) -> int:
    """The shorter of two random modes, half of the time; else any but the present one."""
    facts, present = shop.operations[operation], listing.choices[operation].mode
    others = int(np.int64(facts.stop_mode - facts.first_mode)) - 1
    chosen = -1
    for _ in range(1 + random_below(random, 2 + others // 3)):
        mode = np.int64(facts.first_mode) + random_below(random, others)
        mode += mode >= present
        if chosen < 0 or shop.modes[mode].duration < shop.modes[chosen].duration:
            chosen = int(mode)
    return chosen


@inline_kernel
def _reassign(shop: ShopArrays, listing: Listing, mover: Mover, operation: int, mode: int) -> None:
    change, choice = mover.change, listing.choices[operation]
    reassignment = mover.reassignments[change.reassigned]
    reassignment.operation, reassignment.old_mode = operation, choice.mode
    change.reassigned += 1
    change.low = min(change.low, choice.rank)
    set_mode(shop, listing, operation, mode)


@inline_kernel
def _displace_neighbour(
    shop: ShopArrays, listing: Listing, mover: Mover, operation: int, old_machine: int
) -> None:
    """Make room on the operation's new machine: a neighbour leaves, for `old_machine` if it can."""
    neighbour = listing.order[_rival_rank(shop, listing, operation, mover.random)]
    facts = shop.operations[neighbour]
    if neighbour == operation or facts.stop_mode - facts.first_mode == 1:
        return
    mode = _other_mode(shop, listing, neighbour, mover.random)
    for index in range(facts.first_mode, facts.stop_mode):
        if shop.modes[index].machine == old_machine and index != listing.choices[neighbour].mode:
            mode = int(np.int64(index))
    _reassign(shop, listing, mover, neighbour, mode)


@inline_kernel
def _rival_rank(
    shop: ShopArrays, listing: Listing, operation: int, random: RandomState
) -> np.int64:
    """The rank of a nearby operation that needs the same machine or a pool; else its own."""
    choice = listing.choices[operation]
    direction = 2 * random_below(random, 2) - 1
    to_pass = (
        1
        if random_below(random, 2)
        else 1 + random_below(random, 1 + random_below(random, _FARTHEST_PASS))
    )
    mode = shop.modes[choice.mode]
    uses_pools = mode.stop_use > mode.first_use and random_below(random, 2) == 0
    found = np.int64(choice.rank)
    rank = found + direction
    while to_pass and 0 <= rank < len(listing.order):
        if uses_pools or listing.choices[listing.order[np.uint64(rank)]].machine == choice.machine:
            found, to_pass = rank, to_pass - 1
        rank += direction
    return found


@inline_kernel
def _shift(shop: ShopArrays, listing: Listing, mover: Mover, origin: int, target: int) -> None:
    """Move an operation to `target`, carrying along those that precedence will not let it pass.

    Most shifts also carry whatever queues with those, so that other machines keep their order.
    """
    change = mover.change
    change.stamp += 1
    change.low, change.high = min(change.low, origin, target), max(origin, target)
    direction = 1 if target > origin else -1
    keeps_queues = random_below(mover.random, 4) > 0
    mover.carried[0] = listing.order[origin]
    mover.operation_marks[listing.order[origin]] = change.stamp
    carried, free = 1, origin
    for rank in range(origin + direction, target + direction, direction):
        operation = listing.order[np.uint64(rank)]
        machine = listing.choices[operation].machine
        if (keeps_queues and mover.machine_marks[machine] == change.stamp) or _is_tied(
            shop, mover, operation, direction
        ):
            mover.operation_marks[operation] = mover.machine_marks[machine] = change.stamp
            mover.carried[np.uint64(carried)] = operation
            carried += 1
        else:
            _put(listing, operation, free)
            free += direction
    for index in range(carried):
        _put(listing, mover.carried[index], free + index * direction)


@inline_kernel
def _is_tied(shop: ShopArrays, mover: Mover, operation: int, direction: int) -> bool:
    """Whether a precedence arc joins the operation to one that is being carried past it."""
    facts, tied = shop.operations[operation], False
    if direction > 0:
        for index in range(facts.first_in, facts.stop_in):
            tied |= mover.operation_marks[shop.arcs[index].source] == mover.change.stamp
    else:
        for index in range(facts.first_out, facts.stop_out):
            target = shop.arcs[shop.arcs_out[index]].target
            tied |= mover.operation_marks[target] == mover.change.stamp
    return tied


@inline_kernel
def _put(listing: Listing, operation: int, rank: int) -> None:
    listing.order[np.uint64(rank)] = operation
    listing.choices[operation].rank = rank
