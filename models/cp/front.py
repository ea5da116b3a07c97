"""The exact Pareto front, by epsilon constraints: each open box gives a point or is empty."""

import math
from collections import Counter

from ...instances.shop import Plan
from ...runs.frontier import Box, Frontier, capped
from ...runs.run import Incumbent, Run
from .search import SOURCE
from .size import build
from .steps import Step, Stepper


def search_front(frontier: Frontier, run: Run, share: float, persist: bool) -> None:
    """Work on the open boxes within the run's limits, of which a call of CP-SAT gets `share`.

    When that is not enough it gives up, or with `persist` turns to other boxes and comes back with
    twice as much, so that one hard box does not leave the rest of the front unknown.
    """
    formulation = build(run)
    if formulation:
        _BoxSearch(frontier, Stepper(run, formulation)).complete(share, persist)


class _BoxSearch:
    def __init__(self, frontier: Frontier, stepper: Stepper) -> None:
        self.frontier, self.stepper, self.run = frontier, stepper, stepper.run
        self._tries: Counter[Box] = Counter()

    def complete(self, share: float, persist: bool) -> None:
        seconds, work = share * self.run.time_left, share * self.stepper.work_left
        while (boxes := self.frontier.open_boxes()) and not self.stepper.spent:
            box = min(boxes, key=lambda box: (self._tries[box], -self._volume(box)))
            scale = 2 ** min(self._tries[box], 30)
            if not self._explore(box, scale * seconds, scale * work) and not persist:
                return
            self._tries[box] += 1

    def _volume(self, box: Box) -> float:
        """Large boxes go first, which spreads the points of a front that is cut short."""
        points = self.frontier.points
        if not points:
            return math.inf
        return math.prod(
            max(1, min(cap, max(values) + 1) - min(values) + 2)
            for cap, values in zip(box, zip(*points, strict=True), strict=True)
        )

    def _explore(self, box: Box, seconds: float, work: float) -> bool:
        """Minimise each objective in turn inside the box, and say whether all were proved."""
        best: Incumbent | None = None

        def keep(plan: Plan) -> None:
            nonlocal best
            self.frontier.add(plan, SOURCE)
            values = self.run.shop.values(plan)
            if best is None or values < best.values:
                best = Incumbent(values, plan, SOURCE)

        proved, cores = True, self.run.limits.workers
        for level in range(len(box)):
            inner = (*best.values[: level + 1], *box[level + 1 :]) if best else box
            caps = [None if math.isinf(cap) else int(cap) for cap in inner]
            hint = best.plan if best else None
            step = Step(level, caps, hint, self._tries[box], cores, seconds, work)
            outcome = self.stepper.take(step, keep)
            below_bound = min(inner[level], outcome.bound - 1)
            self.frontier.add_empty(capped(inner, level, below_bound), SOURCE)
            proved &= outcome.finished
            if best is None or self.stepper.spent:
                break
        return proved
