"""One thread's searches. They run in short slices, so that Python can watch and stop them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..records import NEVER
from . import settings
from .annealing.search import Annealing
from .building.construction import Builder, Recipe, random_recipe, varied
from .building.fitting import fitted
from .lines.search import LineSearch
from .measuring import Decoder
from .pacing import Pace
from .solution import Genes, Goal, Solution
from .specialists import Search
from .sweeps.even_pace import more_promising
from .sweeps.search import Sweeps
from .tabu.search import TabuSearch


class Improver:
    def __init__(self, builder: Builder, generator: np.random.Generator) -> None:
        self.shop = builder.shop
        self.builder = builder
        self.generator = generator
        # Evaluating has a board of its own, so that it does not disturb a search in progress.
        self._decoder = Decoder(self.shop)
        self.evaluate = self._decoder.evaluate
        self.fit = partial(fitted, self._decoder, generator)
        self.anneal = Annealing(self._decoder, builder.balance.mode_work, generator).improve
        self.line = LineSearch(self._decoder, generator).improve
        self.more_promising = partial(more_promising, self._decoder)
        self.sweep = Sweeps(self._decoder, builder.balance.mode_work, generator).improve
        self.tabu = TabuSearch(self._decoder, builder.balance.mode_work, generator).improve

    def build(self, goal: Goal, tries: int) -> Iterator[Solution]:
        """Construct solutions, varying the best recipe so far. Yields the best after each."""
        generator = self.generator
        best: tuple[Solution, Recipe] | None = None
        for attempt in range(tries):
            if best is None or attempt < int(tries * settings.SHARE_OF_RANDOM_RECIPES):
                recipe = random_recipe(generator)
            else:
                recipe = varied(best[1], generator)
            genes = self.builder.build(self._decoder.board, goal.focus, recipe, generator)
            built = self.evaluate(genes, goal)
            if best is None or goal.rank(built.values) < goal.rank(best[0].values):
                best = built, recipe
            yield best[0]

    def run(self, search: Search, start: Solution, goal: Goal, pace: Pace) -> Iterator[Solution]:
        return search(self._decoder, self.generator, start, goal, pace)

    def keeps_load_caps(self, genes: Genes) -> bool:
        modes, caps = self.shop.modes, self.shop.machines["max_load"]
        if caps.min() == NEVER:
            return True
        machines, durations = modes["machine"][genes.modes], modes["duration"][genes.modes]
        return bool((np.bincount(machines, durations, len(caps)) <= caps).all())
