"""The public verbs. Each takes a path or a bundled name in place of a problem or a schedule."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, overload

from shopwright.instances.errors import InputError, located, shown
from shopwright.instances.files import FilePath
from shopwright.instances.formats.reading import load_schedule, read
from shopwright.instances.numbers import Number
from shopwright.instances.problem import Problem
from shopwright.instances.schedule import Schedule
from shopwright.runs.result import Progress, Result
from shopwright.validation.checker import Verification, check

if TYPE_CHECKING:
    from shopwright.solving.custom.custom_models import CpModel, MipModel
    from shopwright.solving.fronts.pareto import Front
    from shopwright.solving.proofs.claims import Judgement


def solve(
    problem: Problem | FilePath,
    *,
    method: str = "hybrid",
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    start: Schedule | Result | FilePath | None = None,
    certify: bool = False,
    seed_from_cp: bool = False,
    parameters: Mapping[str, object] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Find a checked schedule, and a proven bound on the best one.

    Ctrl-C ends the search and returns the best schedule so far, marked as `interrupted`.

    Args:
        problem: What to schedule.
        method: "hybrid", "cp", "mip", "memetic", or a paper's method such as "moga".
        objective: Objectives in priority order, in place of the problem's.
        time_limit: Seconds. Unless given it is 10, or none where `iterations` or a paper's
            generations end the run.
        iterations: The amount of work, such as generations, after which the method stops.
        workers: Threads to use; all cores unless given.
        seed: Seed of the random choices.
        start: A feasible schedule. The result is never worse.
        certify: Have CP-SAT and HiGHS each prove the optimum on its own.
        seed_from_cp: Start a genetic algorithm from a short run of CP-SAT.
        parameters: A paper's method's parameters, by name.
        progress: Called about ten times a second, in the caller's thread.

    Raises:
        InputError: The problem or an argument is wrong.
        SolverError: A solver failed, or contradicted the checker or another solver.
    """
    from shopwright.solving import solve as solving

    problem = _problem(problem)
    return solving.solve(
        problem,
        method=method,
        objective=objective,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers,
        seed=seed,
        start=None if start is None else _schedule(start, "start", problem),
        certify=certify,
        seed_from_cp=seed_from_cp,
        parameters=parameters,
        progress=progress,
    )


def replan(
    problem: Problem | FilePath,
    schedule: Schedule | Result | FilePath,
    *,
    now: Number | float | date | str,
    redo: Sequence[str] = (),
    method: str = "hybrid",
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    start: Schedule | Result | FilePath | None = None,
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
    from shopwright.solving.replanning import replan as replanning

    problem = _problem(problem)
    return replanning.replan(
        problem,
        _schedule(schedule, "schedule", problem, follow_dates=True),
        now=now,
        redo=redo,
        method=method,
        objective=objective,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers,
        seed=seed,
        start=None if start is None else _schedule(start, "start", problem),
        certify=certify,
        seed_from_cp=seed_from_cp,
        progress=progress,
    )


@overload
def verify(problem: Problem | FilePath, schedule: Schedule | Result | FilePath) -> Verification: ...


@overload
def verify(
    problem: Problem | FilePath,
    *,
    claim: Mapping[str, Number | float],
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Judgement: ...


def verify(
    problem: Problem | FilePath,
    schedule: Schedule | Result | FilePath | None = None,
    *,
    claim: Mapping[str, Number | float] | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Verification | Judgement:
    """Check a `schedule` against every rule, or judge a `claim` such as `{"makespan": 46}`."""
    if schedule is not None and claim is None:
        problem = _problem(problem)
        return check(problem, _schedule(schedule, "schedule", problem))
    if claim is None or schedule is not None:
        raise InputError('give either a schedule to check or a claim, such as {"makespan": 46}')
    from shopwright.solving.proofs.claims import judge_claim

    return judge_claim(
        _problem(problem),
        claim,
        time_limit=time_limit,
        workers=workers,
        seed=seed,
        progress=progress,
    )


def pareto(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    method: str = "hybrid",
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    parameters: Mapping[str, object] | None = None,
    reference: Mapping[str, object] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Front:
    """Find the trade-offs between two or three objectives, as checked schedules.

    `method` is "hybrid", "cp", "memetic" or "mhga". `reference` is the hypervolume's reference
    point, by objective. The other arguments are those of `solve`.
    """
    from shopwright.solving.fronts import pareto as fronts

    return fronts.pareto(
        _problem(problem),
        objective=objective,
        method=method,
        time_limit=time_limit,
        iterations=iterations,
        workers=workers,
        seed=seed,
        parameters=parameters,
        reference=reference,
        progress=progress,
    )


def cp_model(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    horizon: Number | float | None = None,
    resolution: Number | float = 1,
) -> CpModel:
    """The problem's CP-SAT model, to add constraints to and then solve.

    Args:
        problem: What to schedule.
        objective: Objectives in priority order, in place of the problem's.
        horizon: A time by which all jobs must complete, if longer than the model's own.
        resolution: A time that must be a whole number of the model's ticks, such as 0.25.
    """
    from shopwright.solving.custom import custom_models

    return custom_models.CpModel(
        _problem(problem), objective=objective, horizon=horizon, resolution=resolution
    )


def mip_model(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    horizon: Number | float | None = None,
    resolution: Number | float = 1,
) -> MipModel:
    """The problem's Pyomo model, to add constraints to. The arguments are those of `cp_model`."""
    from shopwright.solving.custom import custom_models

    return custom_models.MipModel(
        _problem(problem), objective=objective, horizon=horizon, resolution=resolution
    )


def export(
    problem: Problem | FilePath, path: FilePath, *, objective: str | Sequence[str] | None = None
) -> tuple[str, ...]:
    """Write the MIP (.lp, .mps) or the CP-SAT model (.pbtxt, .pb), and return any notes on it."""
    from shopwright.solving.custom import export as exporting

    return exporting.export(_problem(problem), path, objective=objective)


def write(
    thing: Problem | Schedule | Result | Front,
    path: FilePath,
    *,
    problem: Problem | FilePath | None = None,
    convergence: bool = False,
) -> None:
    """Save a problem, schedule, result or front, in the format that the extension names.

    .json holds any of them, and .xlsx and .csv any but a front. .html is the planners' report, and
    .png, .svg and .pdf draw a front or a Gantt chart. For the report and the chart, a bare schedule
    needs its `problem`. With `convergence`, a result's best value and bound are drawn over time.
    """
    from shopwright.reports import writing

    known = None if problem is None else _problem(problem)
    writing.write(thing, path, problem=known, convergence=convergence)


def _problem(source: Problem | FilePath) -> Problem:
    if isinstance(source, str | os.PathLike):
        return read(source)
    if not isinstance(source, Problem):
        raise InputError(f"expected a Problem, a path or a name, found {shown(source)}", "problem")
    return source


def _schedule(
    source: Schedule | Result | FilePath,
    argument: str,
    problem: Problem,
    follow_dates: bool = False,
) -> Schedule:
    from shopwright.solving.running import schedule_of

    if isinstance(source, str | os.PathLike):
        return load_schedule(source, problem.calendar, follow_dates)
    with located(argument):
        return schedule_of(source)
