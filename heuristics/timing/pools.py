"""A pool is a shared resource, or a machine that runs several operations at once.

An operation's *holdings* are what its mode uses, then its staff, then its setters.
"""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import NEVER
from .arrays import Hours, Process, ShopArrays
from .board import Board, Times
from .clock import after_changeover, before_changeover
from .pauses import Party, machine_party, next_stretch, party_of
from .profiles import add_use, last_use, overfull
from .setters import AT_WORK, IN_CHANGEOVER, IN_SETUP, THROUGHOUT, setter_holding, setter_span


@inline_kernel
def holdings(hours: Hours | None, shop: ShopArrays, board: Board, operation: int) -> int:
    mode = board.choices[operation].mode
    uses = int(np.int64(shop.modes[mode].stop_use) - np.int64(shop.modes[mode].first_use))
    if hours is None:
        return uses
    return uses + hours.modes[mode].needs + 2 * hours.modes[mode].setters


@inline_kernel
def _holding(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, number: int
) -> tuple[int, int, int]:
    """Its pool, its amount, and the phase in which it is held."""
    mode = board.choices[operation].mode
    index = np.int64(shop.modes[mode].first_use) + number
    if hours is None:
        return shop.uses[np.uint64(index)].pool, shop.uses[np.uint64(index)].amount, THROUGHOUT
    beyond = int(index - np.int64(shop.modes[mode].stop_use))
    if beyond >= hours.modes[mode].needs:
        return setter_holding(hours, mode, beyond - hours.modes[mode].needs)
    if beyond >= 0:
        pool, amount = board.staff[operation, beyond], hours.one_person
    else:
        pool, amount = shop.uses[index].pool, shop.uses[index].amount
    return pool, amount, THROUGHOUT if hours.pools[pool].is_tool else AT_WORK


@inline_kernel
def _when(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, times: Times, phase: int
) -> tuple[Party, tuple[int, int]]:
    """A pool is held while this party works within this span."""
    party, span = (0, 0, 0), (times.start, times.end)
    if hours is None:
        return party, span
    if phase >= IN_SETUP:
        span = setter_span(hours, shop, board, operation, times, phase)
    if phase == IN_CHANGEOVER:
        party = machine_party(hours, board.choices[operation].machine)
    elif phase != THROUGHOUT and times.end - times.start != board.choices[operation].duration:
        party = party_of(hours, board, operation)
    return party, span


@inline_kernel
def _given_back(process: Process | None, times: Times, pool: int, end: int) -> int:
    """A blocked lot keeps its share of its machine, but no resource."""
    if process is None:
        return end
    return max(end, times.stay) if pool >= process.first_machine_pool else end


@helper
def hold(shop: ShopArrays, board: Board, operation: int, times: Times, sign: int) -> None:
    """Take what the operation holds at these times (`sign` 1), or give it back (-1)."""
    for number in range(holdings(shop.hours, shop, board, operation)):
        pool, amount, phase = _holding(shop.hours, shop, board, operation, number)
        party, (time, end) = _when(shop.hours, shop, board, operation, times, phase)
        end = _given_back(shop.process, times, pool, end)
        while time < end:
            start, time = next_stretch(shop.hours, board, party, time, end)
            if start < time:
                add_use(board, pool, start, time, sign * amount)


@inline_kernel
def shortage(shop: ShopArrays, board: Board, operation: int) -> tuple[int, int, int]:
    """The first holding that lacks room at the operation's times: its phase, from and until when.

    With room for all, this is from `NEVER` until 0.
    """
    hours, times = shop.hours, board.times[operation]
    count = holdings(hours, shop, board, operation)
    for number in range(count):
        pool, amount, phase = _holding(hours, shop, board, operation, number)
        rota, more = _room(hours, shop, board, operation, number, pool, phase)
        party, (start, end) = _when(hours, shop, board, operation, times, phase)
        span = start, _given_back(shop.process, times, pool, end)
        first, last = overfull(hours, board, pool, rota, amount + more, party, span)
        if last:
            return phase, first, last
    return THROUGHOUT, NEVER, 0


@inline_kernel
def _room(
    hours: Hours | None,
    shop: ShopArrays,
    board: Board,
    operation: int,
    number: int,
    pool: int,
    phase: int,
) -> tuple[int, int]:
    """The pool's capacity for a holding, and what the operation's earlier holdings take of it."""
    if hours is None:
        return 0, 0
    taken = 0
    for earlier in range(number * (phase != IN_CHANGEOVER)):
        its_pool, amount, its_phase = _holding(hours, shop, board, operation, earlier)
        taken += amount * (its_pool == pool and its_phase < IN_SETUP)
    return hours.pools[pool].setup_room if phase >= IN_SETUP else hours.pools[pool].room, taken


@inline_kernel
def pool_floor(shop: ShopArrays, board: Board, operation: int) -> int:
    """How far back an operation may go to fill a gap in its pools.

    The limit keeps a decoding's time linear. It loses no schedule, since a list may be in order of
    start time.
    """
    floor = 0
    for number in range(holdings(shop.hours, shop, board, operation)):
        pool, _, phase = _holding(shop.hours, shop, board, operation, number)
        if phase == IN_CHANGEOVER and board.profiles[pool].floor:
            floor = max(floor, after_changeover(shop, board, operation, board.profiles[pool].floor))
        floor = max(floor, board.profiles[pool].floor)
    return floor


@inline_kernel
def raise_floors(shop: ShopArrays, board: Board, operation: int) -> None:
    for number in range(holdings(shop.hours, shop, board, operation)):
        profile = board.profiles[_holding(shop.hours, shop, board, operation, number)[0]]
        profile.floor = max(profile.floor, board.times[operation].start - profile.backfill)


@inline_kernel
def lower_floors(shop: ShopArrays, board: Board, operation: int) -> None:
    """Let an operation that was taken off have its times again. They were above the floors."""
    start = board.times[operation].start
    for number in range(holdings(shop.hours, shop, board, operation)):
        pool, _, phase = _holding(shop.hours, shop, board, operation, number)
        time = before_changeover(shop, board, operation, start) if phase == IN_CHANGEOVER else start
        board.profiles[pool].floor = min(board.profiles[pool].floor, time)


@inline_kernel
def reaches_above_floor(shop: ShopArrays, board: Board, operation: int) -> bool:
    reaches = False
    for number in range(holdings(shop.hours, shop, board, operation)):
        pool = _holding(shop.hours, shop, board, operation, number)[0]
        times = board.times[operation]
        reaches |= _given_back(shop.process, times, pool, times.end) > board.profiles[pool].floor
    return reaches


@inline_kernel
def is_stranded(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, first_try: int
) -> bool:
    """Whether it has found no room in a whole period in which nothing else was in its way."""
    if hours is None:
        return False
    start = board.times[operation].start - 2 * hours.period
    if start <= max(first_try, hours.settled):
        return False
    for number in range(holdings(hours, shop, board, operation)):
        if start <= last_use(board, _holding(hours, shop, board, operation, number)[0]):
            return False
    return hours.period > 0


@inline_kernel
def gave_way(
    hours: Hours | None, shop: ShopArrays, board: Board, operation: int, later: int
) -> bool:
    """Whether it may have waited for the changeover of an operation that starts later."""
    if hours is None:
        return False
    if (
        before_changeover(shop, board, later, board.times[later].start)
        >= board.times[operation].end
    ):
        return False
    for number in range(holdings(hours, shop, board, later)):
        pool, _, phase = _holding(hours, shop, board, later, number)
        for own in range(holdings(hours, shop, board, operation) * (phase == IN_CHANGEOVER)):
            if _holding(hours, shop, board, operation, own)[0] == pool:
                return True
    return False
