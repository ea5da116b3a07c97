"""A Pareto front by the memetic search: a child minimises one objective under caps on the rest."""

from collections.abc import Iterator
from threading import Lock

import numpy as np

from ...instances.shop import Plan
from ...runs.run import Run
from ..records import Integers
from . import settings
from .crossover import cross
from .improver import Improver
from .sizing import annealing_step_seconds, cooling_for
from .solution import Goal, Solution, levels_of
from .strategy import suits_tabu
from .team import SOURCE, Child, Team
from .warm_up import ready_team_for_front


def memetic_front(run: Run) -> list[Plan]:
    """The plans found within the run's limits that no other found plan dominates."""
    if not (team := ready_team_for_front(run)):
        return []
    breeder = FrontBreeder(team)
    team.work(breeder)
    return [solution.to_plan() for solution in breeder.archive]


class FrontBreeder:
    def __init__(self, team: Team) -> None:
        self.team = team
        self.objectives = levels_of(team.run.shop)
        self.archive: list[Solution] = []
        self._points = np.zeros((0, len(self.objectives)), np.int64)
        self._conceived = 0
        self._lock = Lock()
        size = len(team.arrays.operations)
        step = annealing_step_seconds(team.arrays)
        affordable = team.budget.seconds * team.budget.workers / step / settings.FRONT_CHILDREN
        self._steps = int(np.clip(affordable / size, *settings.FRONT_SWEEPS) * size)

    def conceive(self, improver: Improver) -> Child:
        with self._lock:
            self._conceived += 1
            archive, points, turn = self.archive, self._points, self._conceived
        generator = improver.generator
        focus = turn % len(self.objectives)
        priorities = self.objectives[focus:] + self.objectives[:focus]
        if (
            not archive
            or turn <= len(priorities)
            or generator.random() < settings.SHARE_OF_EXTREMES
        ):
            goal, parents = Goal(priorities, priorities[0]), []
        elif generator.random() < settings.SHARE_OF_EXTREMES:
            goal, parents = Goal(priorities, priorities[0]), [archive[points[:, focus].argmin()]]
        else:
            couple = 2 if generator.random() < settings.SHARE_OF_CROSSES else 1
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
        self, parent: Solution, points: Integers, generator: np.random.Generator
    ) -> dict[int, int]:
        """The parent's values, each loosened or tightened by a random part of the front's width."""
        widths = np.ptp(points, axis=0) + settings.LEAST_FRONT_WIDTH * points.min(axis=0) + 1
        shifts = (
            widths * generator.normal(size=len(widths)) * generator.uniform(0, settings.CAP_SHIFT)
        )
        return {
            objective: max(0, parent.values[objective] + round(shift))
            for objective, shift in zip(self.objectives, shifts.tolist(), strict=True)
        }

    def _improve(
        self, improver: Improver, goal: Goal, parents: list[Solution]
    ) -> Iterator[Solution]:
        shop, generator = self.team.arrays, improver.generator
        if not parents:
            *_, start = improver.build(goal, settings.FRONT_CONSTRUCTIONS)
        elif len(parents) == 1:
            start = improver.evaluate(parents[0].genes, goal)
        else:
            start = improver.evaluate(cross(shop, parents[0], parents[1], generator), goal)
        yield start
        if suits_tabu(shop, goal) and start.is_feasible:
            yield from improver.tabu(start, goal, self._steps // settings.FRONT_STEPS_PER_TABU_STEP)
            return
        steps = self._steps * (1 if goal.caps else settings.WORK_ON_EXTREMES)
        cooling = cooling_for(shop, steps / len(shop.operations), generator)
        yield from improver.anneal(start, goal, cooling, steps, lambda: 0)
