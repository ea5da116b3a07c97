"""How large the population and each local search should be for the work that can be done."""

from typing import NamedTuple

from .arrays import ShopArrays

POP = 24
PAT = 6000


class Sizes(NamedTuple):
    population: int
    patience: int  # tabu steps without a better solution
    annealing_steps: int
    starts: int  # solutions built, of which the best is improved


def sizes_for(shop: ShopArrays, uses_tabu: bool, core_seconds: float) -> Sizes:
    size = len(shop.operations)
    scale = (core_seconds / 20 * 300 / size) ** 0.5
    if uses_tabu:
        return Sizes(
            max(2, min(40, round(POP * scale))),
            max(200, min(200 * size, round(PAT * scale))),
            200 * size,
            1,
        )
    return Sizes(6, 0, 3000 * size, 4)
