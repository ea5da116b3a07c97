"""Search for the rest of a plan, around the work that has started."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ...instances.errors import InputError, SolverError, located
from ...instances.numbers import Number
from ...instances.problem import Problem
from ...instances.schedule import Schedule
from ...instances.shop.indexing import index_problem
from ...instances.shop.old_plan import OldPlan, movement, old_plan_of
from ...runs.changes import Changes
from ...runs.result import Progress, Result
from ...runs.run import Limits, Run
from ...validation.checker import check
from ..running import Search, loaded, open_run, require_feasible, supervise
from ..solve import result_of
from ..unfit import unfit_work
from .calming import plan_calmly, with_frozen_work
from .started import StartedWork, work_in_the_past

_MOST_KEPT_BACK = 0.15  # of the time
_SHARE_OF_SEARCH = 0.7  # of the time; the rest goes into moving less


@dataclass(frozen=True)
class Planner:
    method: str
    limits: Limits
    load: Callable[[], Search]
    certify: bool
    progress: Callable[[Progress], None] | None
    freeze_until: Number | None
    began: float

    def plan(
        self, started: StartedWork, old: Schedule, first: Schedule | None, old_value: Number | None
    ) -> Result:
        """With the first objective's `old_value`, calmly. The result has none of our pins."""
        problem, now = started.problem, started.now
        if clashes := started.clashes():
            return _clashing(problem, self.method, clashes, time.monotonic() - self.began)
        times = [row.start for row in (*old.operations, *(first.operations if first else ()))]
        shop = index_problem(started.pinned_problem(), times, now)
        if self.freeze_until is not None and not unfit_work(shop):
            shop = index_problem(with_frozen_work(shop, old, self.freeze_until), times, now)
        if first:
            require_feasible(problem, first)
            with located("start"):
                first = started.for_pinned_problem(first)
            require_feasible(shop.problem, first)
            if fault := work_in_the_past(shop.problem, first, now):
                raise InputError(fault, "start")
        # Checking and comparing the new plan takes about as long as all this has.
        kept_back = min(time.monotonic() - self.began, _MOST_KEPT_BACK * self.limits.seconds)
        limits = replace(self.limits, seconds=self.limits.seconds - kept_back)
        run = open_run(shop, limits, self.began, first)
        search, places = loaded(run, self.load), old_plan_of(shop, old)
        interrupted, free = False, dict[str, Number]()
        if old_value is not None:
            interrupted, free = plan_calmly(run, search, places, old_value, self.progress)
        if not interrupted and (old_value is None or not run.best):
            interrupted = _search_then_steady(run, search, places, self.progress)
        result = result_of(run, self.method, interrupted, self.certify, self.progress)
        if free:
            none = Changes(now=now, moved=(), added=(), removed=(), newly_late=())
            result = replace(result, changes=replace(none, free_objectives=free))
        return _without_pins(result, started)


def _clashing(problem: Problem, method: str, clashes: list[str], seconds: float) -> Result:
    return Result(
        problem=problem,
        method=method,
        status="infeasible",
        schedule=None,
        objectives={},
        bounds={},
        proved_by=("checker",),
        seconds=seconds,
        conflict=tuple(clashes),
    )


def _search_then_steady(
    run: Run,
    search: Callable[[Run], None],
    old: OldPlan,
    progress: Callable[[Progress], None] | None,
) -> bool:
    """Whether Ctrl-C cut it short."""
    if run.infeasible_by:
        return False
    from ...models.cp.steadying import steady

    limits = run.limits
    run.limits = replace(limits, seconds=_SHARE_OF_SEARCH * limits.seconds)
    for step in (partial(_offer_repairs, old=old), search):
        if supervise(run, step, progress):
            return True
    run.limits = limits
    if run.best:
        return supervise(run, partial(steady, old=old), progress)
    return limits.iterations is None and supervise(run, search, progress)


def _offer_repairs(run: Run, old: OldPlan) -> None:
    from ...heuristics.memetic.calm.repair import repaired_plans
    from ...heuristics.memetic.warm_up import load_kernels

    load_kernels(run)
    for plan in repaired_plans(run.shop, old):
        is_closer = run.best is not None and movement(plan, old) < movement(run.best.plan, old)
        run.offer(plan, "old schedule", wins_tie=is_closer)


def _without_pins(result: Result, started: StartedWork) -> Result:
    problem, now = started.problem, started.now
    if result.schedule is None:
        return replace(result, problem=problem)
    if fault := work_in_the_past(result.problem, result.schedule, now):
        raise SolverError(f"{result.method} gave a schedule in which {fault}")
    schedule = started.for_own_problem(result.schedule)
    if schedule != result.schedule and (faults := check(problem, schedule).violations):
        raise SolverError(f"{result.method} gave a schedule in which {faults[0].message}")
    notes = (*result.notes, *started.put_back())
    return replace(result, problem=problem, schedule=schedule, notes=notes)
