"""One step on the whole model: minimise an objective under caps, from a hint."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...instances.shop import Plan
from ...validation.run import Run
from .model import CpFormulation
from .search import Effort, Outcome, search
from .strategies import strategy
from .time_index import add_time_index, short_makespan

# CP-SAT counts work in "deterministic seconds", which are the same on every machine.
_WORK_PER_ITERATION = 0.01

# Counted for a step that did next to nothing, so that any number of iterations runs out.
_LEAST_WORK = 1e-4


class Step(NamedTuple):
    level: int
    caps: Sequence[int | None]
    hint: Plan | None
    failures: int  # earlier steps that tried the same
    cores: int
    seconds: float
    work: float


class Stepper:
    """Takes steps within a run's limits, of which it keeps count of the iterations."""

    def __init__(self, run: Run, formulation: CpFormulation) -> None:
        self.run, self.formulation = run, formulation
        iterations = run.limits.iterations
        self.work_left = math.inf if iterations is None else iterations * _WORK_PER_ITERATION
        self._steps = 0

    @property
    def spent(self) -> bool:
        return self.work_left <= 0 or self.run.done

    def take(
        self,
        step: Step,
        on_plan: Callable[[Plan], object],
        on_bound: Callable[[int], object] | None = None,
        interrupt: Callable[[], bool] = bool,
    ) -> Outcome:
        run, formulation = self.run, self.formulation
        deadline = run.elapsed + min(step.seconds, run.time_left)
        model = formulation.minimising(step.level, step.caps)
        if step.hint:
            formulation.hint(step.hint, model)
        makespan = short_makespan(run.shop, step.level, step.caps)
        if makespan is not None:
            add_time_index(formulation.variables, model, makespan, step.hint)
        effort = Effort(
            deadline - run.elapsed,
            strategy(run.shop, step.cores, step.level, step.failures, makespan is not None),
            min(step.work, self.work_left),
            run.limits.seed + self._steps,
        )
        outcome = search(
            formulation, model, effort, lambda: run.done or interrupt(), on_plan, on_bound
        )
        self._steps += 1
        self.work_left -= max(outcome.work, _LEAST_WORK)
        return outcome
