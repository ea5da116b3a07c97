"""Run the tabu search in slices, and turn what it finds into solutions."""

from collections.abc import Iterator

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Reals
from ...timing.arrays import PlainShop, is_plain
from ..measuring import Decoder
from ..settings import LEAST_TENURE, SLICE_WORK, TENURE_SPREAD
from ..solution import Goal, Solution
from ..strategy import costs_of, is_makespan, parts_of
from .graph import new_graph, set_deliveries
from .memory import SCORE_SCALE, new_memory
from .steps import begin_tabu, tabu_steps


class TabuSearch:
    def __init__(self, decoder: Decoder, mode_work: Reals, generator: np.random.Generator) -> None:
        self.shop = decoder.shop
        self.graph = new_graph(self.shop)
        self.memory = new_memory(self.shop, mode_work, random_state(generator))
        self._decoder = decoder
        self._generator = generator
        self._records: dict[int, tuple[int, int]] = {}

    def improve(self, best: Solution, goal: Goal, patience: int) -> Iterator[Solution]:
        """Search until `patience` steps bring nothing. Yields the best after each slice."""
        shop, memory, state = self.shop, self.memory, self.memory.state
        self._begin(best, goal)
        shop = PlainShop(*shop) if is_plain(shop) else shop
        longest_slice = 1 + SLICE_WORK // len(shop.operations)
        going = True
        while going:
            steps = min(state.best_step + patience - state.step, longest_slice)
            going = tabu_steps(shop, self.graph, memory, int(steps))
            going &= state.step < state.best_step + patience
            standing = (int(state.best_overdue), int(state.best_length))
            # Evaluating costs as much as dozens of steps, so it waits for a record or for the end.
            record = self._records.get(goal.focus, (NEVER, NEVER))
            if not going or standing < record:
                self._records[goal.focus] = min(standing, record)
                order, modes = memory.best_order.copy(), memory.best_modes.copy()
                best = self._decoder.evaluate(best.genes._replace(order=order, modes=modes), goal)
            yield best

    def _begin(self, start: Solution, goal: Goal) -> None:
        shop, state = self.shop, self.memory.state
        (part,) = parts_of(shop, goal.focus)
        costs = costs_of(shop, part)
        # From this origin, no path to a job that costs nothing is the longest.
        origin = 0 if is_makespan(shop, part) else shop.horizon
        set_deliveries(shop, self.graph, costs["late"] * (origin - costs["target"]))
        begin_tabu(shop, self.graph, self.memory, start.genes.order, start.genes.modes)
        state.target = origin + goal.enough // part.weight
        state.least_tenure = int(self._generator.integers(*LEAST_TENURE, endpoint=True))
        state.tenure_range = TENURE_SPREAD * state.least_tenure
        state.work_weight = self._generator.uniform(0, SCORE_SCALE)
