"""How late each mode may end, if the pins and deadlines that wait for it are to be met."""

import numpy as np

from ...compiling import kernel
from ...records import NEVER, Integers
from ...timing.arrays import ShopArrays
from ...timing.precedence import arc_lag
from ...timing.time_limits import is_pinned


def latest_ends(shop: ShopArrays) -> Integers:
    """By mode, in a shop that is empty and never pauses. The horizon is every job's deadline."""
    ends = np.zeros(len(shop.modes), np.int64)
    _pass_backwards(shop, ends)
    return ends


@kernel
def _pass_backwards(shop: ShopArrays, ends: Integers) -> None:
    for operation in range(len(shop.operations) - 1, -1, -1):
        task = shop.operations[operation]
        for index in range(task.first_mode, task.stop_mode):
            mode = shop.modes[index]
            end = min(shop.jobs[task.job].deadline, shop.horizon) - task.transfer_time
            for position in range(task.first_out, task.stop_out):
                arc, start = shop.arcs[shop.arcs_out[position]], -NEVER
                target = shop.operations[arc.target]
                for later in range(target.first_mode, target.stop_mode):
                    lag = arc_lag(shop, arc, mode, shop.modes[later], 0)
                    start = max(start, ends[later] - shop.modes[later].duration - lag)
                end = min(end, start + mode.duration)
            ends[index] = task.pinned_start + mode.duration if is_pinned(shop, operation) else end
