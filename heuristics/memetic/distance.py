"""How far apart solutions are."""

from collections.abc import Sequence

import numpy as np

from ..compiling import kernel
from ..records import Indices, Integers, Table
from ..timing.arrays import Mode, ShopArrays
from .solution import Genes


def distances(shop: ShopArrays, one: Genes, others: Sequence[Genes]) -> Integers:
    """For each: the operations on other machines, plus about the swaps that align the rest."""
    found = np.zeros(len(others), np.int64)
    if others:
        orders = np.array([other.order for other in others])
        modes = np.array([other.modes for other in others])
        queued, places = np.zeros(len(shop.machines), np.int64), np.zeros(len(one.order), np.int64)
        _measure(shop.modes, one.order, one.modes, orders, modes, queued, places, found)
    return found


@kernel
def _measure(
    shop_modes: Table[Mode],
    order: Indices,
    modes: Indices,
    other_orders: Indices,
    other_modes: Indices,
    queued: Integers,
    places: Integers,
    found: Integers,
) -> None:
    for other in range(len(found)):
        for operation in order:
            machine = shop_modes[modes[operation]].machine
            places[operation] = queued[machine]
            queued[machine] += modes[operation] == other_modes[other, operation]
        # Going backwards through the other order empties the queues again.
        reassigned = displaced = 0
        for operation in other_orders[other][::-1]:
            if modes[operation] == other_modes[other, operation]:
                machine = shop_modes[modes[operation]].machine
                queued[machine] -= 1
                displaced += abs(places[operation] - queued[machine])
            else:
                reassigned += 1
        found[other] = reassigned + displaced // 2
