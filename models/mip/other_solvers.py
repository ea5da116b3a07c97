"""Any other solver that Pyomo can call, such as CBC, GLPK, SCIP, Gurobi or CPLEX."""

import math
from collections.abc import Iterator, Mapping
from subprocess import TimeoutExpired
from typing import Any

import pyomo.environ as pyo

from ...instances.errors import InputError, SolverError, shown, unknown
from ...runs.run import Run
from .model import MipFormulation
from .precision import resolves

_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "infeasibleOrUnbounded": "infeasible",  # the objective has a lower bound
    "feasible": "limit",
    "intermediateNonInteger": "limit",
    "maxEvaluations": "limit",
    "maxIterations": "limit",
    "maxTimeLimit": "limit",
}
_WITH_BOUND = {condition for condition, status in _STATUSES.items() if status != "infeasible"}
_WITH_SOLUTION = _WITH_BOUND - {"intermediateNonInteger"}  # whose values are the relaxation's


class PyomoSolver:
    """It reports only when it ends, and keeps to the time limit as well as it can."""

    def __init__(self, name: str, options: Mapping[str, object]) -> None:
        if not isinstance(name, str) or name not in pyo.SolverFactory:
            raise unknown("solver", name, pyo.SolverFactory)
        self.source = name
        self._solver = pyo.SolverFactory(name)
        if not self._solver.available(exception_flag=False):
            raise InputError(f"{shown(name)} is not installed, or Pyomo cannot find it", "solver")
        self._options = dict(options)

    def minimise(
        self, run: Run, formulation: MipFormulation, level: int, nodes: int | None
    ) -> Iterator[tuple[str, Any]]:
        """See `Solver.minimise`."""
        model = formulation.model
        limit = {} if math.isinf(run.time_left) else {"timelimit": math.ceil(run.time_left)}
        model.objective.expr = formulation.values[level]
        try:
            answer = self._solver.solve(model, load_solutions=False, options=self._options, **limit)
        except TimeoutExpired:  # Pyomo kills a program that overruns its limit by a second
            yield "end", "limit"
            return
        except Exception as error:  # each interface has errors of its own
            raise SolverError(f"{self.source} failed: {error}") from error
        finally:
            model.objective.expr = formulation.values[0]
        condition = answer.solver.termination_condition.name
        status = _STATUSES.get(condition, f"it ended with the condition {condition!r}")
        if not run.time_left and status != "optimal":
            # A time-out goes by many names, and a search that is cut short proves nothing.
            status = "limit"
        if condition in _WITH_SOLUTION and len(answer.solution):
            # Pyomo would log a warning for a solver that was stopped by its limit.
            answer.solver.status = pyo.SolverStatus.ok
            model.solutions.load_from(answer)
            yield "solution", None
        if status in _STATUSES.values() and not resolves(model, bool, rescaled=False):
            yield "end", "limit" if status == "limit" else "unproved"
            return
        # Its own "optimal" may allow a gap, so only the bound counts.
        bound = answer.problem.lower_bound
        if condition in _WITH_BOUND and isinstance(bound, int | float) and math.isfinite(bound):
            yield "bound", bound
        yield "end", status
