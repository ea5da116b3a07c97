"""No operation, and no changeover, overlaps its machine's downtime."""

import numpy as np

from ..compiling import inline_kernel
from .arrays import Mode, ShopArrays

CLEAR = -1


@inline_kernel
def downtime_met(shop: ShopArrays, machine: int, begin: int, end: int) -> int:
    """The machine's first downtime that overlaps the span, or `CLEAR`."""
    if not shop.has.downtime:
        return CLEAR
    stop = np.int64(shop.machines[machine].stop_down)
    low, high = np.int64(shop.machines[machine].first_down), stop
    while low < high:
        middle = (low + high) >> 1
        if shop.downtime[np.uint64(middle)].end <= begin:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < stop and shop.downtime[np.uint64(low)].start < end else CLEAR


@inline_kernel
def after_downtime(shop: ShopArrays, mode: Mode, start: int, changeover: int) -> int:
    """The first clear start from `start` on, in a shop whose work never pauses."""
    while True:
        period = downtime_met(shop, mode.machine, start - changeover, start + mode.duration)
        if period == CLEAR:
            return start
        start = shop.downtime[period].end + changeover


@inline_kernel
def before_downtime(shop: ShopArrays, mode: Mode, start: int, changeover: int) -> int:
    """The last clear start up to `start`, in a shop whose work never pauses."""
    while True:
        period = downtime_met(shop, mode.machine, start - changeover, start + mode.duration)
        if period == CLEAR:
            return start
        start = shop.downtime[period].start - mode.duration
