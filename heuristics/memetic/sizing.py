"""How large the population and each local search should be for the work that can be done.

The costs here are rough, and fixed rather than measured, so that a seed gives the same run on any
machine. A run still ends on time, since progress is read from the clock.
"""

import math
from typing import NamedTuple

import numpy as np

from ..objectives import EARLINESS_TARDINESS
from .arrays import ShopArrays
from .improver import Cooling, suits_tabu, way_back_to_cap
from .solution import Goal

# Both are for 20 seconds of one core, and grow with the root of the time. The population is for
# 300 operations, and shrinks with more.
_TABU_POPULATION = 24
_TABU_PATIENCE = 6000

# A sweep is one annealing step for each operation. With fewer, one long annealing beats many.
_SWEEPS_FOR_A_POPULATION = 3000
_CHILDREN_PER_MEMBER = 6
_CAPPED_POPULATION = 24
_CAPPED_SWEEPS = 250
_SHARE_OF_CONSTRUCTION = 0.15
_LARGE = 600  # operations from which a tabu search cannot make up for a poor start


class Budget(NamedTuple):
    seconds: float  # for each worker
    workers: int
    longest_child: float  # seconds


class Sizes(NamedTuple):
    population: int
    constructions: int  # for each first member, of which the best is improved
    patience: int  # tabu steps without a better solution
    sweeps: float


def sizes_for(shop: ShopArrays, goal: Goal, budget: Budget) -> Sizes:
    size, core_seconds = len(shop.operations), budget.seconds * budget.workers
    sweep_seconds = size * annealing_step_seconds(shop, goal)
    affordable = budget.seconds / sweep_seconds
    uses_tabu = suits_tabu(shop, goal)
    scale = math.sqrt(core_seconds / 20)
    if uses_tabu:
        population, sweeps = (
            round(_within(2, _TABU_POPULATION * scale * (300 / size) ** 0.7, 80)),
            min(affordable, 200),
        )
    elif affordable < _SWEEPS_FOR_A_POPULATION:
        population, sweeps = 1, 2 * affordable  # more than fit, so that the clock sets the pace
    elif way_back_to_cap(shop, goal):
        # Within a tight cap an annealing soon runs out of moves, so many short ones find more.
        population, sweeps = round(_within(6, _CAPPED_POPULATION * scale, 40)), _CAPPED_SWEEPS
    else:
        sweeps = min(5 * math.sqrt(affordable), 100 * size)
        population = round(
            _within(2, budget.workers * affordable / sweeps / _CHILDREN_PER_MEMBER, 30)
        )
    seconds = _SHARE_OF_CONSTRUCTION * core_seconds / max(population, budget.workers)
    constructions = min(seconds, budget.longest_child) / (1e-3 + 3e-6 * size)
    return Sizes(
        population=population,
        constructions=round(
            _within(1, constructions, 1 if uses_tabu and size < _LARGE else size / 4)
        ),
        patience=round(_within(200, _TABU_PATIENCE * scale, 100 * size)),
        sweeps=_within(2, sweeps, budget.longest_child / sweep_seconds),
    )


def annealing_step_seconds(shop: ShopArrays, goal: Goal) -> float:
    if len(shop.uses) or EARLINESS_TARDINESS in goal.priorities:
        nanoseconds = 30
    else:
        nanoseconds = 4 if shop.chains and shop.sequences_suffice else 10
    return 1e-9 * (200 + nanoseconds * len(shop.operations))


def cooling_for(sweeps: float, variety: np.random.Generator | None = None) -> Cooling:
    """A short annealing starts cool, because it has no time to rebuild what heat destroys.

    Among many children there should be `variety`: some hot enough to leave their parents' valley.
    """
    heat, work_weight = 2 ** variety.uniform((-0.5, -4), (2, 0.5)) if variety else (1, 0.6)
    first = _within(0.002, 0.0015 * heat * math.sqrt(sweeps), 0.3)
    return Cooling(first, min(first / 8, 0.005), work_weight)


def cooling_within_cap(variety: np.random.Generator) -> Cooling:
    return Cooling(0.05 * 2 ** variety.uniform(-1, 1), 0.005, work_weight=0.2, strictness=20)


def _within(least: float, value: float, most: float) -> float:
    return max(least, min(value, most))
