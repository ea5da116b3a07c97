"""Put an operation into a gap on its machine, or after the last. Nothing placed ever moves."""

from ..compiling import inline_kernel
from ..timing.arrays import ShopArrays
from ..timing.board import set_mode
from ..timing.changeovers import changeover_time
from ..timing.clock import after_work, before_changeover
from ..timing.downtime import CLEAR, downtime_met
from ..timing.max_load import overflow
from ..timing.placing import clear, commit, earliest_start
from ..timing.precedence import supply
from ..timing.sequence import leave_machine
from .tables import Desk


@inline_kernel
def clear_desk(shop: ShopArrays, desk: Desk) -> None:
    clear(shop, desk.board)
    for queue in desk.queues:
        queue.stop_slot, queue.load = queue.first_slot, 0


@inline_kernel
def find_slot(shop: ShopArrays, desk: Desk, operation: int, arrival: int, earliest: int) -> int:
    """Write the operation's earliest times, and give the slot that goes with them."""
    board, choice = desk.board, desk.board.choices[operation]
    machine, queue = shop.machines[choice.machine], desk.queues[choice.machine]
    station, slot = board.stations[choice.machine], queue.stop_slot
    if desk.decoding.fills_gaps and machine.one_at_a_time:
        soonest_end = after_work(shop, board, operation, earliest, choice.duration)
        while slot > queue.first_slot and board.times[desk.slots[slot - 1]].start >= soonest_end:
            slot -= 1
    while True:
        station.free, station.family = machine.ready, machine.initial_family
        if slot > queue.first_slot:
            leave_machine(shop, board, desk.slots[slot - 1])
        earliest_start(shop, board, operation, (arrival, earliest))
        if slot == queue.stop_slot or _leaves_room(shop, desk, operation, desk.slots[slot]):
            return slot
        slot += 1


@inline_kernel
def _leaves_room(shop: ShopArrays, desk: Desk, operation: int, follower: int) -> bool:
    """Whether the operation after a gap can keep its start, with its new changeover."""
    board, choice = desk.board, desk.board.choices[operation]
    times, table = board.times[follower], shop.machines[choice.machine].table
    times.changeover = changeover_time(shop, table, choice.family, board.choices[follower].family)
    begin = before_changeover(shop, board, follower, times.start)
    return (
        board.times[operation].end <= begin
        and not (shop.attached and begin < supply(shop, board, follower)[0])
        and downtime_met(shop, choice.machine, begin, times.end) == CLEAR
    )


@inline_kernel
def overload(shop: ShopArrays, desk: Desk, mode: int) -> int:
    return overflow(shop, mode, desk.queues[shop.modes[mode].machine].load)


@inline_kernel
def place_soonest(shop: ShopArrays, desk: Desk, operation: int, first: int, stop: int) -> int:
    """Place it in the mode of these that overloads least and then ends first; give that mode."""
    board, times = desk.board, desk.board.times[operation]
    best = excess = start = end = slot = -1
    for mode in range(first, stop):
        set_mode(shop, board, operation, mode)
        arrival, earliest = supply(shop, board, operation)
        its_slot = find_slot(shop, desk, operation, arrival, earliest)
        its_excess = overload(shop, desk, mode)
        if best < 0 or (its_excess, times.end) < (excess, end):
            best, excess, start, end, slot = mode, its_excess, times.start, times.end, its_slot
    if best != stop - 1:
        set_mode(shop, board, operation, best)
        times.start, times.end = start, end
    commit(shop, board, operation)
    queue = desk.queues[board.choices[operation].machine]
    for later in range(queue.stop_slot, slot, -1):
        desk.slots[later] = desk.slots[later - 1]
    desk.slots[slot] = operation
    queue.stop_slot += 1
    queue.load += board.choices[operation].duration
    return best
