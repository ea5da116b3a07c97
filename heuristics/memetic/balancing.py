"""Choose machines so that their loads are even, and bound how even they can be."""

import numpy as np
from numpy.typing import NDArray

from ..compiling import inline_kernel, kernel
from ..randomness import RandomState, random_below, random_fraction
from .arrays import Indices, ShopArrays, Times

Prices = NDArray[np.float64]

_PRICING_ROUNDS = 300


def machine_prices(shop: ShopArrays) -> Prices:
    """The dual of the linear program that minimises the largest load; the mean price is 1."""
    prices, best, loads = np.ones((3, len(shop.machines)))
    _ascend(shop, prices, best, loads, _PRICING_ROUNDS)
    return np.asarray(best / best.mean())


def least_largest_load(shop: ShopArrays, prices: Prices) -> int:
    """Any prices prove a bound: the dearest load is at least the price-weighted mean load."""
    longest = max(1, int(shop.modes["duration"].max()))
    whole = np.floor(prices / prices.max() * min(2**20, 2**62 // longest)).astype(np.int64)
    costs = whole[shop.modes["machine"]] * shop.modes["duration"]
    cheapest = np.minimum.reduceat(costs, shop.operations["first_mode"].astype(np.int64))
    return int(-(-sum(cheapest.tolist()) // int(whole.sum())))


@kernel
def _ascend(shop: ShopArrays, prices: Prices, best: Prices, loads: Prices, rounds: int) -> None:
    """Subgradient ascent: raise the price of each machine that the cheapest modes overload."""
    best_bound, stride = 0.0, 0.3
    for _ in range(rounds):
        for machine in range(len(loads)):
            loads[machine] = 0
        for facts in shop.operations:
            cheapest, least = facts.first_mode, np.inf
            for index in range(facts.first_mode, facts.stop_mode):
                cost = prices[shop.modes[index].machine] * shop.modes[index].duration
                if cost < least:
                    cheapest, least = index, cost
            loads[shop.modes[cheapest].machine] += shop.modes[cheapest].duration
        paid = total_price = 0.0
        for machine in range(len(loads)):
            paid += prices[machine] * loads[machine]
            total_price += prices[machine]
        bound = paid / total_price
        if bound == 0:
            return
        for machine in range(len(loads)):
            if bound > best_bound:
                best[machine] = prices[machine]
            prices[machine] *= 1 + stride * min(1.0, loads[machine] / bound - 1)
        best_bound = max(bound, best_bound)
        stride *= 0.985


@kernel
def assign_in_turn(
    shop: ShopArrays, order: Indices, prices: Prices, thrift: float, loads: Times, modes: Indices
) -> None:
    """Give each operation the machine with the least load so far plus `thrift` times its cost."""
    for machine in range(len(loads)):
        loads[machine] = shop.machines[machine].ready
    for operation in order:
        facts, least = shop.operations[operation], np.inf
        for index in range(facts.first_mode, facts.stop_mode):
            mode = shop.modes[index]
            machine = shop.machines[mode.machine]
            score = loads[mode.machine] + (1 + thrift * prices[mode.machine]) * mode.duration
            if loads[mode.machine] - machine.ready + mode.duration > machine.max_load:
                score = (score + 1) * 1e6
            if score < least:
                modes[operation], least = index, score
        loads[shop.modes[modes[operation]].machine] += shop.modes[modes[operation]].duration


@kernel
def even_out(
    shop: ShopArrays,
    prices: Prices,
    aim: float,
    steps: int,
    loads: Times,
    modes: Indices,
    random: RandomState,
) -> None:
    """Anneal the choice of machines towards little priced work and no load above `aim`."""
    typical = aim * len(loads) / len(modes)
    for step in range(steps):
        operation = random_below(random, len(modes))
        facts = shop.operations[operation]
        index = facts.first_mode + random_below(random, facts.stop_mode - facts.first_mode)
        old, new = shop.modes[modes[operation]], shop.modes[index]
        if old.machine == new.machine:
            continue
        left, joined = loads[old.machine], loads[new.machine]
        if (
            joined - shop.machines[new.machine].ready + new.duration
            > shop.machines[new.machine].max_load
        ):
            continue
        progress = step / steps
        worsening = (
            prices[new.machine] * new.duration
            - prices[old.machine] * old.duration
            + (0.05 + progress)
            * 0.2
            / typical
            * (
                _squared_excess(joined + new.duration, aim)
                - _squared_excess(joined, aim)
                + _squared_excess(left - old.duration, aim)
                - _squared_excess(left, aim)
            )
        )
        if worsening < -0.05 * typical * (1 - progress) * np.log(random_fraction(random)):
            loads[old.machine] -= old.duration
            loads[new.machine] += new.duration
            modes[operation] = index


@inline_kernel
def _squared_excess(load: int, aim: float) -> float:
    return (load - aim) ** 2
