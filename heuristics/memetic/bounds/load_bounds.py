"""Lower bounds from the bottlenecks' prices, for problems of any size.

At any prices the shop does at most one tick of priced work per bottleneck and tick. So it completes
its jobs no sooner than one fast machine would, on which each job takes its least priced work.
"""

import math

import numpy as np

from ....instances.shop import Shop
from ....validation.bounds import shortest_durations, shortest_tails
from ...records import Reals
from ...timing.arrays import BY_JOB, BY_MACHINE, Part
from ..building.balancing import ROUNDING_MARGIN, WORK_RESOLUTION
from ..building.construction import Builder
from ..settings import FIRST_STRIDE, PRICING_ROUNDS
from ..strategy import costs_of, is_makespan, parts_of

_MOST_SORTED = 1_000_000  # jobs, over all rounds


def load_bound(shop: Shop, builder: Builder, level: int) -> int:
    parts = parts_of(builder.shop, level)
    return sum(int(part.weight) * part_bound(shop, builder, part) for part in parts)


def part_bound(shop: Shop, builder: Builder, part: Part) -> int:
    if part.counts != BY_JOB:
        is_load = (
            part.counts == BY_MACHINE
            and not part.is_sum
            and np.array_equal(
                builder.shop.mode_costs[part.first_cost], builder.shop.modes["duration"]
            )
        )
        return builder.workload_balance.bound if is_load else 0
    costs = costs_of(builder.shop, part)
    # Times count from the first moment of work, so that Unix timestamps lose nothing to rounding.
    origin = max(builder.shop.operations["release"].min(), builder.shop.machines["ready"].min())
    targets, rates = costs["target"] - origin, costs["late"]
    if is_makespan(builder.shop, part):
        return int(origin) + builder.balance.bound
    times, delays = _fast_machine(shop, builder)
    magnitude = times.sum() + delays.max()
    if not part.is_sum:
        by_due = np.flatnonzero(rates)[np.argsort(targets[rates > 0])]
        return _rounded_up((np.cumsum(times[by_due]) - targets[by_due]).max(initial=0), magnitude)
    costly = (rates > 0) & (times > 0) & (targets - delays < times.sum())
    if not costly.any():
        return 0
    weights = rates[costly].astype(float)
    best = _tardiness_bound(times[costly], (targets - delays)[costly], weights)
    return _rounded_up(best, weights.sum() * magnitude)


def _fast_machine(shop: Shop, builder: Builder) -> tuple[Reals, Reals]:
    """Each job's time on the fast machine, and what a weighted sum may add to its completion there.

    Such a sum also bounds the mean times at which the jobs' work is done. On the fast machine a job
    completes half its time after that; in the shop, no sooner than its route allows.
    """
    operations, balance = builder.shop.operations, builder.balance
    least = np.minimum.reduceat(balance.mode_work, operations["first_mode"].astype(np.int64))
    work = np.maximum(0, least - 0.5 / WORK_RESOLUTION) / balance.bottlenecks  # it was rounded
    after_middle = np.array(shortest_durations(shop)) / 2 + shortest_tails(shop, own_job=True)
    times = np.bincount(operations["job"], work).astype(np.float64)
    after_mean = np.bincount(operations["job"], work * after_middle) / np.maximum(times, 1e-12)
    return times, np.maximum(0, after_mean - times / 2)


def _tardiness_bound(times: Reals, dues: Reals, weights: Reals) -> float:
    """A job's cost is at least any rate up to its weight times its lateness.

    Smith's rule minimises that sum for given rates, and subgradient ascent looks for the best.
    """
    rates, best, stride = weights, 0.0, FIRST_STRIDE
    rounds = min(PRICING_ROUNDS, max(10, _MOST_SORTED // len(times)))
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
    return max(0, math.ceil(value - ROUNDING_MARGIN * magnitude))
