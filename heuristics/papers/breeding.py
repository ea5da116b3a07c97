"""Apply operators to a whole population. Offspring are new rows that are not yet evaluated."""

import numpy as np
from numpy.typing import NDArray

from ..records import Integers
from .crossovers import Crossover, cross
from .mutations import Mutation
from .population import Population
from .search import Search


def drawn(search: Search, count: int, rate: float) -> NDArray[np.intp]:
    """Each of `count` rows with the chance `rate`, in random order."""
    return search.generator.permutation(count)[: search.generator.binomial(count, rate)]


def drawn_pairs(search: Search, count: int, rate: float) -> NDArray[np.intp]:
    """The rows are paired at random, and each pair is taken with the chance `rate`."""
    return search.generator.permutation(count)[: 2 * search.generator.binomial(count // 2, rate)]


def crossed(search: Search, parents: Population, crossover: Crossover) -> Population:
    """Two children of rows 0 and 1, of rows 2 and 3, and so on. Each keeps a parent's machines."""
    genes = parents.genes.copy()
    for row in range(0, len(genes), 2):
        search.stop_if_done()
        first, second = genes[row : row + 2].tolist()
        genes[row : row + 2] = cross(crossover, first, second, search.random)
    return search.population(genes, parents.modes.copy())


def mutated(search: Search, parents: Population, mutation: Mutation) -> Population:
    genes = parents.genes.copy()
    for row in genes:
        search.stop_if_done()
        changed = row.tolist()
        mutation(changed, search.random)
        row[:] = changed
    return search.population(genes, parents.modes.copy())


def others(search: Search, chosen: Integers, count: int) -> Integers:
    """For each number below `count`, a different one at random, if there is one."""
    return (chosen + search.generator.integers(1, max(2, count), chosen.shape)) % count


def pivot_steps(search: Search, operations: Integers, pivots: Integers, length: int) -> Integers:
    """Steps for `Search.improve` that try these operations' machines and swap a row's pivot.

    `operations` has the shape (row, step), and `pivots` holds each row's position.
    """
    steps = np.empty((*operations.shape, 3), np.int64)
    steps[..., 0] = operations
    steps[..., 1] = pivots[:, np.newaxis]
    steps[..., 2] = others(search, steps[..., 1], length)
    return steps
