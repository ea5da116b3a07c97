"""How much of one pool is in use over time, or how much of one material is in stock."""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import NEVER, Table
from .arrays import Hours
from .board import Board, Profile, Step
from .pauses import Party, next_stretch, piece_at

_STRIDE = 16  # steps skipped at a time, when looking far back
_NEW_STEPS = 2  # the most that one use adds


@inline_kernel
def empty_pools(board: Board) -> None:
    for profile in board.profiles:
        empty_profile(board.steps, profile)


@inline_kernel
def empty_profile(steps: Table[Step], profile: Profile) -> None:
    profile.last, profile.floor = profile.first + 1, 0
    steps[profile.first].time, steps[profile.first].used = -NEVER, 0
    steps[profile.last].time, steps[profile.last].used = NEVER, 0


@inline_kernel
def last_use(board: Board, pool: int) -> int:
    return board.steps[board.profiles[pool].last - 1].time


@helper
def overfull(
    hours: Hours | None,
    board: Board,
    pool: int,
    rota: int,
    amount: int,
    party: Party,
    span: tuple[int, int],
) -> tuple[int, int]:
    """When `amount` first lacks room while the party works in the span, and when it last does.

    The room is that `rota`, in a shop with hours. With room throughout, this is `(NEVER, 0)`.
    """
    first, last, profile = NEVER, 0, board.profiles[pool]
    time, end = span
    while time < end:
        time, stop = next_stretch(hours, board, party, time, end)
        capacity, until = _capacity_at(hours, board, profile, rota, time)
        stop = min(stop, until)
        step = np.uint64(_step_at(board.steps, profile, time))
        while time < stop and board.steps[step].time < stop:
            if board.steps[step].used + amount > capacity:
                first = min(first, max(time, board.steps[step].time))
                last = min(until, board.steps[step + np.uint64(1)].time)
            step += np.uint64(1)
        time = stop
    return first, last


@inline_kernel
def _capacity_at(
    hours: Hours | None, board: Board, profile: Profile, rota: int, time: int
) -> tuple[int, int]:
    if hours is None:
        return profile.capacity, NEVER
    piece = piece_at(hours, board, rota, time)
    return piece.value, piece.end


@helper
def add_use(board: Board, pool: int, start: int, end: int, amount: int) -> None:
    steps, profile = board.steps, board.profiles[pool]
    if profile.last + _NEW_STEPS >= profile.stop:
        _share_out_room(steps, board.profiles)
    first = _split_at(steps, profile, start)
    stop = _split_at(steps, profile, end)
    for step in range(first, stop):
        steps[np.uint64(step)].used += amount
    if amount < 0:  # or moving work to and fro would fill the profile with steps
        _drop_if_level(steps, profile, stop)
        _drop_if_level(steps, profile, first)


@helper
def _share_out_room(steps: Table[Step], profiles: Table[Profile]) -> None:
    """Anyone with a skill may get all its work, but not everyone at once, so they share the steps.

    Half of the spare room is given evenly, and half by length, so that this is seldom needed.
    """
    used, stop = 0, profiles[len(profiles) - 1].stop
    for profile in profiles:
        for step in range(profile.first, profile.last + 1):
            steps[used].time, steps[used].used = steps[step].time, steps[step].used
            used += 1
        profile.first, profile.last = used - 1 - (profile.last - profile.first), used - 1
    half = (stop - used - _NEW_STEPS * len(profiles)) // 2
    for pool in range(len(profiles) - 1, -1, -1):
        profile = profiles[pool]
        shift = pool * (_NEW_STEPS + half // len(profiles)) + half * profile.first // used
        for step in range(profile.last, profile.first - 1, -1):
            steps[step + shift].time, steps[step + shift].used = steps[step].time, steps[step].used
        profile.first, profile.last, profile.stop = (
            profile.first + shift,
            profile.last + shift,
            stop,
        )
        stop = profile.first


@helper
def add_from(steps: Table[Step], profile: Profile, time: int, amount: int) -> None:
    first = _split_at(steps, profile, time)
    for step in range(first, profile.last):
        steps[np.uint64(step)].used += amount
    _drop_if_level(steps, profile, first)


@inline_kernel
def lasts_from(steps: Table[Step], profile: Profile, amount: int) -> tuple[int, int]:
    """From when the profile stays at `amount` or above; or 0, and what it lacks in the end."""
    step = profile.last - 1
    if steps[step].used < amount:
        return 0, amount - max(0, steps[step].used)
    while steps[np.uint64(step - 1)].used >= amount:
        step -= 1
    return steps[step].time, 0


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
