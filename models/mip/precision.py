"""When a floating-point solver's proof counts, and what it proves exactly."""

from collections.abc import Callable, Iterator, Mapping
from math import ceil, gcd, inf
from typing import Any

import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from .variables import Term, Variables

# Solvers take numbers within about a millionth of a row's size for equal. Where that hides a real
# difference they cut off whole branches, and no allowance on the bound makes up for it.
_MOST_STEPS = 2**20
_TOLERANCE = 1e-6

_ABSOLUTE_DOUBT = 0.1
_RELATIVE_DOUBT = 2e-8


def resolves(model: Any, cancelled: Callable[[], bool], *, rescaled: bool) -> bool:
    """Whether every row's finest step lies beyond a solver's tolerances. If not, no proof counts.

    It reads the model itself, so it covers times, weights, capacities and a user's rows alike.
    A `rescaled` model, as `Matrix` makes it, is not harmed by common factors or distant origins.
    """
    for row in model.component_data_objects(pyo.Constraint, active=True):
        sizes = [abs(number) for number in _numbers_in(row, rescaled) if number] or [1]
        whole = all(size == int(size) for size in sizes)
        step = gcd(*map(int, sizes)) if whole and rescaled else min(1, *sizes)
        if cancelled() or max(sizes) > _MOST_STEPS * step:
            return False
    return True


def loosens_tolerances(options: Mapping[str, object]) -> bool:
    """Whether a solver's options allow more than `resolves` reckons with."""
    tolerances = (value for name, value in options.items() if "tol" in str(name).lower())
    return any(isinstance(value, int | float) and value > _TOLERANCE for value in tolerances)


def _numbers_in(row: Any, rescaled: bool) -> Iterator[float]:
    """How far each term can move, and how far the row's limits are from where the terms begin."""
    lower, body, upper = row.to_bounded_expression(evaluate_bounds=True)
    linear = generate_standard_repn(body, quadratic=False)
    origin, reach = linear.constant, 0.0
    for factor, variable in zip(linear.linear_coefs, linear.linear_vars, strict=True):
        low, high = variable.bounds
        offset = (low or 0) if rescaled else 0
        moves = [factor * (end - offset) for end in (low, high) if end is not None]
        origin += factor * offset
        reach += inf if len(moves) < 2 else max(map(abs, moves))
        yield from moves if len(moves) == 2 else (*moves, factor)
    # A limit that is far out of reach, such as a cap meant as "no limit", cannot be misjudged.
    distances = (limit - origin for limit in (lower, upper) if limit is not None)
    yield from (distance for distance in distances if abs(distance) <= 2 * reach)


def reach_and_step(variables: Variables, value: Term, level: int) -> tuple[int, int]:
    """The size of the numbers behind an objective's value, and what divides its optimum."""
    shop = variables.shop
    widest = max(start.ub - start.lb for start in variables.start)
    reach, steps = value.ub - value.lb, []
    for term in shop.terms(shop.objectives[level]):
        of_job, of_mode = term.objective.of_job, term.objective.of_mode
        costs = list(map(of_job, shop.jobs)) if of_job else []
        rates = [rate for cost in costs for rate in (cost.late, cost.early)]
        reach = max(reach, widest * term.weight * max([1, *rates]))
        parts = [*(rate * variables.step for rate in rates), *(cost.missed for cost in costs)]
        if not of_job:
            parts = list(map(of_mode, shop.modes)) if of_mode else [variables.step]
        steps.append(term.weight * gcd(*parts))
    return reach, gcd(*steps) or 1


def safe_bound(bound: float, reach: float, step: int) -> int:
    """Allow for the solver's tolerances, then round up to a value that an optimum can have."""
    doubt = _ABSOLUTE_DOUBT + _RELATIVE_DOUBT * reach + abs(bound) / 2**50
    return max(0, ceil((bound - doubt) / step) * step)
