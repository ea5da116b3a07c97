"""The genetic algorithm for one goal: build or breed a child, improve it, and admit it."""

from collections.abc import Callable, Iterator
from threading import Lock

from .arrays import ShopArrays
from .improver import Cooling, Improver, suits_tabu
from .population import Population, cross
from .sizing import sizes_for
from .solution import Genes, Goal, Solution
from .team import Child

FRESH = Cooling(0.2, 0.002)
BRED = Cooling(0.05, 0.002)


class Evolution:
    """Threads share one evolution. `progress` tells how much of its time is used, from 0 to 1."""

    def __init__(
        self, shop: ShopArrays, goal: Goal, core_seconds: float, progress: Callable[[], float]
    ) -> None:
        self.shop = shop
        self.goal = goal
        self.progress = progress
        self._uses_tabu = suits_tabu(shop, goal)
        self._sizes = sizes_for(shop, self._uses_tabu, core_seconds)
        self._population = Population(shop, goal, self._sizes.population)
        self._newcomer: Genes | None = None
        self._lock = Lock()

    def welcome(self, genes: Genes) -> None:
        """Make these genes the next child's."""
        self._newcomer = genes

    def conceive(self, improver: Improver) -> Child:
        with self._lock:
            genes, self._newcomer = self._newcomer, None
            members = len(self._population.members)
            is_filling = members < self._sizes.population and self.progress() < 0.5
            if genes is None and members >= 2 and not is_filling:
                parents = self._population.parents(improver.generator)
                genes = cross(self.shop, *parents, improver.generator)
        return Child(self._improve(improver, genes), self._admit)

    def _improve(self, improver: Improver, genes: Genes | None) -> Iterator[Solution]:
        goal, sizes = self.goal, self._sizes
        child = improver.evaluate(genes, goal) if genes else self._best_start(improver)
        yield child
        # The tabu search keeps within the load caps, but cannot get there by itself.
        if not (self._uses_tabu and child.is_feasible):
            cooling = BRED if genes else FRESH
            stages = improver.anneal(child, goal, cooling, sizes.annealing_steps, self._hurry())
            for child in stages:
                yield child
                if self._uses_tabu and child.is_feasible:
                    break
        if self._uses_tabu and child.is_feasible:
            yield from improver.tabu(child, goal, sizes.patience)

    def _admit(self, child: Solution) -> None:
        with self._lock:
            self._population.admit(child, self.progress())

    def _best_start(self, improver: Improver) -> Solution:
        starts = (improver.build(self.goal) for _ in range(self._sizes.starts))
        return min(starts, key=lambda start: self.goal.rank(start.values))

    def _hurry(self) -> Callable[[], float]:
        """The share of the time that was left at this call, and has gone since."""
        began = self.progress()
        return lambda: (self.progress() - began) / (1 - began) if began < 1 else 0.0
