"""Yun and Kim's adaptive hybrid GA (ahGA), and its four baselines.

A chromosome is a sequence of jobs, with a workstation for each operation. Whole jobs are placed
one after another, each operation in the earliest idle gap of its workstation.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...instances.shop import Shop
from ..records import Integers
from .breeding import crossed, mutated, others, pivot_steps
from .crossovers import order
from .mutations import two_random_swap
from .parameters import AhgaParameters, GaParameters, NoParameters
from .population import Population, elitist
from .search import Method, Search
from .tables import JOBS, Decoding


class Rates(NamedTuple):
    crossover: float
    mutation: float


def ahga(search: Search, parameters: AhgaParameters) -> None:
    """The steps of section 4.6."""
    rates = Rates(parameters.crossover_rate, parameters.mutation_rate)
    parents = search.evaluate(search.random_population(parameters.population))
    for _ in search.generations(parameters.generations):
        offspring = _combination_crossover(search, parents, rates.crossover)
        offspring += _swap_mutation(search, parents, offspring, rates.mutation)
        _local_search(search, search.evaluate(offspring), parameters.local_search_steps)
        if len(offspring):
            means = parents.values[:, 0].mean(), offspring.values[:, 0].mean()
            rates = regulated(rates, *means, parameters)
        parents = elitist(offspring + parents, parameters.population)


def ga(search: Search, parameters: GaParameters) -> None:
    """ahGA without its local search and its adaptive rates."""
    parents = search.evaluate(search.random_population(parameters.population))
    for _ in search.generations(parameters.generations):
        offspring = _combination_crossover(search, parents, parameters.crossover_rate)
        offspring += _swap_mutation(search, parents, offspring, parameters.mutation_rate)
        parents = elitist(search.evaluate(offspring) + parents, parameters.population)


def ga_ddp(search: Search, parameters: GaParameters) -> None:
    """Only the job sequence evolves; evaluating it routes each job by dynamic programming."""
    parents = search.evaluate(search.random_population(parameters.population))
    for _ in search.generations(parameters.generations):
        offspring = crossed(search, _couples(search, parents, parameters.crossover_rate), order)
        offspring += _swap_mutation(search, parents, offspring, parameters.mutation_rate)
        parents = elitist(search.evaluate(offspring) + parents, parameters.population)


def sap(search: Search, parameters: NoParameters) -> None:
    """Jobs by shortest average processing time, each operation on its fastest workstation."""
    times = average_processing_times(search.shop)
    search.evaluate(search.population([sorted(range(len(times)), key=times.__getitem__)]))


def ddp(search: Search, parameters: NoParameters) -> None:
    """Jobs as listed; evaluating them routes each by dynamic programming."""
    numbers = {job.id: number for number, job in enumerate(search.shop.jobs)}
    search.evaluate(search.population([[numbers[job.id] for job in search.shop.problem.jobs]]))


def average_processing_times(shop: Shop) -> list[Fraction]:
    """Table 2: for each job, the sum of its operations' mean durations."""
    means = [
        Fraction(sum(shop.modes[mode].duration for mode in op.modes), len(op.modes))
        for op in shop.operations
    ]
    return [sum((means[op] for op in job.operations), Fraction()) for job in shop.jobs]


def exchange_routes(couples: Population, job_of: Integers, jobs: Integers) -> None:
    """Rows 0 and 1 exchange the workstations of `jobs[0]`, rows 2 and 3 of `jobs[1]`, and so on."""
    first, second = couples.modes[0::2], couples.modes[1::2]
    route = job_of == jobs[:, np.newaxis]
    first[route], second[route] = second[route], first[route]


def regulated(
    rates: Rates, parents_mean: float, offspring_mean: float, parameters: AhgaParameters
) -> Rates:
    """Procedure 4: the rates rise after good offspring, and fall after poor ones."""
    gain, margin = parents_mean - offspring_mean, parameters.threshold * offspring_mean
    if gain == 0 or abs(gain) < margin:
        return rates
    return Rates(
        min(1.0, max(0.0, rates.crossover + math.copysign(parameters.crossover_step, gain))),
        min(1.0, max(0.0, rates.mutation + math.copysign(parameters.mutation_step, gain))),
    )


def _repeats(parents: Population, rate: float) -> int:
    # Rounded first, or the float error in 20 * 0.3 could add a repeat.
    return math.ceil(round(len(parents) * rate, 9))


def _couples(search: Search, parents: Population, rate: float) -> Population:
    first = search.generator.integers(len(parents), size=_repeats(parents, rate))
    return parents[np.column_stack((first, others(search, first, len(parents)))).ravel()]


def _combination_crossover(search: Search, parents: Population, rate: float) -> Population:
    """Procedure 1."""
    couples = _couples(search, parents, rate)
    jobs = search.generator.integers(len(search.shop.jobs), size=len(couples) // 2)
    exchange_routes(couples, search.job_of, jobs)
    return couples


def _swap_mutation(
    search: Search, parents: Population, children: Population, rate: float
) -> Population:
    """Procedure 2, on the population that results from the crossover."""
    everyone = parents + children
    rows = search.generator.integers(len(everyone), size=_repeats(parents, rate))
    return mutated(search, everyone[rows], two_random_swap)


def _local_search(search: Search, offspring: Population, steps: int) -> None:
    """Procedure 3, around a pivot job.

    Each step tries the workstations of one of its operations, then exchanges its position.
    """
    length = len(search.shop.jobs)
    pivots = search.generator.integers(length, size=len(offspring))
    jobs = np.asarray(search.tables.jobs)[offspring.genes[np.arange(len(offspring)), pivots], None]
    shape = (len(offspring), steps)
    operations = search.generator.integers(jobs["first_operation"], jobs["stop_operation"], shape)
    search.improve(offspring, pivot_steps(search, operations, pivots, length))


_DECODING = Decoding(JOBS, fills_gaps=True)

AHGA = Method("ahga", ahga, _DECODING, searches_neighbours=True)
GA = Method("ga", ga, _DECODING)
GA_DDP = Method("ga-ddp", ga_ddp, _DECODING, routes=True)
SAP = Method("sap", sap, _DECODING)
DDP = Method("ddp", ddp, _DECODING, routes=True)
