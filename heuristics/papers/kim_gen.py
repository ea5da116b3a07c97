"""Kim, Gen, Hwang and Yamazaki's multiobjective hybrid GA (m-hGA).

A chromosome is a permutation of the operations, with a workstation for each. They are placed in
that order, each at the first time when its workstation and its resources have room.
"""

from contextlib import suppress

import moocore
import numpy as np

from ...instances.shop import Plan
from ...runs.run import Run
from ..records import Integers, Reals
from .breeding import drawn, others, pivot_steps
from .parameters import MhgaParameters
from .population import Population, spin
from .search import Method, RunDoneError, Search
from .tables import OPERATIONS, Decoding, Genes


class Archive:
    """The tentative set of Pareto solutions."""

    def __init__(self, search: Search) -> None:
        self.members = search.random_population(0)

    def add(self, population: Population) -> None:
        self.members = pareto_set(self.members + population)

    def elite(self, random_members: int, generator: np.random.Generator) -> Population:
        """Section IV.F: the best member for each objective, and some others."""
        if not len(self.members):
            return self.members
        extremes = self.members.values.argmin(axis=0)
        chosen = generator.permutation(len(self.members))[:random_members]
        return self.members[np.concatenate((extremes, chosen))]


def mhga(search: Search, parameters: MhgaParameters, archive: Archive | None = None) -> None:
    """The paper's section IV."""
    size = parameters.population
    archive = archive or Archive(search)
    search.on_scored = archive.add
    population = search.evaluate(search.random_population(size))
    for _ in search.generations(parameters.generations):
        elite = archive.elite(parameters.elite, search.generator)[: size - 1]
        weights = adaptive_weights(population)
        costs = (population.values - population.values.min(axis=0)) @ weights  # equation 8
        offspring = spin(population, costs, size - len(elite), "linear", search.generator)
        rows = drawn(search, len(offspring), parameters.mutation_rate)
        offspring[rows] = search.evaluate(_swap_mutation(search, offspring[rows]))
        rows = drawn(search, len(offspring), parameters.local_search_rate)
        offspring[rows] = _local_search_mutation(search, offspring[rows], weights, parameters)
        population = offspring + elite


def front(run: Run, parameters: MhgaParameters) -> list[Plan]:
    """The archive's plans, from best to worst in priority order."""
    if not MHGA.is_ready(run):
        return [run.best.plan] if run.best else []
    # A run is done once its best plan meets the bounds, but a front is not: offer only at the end.
    search = Search(run, MHGA, offers=False)
    archive = Archive(search)
    with suppress(RunDoneError):
        mhga(search, parameters, archive)
    plans = [search.plan(archive.members, row) for row in archive.members.ranking().tolist()]
    if plans:
        run.offer(plans[0], MHGA.name)
    return plans


def adaptive_weights(population: Population) -> Reals:
    """Equation 7: one over each objective's range in the population, or 0 where it has none."""
    ranges = np.ptp(population.values, axis=0)
    return np.asarray((ranges > 0) / np.maximum(ranges, 1))


def pareto_set(population: Population) -> Population:
    """The feasible chromosomes that no other dominates, one for each point."""
    rows = np.flatnonzero(population.excess == 0)
    values = population.values[rows]
    if values.shape[1] == 1 or len(rows) < 2:
        return population[rows[np.argsort(values[:, 0], kind="stable")[:1]]]
    return population[rows[moocore.is_nondominated(values)]]


def swap_orders(genes: Genes, job_of: Integers, first: Integers, second: Integers) -> None:
    """In each row, two orders trade places, gene for gene, as far as the shorter one reaches."""
    jobs = job_of[genes]
    in_first, in_second = jobs == first[:, np.newaxis], jobs == second[:, np.newaxis]
    shorter = np.minimum(in_first.sum(axis=1), in_second.sum(axis=1))[:, np.newaxis]
    in_first &= in_first.cumsum(axis=1) <= shorter
    in_second &= in_second.cumsum(axis=1) <= shorter
    genes[in_first], genes[in_second] = genes[in_second], genes[in_first]


def _swap_mutation(search: Search, mutants: Population) -> Population:
    jobs = len(search.shop.jobs)
    first = search.generator.integers(jobs, size=len(mutants))
    swap_orders(mutants.genes, search.job_of, first, others(search, first, jobs))
    return mutants


def _local_search_mutation(
    search: Search, mutants: Population, weights: Reals, parameters: MhgaParameters
) -> Population:
    """Each step tries a random operation's workstations, then swaps the pivot with another gene."""
    length = len(search.shop.operations)
    pivots = search.generator.integers(length, size=len(mutants))
    shape = (len(mutants), parameters.local_search_steps)
    operations = search.generator.integers(length, size=shape)
    return search.improve(mutants, pivot_steps(search, operations, pivots, length), weights)


MHGA = Method("mhga", mhga, Decoding(OPERATIONS, fills_gaps=True), searches_neighbours=True)
