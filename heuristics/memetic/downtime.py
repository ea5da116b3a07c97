"""Fit an operation, with the changeover just before it, around its machine's downtime."""

import numpy as np

from ..compiling import inline_kernel
from .arrays import Record, ShopArrays


@inline_kernel
def after_downtime(shop: ShopArrays, mode: Record, start: int, changeover: int) -> int:
    """The first start from `start` on that meets no downtime."""
    if len(shop.downtime) == 0:
        return start
    machine = shop.machines[mode.machine]
    period = _first_ending_after(shop, machine, start - changeover)
    while period < machine.stop_down and shop.downtime[period].start < start + mode.duration:
        start = shop.downtime[period].end + changeover
        period += 1
    return start


@inline_kernel
def before_downtime(shop: ShopArrays, mode: Record, start: int, changeover: int) -> int:
    """The last start up to `start` that meets no downtime."""
    if len(shop.downtime) == 0:
        return start
    machine = shop.machines[mode.machine]
    period = min(_first_ending_after(shop, machine, start + mode.duration), machine.stop_down - 1)
    while period >= machine.first_down and shop.downtime[period].end > start - changeover:
        start = min(start, shop.downtime[period].start - mode.duration)
        period -= 1
    return start


@inline_kernel
def _first_ending_after(shop: ShopArrays, machine: Record, time: int) -> int:
    low, high = np.int64(machine.first_down), np.int64(machine.stop_down)
    while low < high:
        middle = (low + high) >> 1
        if shop.downtime[np.uint64(middle)].end <= time:
            low = middle + 1
        else:
            high = middle
    return int(low)
