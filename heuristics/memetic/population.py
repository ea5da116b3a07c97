"""The population, which keeps its members apart."""

import numpy as np

from ..timing.arrays import ShopArrays
from .distance import distances
from .settings import SPREAD
from .solution import Goal, Solution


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
