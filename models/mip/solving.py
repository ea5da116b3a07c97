"""Solve the mixed-integer model, one objective after another."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any, Protocol

from ...instances.shop import Plan, Shop
from ...runs.run import Run
from ...validation.bounds.windows import Windows, shortest_durations, time_windows
from ..building import AbandonedError
from .grid import needs_grid, time_step
from .highs import Highs
from .model import MipFormulation
from .precision import reach_and_step, resolves, safe_bound
from .variables import TooLargeError

_GROWTH = 2
_FINISHED = ("optimal", "infeasible", "unproved")


class Solver(Protocol):
    source: str

    def minimise(
        self, run: Run, formulation: MipFormulation, level: int, nodes: int | None
    ) -> Iterator[tuple[str, Any]]:
        """Minimise one objective, starting from the run's best plan.

        Yields `("solution", _)` whenever the model's variables hold a new one, `("bound", value)`,
        and, unless the run ends first, `("end", status)`. The status is "optimal", "infeasible",
        "limit", "unproved" if it finished but is not to be trusted, or else says what went wrong.
        """


def solve_mip(run: Run) -> None:
    with Highs() as highs:
        solve_with(run, highs)


def solve_with(run: Run, solver: Solver) -> None:
    """Build a model for each objective, with windows as tight as the best plan allows."""

    def caps(level: int) -> tuple[int, ...]:
        return run.best.values[: level + 1] if run.best else ()

    def attempt(level: int, horizon: int | None = None, grid_end: int | None = None) -> str:
        formulation = MipFormulation(
            run.shop,
            level,
            caps(level),
            cancelled=lambda: run.done,
            horizon=horizon,
            grid_end=grid_end,
        )
        nodes, plans = run.limits.iterations, formulation.plans
        return follow(run, solver, formulation, level, nodes, plans, proves_nothing=bool(horizon))

    @cache
    def windows_within(caps: tuple[int, ...]) -> Windows:
        return time_windows(run.shop, run.shop.horizon, caps)

    def minimise(level: int) -> str:
        def windows() -> Windows:
            return windows_within(caps(level))

        # A short horizon gives plans, and a grid that ends there gives bounds, until they meet.
        for end in _short_horizons(run.shop, windows, run.best.plan if run.best else None):
            for horizon, grid_end in ((end, None), (None, end)):
                status = attempt(level, horizon, grid_end)
                if status not in _FINISHED or run.done or run.is_closed(level):
                    return status
                if not _is_short(end, windows()):
                    break
        known = caps(level)
        status = attempt(level)
        # A better plan narrows the windows, perhaps enough for a proof to count.
        improved = caps(level) != known
        again = status == "unproved" and improved and not (run.done or run.is_closed(level))
        return minimise(level) if again else status

    try:
        in_priority_order(run, solver, minimise)
    except TooLargeError as error:
        run.notes.append(str(error))


def _short_horizons(
    shop: Shop, windows: Callable[[], Windows], known: Plan | None
) -> Iterator[int]:
    """A grid grows with the windows, which may be far wider than any good plan."""
    if not needs_grid(shop):
        return
    origin, step = min(windows().earliest_start), time_step(shop)
    work = sum(shortest_durations(shop)) // len(shop.machines)
    least = max(work, max(windows().earliest_completion) - origin)
    length = max(shop.completions(known)) - origin if known else _GROWTH * least
    length = max(1, -(-length // step)) * step
    while _is_short(origin + length, windows()):
        yield origin + length
        length *= _GROWTH


def _is_short(end: int, windows: Windows) -> bool:
    """Whether the whole model is so much longer that two short ones are worth a try."""
    origin = min(windows.earliest_start)
    return _GROWTH * (end - origin) < max(windows.latest_start) - origin


def in_priority_order(run: Run, solver: Solver, minimise: Callable[[int], str]) -> None:
    """Minimise each objective that is still open, and note why one could not be closed."""
    with suppress(AbandonedError):
        for level, name in enumerate(run.shop.objectives):
            if run.done or (level and not run.best):
                break
            if run.is_closed(level):
                continue
            status = minimise(level)
            if status not in (*_FINISHED, "limit"):
                run.notes.append(f"{solver.source} failed: {status}")
                break
            if status in ("optimal", "unproved") and run.open_level == level:
                run.notes.append(
                    f"{solver.source} finished with {name}, but its tolerances are too coarse for "
                    "an exact proof with these numbers"
                )
    for level, value in enumerate(run.best.values if run.best else ()):
        if value == 0:
            run.prove(level, 0, solver.source)


def follow(
    run: Run,
    solver: Solver,
    formulation: MipFormulation,
    level: int,
    nodes: int | None,
    plans: Callable[[], Iterator[Plan]],
    proves_nothing: bool = False,
) -> str:
    """Pass what the solver finds on to the run, as it comes, and give the solver's status."""
    known = run.best.values if run.best else None
    caps = known[:level] if known else ()
    reach, step = reach_and_step(formulation.variables, formulation.values[level], level)
    # Asked only once there is a proof, so that the solver need not wait for the answer.
    trusted = cache(
        lambda: not proves_nothing and resolves(formulation.model, lambda: run.done, rescaled=True)
    )
    # While an earlier objective could still improve, the optimum may lie between the steps or
    # beyond the horizon, where the model does not look.
    exact = caps == run.bounds[:level]
    status = "limit"
    for kind, content in solver.minimise(run, formulation, level, nodes):
        if kind == "solution":
            for plan in plans():
                run.offer(plan, solver.source)
        elif kind == "bound" and exact and trusted():
            run.prove(level, safe_bound(content, reach, step), solver.source, caps)
        elif kind == "end":
            status = content
        if run.is_closed(level):
            break
    if status in ("optimal", "infeasible") and not trusted():
        return "unproved"
    if status == "infeasible" and known is None:
        run.prove_infeasible(solver.source)
    elif status == "infeasible" and known and exact:
        # This denies a known plan. It is put on record, so that it ends as a contradiction.
        run.prove(level, known[level] + 1, solver.source, caps)
    return status
