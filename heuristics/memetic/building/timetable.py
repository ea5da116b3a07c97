"""A schedule whose operations keep their times while others are taken off it and put into its gaps.

Unlike in a list, a pin stands where it is pinned, so one that is missed holds up nothing else.
"""

from copy import deepcopy
from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...records import Integers, Table, table
from ...timing.arrays import NOT_PINNED, ShopArrays
from ...timing.board import Board
from ...timing.changeovers import changeover_time
from ...timing.downtime import CLEAR, downtime_met
from ...timing.pauses import last_start, machine_party
from ...timing.placing import earliest_start
from ...timing.pools import hold

NOBODY = -1


class Lane:
    """A machine's range in `booked`, which is sorted by time."""

    first: int
    stop: int


@bundle
class Timetable(NamedTuple):
    board: Board
    lanes: Table[Lane]
    booked: Integers
    turns: Integers  # by operation: the order of those that take no time and start together
    lane_modes: Integers  # the modes by machine; a lane has room for all of its own


def without_pins(shop: ShopArrays) -> ShopArrays:
    """The shop for a timetable, which keeps the pins' places itself."""
    operations = deepcopy(shop.operations)
    operations["pinned_start"] = NOT_PINNED
    return shop._replace(operations=operations, pinned=shop.pinned[:0])


def new_timetable(shop: ShopArrays, board: Board) -> Timetable:
    by_machine = np.argsort(shop.modes["machine"], kind="stable")
    firsts = np.searchsorted(shop.modes["machine"][by_machine], np.arange(len(shop.machines) + 1))
    lanes = table(Lane, len(firsts), first=firsts, stop=firsts)
    turns = np.zeros(len(shop.operations), np.int64)
    return Timetable(board, lanes, np.zeros_like(by_machine), turns, by_machine)


@helper
def slot_at(timetable: Timetable, machine: int, key: tuple[int, int, int]) -> int:
    """The lane's first slot whose start, end and turn are not before these."""
    low, high = timetable.lanes[machine].first, timetable.lanes[machine].stop
    while low < high:
        middle = (low + high) >> 1
        if _key(timetable, timetable.booked[middle]) < key:
            low = middle + 1
        else:
            high = middle
    return low


@inline_kernel
def _key(timetable: Timetable, operation: int) -> tuple[int, int, int]:
    times = timetable.board.times[operation]
    return times.start, times.end, timetable.turns[operation]


@inline_kernel
def slot_of(timetable: Timetable, operation: int) -> int:
    machine = timetable.board.choices[operation].machine
    return slot_at(timetable, machine, _key(timetable, operation))


@inline_kernel
def booked_in(timetable: Timetable, machine: int, slot: int) -> int:
    lane = timetable.lanes[machine]
    return int(timetable.booked[slot]) if lane.first <= slot < lane.stop else NOBODY


@helper
def book(shop: ShopArrays, timetable: Timetable, operation: int) -> int:
    """Enter the operation at the times that it has. Gives the next on its machine."""
    board, booked, slot = timetable.board, timetable.booked, slot_of(timetable, operation)
    machine = board.choices[operation].machine
    for later in range(timetable.lanes[machine].stop, slot, -1):
        booked[later] = booked[later - 1]
    booked[slot] = operation
    timetable.lanes[machine].stop += 1
    hold(shop, board, operation, board.times[operation], 1)
    return booked_in(timetable, machine, slot + 1)


@helper
def cancel(shop: ShopArrays, timetable: Timetable, operation: int) -> int:
    """Take the operation off. Gives the one that was next on its machine."""
    board, booked, slot = timetable.board, timetable.booked, slot_of(timetable, operation)
    machine = board.choices[operation].machine
    timetable.lanes[machine].stop -= 1
    for later in range(slot, timetable.lanes[machine].stop):
        booked[later] = booked[later + 1]
    hold(shop, board, operation, board.times[operation], -1)
    return booked_in(timetable, machine, slot)


@helper
def start_in_slot(
    shop: ShopArrays, timetable: Timetable, operation: int, slot: int, supplied: tuple[int, int]
) -> int:
    """As `earliest_start`, but after what is booked before `slot`."""
    board = timetable.board
    machine = board.choices[operation].machine
    station, previous = board.stations[machine], booked_in(timetable, machine, slot - 1)
    station.free = shop.machines[machine].ready
    station.family = shop.machines[machine].initial_family
    if previous != NOBODY and shop.machines[machine].one_at_a_time:
        station.free, station.family = board.times[previous].end, board.choices[previous].family
    return earliest_start(shop, board, operation, supplied)


@inline_kernel
def leaves_room(shop: ShopArrays, board: Board, operation: int, follower: int) -> bool:
    """Whether the operation ends in time for the follower and its changeover."""
    choice, times, later = board.choices[operation], board.times[operation], board.times[follower]
    table, family = shop.machines[choice.machine].table, board.choices[follower].family
    changeover = changeover_time(shop, table, choice.family, family)
    party = machine_party(shop.hours, choice.machine)
    begin = last_start(shop.hours, board, party, later.start, changeover, True)
    is_clear = downtime_met(shop, choice.machine, begin, later.end) == CLEAR
    return is_clear and times.end <= begin and times.start < later.end
