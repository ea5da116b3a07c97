"""A new schedule for a changed problem: started work stays, and the rest moves little."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from ...instances.dates import EARLIEST, time_of_date
from ...instances.errors import InputError, SolverError, located, shown, unknown
from ...instances.fields import list_of, require_unique, text
from ...instances.files import FilePath
from ...instances.numbers import Number, amount
from ...instances.problem import Problem
from ...instances.schedule import Schedule
from ...instances.shop.indexing import index_problem
from ...instances.shop.old_plan import OldPlan, movement, old_plan_of
from ...runs.changes import changes_between, rows_by_operation
from ...runs.result import Progress, Result
from ...runs.run import Run
from ...validation.checker import check
from ..methods import PAPER_METHODS
from ..running import (
    ScheduleSource,
    loaded,
    make_limits,
    open_run,
    problem_of,
    require_feasible,
    schedule_of,
    supervise,
    with_objective,
)
from ..solve import chosen_search, result_of
from .started import Key, StartedWork, cut_off_work, work_in_the_past

_SHARE_OF_SEARCH = 0.7  # of the time; the rest goes into moving less


def replan(
    problem: Problem | FilePath,
    schedule: ScheduleSource,
    *,
    now: Number | float | date | str,
    redo: Sequence[str] = (),
    method: str = "hybrid",
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    start: ScheduleSource | None = None,
    certify: bool = False,
    seed_from_cp: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Plan a changed problem again. The result's `changes` say what moved and what became late.

    Args:
        problem: The problem as it is now.
        schedule: The schedule that the shop has been following.
        now: A time or, with a calendar, a date. Work that started before it stays.
        redo: Started operations to plan again from their beginning, each as "job/operation".

    The other arguments are those of `solve`. If started work clashes with the change, the result
    is "infeasible", and its `conflict` says what can be done.
    """
    problem = with_objective(problem_of(problem), objective)
    old = schedule_of(schedule, "schedule", problem, follow_dates=True)
    first = None if start is None else schedule_of(start, "start", problem)
    if method in PAPER_METHODS:
        raise InputError(f"{method!r} cannot keep started work; use hybrid, cp, mip or memetic")
    limits = make_limits(time_limit, iterations, workers, seed)
    load = chosen_search(problem, method, certify, seed_from_cp, None, progress)
    began = time.monotonic()
    with located("now"):
        is_date = isinstance(now, date | str)
        moment = time_of_date(problem.calendar, now, EARLIEST) if is_date else amount(now)
    with located("schedule"):
        _require_usable(problem, old)
    with located("redo"):
        started = StartedWork(problem, old, moment, _operations_named(problem, redo))
    if clashes := started.clashes():
        return _clashing(problem, method, clashes, time.monotonic() - began)

    pinned = started.pinned_problem()
    if first:
        require_feasible(problem, first)
        with located("start"):
            first = started.for_pinned_problem(first)
        require_feasible(pinned, first)
    rows = [*old.operations, *(first.operations if first else ())]
    shop = index_problem(pinned, (row.start for row in rows), moment)
    if first and (fault := work_in_the_past(pinned, first, moment)):
        raise InputError(fault, "start")
    run = open_run(shop, limits, began, first)
    interrupted = _search_then_steady(run, loaded(run, load), old_plan_of(shop, old), progress)
    result = result_of(run, method, interrupted, certify, progress)
    return _with_changes(result, started, old)


def _require_usable(problem: Problem, old: Schedule) -> None:
    require_unique("operation", (f"{row.job}/{row.operation}" for row in old.operations))
    for number, row in enumerate(old.operations, 1):
        with located(f"row {number}, start"):
            amount(row.start)
    rows = rows_by_operation(old)
    if not any((job.id, op.id) in rows for job in problem.jobs for op in job.operations):
        raise InputError(f"none of its operations is in the problem {shown(problem.name)}")


def _operations_named(problem: Problem, names: Sequence[str]) -> set[Key]:
    wanted = set(list_of(text)(names))
    known = [(f"{job.id}/{op.id}", job, op) for job in problem.jobs for op in job.operations]
    for name in sorted(wanted - {name for name, _, _ in known}):
        raise unknown("operation", name, (name for name, _, _ in known))
    chosen = [entry for entry in known if entry[0] in wanted]
    for name, _, operation in chosen:
        if operation.fixed:
            raise InputError(f"{shown(name)} is pinned in the problem; remove its pin first")
    return {(job.id, operation.id) for _, job, operation in chosen}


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
    from ...heuristics.memetic.repair import repaired_plans
    from ...heuristics.memetic.warm_up import load_kernels

    load_kernels(run)
    for plan in repaired_plans(run.shop, old):
        is_closer = run.best is not None and movement(plan, old) < movement(run.best.plan, old)
        run.offer(plan, "old schedule", wins_tie=is_closer)


def _with_changes(result: Result, started: StartedWork, old: Schedule) -> Result:
    """The result in terms of the planner's problem, which has none of our pins."""
    problem, now = started.problem, started.now
    if result.schedule is None:
        return replace(result, problem=problem)
    if fault := work_in_the_past(result.problem, result.schedule, now):
        raise SolverError(f"{result.method} gave a schedule in which {fault}")
    schedule = started.for_own_problem(result.schedule)
    if schedule != result.schedule and (faults := check(problem, schedule).violations):
        raise SolverError(f"{result.method} gave a schedule in which {faults[0].message}")
    changes = changes_between(problem, old, schedule, now)
    notes = (*result.notes, *cut_off_work(problem, changes.removed, now), *started.put_back())
    return replace(result, problem=problem, schedule=schedule, changes=changes, notes=notes)
