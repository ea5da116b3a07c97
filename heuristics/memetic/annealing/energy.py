"""What the annealing minimises: one objective, with penalties for what must stay within limits."""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import inline_kernel
from ...records import NEVER, Integers, Table, table
from ...timing.arrays import BY_JOB, VIOLATION, Part, ShopArrays
from ...timing.board import Board
from ...timing.values import costs_above
from ..settings import CROWDED_FROM, CROWDING_WEIGHT, MISSING_WEIGHT, PENALTIES, PENALTY_STEP
from ..solution import Goal
from ..strategy import costs_of, parts_of


class Term:
    """It costs `weight` for each unit of a value above `cap`. A weight of 0 leaves it out."""

    cap: int
    is_limit: int
    weight: float
    lightest: float
    heaviest: float


class Criterion:
    """Solutions are ranked by their criteria in turn. A value below `enough` earns nothing."""

    value: int
    enough: int


@bundle
class Energy(NamedTuple):
    terms: Table[Term]  # by value
    # By value. In a maximum, each job or machine above this costs too, or most moves would tie.
    crowded_from: Integers
    ranking: Table[Criterion]
    late_by_far: float  # a job's time, on average


def new_energy(shop: ShopArrays, board: Board) -> Energy:
    size = len(board.values)
    job_time = 1 + shop.modes["duration"].mean() * len(shop.operations) / len(shop.jobs)
    return Energy(table(Term, size), np.zeros(size, np.int64), table(Criterion, 2 * size), job_time)


def set_energy(shop: ShopArrays, energy: Energy, goal: Goal, strictness: float) -> None:
    terms, penalties = np.asarray(energy.terms), np.multiply(PENALTIES, (strictness, strictness, 1))
    np.asarray(energy.ranking)[: len(goal.criteria)] = goal.criteria
    terms.fill(0)
    terms[goal.focus] = (0, False, 1 / _growth(shop, energy, goal.focus), 0, 0)
    for level, cap in [(VIOLATION, 0), *goal.caps.items()]:
        terms[level] = (cap, True, *(penalties / _growth(shop, energy, level)))
        parts = parts_of(shop, level)
        for part in parts:
            energy.crowded_from[part.value] = cap // part.weight if len(parts) == 1 else NEVER


def _growth(shop: ShopArrays, energy: Energy, level: int) -> float:
    """About how much the value grows when one job is delayed by one tick."""
    growth = 0.0
    for part in parts_of(shop, level):
        if part.counts == BY_JOB:
            costs = costs_of(shop, part)
            rates = np.maximum(costs["late"], costs["early"]) + costs["missed"] / energy.late_by_far
            growth += part.weight * (rates[rates > 0].mean() if rates.any() else 0)
    return growth or 1.0


@inline_kernel
def energy_of(shop: ShopArrays, board: Board, energy: Energy) -> float:
    total = 0.0
    for value in range(shop.parts[0].value):
        total += energy.terms[value].weight * max(0, board.values[value] - energy.terms[value].cap)
    for part in shop.parts:
        weight = energy.terms[part.level].weight * part.weight
        if weight and not part.is_sum:
            crowding = costs_above(shop, board, part, energy.crowded_from[part.value])[0]
            total += weight * CROWDING_WEIGHT * crowding
        elif weight and part.counts_misses and not energy.terms[part.level].is_limit:
            total += weight * MISSING_WEIGHT * _distance_missed(shop, board, energy, part)
    return total


@inline_kernel
def _distance_missed(shop: ShopArrays, board: Board, energy: Energy, part: Part) -> float:
    """It rises ever more slowly, so a job that is nearly on time gains from a hopeless one."""
    total = 0.0
    for job in range(len(shop.jobs)):
        cost = shop.job_costs[part.first_cost + job]
        over = max(0, board.completions[job] - cost.target)
        total += cost.missed * over / (over + energy.late_by_far)
    return total


@inline_kernel
def review_energy(shop: ShopArrays, board: Board, energy: Energy, best_values: Integers) -> None:
    """A limit that is exceeded gets dearer, and one that is kept cheaper."""
    for value in range(len(energy.terms)):
        term = energy.terms[value]
        if term.is_limit and board.values[value] > term.cap:
            term.weight = min(term.weight * PENALTY_STEP, term.heaviest)
        elif term.is_limit:
            term.weight = max(term.weight / PENALTY_STEP, term.lightest)
    for part in shop.parts:
        if not energy.terms[part.level].is_limit:
            energy.crowded_from[part.value] = int(CROWDED_FROM * best_values[part.value])
