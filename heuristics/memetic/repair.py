"""The old plan in a changed shop: the same machines and order, each start put off as needed."""

from collections.abc import Iterator

import numpy as np

from ...instances.shop import Plan, Shop
from ...instances.shop.old_plan import OldPlan
from .arrays import NEVER, NOT_PINNED, Indices, ShopArrays, Times, to_arrays
from .decoding import load_listing, new_listing
from .measuring import VIOLATION, measure, new_measures
from .solution import order_by


def repaired_plans(shop: Shop, old: OldPlan) -> Iterator[Plan]:
    """Those that are feasible: with new operations last, and with them first."""
    arrays = to_arrays(shop)._replace(chains=False)
    facts = arrays.operations
    old_starts = np.zeros(len(facts), np.int64)
    old_starts[list(old)] = [place.start for place in old.values()]
    is_pinned = facts["pinned_start"] != NOT_PINNED
    is_new = ~is_pinned
    is_new[list(old)] = False
    # Between equal times the old order decides, and pins go before it.
    turns = np.zeros(len(facts), np.int64)
    turns[list(old)] = np.arange(1, len(old) + 1)
    modes = np.array([_mode(shop, old, index) for index in range(len(facts))], np.uint32)
    durations = arrays.modes["duration"][modes]
    times = np.where(is_pinned, facts["pinned_start"], np.maximum(old_starts, facts["release"]))
    for when_new in (NEVER, facts["release"])[: 1 + bool(is_new.any())]:
        ranks = np.argsort(np.lexsort((turns, durations > 0, np.where(is_new, when_new, times))))
        if plan := _timed(arrays, order_by(arrays, ranks), modes, old_starts):
            yield plan


def _mode(shop: Shop, old: OldPlan, operation: int) -> int:
    kept = old[operation].mode if operation in old else None
    if kept is not None:
        return kept
    return min(shop.operations[operation].modes, key=lambda mode: shop.modes[mode].duration)


def _timed(shop: ShopArrays, order: Indices, modes: Indices, not_before: Times) -> Plan | None:
    listing, measures = new_listing(shop), new_measures(shop)
    load_listing(shop, listing, order, modes)
    # A release also holds back an attached changeover, so the first pass finds their lengths.
    measure(shop, listing, measures)
    held = shop.operations.copy()
    held["release"] = np.maximum(held["release"], not_before - listing.changeovers * shop.attached)
    measure(shop._replace(operations=held), listing, measures)
    starts = listing.ends[: len(order)] - listing.choices["duration"]
    if measures.values[VIOLATION]:
        return None
    return Plan(modes.tolist(), starts.tolist(), order.tolist())
