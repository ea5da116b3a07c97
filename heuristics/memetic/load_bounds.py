"""Lower bounds from the bottlenecks' prices, for problems of any size.

At any prices the shop does at most one tick of priced work per bottleneck and tick. So it completes
its jobs no sooner than one fast machine would, on which each job takes its least priced work.
"""

import math

import numpy as np

from ...instances.shop import Shop
from ...validation.bounds import shortest_durations, shortest_tails
from ..objectives import FLOW_TIME, MAKESPAN, MAX_TARDINESS, MAX_WORKLOAD, TOTAL_WORKLOAD
from .balancing import Reals
from .construction import Builder

_ROUNDING_MARGIN = 1e-9
_ROUNDS = 300
_MOST_SORTED = 1_000_000  # jobs, over all rounds


def load_bound(shop: Shop, builder: Builder, objective: int) -> int:
    if objective == MAKESPAN:
        return builder.balance.bound
    if objective == MAX_WORKLOAD:
        return builder.workload_balance.bound
    if objective == TOTAL_WORKLOAD:
        return 0  # the simple bound is exact here, unless loads are capped
    jobs = builder.shop.jobs
    times, delays = _fast_machine(shop, builder)
    magnitude = times.sum() + delays.max()
    if objective == FLOW_TIME:
        total = (np.cumsum(np.sort(times)) + delays).sum()
        return _rounded_up(total, total) - sum(jobs["release"].tolist())
    dues = jobs["due"] - delays
    if objective == MAX_TARDINESS:
        by_due = np.argsort(jobs["due"])
        return _rounded_up((np.cumsum(times[by_due]) - jobs["due"][by_due]).max(), magnitude)
    costly = (jobs["tardiness_weight"] > 0) & (times > 0) & (dues < times.sum())
    if not costly.any():
        return 0
    weights = jobs["tardiness_weight"][costly].astype(float)
    best = _tardiness_bound(times[costly], dues[costly], weights)
    return _rounded_up(best, weights.sum() * magnitude)


def _fast_machine(shop: Shop, builder: Builder) -> tuple[Reals, Reals]:
    """Each job's time on the fast machine, and what a weighted sum may add to its completion there.

    Such a sum also bounds the mean times at which the jobs' work is done. On the fast machine a job
    completes half its time after that; in the shop, no sooner than its route allows.
    """
    operations, balance = builder.shop.operations, builder.balance
    least = np.minimum.reduceat(balance.mode_work, operations["first_mode"].astype(np.int64))
    # A mode's work was rounded to the nearest sixteenth.
    work = np.maximum(0, least - 1 / 32) / balance.bottlenecks
    after_middle = np.array(shortest_durations(shop)) / 2 + shortest_tails(shop, own_job=True)
    times = np.bincount(operations["job"], work).astype(np.float64)
    after_mean = np.bincount(operations["job"], work * after_middle) / np.maximum(times, 1e-12)
    return times, np.maximum(0, after_mean - times / 2)


def _tardiness_bound(times: Reals, dues: Reals, weights: Reals) -> float:
    """A job's cost is at least any rate up to its weight times its lateness.

    Smith's rule minimises that sum for given rates, and subgradient ascent looks for the best.
    """
    rates, best, stride = weights / 2, 0.0, 0.3
    rounds = min(_ROUNDS, max(10, _MOST_SORTED // len(times)))
    for _ in range(rounds):
        by_ratio = np.argsort(-rates / times)
        lateness = np.empty(len(times))
        lateness[by_ratio] = np.cumsum(times[by_ratio]) - dues[by_ratio]
        best = max(best, float((rates * lateness).sum()))
        pressure = np.clip(4 * lateness / times.sum(), -1, 1)
        rates = np.minimum(weights, rates * np.exp(3 * stride * pressure))
        stride *= 0.01 ** (1 / rounds)
    return best


def _rounded_up(value: float, magnitude: float) -> int:
    """The least whole number that `value` proves, if it was summed from terms of that magnitude."""
    return max(0, math.ceil(value - _ROUNDING_MARGIN * magnitude))
