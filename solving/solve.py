"""From a problem and a user's choices to a checked result."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..instances.errors import InputError, located, unknown
from ..instances.fields import flag
from ..instances.files import FilePath
from ..instances.problem import Problem
from ..runs.result import Progress, Result, conclude
from ..runs.run import Limits, Run
from .declarations import TAKES
from .methods import GENETIC_METHODS, METHODS, PAPER_METHODS, load_method
from .running import (
    DEFAULT_SECONDS,
    ScheduleSource,
    Search,
    loaded,
    make_limits,
    prepare,
    problem_of,
    require_parameters,
    require_progress,
    schedule_of,
    supervise,
    with_objective,
)
from .unfit import unfit_work

_LEAST_SECONDS_TO_EXPLAIN = 2.0
_WITH_CP = ("hybrid", "cp")


def solve(
    problem: Problem | FilePath,
    *,
    method: str = "hybrid",
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
    start: ScheduleSource | None = None,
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
    problem = with_objective(problem_of(problem), objective)
    start = None if start is None else schedule_of(start, "start", problem)
    limits = make_limits(time_limit, iterations, workers, seed)
    load = chosen_search(problem, method, certify, seed_from_cp, parameters, progress)
    if time_limit is None and method in PAPER_METHODS:
        limits = replace(limits, seconds=math.inf)
    run = prepare(problem, limits, start=start)
    interrupted = supervise(run, loaded(run, load), progress)
    return result_of(run, method, interrupted, certify, progress)


def result_of(
    run: Run,
    method: str,
    interrupted: bool,
    certify: bool,
    progress: Callable[[Progress], None] | None,
) -> Result:
    try:
        result = replace(conclude(run, method), interrupted=interrupted)
    except KeyboardInterrupt:  # checking a large schedule takes long enough to be hit
        result = replace(conclude(run, method), interrupted=True)
    if certify and result.schedule:
        from .proofs.certify import certified

        result = certified(result, run)
    if result.status == "infeasible" and not result.interrupted:
        return _explained(result, run, progress)
    if result.status == "unknown" and not (result.interrupted or certify) and method in _WITH_CP:
        return _with_limits_tried_alone(result, run, progress)
    return result


def _with_limits_tried_alone(
    result: Result, run: Run, progress: Callable[[Progress], None] | None
) -> Result:
    """With shifts the whole model may be too large for a proof, where a few jobs would give it."""
    shop = run.shop
    limits = [job.deadline for job in shop.jobs]
    limits += [time for op in shop.operations for time in (op.fixed_start, op.latest_start)]
    if not shop.pauses or all(time is None for time in limits):
        return result
    result = _explained(result, run, progress)
    if result.conflict:
        return replace(result, status="infeasible", proved_by=("cp-sat",), bounds={})
    return result


def _require_compatible(
    method: str, certify: bool, seed_from_cp: bool, parameters: Mapping[str, object] | None
) -> None:
    if not isinstance(method, str) or method not in METHODS:
        raise unknown("method", method, METHODS)
    for name, value in (("certify", certify), ("seed_from_cp", seed_from_cp)):
        with located(name):
            flag(value)
    if certify and method != "hybrid":
        raise InputError(
            f"certifying runs both CP-SAT and HiGHS, so it cannot use the method {method!r}; "
            "solve with that method first, and give its schedule as the start"
        )
    if seed_from_cp and method not in ("hybrid", *GENETIC_METHODS):
        raise InputError(
            f"{method!r} has no population to seed from CP-SAT; "
            f"these have one: {', '.join(GENETIC_METHODS)}"
        )
    require_parameters(parameters)
    if parameters and method not in PAPER_METHODS:
        raise InputError(f"{method!r} has no parameters to set; only the papers' methods do")


def chosen_search(
    problem: Problem,
    method: str,
    certify: bool,
    seed_from_cp: bool,
    parameters: Mapping[str, object] | None,
    progress: Callable[[Progress], None] | None,
) -> Callable[[], Search]:
    """Checks the choice now, and gives what loads the solvers that it needs, and no others."""
    _require_compatible(method, certify, seed_from_cp, parameters)
    require_progress(progress)
    papers = None
    if method in PAPER_METHODS:
        from .paper_methods import paper_method

        papers = paper_method(method, problem, parameters or {})
    else:
        TAKES[method].require(method, problem)
    return partial(_load, method, papers, certify, seed_from_cp)


def _load(method: str, papers: Search | None, certify: bool, seed_from_cp: bool) -> Search:
    if certify:
        from .proofs.certify import certify as prove_twice

        return prove_twice
    search = papers or load_method(method)
    # The hybrid takes CP-SAT's schedules anyway.
    if seed_from_cp and method != "hybrid":
        from .seeding import seeded_from_cp

        return seeded_from_cp(search)
    return search


def _explained(result: Result, run: Run, progress: Callable[[Progress], None] | None) -> Result:
    """The result, with the rules that are proved not to hold together."""
    if unfit := unfit_work(run.shop):
        return replace(result, conflict=unfit)
    seconds = DEFAULT_SECONDS if math.isinf(run.time_left) else run.time_left
    seconds = max(seconds, _LEAST_SECONDS_TO_EXPLAIN)
    conflict: list[str] = []

    def explain(inquiry: Run) -> None:
        from .proofs.conflict import find_conflict

        conflict.extend(find_conflict(result.problem, seconds, inquiry))

    def report(_: Progress) -> None:
        if progress:
            finding = "exists" if run.infeasible_by else "was found"
            progress(Progress(run.elapsed, {}, {}, f"no schedule {finding}; looking for the cause"))

    # Not a branch, which would be done as soon as it began: the run itself is settled.
    inquiry = Run(run.shop, Limits(workers=run.limits.workers, seed=run.limits.seed))
    interrupted = supervise(inquiry, explain, report)
    return replace(result, conflict=tuple(conflict), seconds=run.elapsed, interrupted=interrupted)
