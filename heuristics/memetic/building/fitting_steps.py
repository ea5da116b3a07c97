"""Fill a timetable, pins first, and then rebook the work around each limit that is missed.

A miss weighs more each time that it is not mended, until it is worth causing another.
"""

import numpy as np

from ...compiling import helper, inline_kernel, kernel
from ...randomness import random_below, random_fraction
from ...records import Integers
from ...signs import signed
from ...timing.arrays import NOT_PINNED, ShopArrays
from ...timing.pools import holdings, raise_floors
from ...timing.profiles import empty_pools
from .rebooking import Fitter, end_round, lift, settle
from .timetable import NOBODY, booked_in, slot_at, slot_of

WEIGHT_STEP = 0.1  # what a miss gains in weight with each round spent on it
LEAST_MISS = 0.5  # typical durations that any miss costs, so that few large beat many small ones
# Each round draws its manner up to these, since no one manner mends every miss.
MOST_NOISE, MOST_THRIFT, MOST_HEAD_START = 2.0, 2.0, 10.0
SHARE_OF_PUSHING, MOST_PUSHES = 0.3, 4
SHARE_OF_BRIDGES, SHARE_OF_PATH_ENDS = 0.15, 0.15
MOST_RIVALS, RIVALS_IN_A_ROW, REACH_SCALES, SHARE_LIFTED_ALONE = 8, 3, 5, 0.7


@kernel
def fit(shop: ShopArrays, fitter: Fitter, newcomers: Integers, rounds: int) -> bool:
    """Book the newcomers in turn, and mend for so many rounds. Says whether nothing is missed."""
    if len(newcomers):
        _fill(shop, fitter, newcomers)
    for _ in range(rounds):
        target = _next_miss(shop, fitter)
        if target == NOBODY:
            return True
        before = _overload_cost(shop, fitter)
        _lift_around(shop, fitter, target)
        settle(shop, fitter)
        rise = _overload_cost(shop, fitter) - before
        for operation in fitter.touched[: fitter.round.touched]:
            entry = fitter.entries[operation]
            rise += fitter.weights[operation] * (
                _cost(fitter, entry.miss) - _cost(fitter, entry.old_miss)
            )
        end_round(shop, fitter, rise <= 0)
        fitter.weights[target] += WEIGHT_STEP
    return False


@inline_kernel
def _fill(shop: ShopArrays, fitter: Fitter, newcomers: Integers) -> None:
    board = fitter.timetable.board
    empty_pools(board)
    for operation in newcomers:
        lift(shop, fitter, operation)
        fitter.entries[operation].wish = board.choices[operation].mode
        settle(shop, fitter)
        end_round(shop, fitter, len(newcomers) > 0)
        if fitter.entries[operation].pin == NOT_PINNED:
            raise_floors(shop, board, operation)
    for profile in board.profiles:
        profile.floor = 0


@inline_kernel
def _cost(fitter: Fitter, miss: int) -> float:
    return float(miss + LEAST_MISS * fitter.round.typical_duration) if miss > 0 else 0.0


@inline_kernel
def _overload(shop: ShopArrays, fitter: Fitter, machine: int) -> int:
    return fitter.timetable.board.stations[machine].load - shop.machines[machine].max_load


@inline_kernel
def _overload_cost(shop: ShopArrays, fitter: Fitter) -> float:
    total = 0.0
    for machine in range(len(shop.machines)):
        weight = fitter.weights[len(fitter.entries) + machine]
        total += weight * _cost(fitter, _overload(shop, fitter, machine))
    return total


@inline_kernel
def _next_miss(shop: ShopArrays, fitter: Fitter) -> int:
    """A place in `weights`. The misses take turns."""
    size = len(fitter.entries)
    for _ in range(len(fitter.weights)):
        target = fitter.round.cursor = (fitter.round.cursor + 1) % len(fitter.weights)
        miss = (
            fitter.entries[target].miss if target < size else _overload(shop, fitter, target - size)
        )
        if miss > 0:
            return target
    return NOBODY


@helper
def _lift_around(shop: ShopArrays, fitter: Fitter, target: int) -> None:
    """Lift a path of operations that ends in the miss, and some that are in its way."""
    timetable, random, state = fitter.timetable, fitter.random, fitter.round
    state.noise = MOST_NOISE * state.typical_duration * random_fraction(random)
    state.thrift = MOST_THRIFT * random_fraction(random)
    state.pushes = 0
    if random_fraction(random) < SHARE_OF_PUSHING:
        state.pushes = 1 + random_below(random, MOST_PUSHES)
    if target >= len(fitter.entries):
        lane = timetable.lanes[target - len(fitter.entries)]
        target = timetable.booked[lane.first + random_below(random, lane.stop - lane.first)]
    head_start = MOST_HEAD_START * state.typical_duration * random_fraction(random)
    _lift_path(shop, fitter, target, head_start)
    may_bridge = fitter.entries[target].pin != NOT_PINNED and shop.has.changeovers
    if may_bridge and random_fraction(random) < SHARE_OF_BRIDGES:
        _lift_bridge(shop, fitter, target)
    for _ in range(random_below(random, MOST_RIVALS)):
        # Those that were touched first are nearest to the miss.
        nearest = 1 + random_below(random, state.touched)
        _lift_rivals(shop, fitter, fitter.touched[random_below(random, nearest)])


@helper
def _lift_path(shop: ShopArrays, fitter: Fitter, operation: int, head_start: float) -> None:
    """Lift the operation and those that it waits for, back to a pin or for a random stretch."""
    times, random = fitter.timetable.board.times, fitter.random
    while True:
        lift(shop, fitter, operation)
        fitter.entries[operation].urgency -= head_start
        task, last, latest = shop.operations[operation], NOBODY, -np.inf
        for index in range(task.first_in, task.stop_in):
            source = signed(shop.arcs[index].source)
            end = times[source].end + fitter.round.noise * random_fraction(random)
            if end > latest:
                last, latest = int(source), end
        if last == NOBODY or fitter.entries[last].pin != NOT_PINNED:
            return
        if random_fraction(random) < SHARE_OF_PATH_ENDS:
            return
        operation = last


@inline_kernel
def _lift_bridge(shop: ShopArrays, fitter: Fitter, pin: int) -> None:
    """Send some operation right before the pin: two changeovers can be shorter than one."""
    timetable, board = fitter.timetable, fitter.timetable.board
    machine = board.choices[pin].machine
    first, stop = timetable.lanes[machine].first, timetable.lanes[machine + 1].first
    mode = timetable.lane_modes[first + random_below(fitter.random, stop - first)]
    bridge = fitter.owners[mode]
    previous = booked_in(timetable, machine, slot_of(timetable, pin) - 1)
    if fitter.entries[bridge].pin == NOT_PINNED:
        _lift_path(shop, fitter, bridge, 0.0)
        fitter.entries[bridge].wish = mode
        fitter.entries[bridge].not_before = 0 if previous == NOBODY else board.times[previous].end


@inline_kernel
def _lift_rivals(shop: ShopArrays, fitter: Fitter, operation: int) -> None:
    """Make room where the operation might go: on one of its machines, or in the pools."""
    timetable, board, random = fitter.timetable, fitter.timetable.board, fitter.random
    task = shop.operations[operation]
    modes = signed(task.stop_mode) - signed(task.first_mode)
    mode = signed(task.first_mode) + random_below(random, int(modes))
    machine = shop.modes[mode].machine
    if holdings(shop.hours, shop, board, operation) and random_below(random, 2):
        machine = board.choices[random_below(random, len(fitter.entries))].machine
    reach = fitter.round.typical_duration << random_below(random, REACH_SCALES)
    time = min(board.times[operation].end, fitter.latest_ends[mode])
    time -= int(reach * random_fraction(random))
    slot = slot_at(timetable, machine, (time, time, 0))
    for _ in range(1 + random_below(random, RIVALS_IN_A_ROW)):
        slot -= 1
        rival = booked_in(timetable, machine, slot)
        if rival == NOBODY:
            return
        if random_fraction(random) < SHARE_LIFTED_ALONE:
            lift(shop, fitter, rival)
        else:
            _lift_path(shop, fitter, rival, 0.0)
            return
