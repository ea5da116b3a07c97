"""One call of CP-SAT: its parameters, its reports while it runs, and the way to stop it."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event, Thread
from typing import NamedTuple

from ortools.sat.python import cp_model

from ...instances.errors import SolverError
from ...instances.shop import Plan
from .model import CpFormulation

SOURCE = "cp-sat"

_SECONDS_BETWEEN_LOOKS = 0.02

# With far larger times, CP-SAT 9.15's presolve has called feasible models infeasible.
_LARGEST_PRESOLVED_TIME = 2**30

# CP-SAT refuses a model in which any sum could leave 64 bits, and says so in many ways.
_OVERFLOW = re.compile("overflow|int64", re.IGNORECASE)


@dataclass(frozen=True)
class Effort:
    """What one call may spend. `strategy` is CP-SAT parameters in their text format."""

    seconds: float
    strategy: str
    work: float = math.inf
    seed: int = 0


class Outcome(NamedTuple):
    bound: float  # infinite if the model has no solution
    finished: bool
    work: float
    overflows: bool = False  # the model's numbers are too large, so nothing was searched


def search(
    formulation: CpFormulation,
    model: cp_model.CpModel,
    effort: Effort,
    should_stop: Callable[[], bool],
    on_plan: Callable[[Plan], object],
    on_bound: Callable[[int], None] | None = None,
) -> Outcome:
    """Solve `model`, a copy of the formulation's, and report each better plan and bound."""
    solver = _solver(effort)
    if formulation.shop.horizon > _LARGEST_PRESOLVED_TIME:
        solver.parameters.cp_model_presolve = False
    if formulation.shop.pauses:
        # Probing the many literals for stretches of time would take longer than the search.
        solver.parameters.use_sat_inprocessing = False
    if on_bound:
        solver.best_bound_callback = lambda bound: on_bound(_whole(bound))
    ended = Event()
    watcher = Thread(target=_watch, args=(solver, should_stop, ended), daemon=True)
    watcher.start()
    try:
        status = solver.solve(model, _Listener(formulation, on_plan))
    finally:
        ended.set()
        watcher.join()
    if status == cp_model.MODEL_INVALID:
        if _OVERFLOW.search(solver.solution_info()):
            return Outcome(0, False, 0, overflows=True)
        raise SolverError(f"CP-SAT refused the model: {solver.solution_info()[:200]}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        on_plan(formulation.plan(solver.value))
    bound = math.inf if status == cp_model.INFEASIBLE else _whole(solver.best_objective_bound)
    finished = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return Outcome(bound, finished, solver.deterministic_time)


def _solver(effort: Effort) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    if not parameters.merge_text_format(effort.strategy):
        raise SolverError(
            f"this version of CP-SAT does not take the parameters {effort.strategy!r}"
        )
    parameters.max_time_in_seconds = max(0.0, effort.seconds)
    parameters.max_deterministic_time = max(0.0, effort.work)
    parameters.random_seed = effort.seed % 2**31
    parameters.catch_sigint_signal = False
    return solver


def _whole(bound: float) -> int:
    """Bounds are whole numbers held in doubles. No objective is below 0."""
    return max(0, math.ceil(bound - 0.25)) if math.isfinite(bound) else 0


def _watch(solver: cp_model.CpSolver, should_stop: Callable[[], bool], ended: Event) -> None:
    # A request made before the search has begun is lost, so it is repeated.
    while not ended.wait(_SECONDS_BETWEEN_LOOKS):
        if should_stop():
            solver.stop_search()


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, formulation: CpFormulation, on_plan: Callable[[Plan], object]) -> None:
        super().__init__()
        self._formulation, self._on_plan = formulation, on_plan

    def on_solution_callback(self) -> None:
        self._on_plan(self._formulation.plan(self.value))
