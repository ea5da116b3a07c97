"""The searches that take the place of the general annealing, where a problem's shape allows."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from ..timing.arrays import ShopArrays
from .just_in_time.search import improve_timing, suits_exact_timing
from .justifying.search import improve_by_justifying, suits_justifying
from .linked.search import improve_by_rebuilding, suits_rebuilding
from .linked.tour import improve_tour, suits_tour
from .measuring import Decoder
from .pacing import Pace
from .solution import Goal, Solution
from .strategy import suits_line, suits_tabu
from .sums.search import improve_sum, suits_sums
from .sweeps.search import suits_sweeps

# Yields the best after each slice of the work.
Search: TypeAlias = Callable[
    [Decoder, np.random.Generator, Solution, Goal, Pace], Iterator[Solution]
]


class Specialist(NamedTuple):
    suits: Callable[[ShopArrays, Goal], bool]
    search: Search
    has_process: bool = False  # so it is compiled for such a shop


SPECIALISTS = (
    Specialist(suits_sums, improve_sum),
    Specialist(suits_exact_timing, improve_timing),
    Specialist(suits_justifying, improve_by_justifying),
    Specialist(suits_tour, improve_tour, has_process=True),
    Specialist(suits_rebuilding, improve_by_rebuilding, has_process=True),
)


def specialist_for(shop: ShopArrays, goal: Goal) -> Specialist | None:
    return next((specialist for specialist in SPECIALISTS if specialist.suits(shop, goal)), None)


def gets_sweeps(shop: ShopArrays, goal: Goal) -> bool:
    """They go before the tabu search or the annealing, unless whole jobs are moved instead."""
    if not suits_sweeps(shop, goal) or suits_line(shop, goal) or specialist_for(shop, goal):
        return False
    # Joining a family takes a long slide, which the tabu search has and the sweeps do not.
    return not (shop.has.changeovers and suits_tabu(shop, goal))
