"""The `cp` method: CP-SAT on the whole model, one objective after another."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

from ...runs.run import Run
from .first_plan import offer_first_plan
from .horizons import horizons, least_beyond
from .model import CpFormulation
from .search import SOURCE, Effort, search
from .size import build
from .steps import Step, Stepper
from .strategies import strategy

# What an objective that is not the last may take of the time left, unless it is proved sooner.
_SHARE_OF_EARLIER_OBJECTIVE = 0.7


def solve_cp(run: Run) -> None:
    session = CpSession(run)
    if run.best is None and session.formulation:
        offer_first_plan(run)
    session.solve()


class CpSession:
    """The run's model, built once, for any number of attempts.

    `formulation` is None, and attempts do nothing, if the model is too large (a note on the run
    says so) or the run ended while it was being built.
    """

    def __init__(self, run: Run, formulation: CpFormulation | None = None) -> None:
        self.run = run
        self.formulation = formulation or build(run)
        self._stepper = Stepper(run, self.formulation) if self.formulation else None
        self._attempts: Counter[int] = Counter()

    @property
    def spent(self) -> bool:
        """Whether further attempts would do nothing."""
        return self._stepper is None or self._stepper.spent

    def attempt(self, seconds: float, cores: int, interrupt: Callable[[], bool] = bool) -> None:
        """Work on the first open objective until it is closed, by anyone, or the time is up."""
        if (level := self.run.open_level) is not None:
            self._work_on(level, seconds, 1, cores, interrupt)

    def solve(self) -> None:
        """Use all of the run's limits. An objective that resists leaves time for the later ones."""
        run, levels = self.run, range(len(self.run.shop.objectives))
        while not self.spent:
            for level in levels:
                if run.is_closed(level) or (level and run.best is None):
                    continue
                is_last = all(map(run.is_closed, levels[level + 1 :]))
                share = 1 if is_last else _SHARE_OF_EARLIER_OBJECTIVE
                overdue = partial(self._is_overdue, run.elapsed + share * run.time_left)
                self._work_on(level, run.time_left, share, run.limits.workers, overdue)

    def _is_overdue(self, deadline: float) -> bool:
        """Without a schedule there is no later objective to turn to."""
        return self.run.best is not None and self.run.elapsed >= deadline

    def _work_on(
        self, level: int, seconds: float, share: float, cores: int, interrupt: Callable[[], bool]
    ) -> None:
        run, stepper, best = self.run, self._stepper, self.run.best
        if stepper is None or stepper.spent:
            return
        caps, hint = (best.values[: level + 1], best.plan) if best else ((), None)

        def prove(bound: float) -> None:
            # Above the cut-off the model says nothing, so its bound counts only up to there.
            bound = min(bound, caps[level] + 1) if caps else bound
            if math.isinf(bound):
                run.prove_infeasible(SOURCE)
            else:
                run.prove(level, int(bound), SOURCE, caps[:level])

        work = share * stepper.work_left
        outcome = stepper.take(
            Step(level, caps, hint, self._attempts[level], cores, seconds, work),
            lambda plan: run.offer(plan, SOURCE),
            prove,
            lambda: run.is_closed(level) or interrupt(),
        )
        prove(outcome.bound)
        # An attempt whose cut-off was overtaken has not shown that its strategy fails.
        self._attempts[level] += run.best is None or run.best.values[: level + 1] == caps


def is_infeasible(run: Run) -> bool | None:
    """None if that is not decided within the run's limits."""
    for horizon in horizons(run.shop):
        if (formulation := build(run, horizon)) is None:
            break
        effort = Effort(run.time_left, strategy(run.shop, run.limits.workers), seed=run.limits.seed)
        outcome = search(formulation, formulation.model, effort, lambda: run.done, lambda _: None)
        if not outcome.finished:
            break
        if not math.isinf(outcome.bound):
            return False
        if math.isinf(least_beyond(run.shop, horizon, 0, ())):
            return True
    return None
