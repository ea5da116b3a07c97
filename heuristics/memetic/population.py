"""The population, which keeps its members apart, and the crossover of two of them."""

import numpy as np

from .arrays import ShopArrays
from .distance import distances
from .solution import Genes, Goal, Solution, order_by

KIND = "mix"
SPREAD = 0.6


class Population:
    """Survivors must differ by a distance that shrinks to nothing as the time runs out.

    So the search explores first and converges at the end, whatever the time limit is (Segura and
    others, 2016).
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
        first, second = generator.permutation(len(self.members))[:2]
        return self.members[first], self.members[second]


def cross(
    shop: ShopArrays, first: Solution, second: Solution, generator: np.random.Generator
) -> Genes:
    """Each job takes its machines and its times from one of the parents."""
    kind = KIND if KIND != "mix" else generator.choice(["job", "blend", "time"])
    from_first = generator.random(len(shop.jobs)) < 0.5
    inherited = from_first[shop.operations["job"]]
    if kind == "job":
        keys = np.where(inherited, first.starts, second.starts)
    elif kind == "blend":
        a = generator.uniform(0.35, 0.65)
        keys = 16 * (a * first.starts + (1 - a) * second.starts)
    elif kind == "time":
        cut = np.quantile(first.starts, generator.uniform(0.25, 0.75))
        inherited = first.starts < cut
        keys = np.where(inherited, first.starts - cut - 1, second.starts)
    return Genes(
        order_by(shop, keys),
        np.where(inherited, first.genes.modes, second.genes.modes),
        np.where(from_first, first.genes.slips, second.genes.slips),
    )
