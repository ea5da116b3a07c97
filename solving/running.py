"""What every verb that searches shares: its limits, the run's set-up, and Ctrl-C."""

import math
import os
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Thread

from ..instances.errors import InputError, located, shown
from ..instances.fields import instance_of
from ..instances.files import FilePath
from ..instances.formats.reading import load_schedule, read_beside
from ..instances.numbers import count, exact, to_text
from ..instances.objectives import objective_names
from ..instances.problem import Problem
from ..instances.schedule import Schedule
from ..instances.shop import Shop
from ..instances.shop.indexing import index_problem
from ..runs.result import Progress, Result, to_progress
from ..runs.run import Limits, Run
from ..validation import bounds
from ..validation.checker import check
from .unfit import missing_skills, unfit_work

ScheduleSource = Schedule | Result | FilePath
Search = Callable[[Run], None]

DEFAULT_SECONDS = 10.0
MOST_WORKERS = 1024
LARGEST_SEED = 2**31 - 1  # CP-SAT and HiGHS take no more

_REPORT_EVERY = 0.1
_WAIT_AFTER_STOP = 0.6
_CHECKING, _CHECKING_WITH_PAUSES = 2.0, 4.0  # as multiples of the time to index
_UNNOTICED = 0.5  # seconds
_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def available_cores() -> int:
    """The cores that this process may use, which in a container can be few of those it sees."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        cores = min(cores or 1, math.ceil(quota / period))
    return min(cores or 1, MOST_WORKERS)


def make_limits(
    time_limit: float | None = None,
    iterations: int | None = None,
    workers: int | None = None,
    seed: int = 0,
) -> Limits:
    """Check a user's limits. With neither a time limit nor iterations, a run gets 10 seconds."""
    with located("iterations"):
        iterations = None if iterations is None else count(iterations)
    if time_limit is None:
        time_limit = DEFAULT_SECONDS if iterations is None else math.inf
    with located("time limit"):
        seconds = math.inf if time_limit == math.inf else float(exact(time_limit))
        if seconds <= 0:
            raise InputError(f"must be above 0 seconds, found {seconds:g}")
    with located("workers"):
        workers = available_cores() if workers is None else _whole(workers, 1, MOST_WORKERS)
    with located("seed"):
        return Limits(seconds, iterations, workers, _whole(seed, 0, LARGEST_SEED))


def _whole(value: object, least: int, most: int) -> int:
    number = exact(value)
    if not isinstance(number, int) or not least <= number <= most:
        raise InputError(f"expected a whole number from {least} to {most}, found {shown(value)}")
    return number


def with_objective(problem: Problem, objective: str | Sequence[str] | None) -> Problem:
    """The problem with other objectives, given as a list or as text such as "a,b"."""
    with located("problem"):
        instance_of(Problem)(problem)
    if objective is None:
        return problem
    if isinstance(objective, str):
        objective = [name.strip() for name in objective.split(",")]
    with located("objective"):
        names = objective_names(objective)
    return problem if names == problem.objective else replace(problem, objective=names)


def problem_of(source: Problem | FilePath, schedule: object = None) -> Problem:
    """Every verb takes a path or a bundled name in place of a problem."""
    if isinstance(source, str | os.PathLike):
        return read_beside(schedule, source)
    if not isinstance(source, Problem):
        raise InputError(f"expected a Problem, a path or a name, found {shown(source)}", "problem")
    return source


def schedule_of(
    source: ScheduleSource, argument: str, problem: Problem, follow_dates: bool = False
) -> Schedule:
    if isinstance(source, str | os.PathLike):
        return load_schedule(source, problem, follow_dates)
    with located(argument):
        if not isinstance(source, Result):
            return instance_of(Schedule)(source)
        if source.schedule is None:
            raise InputError(f"the result is {source.status!r}, so it holds no schedule")
    return source.schedule


def require_parameters(parameters: object) -> None:
    if not isinstance(parameters, Mapping | None):
        cause = f"expected names with their values, found {shown(parameters)}"
        raise InputError(cause, "parameters")


def require_progress(progress: object) -> None:
    if progress is not None and not callable(progress):
        raise InputError(f"expected a function, found {shown(progress)}", "progress")


def prepare(
    problem: Problem,
    limits: Limits,
    objective: str | Sequence[str] | None = None,
    start: Schedule | None = None,
) -> Run:
    """A run whose clock is going, with the simple bounds proved and the start on offer."""
    began = time.monotonic()
    problem = with_objective(problem, objective)
    require_feasible(problem, start)
    rows = start.operations if start else ()
    indexing_began = time.monotonic()
    shop = index_problem(problem, also_exact=[row.start for row in rows])
    limits = leaving_time_to_check(limits, shop, time.monotonic() - indexing_began)
    return open_run(shop, limits, began, start)


def leaving_time_to_check(limits: Limits, shop: Shop, indexing_seconds: float) -> Limits:
    """A large schedule takes seconds to check. The time to index its shop tells how many."""
    checking = indexing_seconds * (_CHECKING_WITH_PAUSES if shop.pauses else _CHECKING)
    kept_back = min(max(0.0, checking - _UNNOTICED), limits.seconds / 2)
    return replace(limits, seconds=limits.seconds - kept_back)


def open_run(
    shop: Shop, limits: Limits, began: float | None = None, start: Schedule | None = None
) -> Run:
    run = Run(shop, limits, began=began)
    if unfit_work(shop):
        run.prove_infeasible(bounds.SOURCE)
        return run
    run.notes += missing_skills(shop)
    if shop.pauses and shop.waiting_helps and any(job.earliness_weight for job in shop.jobs):
        run.notes.append(
            f"bounds and proofs hold for times in steps of {to_text(shop.time(1))}; leaving a "
            "sliver of work until after a pause could make a job less early"
        )
    for level, bound in enumerate(bounds.simple_bounds(shop)):
        run.prove(level, bound, bounds.SOURCE)
    if start:
        run.offer(shop.to_plan(start), "start")
    return run


def loaded(run: Run, load: Callable[[], Search]) -> Search:
    """Solvers load slowly: that is off the clock, and spared where some work can never fit."""
    if run.infeasible_by:
        return lambda _: None
    with run.off_the_clock(""):
        return load()


def require_feasible(problem: Problem, start: Schedule | None) -> None:
    if start and (violations := check(problem, Schedule(start.operations)).violations):
        first, *others = violations
        more = f" (and {len(others)} more; verify lists them)" if others else ""
        raise InputError(f"the schedule is not feasible: {first.message}{more}", "start")


def supervise(
    run: Run, method: Callable[[Run], None], progress: Callable[[Progress], None] | None = None
) -> bool:
    """Run a method to its end, and say whether Ctrl-C cut it short.

    The method gets a thread of its own, because Python sees no signal inside compiled code.
    `progress` is called in this thread. A run that is known to be infeasible needs no method.
    """
    if run.infeasible_by:
        return False
    outcome: Future[None] = Future()
    interrupted = over = False
    try:
        launch(method, run, outcome)
        while not over:
            over = bool(wait([outcome], _REPORT_EVERY).done)
            if progress:
                progress(to_progress(run.shop, run.now, run.activity))
    except KeyboardInterrupt:
        interrupted = True
    finally:
        if not outcome.done():
            run.stop()
            # The compiler cannot be stopped, so a method that is slow to return is left behind.
            with suppress(KeyboardInterrupt):
                wait([outcome], _WAIT_AFTER_STOP)
    if outcome.done() and (failure := outcome.exception()):
        run.stop()
        raise failure
    return interrupted


def launch(method: Callable[[Run], None], run: Run, outcome: Future[None]) -> Future[None]:
    """In a daemon thread: an executor's would keep Python from exiting while kernels compile."""

    def work() -> None:
        try:
            method(run)
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)

    Thread(target=work, name="shopwright-method", daemon=True).start()
    return outcome
