"""A new schedule for a changed problem: started work stays, and the rest moves little."""

import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from ...instances.dates import EARLIEST, time_of_date
from ...instances.errors import InputError, SolverError, located, shown, unknown
from ...instances.fields import flag, list_of, require_unique, text
from ...instances.files import FilePath
from ...instances.formats.reading import ReportSource, load_reports
from ...instances.numbers import Number, amount
from ...instances.problem import Problem
from ...instances.schedule import FINISHED, Schedule
from ...runs.changes import changes_between, rows_by_operation
from ...runs.result import Progress, Result
from ...validation.checker import check
from ...validation.objectives import objective_values
from ...validation.timetable import Timetable
from ..methods import PAPER_METHODS
from ..running import (
    ScheduleSource,
    make_limits,
    problem_of,
    require_feasible,
    schedule_of,
    with_objective,
)
from ..solve import chosen_search
from .facts import Rows, facts_of, forgets_setups
from .planning import Planner
from .remaining import Remaining
from .started import Key, StartedWork, cut_off_work

Time: TypeAlias = Number | float | date | str

_MUCH = (10, 0.2)  # operations, and a share of those that could move


def replan(
    problem: Problem | FilePath,
    schedule: ScheduleSource,
    *,
    now: Time,
    redo: Sequence[str] = (),
    calm: bool = False,
    freeze_until: Time | None = None,
    reported: ReportSource | None = None,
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
        calm: Keep machines, order and starts wherever that costs the first objective little.
        freeze_until: Work planned to start before then keeps its machine and its order.
        reported: What the floor reports, in place of the old schedule's past: a table's file, or
            its rows as dicts of "job", "operation", "machine", "start", "end" and "pieces_done".

    The other arguments are those of `solve`. Without the last three, started work that clashes
    with the change makes the result "infeasible", and its `conflict` says what can be done.
    """
    problem = with_objective(problem_of(problem, schedule), objective)
    old = schedule_of(schedule, "schedule", problem, follow_dates=True)
    first = None if start is None else schedule_of(start, "start", problem)
    if method in PAPER_METHODS:
        raise InputError(f"{method!r} cannot keep started work; use hybrid, cp, mip or memetic")
    with located("calm"):
        if flag(calm) and (certify or first):
            raise InputError("a calm plan need not be the best, so it takes no start or certify")
    limits = make_limits(time_limit, iterations, workers, seed)
    load = chosen_search(problem, method, certify, seed_from_cp, None, progress)
    moment = moment_of(problem, now, "now")
    until = None if freeze_until is None else moment_of(problem, freeze_until, "freeze_until")
    reports = None if reported is None else load_reports(reported, problem, moment)
    planner = Planner(method, limits, load, certify, progress, until, time.monotonic())
    with located("schedule"):
        _require_usable(problem, old)
    with located("redo"):
        redone = _operations_named(problem, redo)
    require_feasible(problem, first)
    has_facts = reports is not None or any(row.reported for row in old.operations)
    started = None if has_facts else StartedWork(problem, old, moment, redone)
    forgives = calm or until is not None
    if started and not (forgives and (started.clashes() or forgets_setups(problem, old, moment))):
        result = planner.plan(started, old, first, _old_value(problem, old, {}) if calm else None)
    else:
        facts = facts_of(problem, old, moment, reports, redone)
        result = _after_facts(planner, problem, old, facts, moment, redone, first, calm)
    return _with_changes(result, old, moment, calm)


def moment_of(problem: Problem, when: Time, argument: str) -> Number:
    with located(argument):
        is_date = isinstance(when, date | str)
        return time_of_date(problem.calendar, when, EARLIEST) if is_date else amount(when)


def _old_value(problem: Problem, old: Schedule, facts: Collection[Key]) -> Number:
    """Of the first objective: as it was stated or, if that is less, for the work that is left."""
    rows = [
        replace(row, reported=row.reported or FINISHED) if key in facts else row
        for key, row in rows_by_operation(old).items()
    ]
    level, timetable = problem.objective[0], Timetable(problem, Schedule(rows))
    value = objective_values(timetable)[level] if timetable.entries else 0
    return min(value, old.objectives.get(level, value))


def _after_facts(
    planner: Planner,
    problem: Problem,
    old: Schedule,
    facts: Rows,
    now: Number,
    redone: Collection[Key],
    first: Schedule | None,
    calm: bool,
) -> Result:
    """Plan what remains, and give it back in the planner's terms."""
    planned = {key: row for key, row in rows_by_operation(old).items() if key not in facts}
    coming = [row for key, row in planned.items() if row.start >= now and key not in redone]
    entries = Timetable(problem, old).entries.values()
    since = min([now, *(entry.begin for entry in entries if entry.start >= now)])
    old_value = _old_value(problem, old, facts) if calm else None
    for keeps_waits in (True, False):
        left = Remaining(problem, facts, now, since, keeps_waits)
        started = StartedWork(left.problem, Schedule(coming), now, (), pinned_facts=facts)
        target = None if old_value is None else old_value - left.share_of(problem.objective[0])
        start = first and left.in_its_terms(first)
        result = planner.plan(started, Schedule([*planned.values()]), start, target)
        if result.status != "infeasible" or not left.has_waits:
            break
    if result.schedule is None:
        return replace(result, problem=problem, bounds={}, history=())
    rows = [row for key, row in rows_by_operation(result.schedule).items() if key not in facts]
    whole = Schedule([*sorted(facts.values(), key=lambda row: (row.start, row.end)), *rows])
    if faults := (verification := check(problem, whole)).violations:
        raise SolverError(f"{result.method} gave a schedule in which {faults[0].message}")
    values = {level: verification.objectives[level] for level in problem.objective}
    waived = [f"{'/'.join(key)} cannot start within its max_wait" for key in left.waived]
    result = replace(result, problem=problem, notes=(*result.notes, *waived))
    return _revalued(result, replace(whole, objectives=values), left.is_exact)


def _revalued(result: Result, schedule: Schedule, is_exact: bool) -> Result:
    """The facts add the same to every plan's values. If not exactly so, nothing is proved."""

    def added(values: Mapping[str, Number]) -> dict[str, Number]:
        return {n: v + schedule.objectives[n] - result.objectives[n] for n, v in values.items()}

    def bounds(found: Mapping[str, Number]) -> dict[str, Number]:
        return added(found) if is_exact else dict.fromkeys(found, 0)

    history = [
        Progress(at.seconds, added(at.objectives), bounds(at.bounds)) for at in result.history
    ]
    if not is_exact:
        result = replace(result, status="feasible", proved_by=())
    changes = result.changes
    return replace(
        result,
        schedule=schedule,
        objectives=dict(schedule.objectives),
        bounds=bounds(result.bounds),
        history=tuple(history),
        changes=changes and replace(changes, free_objectives=added(changes.free_objectives)),
    )


def _with_changes(result: Result, old: Schedule, now: Number, calm: bool) -> Result:
    if result.schedule is None:
        return result
    changes = changes_between(result.problem, old, result.schedule, now)
    if result.changes:
        changes = replace(changes, free_objectives=result.changes.free_objectives)
    notes = [*result.notes, *cut_off_work(result.problem, changes.removed, now)]
    coming = sum(row.start >= now for row in result.schedule.operations)
    if not calm and len(changes.moved) >= max(_MUCH[0], _MUCH[1] * coming):
        notes.append("much has moved; --calm moves only what wins back lost time")
    return replace(result, changes=changes, notes=tuple(notes))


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
