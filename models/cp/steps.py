"""One step on the whole model: minimise an objective under caps, from a hint."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel

from ...instances.shop import Plan
from ...runs.run import Run
from .horizons import horizons, least_beyond
from .model import CpFormulation
from .search import Effort, Outcome, search
from .size import build
from .strategies import strategy
from .time_index import add_time_index, short_makespan

# CP-SAT counts work in "deterministic seconds", which are the same on every machine.
_WORK_PER_ITERATION = 0.01

# Counted for a step that did next to nothing, so that any number of iterations runs out.
_LEAST_WORK = 1e-4

# Easy steps are over before a time index would be loaded.
_WORK_BEFORE_TIME_INDEX = 0.05

_OVERFLOWS = (
    "the numbers are too large for CP-SAT, whose sums could exceed 64 bits; use a larger unit, "
    "fewer decimals or smaller weights"
)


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
        self._calls = 0
        self._can_grow = True

    @property
    def spent(self) -> bool:
        return self.work_left <= 0 or self.run.done

    def take(
        self,
        step: Step,
        on_plan: Callable[[Plan], object],
        on_bound: Callable[[int], None] | None = None,
        interrupt: Callable[[], bool] = bool,
    ) -> Outcome:
        """Its bounds hold beyond the model's horizon too, which grows where they need that."""
        run = self.run
        deadline = run.elapsed + min(step.seconds, run.time_left)

        def should_stop() -> bool:
            return run.done or run.elapsed >= deadline or interrupt()

        if step.hint:
            self._reach(max(run.shop.completions(step.hint)))
        while True:
            horizon = self.formulation.horizon
            beyond = least_beyond(run.shop, horizon, step.level, step.caps)
            outcome = self._search(step, deadline, should_stop, on_plan, _up_to(beyond, on_bound))
            if outcome.bound <= beyond:
                return outcome
            later = next(time for time in horizons(run.shop) if time > horizon)
            if not outcome.finished or self.spent or should_stop() or not self._reach(later):
                return Outcome(beyond, False, outcome.work)

    def _reach(self, time: int) -> bool:
        """Whether the model now looks that far, or as far as any optimum needs."""
        if self._can_grow and self.formulation.horizon < min(time, self.run.shop.horizon):
            longer = build(self.run, time)
            self.formulation, self._can_grow = longer or self.formulation, longer is not None
        return self._can_grow

    def _search(
        self,
        step: Step,
        deadline: float,
        should_stop: Callable[[], bool],
        on_plan: Callable[[Plan], object],
        on_bound: Callable[[int], None] | None,
    ) -> Outcome:
        run = self.run

        def call(work: float, makespan: int | None) -> Outcome:
            model = self._model(step, makespan)
            effort = Effort(
                deadline - run.elapsed,
                strategy(run.shop, step.cores, step.level, step.failures, makespan is not None),
                min(work, self.work_left),
                run.limits.seed + self._calls,
            )
            outcome = search(self.formulation, model, effort, should_stop, on_plan, on_bound)
            self._calls += 1
            self.work_left -= max(outcome.work, _LEAST_WORK)
            if outcome.overflows:
                self.work_left = 0
                run.notes.append(_OVERFLOWS)
            return outcome

        makespan = short_makespan(run.shop, step.level, step.caps)
        if makespan is None or step.work <= _WORK_BEFORE_TIME_INDEX:
            return call(step.work, None)
        plain = call(_WORK_BEFORE_TIME_INDEX, None)
        if plain.finished or plain.overflows or should_stop():
            return plain
        timed = call(step.work - plain.work, makespan)
        return timed._replace(bound=max(timed.bound, plain.bound))

    def _model(self, step: Step, makespan: int | None) -> CpModel:
        model = self.formulation.minimising(step.level, step.caps)
        if step.hint:
            self.formulation.hint(step.hint, model)
        if makespan is not None:
            add_time_index(self.formulation.variables, model, makespan, step.hint)
        return model


def _up_to(most: float, on_bound: Callable[[int], None] | None) -> Callable[[int], None] | None:
    return (lambda bound: on_bound(int(min(bound, most)))) if on_bound else None
