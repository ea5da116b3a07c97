"""A Pareto front by the memetic search: a child minimises one objective under caps on the rest."""

from collections.abc import Iterator
from threading import Lock

import numpy as np

from ...instances.shop import Plan
from ...runs.run import Run
from .arrays import Times
from .crossover import cross
from .improver import Improver, suits_tabu
from .search import SOURCE
from .sizing import annealing_step_seconds, cooling_for
from .solution import Goal, Solution, objective_indices
from .team import Child, Team
from .warm_up import load_kernels

_CHILDREN = 400
_CONSTRUCTIONS = 3
_SHARE_OF_EXTREMES = 0.2
_SHARE_OF_CROSSES = 0.2


def memetic_front(run: Run) -> list[Plan]:
    """The plans found within the run's limits that no other found plan dominates."""
    load_kernels(run)
    team = Team(run)
    breeder = FrontBreeder(team)
    team.work(breeder)
    return [solution.to_plan() for solution in breeder.archive]


class FrontBreeder:
    def __init__(self, team: Team) -> None:
        self.team = team
        self.objectives = objective_indices(team.run.shop)
        self.archive: list[Solution] = []
        self._points = np.zeros((0, len(self.objectives)), np.int64)
        self._conceived = 0
        self._lock = Lock()
        size = len(team.arrays.operations)
        # Short enough for a few hundred children, each of which adds a point or two.
        step = annealing_step_seconds(team.arrays, Goal(self.objectives, self.objectives[0]))
        affordable = team.budget.seconds * team.budget.workers / step / _CHILDREN
        self._steps = int(np.clip(affordable, 5 * size, 2000 * size))

    def conceive(self, improver: Improver) -> Child:
        with self._lock:
            self._conceived += 1
            archive, points, turn = self.archive, self._points, self._conceived
        generator = improver.generator
        focus = turn % len(self.objectives)
        priorities = self.objectives[focus:] + self.objectives[:focus]
        if not archive or turn <= len(priorities) or generator.random() < _SHARE_OF_EXTREMES / 2:
            goal, parents = Goal(priorities, priorities[0]), []
        elif generator.random() < _SHARE_OF_EXTREMES / 2:
            goal, parents = Goal(priorities, priorities[0]), [archive[points[:, focus].argmin()]]
        else:
            couple = 2 if generator.random() < _SHARE_OF_CROSSES else 1
            parents = [archive[index] for index in generator.integers(len(archive), size=couple)]
            caps = self._caps_near(parents[0], points, generator)
            del caps[priorities[0]]
            goal = Goal(priorities, priorities[0], caps, binding=True)
        return Child(self._improve(improver, goal, parents), lambda grown: None)

    def offer(self, solution: Solution) -> None:
        point = np.array([solution.values[objective] for objective in self.objectives])
        with self._lock:
            if not solution.is_feasible or (self._points <= point).all(axis=1).any():
                return
            kept = np.flatnonzero((self._points < point).any(axis=1))
            self.archive = [*(self.archive[index] for index in kept), solution]
            self._points = np.vstack([self._points[kept], point])
        self.team.run.offer(solution.to_plan(), SOURCE)

    def _caps_near(
        self, parent: Solution, points: Times, generator: np.random.Generator
    ) -> dict[int, int]:
        """The parent's values, each loosened or tightened by a random part of the front's width."""
        widths = np.ptp(points, axis=0) + 0.02 * points.min(axis=0) + 1
        shifts = widths * generator.normal(size=len(widths)) * generator.uniform(0, 0.3)
        return {
            objective: max(0, parent.values[objective] + round(shift))
            for objective, shift in zip(self.objectives, shifts.tolist(), strict=True)
        }

    def _improve(
        self, improver: Improver, goal: Goal, parents: list[Solution]
    ) -> Iterator[Solution]:
        shop, generator = self.team.arrays, improver.generator
        if not parents:
            *_, start = improver.build(goal, _CONSTRUCTIONS)
        elif len(parents) == 1:
            start = improver.evaluate(parents[0].genes, goal)
        else:
            start = improver.evaluate(cross(shop, parents[0], parents[1], generator), goal)
        yield start
        if suits_tabu(shop, goal) and start.is_feasible:
            yield from improver.tabu(start, goal, self._steps // 10)
            return
        # The front's ends are worth more work, since they anchor all the rest.
        steps = self._steps * (1 if goal.caps else 4)
        cooling = cooling_for(steps / len(shop.operations), generator)
        yield from improver.anneal(start, goal, cooling, steps, lambda: 0)
