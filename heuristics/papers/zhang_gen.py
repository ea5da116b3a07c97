"""Zhang and Gen's multistage operation-based GA (moGA), and the Moon-Kim-Gen baseline.

A chromosome gives each operation a priority and a machine. The ready operation with the lowest
number goes next, last on its machine.
"""

import numpy as np

from .breeding import crossed, drawn, drawn_pairs, mutated
from .crossovers import one_cut_mapped
from .mutations import two_random_swap
from .parameters import MogaParameters
from .population import Population, roulette
from .search import Method, Search
from .tables import PRIORITIES, Decoding


def moga(search: Search, parameters: MogaParameters) -> None:
    """The paper's Figure 14."""
    size = parameters.population
    parents = search.evaluate(search.random_population(size))
    for _ in search.generations(parameters.generations):
        offspring = _new_sequences(search, parents, parameters)
        mutants = parents[drawn(search, size, parameters.mutation_rate)]
        offspring += neighbour_search_mutation(search, mutants)
        parents = _select(search, parents + offspring, parameters)


def moon_kim_gen(search: Search, parameters: MogaParameters) -> None:
    """Section 4.1: only the sequence evolves, and each operation takes its fastest machine."""
    priorities = search.random_population(parameters.population).genes
    parents = search.evaluate(search.population(priorities))
    for _ in search.generations(parameters.generations):
        offspring = _new_sequences(search, parents, parameters)
        parents = _select(search, parents + offspring, parameters)


def neighbour_search_mutation(search: Search, mutants: Population) -> Population:
    """Figure 13: one random operation takes the best of its machines."""
    steps = np.zeros((len(mutants), 1, 3), np.int64)
    steps[:, 0, 0] = search.generator.integers(len(search.shop.operations), size=len(mutants))
    return search.improve(mutants, steps)


def _new_sequences(search: Search, parents: Population, parameters: MogaParameters) -> Population:
    """Phase 1: one-cut crossover (Figure 11) and swap mutation (Figure 12) of the priorities."""
    couples = parents[drawn_pairs(search, len(parents), parameters.crossover_rate)]
    mutants = parents[drawn(search, len(parents), parameters.mutation_rate)]
    return search.evaluate(
        crossed(search, couples, one_cut_mapped) + mutated(search, mutants, two_random_swap)
    )


def _select(search: Search, everyone: Population, parameters: MogaParameters) -> Population:
    size, fitness, elite = parameters.population, parameters.fitness, parameters.elite
    return roulette(everyone, size, fitness, elite, search.generator)


MOGA = Method("moga", moga, Decoding(PRIORITIES), searches_neighbours=True)
MOON_KIM_GEN = Method("moon-kim-gen", moon_kim_gen, Decoding(PRIORITIES))
