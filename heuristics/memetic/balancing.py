"""Choose modes so that the loads are even, and bound how even they can be.

A bottleneck is a machine or a pool, and its load the time that it needs for its share of the work.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiling import inline_kernel, kernel
from ..randomness import RandomState, random_below, random_fraction
from .arrays import Indices, Records, ShopArrays, Times, record_type

Reals = NDArray[np.float64]

SHARE = record_type(reals="time", indices="mode bottleneck")

_PRICING_ROUNDS = 300
_ROUNDING_MARGIN = 1e-9  # far above the error of summing a million doubles
_PRICE_TRUST = 0.9  # the rest of a price is flat, since no machine's time is quite free


class Balance(NamedTuple):
    shares: Records  # by mode
    first_share: Indices  # by mode, and one more
    mode_work: Reals  # the mode's shares at the bottlenecks' prices, whose mean is 1
    bottlenecks: int
    bound: int  # no choice of modes has a smaller largest load


def balance_of(shop: ShopArrays, *, pooled: bool) -> Balance:
    """Unless `pooled`, a machine's load is the sum of its durations, and resources do not count."""
    modes, machines = shop.modes, len(shop.machines)
    shares = np.zeros(len(modes), SHARE)
    shares["time"], shares["bottleneck"] = modes["duration"], modes["machine"]
    shares["mode"] = np.arange(len(modes))
    if pooled:
        uses = np.zeros(len(shop.uses), SHARE)
        uses["mode"] = np.repeat(shares["mode"], modes["stop_use"] - modes["first_use"])
        uses["bottleneck"] = machines + shop.uses["pool"]
        fraction = shop.uses["amount"] / shop.pool_capacities[shop.uses["pool"]]
        uses["time"] = fraction * modes["duration"][uses["mode"]]
        exclusive = shares[shop.machines["one_at_a_time"][modes["machine"]] > 0]
        shares = np.concatenate([exclusive, uses], dtype=SHARE)
        shares = shares[np.argsort(shares["mode"], kind="stable")]
    used, shares["bottleneck"] = np.unique(shares["bottleneck"], return_inverse=True)
    first_share = np.searchsorted(shares["mode"], np.arange(len(modes) + 1)).astype(np.uint32)
    prices, best, loads = np.ones((3, max(1, len(used))))
    bound = _ascend(shop.operations, shares, first_share, prices, best, loads)
    prices = _PRICE_TRUST * best / best.mean() + (1 - _PRICE_TRUST)
    work = np.bincount(shares["mode"], shares["time"] * prices[shares["bottleneck"]], len(modes))
    # Sums of sixteenths are exact, so a running total of the work does not drift.
    mode_work = np.round(16.0 * work) / 16
    return Balance(
        shares, first_share, mode_work, len(prices), math.ceil(bound * (1 - _ROUNDING_MARGIN))
    )


@kernel
def _ascend(
    operations: Records, shares: Records, first: Indices, prices: Reals, best: Reals, loads: Reals
) -> float:
    """Solve the dual of the linear program for the largest load, by subgradient ascent.

    Any prices prove a bound: the largest load is at least the price-weighted mean load when every
    operation takes its cheapest mode.
    """
    best_bound, stride = 0.0, 0.3
    for _ in range(_PRICING_ROUNDS):
        for bottleneck in range(len(loads)):
            loads[bottleneck] = 0
        paid = total_price = 0.0
        for facts in operations:
            cheapest, least = facts.first_mode, np.inf
            for mode in range(facts.first_mode, facts.stop_mode):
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
        best_bound, stride = max(bound, best_bound), stride * 0.985
    return best_bound


class Assignment(NamedTuple):
    modes: Indices
    loads: Reals  # by bottleneck
    room: Times  # by machine: what is left of its `max_load`


def new_assignment(shop: ShopArrays, balance: Balance) -> Assignment:
    modes = np.zeros(len(shop.operations), np.uint32)
    return Assignment(modes, np.zeros(balance.bottlenecks), shop.machines["max_load"].copy())


@kernel
def assign_in_turn(
    shop: ShopArrays, balance: Balance, assignment: Assignment, order: Indices, thrift: float
) -> None:
    """Give each operation the mode that ends soonest so far, adding `thrift` times its work."""
    for operation in order:
        facts, least = shop.operations[operation], np.inf
        for index in range(facts.first_mode, facts.stop_mode):
            mode, backlog = shop.modes[index], 0.0
            for share in range(balance.first_share[index], balance.first_share[index + 1]):
                backlog = max(backlog, assignment.loads[balance.shares[share].bottleneck])
            score = shop.machines[mode.machine].ready + backlog + mode.duration
            score += thrift * balance.mode_work[index]
            if mode.duration > assignment.room[mode.machine]:
                score = (score + 1) * 1e6
            if score < least:
                assignment.modes[operation], least = index, score
        _add_load(shop, balance, assignment, assignment.modes[operation], 1.0)


@kernel
def even_out(
    shop: ShopArrays, balance: Balance, assignment: Assignment, steps: int, random: RandomState
) -> None:
    """Anneal the modes towards little work, with the loads ever closer to the bound."""
    typical = balance.bound * balance.bottlenecks / len(assignment.modes)
    for step in range(steps):
        operation = random_below(random, len(assignment.modes))
        facts, old = shop.operations[operation], assignment.modes[operation]
        new = np.uint32(facts.first_mode + random_below(random, facts.stop_mode - facts.first_mode))
        if new == old or shop.modes[new].duration > assignment.room[shop.modes[new].machine]:
            continue
        progress = step / steps
        unevenness = _add_load(shop, balance, assignment, old, -1.0)
        unevenness += _add_load(shop, balance, assignment, new, 1.0)
        worsening = balance.mode_work[new] - balance.mode_work[old]
        worsening += (0.01 + 0.2 * progress) * unevenness / typical
        if worsening < -0.05 * typical * (1 - progress) * math.log(random_fraction(random)):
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
