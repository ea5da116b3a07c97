"""The time that must pass between two operations: changeovers and precedence lags."""

import numpy as np

from ..compiling import inline_kernel, kernel
from .arrays import Record, ShopArrays, Times


@inline_kernel
def changeover_time(shop: ShopArrays, table: int, family: int, next_family: int) -> int:
    """The changeover on a machine that runs one operation at a time and uses `table`."""
    if len(shop.changeovers) == 0:
        return 0
    pair = family * shop.families + next_family
    key = table * shop.families * shop.families + pair
    if len(shop.changeover_keys) == 0:
        return int(shop.changeovers[np.uint64(key)])
    return _sparse_entry(shop.changeover_keys, shop.changeovers, key, pair)


@kernel
def _sparse_entry(keys: Times, times: Times, own_key: int, common_key: int) -> int:
    for key in (own_key, common_key):
        low, high = 0, len(keys)
        while low < high:
            middle = (low + high) >> 1
            if keys[middle] < key:
                low = middle + 1
            else:
                high = middle
        if low < len(keys) and keys[low] == key:
            return int(times[low])
    return 0


@inline_kernel
def arc_lag(shop: ShopArrays, arc: Record, before: Record, after: Record, changeover: int) -> int:
    """The least time from start to start along an arc, for two modes and the later's changeover."""
    move: int = arc.transfer_time
    if len(shop.transport):
        move += shop.transport[np.uint64(before.machine * len(shop.machines) + after.machine)]
    wait = changeover if shop.attached else 0
    whole_lot: int = before.duration + move
    if arc.in_batches and before.plant == after.plant:
        pace: int = whole_lot + after.last_batch - after.duration
        first_batch: int = before.first_batch + move
        return max(first_batch + wait, pace)
    return whole_lot + wait
