"""How far apart two solutions are."""

import numpy as np

from ..compiling import kernel
from .arrays import Indices, ShopArrays, Times
from .solution import Genes


def distance(shop: ShopArrays, one: Genes, other: Genes) -> int:
    """The operations on different machines, plus about the swaps that would align the others."""
    shifts, queued = np.zeros(len(one.order), np.int64), np.zeros(len(shop.machines), np.int64)
    for sign, genes in ((1, one), (-1, other)):
        _add_places(
            shop.modes["machine"], genes.order, one.modes, other.modes, sign, queued, shifts
        )
    return int(np.count_nonzero(one.modes != other.modes) + np.abs(shifts).sum() // 2)


@kernel
def _add_places(
    machines: Indices,
    order: Indices,
    modes: Indices,
    others: Indices,
    sign: int,
    queued: Times,
    places: Times,
) -> None:
    for machine in range(len(queued)):
        queued[machine] = 0
    for operation in order:
        if modes[operation] == others[operation]:
            machine = machines[modes[operation]]
            places[operation] += sign * queued[machine]
            queued[machine] += 1
