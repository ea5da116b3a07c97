"""The genetic algorithm for one goal: build or breed a child, improve it, and admit it."""

from collections.abc import Callable, Iterator
from itertools import cycle
from threading import Lock

import numpy as np

from ..records import NEVER
from ..timing.arrays import ShopArrays
from .annealing.search import Cooling
from .building.fitting import has_limits
from .crossover import cross
from .improver import Improver
from .pacing import Pace
from .population import Population
from .settings import LAST_PROGRESS_FOR_NEW_MEMBERS, SHARE_OF_COPIES, SHARE_OF_LINE
from .sizing import Budget, cooling_for, cooling_within_cap, sizes_for
from .solution import Genes, Goal, Solution
from .specialists import gets_sweeps, specialist_for
from .strategy import suits_line, suits_tabu, wants_makespan, way_back_to_cap
from .sweeps.search import SHARE_OF_TRIAL
from .team import Child

# The share of the time by which the sweeps end. The annealing adds little to them.
_SWEEPS_BEFORE_TABU, _SWEEPS_BEFORE_ANNEALING = 0.9, 0.98
_TABU_SLICE_SECONDS = 0.01


class Evolution:
    """Threads share one evolution. `progress` tells how much of its budget is used, from 0 to 1."""

    def __init__(
        self, shop: ShopArrays, goal: Goal, budget: Budget, progress: Callable[[], float]
    ) -> None:
        self.shop = shop
        self.goal = goal
        self.progress = progress
        self._uses_tabu = suits_tabu(shop, goal)
        self._sizes = sizes_for(shop, goal, budget)
        self._way_back = way_back_to_cap(shop, goal) if self._sizes.population > 1 else None
        self._population = Population(shop, goal, self._sizes.population)
        self._budget = budget
        self._is_line = suits_line(shop, goal)
        self._mirrors = cycle((False, True))
        self._specialist = specialist_for(shop, goal)
        self._uses_sweeps = gets_sweeps(shop, goal)
        self._newcomer: Genes | None = None
        self._lock = Lock()

    def welcome(self, genes: Genes) -> None:
        """Make these genes the next child's."""
        self._newcomer = genes

    def conceive(self, improver: Improver) -> Child:
        with self._lock:
            genes, self._newcomer = self._newcomer, None
            if is_bred := genes is None and self._is_ready_to_breed():
                genes = self._bred(improver.generator)
        start = self._prepare(improver, genes, may_sweep=self._uses_sweeps and not is_bred)
        return Child(self._improve(improver, start), self._admit)

    def _bred(self, generator: np.random.Generator) -> Genes:
        if self._way_back and generator.random() < SHARE_OF_COPIES:
            return self._population.good_member(generator).genes
        return cross(self.shop, *self._population.parents(generator), generator)

    def _is_ready_to_breed(self) -> bool:
        members = len(self._population.members)
        is_late = self.progress() >= LAST_PROGRESS_FOR_NEW_MEMBERS
        return members >= (1 if is_late else self._sizes.population)

    def _prepare(
        self, improver: Improver, genes: Genes | None, may_sweep: bool
    ) -> Iterator[Solution]:
        """All that comes before the local search. The child is built if it has no genes."""
        goal, sizes = self.goal, self._sizes
        starts = (
            [improver.evaluate(genes, goal)] if genes else improver.build(goal, sizes.constructions)
        )
        for child in starts:
            yield child
        if not (genes or child.is_feasible) and has_limits(self.shop):
            stages = improver.fit(child, goal)
            for child in stages:
                yield child
        if self._is_line and not genes:
            pace = self._pace(until=SHARE_OF_LINE)
            stages = improver.line(child, goal, pace, may_mirror=next(self._mirrors))
            for child in stages:
                yield child
        if may_sweep and child.is_feasible:
            yield from self._sweep(improver, child, is_built=not genes)

    def _improve(self, improver: Improver, start: Iterator[Solution]) -> Iterator[Solution]:
        """Yields the child's best after each slice of the work."""
        goal, sizes = self.goal, self._sizes
        for child in start:
            yield child
        if self._specialist and child.is_feasible:
            yield from improver.run(self._specialist.search, child, goal, self._pace(until=1))
            return
        if self._way_back and improver.keeps_load_caps(child.genes):
            yield from self._improve_within_cap(improver, child, self._way_back)
            return
        # The tabu search keeps within the load caps, but cannot get there by itself.
        if self._uses_tabu and improver.keeps_load_caps(child.genes):
            stages = improver.tabu(child, goal, sizes.patience)
            for child in stages:
                yield child
            if child.is_feasible:
                return
        variety = improver.generator if sizes.population > 1 else None
        stages = self._anneal(improver, child, cooling_for(self.shop, sizes.sweeps, variety))
        for child in stages:
            yield child
            if self._uses_tabu and child.is_feasible:
                yield from improver.tabu(child, goal, sizes.patience)
                return
            if self._specialist and child.is_feasible:
                yield from improver.run(self._specialist.search, child, goal, self._pace(until=1))
                return

    def _sweep(self, improver: Improver, child: Solution, is_built: bool) -> Iterator[Solution]:
        """The tabu search has a trial first, which the sweeps must match, and the last word."""
        goal = self.goal
        until = _SWEEPS_BEFORE_TABU if self._uses_tabu else _SWEEPS_BEFORE_ANNEALING
        if self.progress() >= until:
            return
        if is_built and wants_makespan(self.shop, goal):
            child = improver.more_promising(child, goal)
        if self._uses_tabu:
            slices = self._pace(until).part(SHARE_OF_TRIAL).slices(_TABU_SLICE_SECONDS, NEVER)
            stages = improver.tabu(child, goal, self._sizes.patience)
            for _, child in zip(slices, stages, strict=False):
                yield child
        yield from improver.sweep(child, goal, self._pace(until))

    def _improve_within_cap(
        self, improver: Improver, child: Solution, way_back: Goal
    ) -> Iterator[Solution]:
        """The annealing rarely finds its way to a tight cap, so the tabu search takes it there."""
        if child.values[way_back.focus] > way_back.enough:
            stages = improver.tabu(child, way_back, self._sizes.patience)
            for child in stages:
                yield child
        if child.values[way_back.focus] <= way_back.enough:
            yield from self._anneal(improver, child, cooling_within_cap(improver.generator))

    def _anneal(self, improver: Improver, start: Solution, cooling: Cooling) -> Iterator[Solution]:
        steps = round(self._sizes.sweeps * len(start.starts))
        return improver.anneal(start, self.goal, cooling, steps, self._pace(until=1).hurry)

    def _pace(self, until: float) -> Pace:
        """Plans for twice the time, so that the clock leads unless the search is soon exhausted."""
        began = self.progress()

        def share_of_time_gone() -> float:
            if began >= until:  # a run goes on beyond its plan, and a share of it does not
                return float(until < 1)
            return (self.progress() - began) / (until - began)

        seconds = min(2 * until * self._budget.seconds, self._budget.longest_child)
        return Pace(seconds, share_of_time_gone)

    def _admit(self, child: Solution) -> None:
        with self._lock:
            self._population.admit(child, self.progress())
