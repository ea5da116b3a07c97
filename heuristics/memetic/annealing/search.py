"""Run an annealing in slices, cooling it as it goes, and turn what it finds into solutions."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Reals, Table
from ...timing.arrays import WORK
from ...timing.mending import placings
from ..measuring import Decoder, measure
from ..settings import COOLING_STAGES, FIRST_TEMPERATURE, SLICE_WORK
from ..solution import Genes, Goal, Solution
from .anchor import Berth
from .energy import set_energy
from .steps import annealing_steps, new_annealer


class Cooling(NamedTuple):
    """The share of worsening moves that an annealing accepts at its start and at its end."""

    first: float
    last: float
    work_weight: float = 0  # what a move pays for each tick of priced work that it adds
    strictness: float = 1  # how many times the usual penalty a tick beyond a limit costs at least


class Annealing:
    def __init__(
        self,
        decoder: Decoder,
        mode_work: Reals,
        generator: np.random.Generator,
        berths: Table[Berth] | None = None,
    ) -> None:
        self.shop = decoder.shop
        self._judge, self._own = decoder, Decoder(self.shop)
        self.annealer = new_annealer(self._own, mode_work, random_state(generator), berths)

    def improve(
        self, best: Solution, goal: Goal, cooling: Cooling, steps: int, hurry: Callable[[], float]
    ) -> Iterator[Solution]:
        """Anneal for `steps`, or until `hurry()` reaches 1. Yields the best after each slice."""
        annealer, known = self.annealer, None
        self.begin(best.genes, goal, cooling)
        for _ in self.slices(cooling, steps, hurry):
            if known != annealer.best_values.tolist():
                known = annealer.best_values.tolist()
                found = self._judge.evaluate(deepcopy(annealer.best), goal)
                # Evaluating takes back needless idle time, so it may rank two solutions otherwise.
                best = min(found, best, key=lambda solution: goal.rank(solution.values))
            yield best

    def slices(self, cooling: Cooling, steps: int, hurry: Callable[[], float]) -> Iterator[None]:
        done, size = 0, 1 + min(SLICE_WORK // placings(self.shop), steps // COOLING_STAGES)
        while (progress := max(done / steps, hurry())) < 1:
            cooled = (cooling.last / cooling.first) ** progress
            self.annealer.state.acceptance = cooling.first * cooled
            annealing_steps(self.shop, self.annealer, size)
            done += size
            yield

    def present_genes(self) -> Genes:
        board = self.annealer.board
        holds = board.times["holds"][: len(board.order)] if self.shop.process else 0 * board.order
        return deepcopy(
            Genes(board.order, board.choices["mode"], board.lateness, board.staff, holds)
        )

    def begin(self, genes: Genes, goal: Goal, cooling: Cooling) -> None:
        annealer, state = self.annealer, self.annealer.state
        self._own.load(genes, goal)
        annealer.mover.accepted_order[:] = genes.order
        measure(self.shop, annealer.board, annealer.waiting)
        set_energy(self.shop, annealer.energy, goal, cooling.strictness)
        annealer.best_values[:] = NEVER
        state.ranked, state.since_review = len(goal.criteria), NEVER
        state.temperature = FIRST_TEMPERATURE * state.typical_duration
        state.work_weight = cooling.work_weight
        if len(self.shop.twins):  # a move can change many modes, so all the work is charged for
            annealer.energy.terms["weight"][WORK], state.work_weight = cooling.work_weight, 0
