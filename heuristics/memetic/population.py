"""The population, which keeps its members apart."""

from collections.abc import Sequence

import numpy as np

from ..compiling import kernel
from ..records import Indices, Integers, Table
from ..timing.arrays import Mode, ShopArrays
from .settings import SPREAD
from .solution import Genes, Goal, Solution


class Population:
    """Survivors must differ by a distance that shrinks to nothing as the time runs out.

    So the search explores first and converges at the end, whatever the time limit is.
    """

    def __init__(self, shop: ShopArrays, goal: Goal, size: int) -> None:
        self.shop = shop
        self.goal = goal
        self.size = size
        self.members: list[Solution] = []
        self._apart = np.zeros((0, 0))
        self._first_spread = 0.0

    def admit(self, child: Solution, progress: float) -> None:
        """Add a child; if there are too many, drop the worse of the closest pair, or the worst."""
        apart = np.full((len(self.members) + 1,) * 2, np.inf)
        apart[1:, 1:] = self._apart
        others = [member.genes for member in self.members]
        apart[0, 1:] = apart[1:, 0] = distances(self.shop, child.genes, others)
        members = [child, *self.members]
        # A child goes before its equals, so that the population can drift along a plateau.
        kept = sorted(range(len(members)), key=lambda i: self.goal.rank(members[i].values))
        if len(members) > self.size:
            ranked = apart[np.ix_(kept, kept)]
            self._first_spread = self._first_spread or ranked.min(axis=1).mean()
            closest_pair = np.unravel_index(ranked.argmin(), ranked.shape)
            too_close = ranked[closest_pair] <= SPREAD * self._first_spread * (1 - progress)
            del kept[int(max(closest_pair)) if too_close else -1]
        self.members = [members[index] for index in kept]
        self._apart = apart[np.ix_(kept, kept)]

    def parents(self, generator: np.random.Generator) -> tuple[Solution, Solution]:
        """Two different members, or the only one twice."""
        drawn = generator.permutation(len(self.members))
        return self.members[drawn[0]], self.members[drawn[-1]]

    def good_member(self, generator: np.random.Generator) -> Solution:
        """The best of three drawn at random."""
        return self.members[int(generator.integers(len(self.members), size=3).min())]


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
