"""A Pyomo model as plain arrays of moderate numbers, which another process can solve."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from ...instances.errors import InputError
from ..building import AbandonedError
from .variables import Term

# HiGHS's tolerances are absolute. With much larger numbers, its rounding errors exceed them and it
# cuts off feasible schedules.
_LARGEST_UNSCALED = 2**20
_SCALED_SIZE = 2**14


def _scale_for(size: float) -> int:
    """A power of two, so that dividing by it is exact."""
    if size <= _LARGEST_UNSCALED or math.isinf(size):
        return 1
    return 1 << math.ceil(math.log2(size / _SCALED_SIZE))


class Matrix:
    """Each variable is `offset + scale * column`. A scaled column is no longer kept whole."""

    def __init__(self, model: Any, cancelled: Callable[[], bool]) -> None:
        self._variables: list[Term] = []
        self._columns: dict[int, int] = {}
        self._offsets: list[float] = []
        self._scales: list[int] = []
        names = ("lower", "upper", "whole", "row_lower", "row_upper", "starts", "index", "value")
        self.arrays: dict[str, list[float]] = {name: [] for name in names}
        for component in model.component_data_objects((pyo.Var, pyo.Constraint), active=True):
            if cancelled():
                raise AbandonedError
            if component.ctype is pyo.Var:
                self.column(component)
            else:
                self._add_row(component)

    def column(self, variable: Term) -> int:
        if id(variable) not in self._columns:
            self._add_column(variable)
        return self._columns[id(variable)]

    def encode(self, settings: Iterable[tuple[Term, int]]) -> dict[int, float]:
        columns = ((self.column(variable), value) for variable, value in settings)
        return {at: (value - self._offsets[at]) / self._scales[at] for at, value in columns}

    def decode(self, column: int, value: float) -> float:
        return self._offsets[column] + self._scales[column] * value

    def load(self, solution: Sequence[float]) -> None:
        """Give the model's variables the values of a solution."""
        for column, variable in enumerate(self._variables):
            variable.set_value(self.decode(column, solution[column]), skip_validation=True)

    def _add_column(self, variable: Term) -> None:
        lower, upper = (variable.value,) * 2 if variable.fixed else variable.bounds
        lower, upper = _or(lower, -math.inf), _or(upper, math.inf)
        offset = math.floor(lower) if math.isfinite(lower) else 0
        scale = _scale_for(upper - lower)
        self._columns[id(variable)] = len(self._variables)
        self._variables.append(variable)
        self._offsets.append(offset)
        self._scales.append(scale)
        self.arrays["lower"].append((lower - offset) / scale)
        self.arrays["upper"].append((upper - offset) / scale)
        self.arrays["whole"].append(variable.is_integer() and scale == 1)

    def _add_row(self, row: Any) -> None:
        lower, body, upper = row.to_bounded_expression(evaluate_bounds=True)
        linear = generate_standard_repn(body, quadratic=False)
        if not linear.is_linear():
            raise InputError("HiGHS takes only linear constraints", f"constraint {row.name}")
        columns = [self.column(variable) for variable in linear.linear_vars]
        terms = list(zip(columns, linear.linear_coefs, strict=True))
        constant = linear.constant + sum(factor * self._offsets[at] for at, factor in terms)
        factors = [factor * self._scales[at] for at, factor in terms]
        scale = max(
            [_scale_for(max(map(abs, factors), default=0)), *(self._scales[at] for at in columns)]
        )
        self.arrays["row_lower"].append((_or(lower, -math.inf) - constant) / scale)
        self.arrays["row_upper"].append((_or(upper, math.inf) - constant) / scale)
        self.arrays["starts"].append(len(self.arrays["index"]))
        self.arrays["index"] += columns
        self.arrays["value"] += [factor / scale for factor in factors]


def _or(bound: float | None, default: float) -> float:
    return default if bound is None else bound
