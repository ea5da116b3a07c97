"""The old plan in a changed shop: the same modes, staff and order, each start put off as needed."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....instances.shop import Plan, Shop
from ....instances.shop.old_plan import OldPlan
from ...records import NEVER, Integers, readable
from ...timing.arrays import FIRST_LEVEL, NOT_PINNED, Task
from ...timing.converting import to_arrays
from ..building.routing import routed
from ..measuring import HoldingDecoder
from ..solution import Goal, Solution, hold_loads, order_by, plain_genes, wish_for

Mask: TypeAlias = NDArray[np.bool_]  # by operation

AS_PLACED = Goal((), FIRST_LEVEL)  # adds no idle time


class Repair:
    def __init__(self, shop: Shop, old: OldPlan) -> None:
        self.shop, self.old = shop, old
        arrays = self.arrays = to_arrays(shop)
        self.decoder, tasks = HoldingDecoder(arrays), arrays.operations
        self.old_starts = np.zeros(len(tasks), np.int64)
        self.old_starts[list(old)] = [place.start for place in old.values()]
        is_pinned = tasks["pinned_start"] != NOT_PINNED
        is_old = np.isin(np.arange(len(tasks)), list(old))
        choices = readable(routed(arrays, np.where(is_old, -len(tasks), 1.0)).operations)
        self._modes = np.array([self._mode(n, task) for n, task in enumerate(choices)], np.uint32)
        is_run = self._modes != [operation.skip for operation in shop.operations]
        self.is_new = is_run & ~(is_pinned | is_old)
        self.old_starts[is_pinned] = 0
        # Between equal times the old order decides, and pins go before it.
        self._turns = np.zeros(len(tasks), np.int64)
        self._turns[list(old)] = np.arange(1, len(old) + 1)
        self._turns[is_pinned] = 0
        earliest = np.maximum(self.old_starts, tasks["release"])
        self._times = np.where(is_pinned, tasks["pinned_start"], earliest) * is_run
        # What stands for the past goes first, or it would take its successors out of their turn.
        ways = np.take(np.asarray(arrays.modes), self._modes)
        machines = np.take(np.asarray(arrays.machines), ways["machine"])
        is_alone = (machines["one_at_a_time"] | machines["batching"]) == 0
        is_first = is_alone | (self._times <= machines["ready"])
        self._times[is_pinned & (ways["duration"] == 0) & is_first] = 0
        # A new operation comes last, unless an old one waits for it.
        self.last_times = np.where(self.is_new | ~is_run, NEVER, self._times)
        for new in np.flatnonzero(self.is_new | ~is_run)[::-1]:
            waiting = self.last_times[list(shop.operations[new].successors)]
            self.last_times[new] = waiting.min(initial=NEVER)

    def with_new_work_at(self, times: Integers, evicted: Mask | None = None) -> Solution:
        """Operations that are `evicted` come last."""
        arrays, modes = self.arrays, self._modes
        lasts = arrays.modes["duration"][modes] > 0
        keys = np.where(self.is_new, times, self._times)
        keys = keys if evicted is None else np.where(evicted, NEVER, keys)
        ranks = np.argsort(np.lexsort((self._turns, lasts, keys)))
        genes = plain_genes(arrays, order_by(arrays, ranks), modes)
        hold_loads(arrays, genes, np.where(self.is_new, -1 - np.arange(len(modes)), self._times))
        for operation, place in self.old.items():
            wish_for(arrays, genes, operation, place.staff)
        return self.decoder.evaluate(genes, AS_PLACED, self.old_starts)

    def solutions(self) -> Iterator[Solution]:
        """With new operations last, and with them first."""
        yield self.with_new_work_at(self.last_times)
        if self.is_new.any():
            yield self.with_new_work_at(self.arrays.operations["release"])

    def _mode(self, operation: int, task: Task) -> int:
        modes = range(task.first_mode, task.stop_mode)
        kept = self.old[operation].mode if operation in self.old else None
        if kept is not None and kept in modes:
            return kept
        return min(modes, key=lambda mode: self.shop.modes[mode].duration)


def repaired_plans(shop: Shop, old: OldPlan) -> Iterator[Plan]:
    return (found.to_plan() for found in Repair(shop, old).solutions() if found.is_feasible)
