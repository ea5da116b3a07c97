"""A pool is a shared resource, or a machine that runs several operations at once."""

import numpy as np

from ..compiling import inline_kernel
from ..records import NEVER, Table
from .arrays import ShopArrays
from .board import Board, Profile, Step

_STRIDE = 16  # steps skipped at a time, when looking far back


@inline_kernel
def empty_pools(board: Board) -> None:
    for profile in board.profiles:
        profile.last, profile.floor = profile.first + 1, 0
        board.steps[profile.first].time, board.steps[profile.first].used = -NEVER, 0
        board.steps[profile.last].time, board.steps[profile.last].used = NEVER, 0


@inline_kernel
def hold(shop: ShopArrays, board: Board, operation: int, start: int, end: int, sign: int) -> None:
    """Take what the operation uses (`sign` 1), or give it back (-1)."""
    mode = shop.modes[board.choices[operation].mode]
    for index in range(mode.first_use, mode.stop_use):
        use = shop.uses[index]
        _add(board.steps, board.profiles[use.pool], start, end, sign * use.amount)


@inline_kernel
def shortage(
    shop: ShopArrays, board: Board, operation: int, start: int, end: int
) -> tuple[int, int]:
    """The operation must end by the first time or start from the second, for lack of room.

    Where there is room, these are `end` and `start`.
    """
    mode = shop.modes[board.choices[operation].mode]
    end_by, start_from = end, start
    for index in range(mode.first_use, mode.stop_use):
        use = shop.uses[index]
        spare = shop.pool_capacities[use.pool] - use.amount
        step = np.uint64(_step_at(board.steps, board.profiles[use.pool], start))
        while board.steps[step].time < end:
            if board.steps[step].used > spare:
                end_by = min(end_by, board.steps[step].time)
                start_from = max(start_from, board.steps[step + np.uint64(1)].time)
            step += np.uint64(1)
    return end_by, start_from


@inline_kernel
def pool_floor(shop: ShopArrays, board: Board, operation: int) -> int:
    """How far back an operation may go to fill a gap in its pools.

    The limit keeps a decoding's time linear. It loses no schedule, since a list may be in order of
    start time.
    """
    mode, floor = shop.modes[board.choices[operation].mode], 0
    for index in range(mode.first_use, mode.stop_use):
        floor = max(floor, board.profiles[shop.uses[index].pool].floor)
    return floor


@inline_kernel
def raise_floors(shop: ShopArrays, board: Board, operation: int) -> None:
    mode = shop.modes[board.choices[operation].mode]
    for index in range(mode.first_use, mode.stop_use):
        profile = board.profiles[shop.uses[index].pool]
        profile.floor = max(profile.floor, board.times[operation].start - profile.backfill)


@inline_kernel
def reaches_above_floor(shop: ShopArrays, board: Board, operation: int) -> bool:
    mode, reaches = shop.modes[board.choices[operation].mode], False
    for index in range(mode.first_use, mode.stop_use):
        reaches |= board.times[operation].end > board.profiles[shop.uses[index].pool].floor
    return reaches


@inline_kernel
def _add(steps: Table[Step], profile: Profile, start: int, end: int, amount: int) -> None:
    first = _split_at(steps, profile, start)
    stop = _split_at(steps, profile, end)
    for step in range(first, stop):
        steps[np.uint64(step)].used += amount
    if amount < 0:  # or moving work to and fro would fill the profile with steps
        _drop_if_level(steps, profile, stop)
        _drop_if_level(steps, profile, first)


@inline_kernel
def _step_at(steps: Table[Step], profile: Profile, time: int) -> int:
    """The step that holds at `time`. Work is mostly placed near the end, so look there first."""
    step = profile.last - 1
    while step - _STRIDE > profile.first and steps[np.uint64(step - _STRIDE)].time > time:
        step -= _STRIDE
    while steps[np.uint64(step)].time > time:
        step -= 1
    return step


@inline_kernel
def _split_at(steps: Table[Step], profile: Profile, time: int) -> int:
    """The step that begins at `time`, made if there is none."""
    step = _step_at(steps, profile, time)
    if steps[np.uint64(step)].time == time:
        return step
    profile.last += 1
    for later in range(profile.last, step, -1):
        steps[np.uint64(later)].time = steps[np.uint64(later - 1)].time
        steps[np.uint64(later)].used = steps[np.uint64(later - 1)].used
    steps[np.uint64(step + 1)].time = time
    return step + 1


@inline_kernel
def _drop_if_level(steps: Table[Step], profile: Profile, step: int) -> None:
    if steps[np.uint64(step)].used == steps[np.uint64(step - 1)].used:
        for later in range(step, profile.last):
            steps[np.uint64(later)].time = steps[np.uint64(later + 1)].time
            steps[np.uint64(later)].used = steps[np.uint64(later + 1)].used
        profile.last -= 1
