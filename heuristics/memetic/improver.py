"""One thread's local searches. They run in short slices, so that Python can watch and stop them."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...instances.shop import Shop
from ..objectives import MAKESPAN, MAX_TARDINESS
from ..randomness import random_state
from .aiming import aim_energy, aim_waiting
from .annealing import annealing_steps, new_annealer
from .arrays import NEVER, ShopArrays
from .construction import Builder, Recipe, random_recipe, varied
from .decoding import Listing, load_listing, new_listing
from .graph import new_graph, set_deliveries
from .measuring import Measures, measure, new_measures
from .solution import Genes, Goal, Solution
from .tabu import begin_tabu, tabu_steps
from .tabu_memory import SCORE_SCALE, new_memory

# Each tabu search draws its settings from these ranges; selection keeps what worked.
_LEAST_TENURE = (4, 9)
_WORK_WEIGHT = (0, SCORE_SCALE)

_FIRST_TEMPERATURE = 0.05  # mean durations; it is soon steered to where it belongs
_SLICE_WORK = 1_000_000  # steps times operations: about a hundredth of a second


class Cooling(NamedTuple):
    """The share of worsening moves that an annealing accepts at its start and at its end."""

    first: float
    last: float
    work_weight: float = 0  # what a move pays for each tick of priced work that it adds
    strictness: float = 1  # how many times the usual penalty a tick beyond a limit costs at least


def suits_tabu(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the goal is the length of the longest path, and nothing else."""
    has_pools = len(shop.pool_capacities) > 0
    return goal.focus in (MAKESPAN, MAX_TARDINESS) and not goal.caps and not has_pools


def way_back_to_cap(shop: ShopArrays, goal: Goal) -> Goal | None:
    """The goal of a tabu search that brings a solution within the first cap, if one can."""
    for value, cap in goal.caps.items():
        first = Goal(goal.priorities, value, enough=cap)
        return first if suits_tabu(shop, first) else None
    return None


class Improver:
    def __init__(self, shop: Shop, builder: Builder, generator: np.random.Generator) -> None:
        self.shop = arrays = builder.shop
        self.builder = builder
        self.generator = generator
        self.horizon = max([shop.horizon, *(job.due or 0 for job in shop.jobs)])
        self.slice_steps = max(10, _SLICE_WORK // len(shop.operations))
        self.annealer = new_annealer(arrays, builder.balance.mode_work, random_state(generator))
        # Evaluating has arrays of its own, so that it does not disturb a search in progress.
        self._listing, self._measures = new_listing(arrays), new_measures(arrays)
        self._records: dict[int, tuple[int, int]] = {}
        self._graph = new_graph(arrays)
        self._memory = new_memory(arrays, builder.balance.mode_work, random_state(generator))

    def build(self, goal: Goal, tries: int) -> Iterator[Solution]:
        """Construct solutions, varying the best recipe so far. Yields the best after each."""
        generator = self.generator
        best: tuple[Solution, Recipe] | None = None
        for attempt in range(tries):
            if best is None or attempt < tries // 4:
                recipe = random_recipe(generator)
            else:
                recipe = varied(best[1], generator)
            genes = self.builder.build(self._listing, goal.focus, recipe, generator)
            built = self.evaluate(genes, goal)
            if best is None or goal.rank(built.values) < goal.rank(best[0].values):
                best = built, recipe
            yield best[0]

    def evaluate(self, genes: Genes, goal: Goal) -> Solution:
        listing, measures = self._listing, self._measures
        self._load(listing, measures, genes, goal)
        measures.waiting["pulls"] = True
        measure(self.shop, listing, measures)
        ends = (
            measures.late_ends if measures.waiting["pushes"] else listing.ends[: len(genes.order)]
        )
        return Solution(genes, ends - listing.choices["duration"], tuple(measures.values.tolist()))

    def keeps_load_caps(self, genes: Genes) -> bool:
        modes, caps = self.shop.modes, self.shop.machines["max_load"]
        if caps.min() == NEVER:
            return True
        loads = np.bincount(
            modes["machine"][genes.modes], modes["duration"][genes.modes], len(caps)
        )
        return bool((loads <= caps).all())

    def tabu(self, best: Solution, goal: Goal, patience: int) -> Iterator[Solution]:
        """Search until `patience` steps bring nothing. Yields the best after each slice."""
        shop, memory, state = self.shop, self._memory, self._memory.state
        origin = self.horizon if goal.focus == MAX_TARDINESS else 0
        set_deliveries(shop, self._graph, np.maximum(0, origin - shop.jobs["due"]))
        begin_tabu(shop, self._graph, memory, best.genes.order, best.genes.modes)
        state["target"] = origin + goal.enough
        state["least_tenure"] = self.generator.integers(*_LEAST_TENURE, endpoint=True)
        state["tenure_range"] = 2 * state["least_tenure"]
        state["work_weight"] = self.generator.uniform(*_WORK_WEIGHT)
        going = True
        while going:
            steps = min(state["best_step"] + patience - state["step"], self.slice_steps)
            going = tabu_steps(shop, self._graph, memory, int(steps))
            going &= state["step"] < state["best_step"] + patience
            standing = (int(state["best_overdue"]), int(state["best_length"]))
            # Evaluating costs as much as dozens of steps, so it waits for a record or for the end.
            record = self._records.get(goal.focus, (NEVER, NEVER))
            if not going or standing < record:
                self._records[goal.focus] = min(standing, record)
                genes = Genes(memory.best_order.copy(), memory.best_modes.copy(), best.genes.slips)
                best = self.evaluate(genes, goal)
            yield best

    def anneal(
        self, best: Solution, goal: Goal, cooling: Cooling, steps: int, hurry: Callable[[], float]
    ) -> Iterator[Solution]:
        """Anneal for `steps`, or until `hurry()` reaches 1. Yields the best after each slice."""
        annealer = self.annealer
        self._begin_annealing(best.genes, goal, cooling.strictness)
        annealer.state["work_weight"] = cooling.work_weight
        known, done = None, 0
        size = max(10, min(self.slice_steps, steps // 12))
        while (progress := max(done / steps, hurry())) < 1:
            annealer.state["acceptance"] = (
                cooling.first * (cooling.last / cooling.first) ** progress
            )
            annealing_steps(self.shop, annealer, size)
            done += size
            if known != (known := annealer.best_values.tolist()):
                order, modes = annealer.best_order.copy(), annealer.best_modes.copy()
                found = self.evaluate(Genes(order, modes, annealer.best_slips.copy()), goal)
                # Evaluating takes back needless idle time, so it may rank two solutions otherwise.
                best = min(found, best, key=lambda solution: goal.rank(solution.values))
            yield best

    def _begin_annealing(self, genes: Genes, goal: Goal, strictness: float) -> None:
        annealer, state = self.annealer, self.annealer.state
        self._load(annealer.listing, annealer.measures, genes, goal)
        measure(self.shop, annealer.listing, annealer.measures)
        aim_energy(self.shop, annealer.energy, goal, strictness)
        annealer.best_values[:] = NEVER
        state["ranked"], state["since_review"] = len(goal.criteria), NEVER
        state["temperature"] = _FIRST_TEMPERATURE * state["typical_duration"]

    def _load(self, listing: Listing, measures: Measures, genes: Genes, goal: Goal) -> None:
        load_listing(self.shop, listing, genes.order, genes.modes)
        measures.slips[:] = genes.slips
        aim_waiting(self.shop, measures.waiting, goal, self.horizon)
