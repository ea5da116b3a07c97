"""Solve a model to which a user has added constraints."""

from collections.abc import Iterator, Mapping

import pyomo.environ as pyo

from ...instances.shop import Plan
from ...runs.run import Run
from .model import MipFormulation
from .precision import loosens_tolerances
from .solving import Solver, follow, in_priority_order
from .variables import Term

_TOLERANCE = 1e-5


class ExtendedMip:
    """An extensible model of all objectives, which may be changed and solved again."""

    def __init__(self, formulation: MipFormulation) -> None:
        self.formulation = formulation
        rows = self.formulation.model.component_data_objects(pyo.Constraint)
        self._own_rows = {id(row): row for row in rows}

    def solve(self, run: Run, solver: Solver, options: Mapping[str, object]) -> None:
        formulation, loosened = self.formulation, loosens_tolerances(options)
        limits = [value.ub for value in formulation.values]

        def minimise(level: int) -> str:
            caps = run.best.values[: level + 1] if run.best else ()
            for value, cap in zip(formulation.values, caps, strict=False):
                value.setub(cap)
            return follow(run, solver, formulation, level, None, self._plans, loosened)

        try:
            in_priority_order(run, solver, minimise)
        finally:
            for value, limit in zip(formulation.values, limits, strict=True):
                value.setub(limit)

    def _plans(self) -> Iterator[Plan]:
        """The plans whose rebuilt times still meet the user's constraints."""
        for variable in self.formulation.model.component_data_objects(pyo.Var):
            if variable.is_integer() and variable.value is not None:
                variable.set_value(round(variable.value), skip_validation=True)
        return filter(self._admits, self.formulation.plans())

    def _admits(self, plan: Plan) -> bool:
        for variable, value in self._settings(plan):
            lower, upper = (variable.value,) * 2 if variable.fixed else variable.bounds
            if not _between(lower, value, upper):
                return False
            variable.set_value(value, skip_validation=True)
        rows = self.formulation.model.component_data_objects(pyo.Constraint, active=True)
        added = (row for row in rows if id(row) not in self._own_rows)
        return all(_between(row.lb, pyo.value(row.body), row.ub) for row in added)

    def _settings(self, plan: Plan) -> Iterator[tuple[Term, int]]:
        formulation, shop = self.formulation, self.formulation.shop
        yield from formulation.settings(plan)
        yield from zip(formulation.values, shop.values(plan), strict=True)
        # By now the caller has set the starts and machines that the ends are read from.
        for job, completion in enumerate(formulation.completion):
            yield completion, max(map(pyo.value, formulation.variables.available(job).values()))


def _between(lower: float | None, value: float, upper: float | None) -> bool:
    return (lower is None or lower - value <= _TOLERANCE) and (
        upper is None or value - upper <= _TOLERANCE
    )
