"""Run the annealing of a job order in slices, and turn what it finds into solutions."""

from collections.abc import Iterator
from copy import deepcopy
from typing import cast

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Integers, Table, record
from ...timing.arrays import Task
from .. import settings
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Goal, Solution, order_by, plain_genes
from ..strategy import costs_of, is_makespan, parts_of
from .steps import Line, Pass, State, line_steps, place_all


class LineSearch:
    def __init__(self, decoder: Decoder, generator: np.random.Generator) -> None:
        self.shop = decoder.shop
        self._decoder = decoder
        self._generator = generator

    def improve(
        self, best: Solution, goal: Goal, pace: Pace, *, may_mirror: bool = False
    ) -> Iterator[Solution]:
        """Yields the best after each slice.

        Taking the first free machine can suit a line better from its end than from its start.
        """
        is_mirrored = may_mirror and self._is_symmetric(goal)
        line = self._line_of(best, goal, is_mirrored)
        first, last = np.multiply(self._scale(line), settings.LINE_HEATS)
        jobs, shown = len(self.shop.jobs), NEVER
        step_seconds = settings.LINE_STEP_SECONDS * len(self.shop.modes) / jobs
        for progress, steps in pace.slices(step_seconds, settings.MOST_STEPS_PER_PAIR * jobs**3):
            line.state.temperature = first * (last / first) ** progress
            line_steps(line, steps)
            if line.state.best < shown:
                shown, found = line.state.best, self._solution(line, goal, is_mirrored)
                best = min(found, best, key=lambda solution: goal.rank(solution.values))
            yield best

    def _is_symmetric(self, goal: Goal) -> bool:
        shop = self.shop
        offsets = shop.jobs["release"], shop.machines["ready"], shop.operations["transfer_time"]
        return is_makespan(shop, parts_of(shop, goal.focus)[0]) and not any(map(np.ptp, offsets))

    def _routes(self, is_mirrored: bool) -> Integers:
        """The operations as the line has them: in a mirrored one, each job's are reversed."""
        jobs, steps = self.shop.jobs, np.arange(len(self.shop.operations))
        ends = (jobs["first_operation"] + jobs["stop_operation"] - 1)[self.shop.operations["job"]]
        return ends - steps if is_mirrored else steps

    def _line_of(self, start: Solution, goal: Goal, is_mirrored: bool) -> Line:
        shop, state = self.shop, record(State)
        (part,) = parts_of(shop, goal.focus)
        costs, places = costs_of(shop, part), len(shop.jobs) + 1
        state.is_sum = part.is_sum
        state.has_tails = is_makespan(shop, part) and len(shop.modes) == len(shop.operations)
        starts = start.starts[shop.jobs["first_operation"]]
        order = np.argsort(-starts if is_mirrored else starts).astype(np.uint32)
        operations = cast(Table[Task], np.asarray(shop.operations)[self._routes(is_mirrored)])
        free = np.tile(shop.machines["ready"], (places, 1))
        accepted = Pass(order, free, np.zeros(places, np.int64))
        line = Line(
            *(state, shop.jobs, operations, shop.modes, costs, accepted, deepcopy(accepted)),
            tails=np.zeros_like(free),
            best_order=order.copy(),
            chosen=start.genes.modes.copy(),
            random=random_state(self._generator),
        )
        place_all(line)
        state.best = accepted.values[-1]
        return line

    def _scale(self, line: Line) -> float:
        """About what it costs to delay the later jobs by one operation."""
        shop, rates = self.shop, line.costs["late"]
        in_parallel = len(shop.modes) / len(shop.operations)
        duration = max(1, shop.modes["duration"].mean()) / in_parallel
        return float(
            duration * (max(1, rates.sum() * settings.JOBS_DELAYED) if line.state.is_sum else 1)
        )

    def _solution(self, line: Line, goal: Goal, is_mirrored: bool) -> Solution:
        best = line._replace(accepted=deepcopy(line.accepted)._replace(order=line.best_order))
        place_all(best._replace(tails=line.tails.copy()))
        places = np.argsort(line.best_order[::-1] if is_mirrored else line.best_order)
        order = order_by(self.shop, places[self.shop.operations["job"]])
        modes = line.chosen[self._routes(is_mirrored)]
        found = self._decoder.evaluate(plain_genes(self.shop, order, modes), goal)
        return found._replace(genes=found.genes._replace(order=order_by(self.shop, found.starts)))
