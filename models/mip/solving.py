"""Solve the mixed-integer model, one objective after another."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from typing import Any, Protocol

from ...instances.shop import Plan
from ...runs.run import Run
from ..building import AbandonedError
from .highs import Highs
from .model import MipFormulation
from .precision import reach_and_step, resolves, safe_bound
from .variables import TooLargeError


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

    def minimise(level: int) -> str:
        caps = run.best.values[: level + 1] if run.best else ()
        formulation = MipFormulation(run.shop, level, caps, cancelled=lambda: run.done)
        status = follow(run, solver, formulation, level, run.limits.iterations, formulation.plans)
        # A better plan narrows the windows, perhaps enough for a proof to count.
        improved = run.best is not None and run.best.values[: level + 1] != caps
        again = status == "unproved" and improved and not (run.done or run.is_closed(level))
        return minimise(level) if again else status

    try:
        in_priority_order(run, solver, minimise)
    except TooLargeError as error:
        run.notes.append(str(error))


def in_priority_order(run: Run, solver: Solver, minimise: Callable[[int], str]) -> None:
    """Minimise each objective that is still open, and note why one could not be closed."""
    with suppress(AbandonedError):
        for level, name in enumerate(run.shop.objectives):
            if run.done or (level and not run.best):
                break
            if run.is_closed(level):
                continue
            status = minimise(level)
            if status not in ("optimal", "infeasible", "limit", "unproved"):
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
    loosened: bool = False,
) -> str:
    """Pass what the solver finds on to the run, as it comes, and give the solver's status."""
    known = run.best.values if run.best else None
    caps = known[:level] if known else ()
    reach, step = reach_and_step(formulation.variables, formulation.values[level], level)
    # Asked only once there is a proof, so that the solver need not wait for the answer.
    trusted = cache(
        lambda: not loosened and resolves(formulation.model, lambda: run.done, rescaled=True)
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
