"""How large the population and each local search should be for the work that can be done."""

import math
from typing import NamedTuple

import numpy as np

from ..timing.arrays import ShopArrays
from ..timing.board import most_needs
from ..timing.mending import placings
from . import settings
from .annealing.search import Cooling
from .solution import Goal
from .specialists import gets_sweeps
from .strategy import suits_tabu, way_back_to_cap
from .sweeps.search import SHARE_OF_TRIAL


class Budget(NamedTuple):
    seconds: float  # for each worker
    workers: int
    longest_child: float  # seconds


class Sizes(NamedTuple):
    population: int
    constructions: int  # for each first member, of which the best is improved
    patience: int  # tabu steps without a better solution
    sweeps: float  # annealing steps for each operation


def sizes_for(shop: ShopArrays, goal: Goal, budget: Budget) -> Sizes:
    size, core_seconds = len(shop.operations), budget.seconds * budget.workers
    sweep_seconds = size * annealing_step_seconds(shop)
    affordable = budget.seconds / sweep_seconds
    uses_tabu = suits_tabu(shop, goal)
    scale = math.sqrt(core_seconds / settings.USUAL_CORE_SECONDS)
    most_steps = settings.MOST_STEPS_PER_PAIR * size
    patience = settings.PATIENCE * scale
    if uses_tabu:
        if len(shop.modes) == size >= settings.DEEP_FROM:
            patience, scale = patience * settings.DEEP_PATIENCE, scale * settings.DEEP_POPULATION
        smallness = (settings.USUAL_OPERATIONS / size) ** settings.POPULATION_DECAY
        members = np.clip(settings.TABU_POPULATION * scale * smallness, *settings.TABU_POPULATIONS)
        sweeps = min(affordable, settings.SWEEPS_TO_FEASIBILITY)
    elif affordable < settings.SWEEPS_FOR_A_POPULATION:
        members, sweeps = 1, 2 * affordable  # more than fit, so that the clock sets the pace
    elif way_back_to_cap(shop, goal):
        members = np.clip(settings.CAPPED_POPULATION * scale, *settings.CAPPED_POPULATIONS)
        sweeps = settings.CAPPED_SWEEPS
    else:
        sweeps = min(settings.SWEEPS_PER_ROOT * math.sqrt(affordable), most_steps)
        children = budget.workers * affordable / sweeps
        members = np.clip(children / settings.CHILDREN_PER_MEMBER, *settings.ANNEALING_POPULATIONS)
    population = round(members)
    share = SHARE_OF_TRIAL if gets_sweeps(shop, goal) else settings.SHARE_OF_BUILDING
    seconds = share * core_seconds / max(population, budget.workers)
    constructions = min(seconds, budget.longest_child) / np.dot(
        settings.BUILDING_SECONDS, (1, size)
    )
    needs_many = not uses_tabu or size >= settings.LARGE
    useful = needs_many * size / settings.OPERATIONS_PER_CONSTRUCTION
    return Sizes(
        population=population,
        constructions=round(max(1, min(constructions, useful))),
        patience=round(max(settings.LEAST_PATIENCE, min(patience, most_steps))),
        sweeps=max(2, min(sweeps, budget.longest_child / sweep_seconds)),
    )


def annealing_step_seconds(shop: ShopArrays) -> float:
    if shop.hours:
        kind = "process" if shop.process else "hours"
    elif shop.has.pools or shop.has.earliness:
        kind = "pools"
    else:
        kind = "links" if shop.has.links or shop.has.obstacles else "chains"
    return settings.STEP_SECONDS + settings.PLACING_SECONDS[kind] * placings(shop)


def cooling_for(
    shop: ShopArrays, sweeps: float, variety: np.random.Generator | None = None
) -> Cooling:
    heat, work_weight = 1.0, settings.WORK_WEIGHT
    if variety:
        heat, work_weight = _drawn(variety, settings.HEATS), _drawn(variety, settings.WORK_WEIGHTS)
    if len(shop.twins) or most_needs(shop):
        heat *= settings.HEAT_WITH_SWITCHING
    first = settings.ACCEPTANCE_PER_ROOT * heat * math.sqrt(sweeps)
    first = np.clip(first, *settings.FIRST_ACCEPTANCES)
    return Cooling(
        first, min(first / settings.COOLING_FACTOR, settings.LAST_ACCEPTANCE), work_weight
    )


def cooling_within_cap(variety: np.random.Generator) -> Cooling:
    first, last = _drawn(variety, settings.CAPPED_ACCEPTANCES), settings.LAST_ACCEPTANCE
    return Cooling(first, last, settings.CAPPED_WORK_WEIGHT, settings.CAPPED_STRICTNESS)


def _drawn(generator: np.random.Generator, bounds: tuple[float, float]) -> float:
    """Each factor within the bounds is equally likely."""
    return math.exp(generator.uniform(*np.log(bounds)))
