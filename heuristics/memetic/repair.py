"""The old plan in a changed shop: the same modes, staff and order, each start put off as needed."""

from collections.abc import Iterator

import numpy as np

from ...instances.shop import Plan, Shop
from ...instances.shop.old_plan import OldPlan
from ..records import NEVER, readable
from ..timing.arrays import FIRST_LEVEL, NOT_PINNED, Task
from ..timing.converting import to_arrays
from .building.routing import routed
from .measuring import evaluate_from
from .solution import Goal, hold_loads, order_by, plain_genes, wish_for


def repaired_plans(shop: Shop, old: OldPlan) -> Iterator[Plan]:
    """Those that are feasible: with new operations last, and with them first."""
    arrays = to_arrays(shop)
    tasks = arrays.operations
    old_starts = np.zeros(len(tasks), np.int64)
    old_starts[list(old)] = [place.start for place in old.values()]
    is_pinned = tasks["pinned_start"] != NOT_PINNED
    is_old = np.isin(np.arange(len(tasks)), list(old))
    choices = readable(routed(arrays, np.where(is_old, -len(tasks), 1.0)).operations)
    modes = np.array([_mode(shop, old, n, task) for n, task in enumerate(choices)], np.uint32)
    is_run = modes != [operation.skip for operation in shop.operations]
    is_new = is_run & ~(is_pinned | is_old)
    old_starts[is_pinned] = 0
    # Between equal times the old order decides, and pins go before it.
    turns = np.zeros(len(tasks), np.int64)
    turns[list(old)] = np.arange(1, len(old) + 1)
    turns[is_pinned] = 0
    durations = arrays.modes["duration"][modes]
    times = np.where(is_pinned, tasks["pinned_start"], np.maximum(old_starts, tasks["release"]))
    times *= is_run
    for when_new in (NEVER, tasks["release"])[: 1 + bool(is_new.any())]:
        ranks = np.argsort(np.lexsort((turns, durations > 0, np.where(is_new, when_new, times))))
        genes = plain_genes(arrays, order_by(arrays, ranks), modes)
        hold_loads(arrays, genes, np.where(is_new, -1 - np.arange(len(tasks)), times))
        for operation, place in old.items():
            wish_for(arrays, genes, operation, place.staff)
        solution = evaluate_from(arrays, genes, Goal((), FIRST_LEVEL), old_starts)
        if solution.is_feasible:
            yield solution.to_plan()


def _mode(shop: Shop, old: OldPlan, operation: int, task: Task) -> int:
    modes = range(task.first_mode, task.stop_mode)
    kept = old[operation].mode if operation in old else None
    if kept is not None and kept in modes:
        return kept
    return min(modes, key=lambda mode: shop.modes[mode].duration)
