"""Choose modes so that the loads are even, and bound how even they can be.

A bottleneck is a machine or a pool, and its load the time that it needs for its share of the work.
"""

import math
from typing import NamedTuple

import numpy as np

from ...compiling import inline_kernel, kernel
from ...randomness import RandomState, random_below, random_fraction
from ...records import Index, Indices, Integers, Reals, Table, table
from ...timing.arrays import ShopArrays, Task
from ..settings import (
    BALANCING_HEAT,
    EVENNESS_WEIGHT,
    FIRST_STRIDE,
    PRICE_TRUST,
    PRICING_ROUNDS,
    STRIDE_DECAY,
)

ROUNDING_MARGIN = 1e-9  # far above the error of summing a million doubles
WORK_RESOLUTION = 16  # sums of sixteenths are exact, so a running total of the work does not drift
PROHIBITIVE = 1e6  # a factor that outweighs any other consideration


class Share:
    time: float
    bottleneck: Index


class Balance(NamedTuple):
    shares: Table[Share]  # by mode
    first_share: Indices  # by mode, and one more
    mode_work: Reals  # the mode's shares at the bottlenecks' prices, whose mean is 1
    bottlenecks: int
    bound: int  # no choice of modes has a smaller largest load


def balance_of(shop: ShopArrays, *, pooled: bool) -> Balance:
    """Unless `pooled`, a machine's load is the sum of its durations, and resources do not count."""
    modes, machines = shop.modes, len(shop.machines)
    owners, times, places = np.arange(len(modes)), modes["duration"] * 1.0, modes["machine"]
    if pooled:
        users = np.repeat(owners, modes["stop_use"] - modes["first_use"])
        fraction = shop.uses["amount"] / shop.pool_capacities[shop.uses["pool"]]
        exclusive = shop.machines["one_at_a_time"][places] > 0
        owners = np.concatenate([owners[exclusive], users])
        times = np.concatenate([times[exclusive], fraction * times[users]])
        places = np.concatenate([places[exclusive], machines + shop.uses["pool"]])
    used, places = np.unique(places, return_inverse=True)
    by_mode = np.argsort(owners, kind="stable")
    shares = table(Share, len(owners), time=times[by_mode], bottleneck=places[by_mode])
    first_share = np.searchsorted(owners[by_mode], np.arange(len(modes) + 1)).astype(np.uint32)
    prices, best, loads = np.ones((3, max(1, len(used))))
    bound = _ascend(shop.operations, shares, first_share, prices, best, loads)
    prices = PRICE_TRUST * best / best.mean() + (1 - PRICE_TRUST)
    work = np.bincount(owners, times * prices[places], len(modes))
    mode_work = np.round(float(WORK_RESOLUTION) * work) / WORK_RESOLUTION
    return Balance(
        shares, first_share, mode_work, len(prices), math.ceil(bound * (1 - ROUNDING_MARGIN))
    )


@kernel
def _ascend(
    operations: Table[Task],
    shares: Table[Share],
    first: Indices,
    prices: Reals,
    best: Reals,
    loads: Reals,
) -> float:
    """Solve the dual of the linear program for the largest load, by subgradient ascent.

    Any prices prove a bound: the largest load is at least the price-weighted mean load when every
    operation takes its cheapest mode.
    """
    best_bound, stride = 0.0, FIRST_STRIDE
    for _ in range(PRICING_ROUNDS):
        for bottleneck in range(len(loads)):
            loads[bottleneck] = 0
        paid = total_price = 0.0
        for task in operations:
            cheapest, least = task.first_mode, np.inf
            for mode in range(task.first_mode, task.stop_mode):
                cost = 0.0
                for index in range(first[mode], first[mode + 1]):
                    cost += prices[shares[index].bottleneck] * shares[index].time
                if cost < least:
                    cheapest, least = mode, cost
            paid += least
            for index in range(first[cheapest], first[cheapest + 1]):
                loads[shares[index].bottleneck] += shares[index].time
        for price in prices:
            total_price += price
        bound = paid / total_price
        if bound == 0:
            break
        for bottleneck in range(len(loads)):
            if bound > best_bound:
                best[bottleneck] = prices[bottleneck]
            prices[bottleneck] *= 1 + stride * min(1.0, loads[bottleneck] / bound - 1)
        best_bound, stride = max(bound, best_bound), stride * STRIDE_DECAY
    return best_bound


class Assignment(NamedTuple):
    modes: Indices
    loads: Reals  # by bottleneck
    room: Integers  # by machine: what is left of its `max_load`


def new_assignment(shop: ShopArrays, balance: Balance) -> Assignment:
    modes = np.zeros(len(shop.operations), np.uint32)
    return Assignment(modes, np.zeros(balance.bottlenecks), shop.machines["max_load"].copy())


@kernel
def assign_in_turn(
    shop: ShopArrays, balance: Balance, assignment: Assignment, order: Indices, thrift: float
) -> None:
    """Give each operation the mode that ends soonest so far, adding `thrift` times its work."""
    for operation in order:
        task, least = shop.operations[operation], np.inf
        for index in range(task.first_mode, task.stop_mode):
            mode, backlog = shop.modes[index], 0.0
            for share in range(balance.first_share[index], balance.first_share[index + 1]):
                backlog = max(backlog, assignment.loads[balance.shares[share].bottleneck])
            score = shop.machines[mode.machine].ready + backlog + mode.duration
            score += thrift * balance.mode_work[index]
            if mode.duration > assignment.room[mode.machine]:
                score = (score + 1) * PROHIBITIVE
            if score < least:
                assignment.modes[operation], least = index, score
        _add_load(shop, balance, assignment, assignment.modes[operation], 1.0)


@kernel
def even_out(
    shop: ShopArrays, balance: Balance, assignment: Assignment, steps: int, random: RandomState
) -> None:
    """Anneal the modes towards little work, with the loads ever closer to the bound."""
    typical = balance.bound * balance.bottlenecks / len(assignment.modes)
    first_weight, last_weight = EVENNESS_WEIGHT
    for step in range(steps):
        operation = random_below(random, len(assignment.modes))
        task, old = shop.operations[operation], assignment.modes[operation]
        new = np.uint32(task.first_mode + random_below(random, task.stop_mode - task.first_mode))
        if new == old or shop.modes[new].duration > assignment.room[shop.modes[new].machine]:
            continue
        progress = step / steps
        unevenness = _add_load(shop, balance, assignment, old, -1.0)
        unevenness += _add_load(shop, balance, assignment, new, 1.0)
        worsening = balance.mode_work[new] - balance.mode_work[old]
        worsening += (first_weight + (last_weight - first_weight) * progress) * unevenness / typical
        if worsening < -BALANCING_HEAT * typical * (1 - progress) * math.log(
            random_fraction(random)
        ):
            assignment.modes[operation] = new
        else:
            _add_load(shop, balance, assignment, new, -1.0)
            _add_load(shop, balance, assignment, old, 1.0)


@inline_kernel
def _add_load(
    shop: ShopArrays, balance: Balance, assignment: Assignment, mode: np.uint32, sign: float
) -> float:
    """Add the mode's loads or take them away. Gives the rise in squared distance from the bound."""
    assignment.room[shop.modes[mode].machine] -= int(sign) * shop.modes[mode].duration
    rise = 0.0
    for index in range(balance.first_share[mode], balance.first_share[mode + 1]):
        share = balance.shares[index]
        change = sign * share.time
        rise += change * (change + 2 * (assignment.loads[share.bottleneck] - balance.bound))
        assignment.loads[share.bottleneck] += change
    return rise
