"""Settle each job's route, so that modes can be chosen one operation at a time."""

from copy import deepcopy

import numpy as np

from ...records import Reals
from ...timing.arrays import NO_ROUTE, ShopArrays


def least_by_operation(shop: ShopArrays, by_mode: Reals) -> Reals:
    """The least of each operation's modes, if it is run."""
    if shop.process:
        skips = shop.operations["stop_mode"][shop.process.operations["route"] != NO_ROUTE] - 1
        by_mode = by_mode.copy()
        by_mode[skips] = np.inf
    return np.minimum.reduceat(by_mode, shop.operations["first_mode"].astype(np.int64))


def routed(shop: ShopArrays, costs: Reals) -> ShopArrays:
    """The shop with only the modes of each job's cheapest route, at these costs by operation."""
    if not shop.process:
        return shop
    routes, tasks = shop.process.operations["route"], deepcopy(shop.operations)
    optional = np.flatnonzero(routes != NO_ROUTE)
    totals = np.bincount(routes[optional], costs[optional], len(tasks))
    names = np.unique(routes[optional])
    by_cost = names[np.argsort(totals[names], kind="stable")]
    cheapest = by_cost[np.unique(tasks["job"][by_cost], return_index=True)[1]]
    is_run = np.isin(routes[optional], cheapest)
    tasks["stop_mode"][optional[is_run]] -= 1
    tasks["first_mode"][optional[~is_run]] = tasks["stop_mode"][optional[~is_run]] - 1
    return shop._replace(operations=tasks)
