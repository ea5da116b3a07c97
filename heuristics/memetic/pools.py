"""How much of each pool is in use over time, and where downtime and pools leave room.

A pool is a shared resource, or a machine that runs several operations at once. Its profile is a
sorted run of steps, each giving the use from its time until the next step's.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel
from .arrays import NEVER, Record, Records, ShopArrays, record_type
from .downtime import after_downtime, before_downtime

STEP = record_type(wide="time used")
PROFILE = record_type(wide="first last floor backfill")


_BACKFILL = 3  # mean durations


class Pools(NamedTuple):
    profiles: Records
    steps: Records


def new_pools(shop: ShopArrays) -> Pools:
    users = np.bincount(shop.uses["pool"], minlength=len(shop.pool_capacities))
    # An operation adds two steps each time it is placed: early, late, and where it stays.
    room = 6 * np.minimum(users, len(shop.operations)) + 2
    profiles = np.zeros(len(room), PROFILE)
    profiles["first"] = np.cumsum(room) - room
    if len(room):
        profiles["backfill"] = _BACKFILL * int(shop.modes["duration"].mean())
    return Pools(profiles, np.zeros(room.sum(), STEP))


@inline_kernel
def empty_pools(pools: Pools) -> None:
    for profile in pools.profiles:
        profile.last, profile.floor = profile.first + 1, 0
        pools.steps[profile.first].time, pools.steps[profile.first].used = -NEVER, 0
        pools.steps[profile.last].time, pools.steps[profile.last].used = NEVER, 0


@inline_kernel
def occupy(shop: ShopArrays, pools: Pools, mode: Record, start: int, sign: int) -> None:
    """Take what the mode uses (`sign` 1), or give it back (-1)."""
    for index in range(mode.first_use, mode.stop_use):
        use = shop.uses[index]
        profile = pools.profiles[use.pool]
        first = _split_at(pools.steps, profile, start)
        for step in range(first, _split_at(pools.steps, profile, start + mode.duration)):
            pools.steps[np.uint64(step)].used += sign * use.amount


@inline_kernel
def pool_floor(shop: ShopArrays, pools: Pools, mode: Record) -> int:
    """How far back an operation may go to fill a gap in its pools.

    The limit keeps a decoding's time linear. It loses no schedule, since a list may be in order of
    start time.
    """
    floor = 0
    for index in range(mode.first_use, mode.stop_use):
        floor = max(floor, pools.profiles[shop.uses[index].pool].floor)
    return floor


@inline_kernel
def raise_floors(shop: ShopArrays, pools: Pools, mode: Record, start: int) -> None:
    for index in range(mode.first_use, mode.stop_use):
        profile = pools.profiles[shop.uses[index].pool]
        profile.floor = max(profile.floor, start - profile.backfill)


@inline_kernel
def reaches_above_floor(shop: ShopArrays, pools: Pools, mode: Record, end: int) -> bool:
    reaches = False
    for index in range(mode.first_use, mode.stop_use):
        reaches |= end > pools.profiles[shop.uses[index].pool].floor
    return reaches


@inline_kernel
def earliest_room(shop: ShopArrays, pools: Pools, mode: Record, start: int, changeover: int) -> int:
    """The first start from `start` on that downtime and every pool allow."""
    while True:
        tried, start = start, after_downtime(shop, mode, start, changeover)
        for index in range(mode.first_use, mode.stop_use):
            use = shop.uses[index]
            spare = shop.pool_capacities[use.pool] - use.amount
            step = np.uint64(_step_at(pools.steps, pools.profiles[use.pool], start))
            while pools.steps[step].time < start + mode.duration:
                is_full = pools.steps[step].used > spare
                step += np.uint64(1)
                start = pools.steps[step].time if is_full else start
        if start == tried or mode.first_use == mode.stop_use:
            return start


@inline_kernel
def latest_room(shop: ShopArrays, pools: Pools, mode: Record, start: int, changeover: int) -> int:
    """The last start up to `start` that downtime and every pool allow."""
    while True:
        tried, start = start, before_downtime(shop, mode, start, changeover)
        for index in range(mode.first_use, mode.stop_use):
            use = shop.uses[index]
            spare = shop.pool_capacities[use.pool] - use.amount
            step = _step_at(pools.steps, pools.profiles[use.pool], start + mode.duration - 1)
            while pools.steps[step + 1].time > start:
                if pools.steps[step].used > spare:
                    start = pools.steps[step].time - mode.duration
                step -= 1
        if start == tried or mode.first_use == mode.stop_use:
            return start


@inline_kernel
def _step_at(steps: Records, profile: Record, time: int) -> int:
    """The step that holds at `time`. Work is mostly placed near the end, so look there first."""
    step: int = profile.last - 1
    while step - 16 > profile.first and steps[np.uint64(step - 16)].time > time:
        step -= 16
    while steps[np.uint64(step)].time > time:
        step -= 1
    return step


@inline_kernel
def _split_at(steps: Records, profile: Record, time: int) -> int:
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
