"""Pongcharoen, Khadwilard and Hicks' Genetic Algorithm based Scheduling Tool (GAST).

A chromosome is one undivided permutation of all operations. After repair they are placed in that
order, each last on its machine.
"""

from .breeding import crossed, drawn, drawn_pairs, mutated
from .crossovers import CROSSOVERS
from .mutations import MUTATIONS
from .parameters import GastParameters
from .population import Population, roulette
from .repair import Repair
from .search import Method, Search
from .tables import OPERATIONS, Decoding


def gast(search: Search, parameters: GastParameters) -> None:
    """The paper's Figure 2."""
    size, elite = parameters.population, parameters.elite
    crossover, mutation = CROSSOVERS[parameters.crossover], MUTATIONS[parameters.mutation]
    repair = Repair(search)

    def repaired_and_evaluated(population: Population) -> Population:
        return search.evaluate(search.population(repair(population.genes), population.modes))

    population = repaired_and_evaluated(search.random_population(size))
    for _ in search.generations(parameters.generations):
        population = roulette(population, size, parameters.fitness, elite, search.generator)
        breeders = population[elite:]
        rows = drawn_pairs(search, len(breeders), parameters.crossover_rate)
        breeders[rows] = crossed(search, breeders[rows], crossover)
        rows = drawn(search, len(breeders), parameters.mutation_rate)
        breeders[rows] = mutated(search, breeders[rows], mutation)
        population = repaired_and_evaluated(population)


GAST = Method("gast", gast, Decoding(OPERATIONS, picks_machines=True), repairs=True)
