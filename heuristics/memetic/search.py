"""The `memetic` method: an evolution for each objective in turn."""

from collections.abc import Iterator, Sequence
from threading import Lock

from ...runs.run import Incumbent, Run
from ...validation.bounds import SOURCE as SIMPLE_BOUND
from ..loading import Meanwhile
from .bounds.load_bounds import load_bound
from .bounds.pricing import Pricing
from .evolution import Evolution
from .improver import Improver
from .settings import SHARE_OF_EARLIER_LEVEL
from .solution import Goal, Solution, genes_of_plan, levels_of
from .team import SOURCE, Child, Team
from .warm_up import ready_team


def solve_memetic(run: Run, meanwhile: Sequence[Meanwhile] = ()) -> None:
    if team := ready_team(run, meanwhile):
        team.work(PriorityBreeder(team), Pricing(team).take_turn)


class PriorityBreeder:
    """Works on one objective at a time, holding the earlier ones to the best plan's values."""

    def __init__(self, team: Team) -> None:
        self.team = team
        self.run = team.run
        self.objectives = levels_of(self.run.shop)
        self._evolution: Evolution | None = None
        self._adopted: Incumbent | None = None
        self._lock = Lock()
        self._conceived = 0
        for level, objective in enumerate(self.objectives):
            self.run.prove(level, load_bound(self.run.shop, team.builder, objective), SIMPLE_BOUND)

    def conceive(self, improver: Improver) -> Child:
        evolution = self._current_evolution()
        child = evolution.conceive(improver)
        return Child(self._while_current(evolution, child.stages), child.admit)

    def offer(self, solution: Solution) -> None:
        best = self.run.best
        values = tuple(solution.values[objective] for objective in self.objectives)
        if solution.is_feasible and (best is None or values < best.values):
            self.run.offer(solution.to_plan(), SOURCE)

    def _while_current(
        self, evolution: Evolution, stages: Iterator[Solution]
    ) -> Iterator[Solution]:
        for stage in stages:
            yield stage
            if self._evolution is not evolution or self._is_over(evolution, self.run.best):
                return

    def _current_evolution(self) -> Evolution:
        """The evolution to work on, which also learns of any plan that another method found."""
        with self._lock:
            best = self.run.best
            if self._evolution is None or self._is_over(self._evolution, best):
                self._evolution, self._adopted = self._next_evolution(best), None
            self._conceived += 1
            if best is self.team.stopgap and self._conceived <= self.run.limits.workers:
                return self._evolution  # a large shop has few children, and a poor start would last
            if best and best is not self._adopted and (best.source != SOURCE or not self._adopted):
                self._adopted = best
                self._evolution.welcome(genes_of_plan(self.run.shop, self.team.arrays, best.plan))
            return self._evolution

    def _is_over(self, evolution: Evolution, best: Incumbent | None) -> bool:
        level = len(evolution.goal.caps)
        return best is not None and (
            best.values[:level] != tuple(evolution.goal.caps.values())
            or best.values[level] <= self.run.bounds[level]
            or evolution.progress() >= 1
        )

    def _next_evolution(self, best: Incumbent | None) -> Evolution:
        bounds, began = self.run.bounds, self.team.progress
        levels = [n for n, bound in enumerate(bounds) if best is None or best.values[n] > bound]
        if self._evolution and self._evolution.progress() >= 1:
            levels = [level for level in levels if level > len(self._evolution.goal.caps)] or levels
        level = levels[0] if levels else 0
        share = (1 - began % 1) * (SHARE_OF_EARLIER_LEVEL if len(levels) > 1 else 1)
        caps = dict(zip(self.objectives[:level], best.values if best else (), strict=False))
        return Evolution(
            self.team.arrays,
            Goal(self.objectives, self.objectives[level], caps, enough=bounds[level]),
            self.team.budget._replace(seconds=self.team.budget.seconds * share),
            lambda: (self.team.progress - began) / share,
        )
