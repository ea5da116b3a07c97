"""Chromosomes with their scores, and the ways to select among them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..records import Integers, Reals
from .tables import Genes


@dataclass(frozen=True, slots=True)
class Population:
    """A row for each chromosome: its permutation, each operation's mode, and its score."""

    genes: Genes
    modes: Genes
    scores: Integers

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Population":
        """As in numpy: a slice is a view, and an array of rows or flags makes a copy."""
        return Population(self.genes[rows], self.modes[rows], self.scores[rows])

    def __setitem__(self, rows: NDArray[Any], other: "Population") -> None:
        self.genes[rows] = other.genes
        self.modes[rows] = other.modes
        self.scores[rows] = other.scores

    def __add__(self, other: "Population") -> "Population":
        return Population(
            np.concatenate((self.genes, other.genes)),
            np.concatenate((self.modes, other.modes)),
            np.concatenate((self.scores, other.scores)),
        )

    @property
    def excess(self) -> Integers:
        """By how much each schedule overruns deadlines and load caps; 0 where it is feasible."""
        return self.scores[:, 0]

    @property
    def values(self) -> Integers:
        return self.scores[:, 1:]

    def ranking(self) -> NDArray[np.intp]:
        """The rows from best to worst, with the objectives in priority order."""
        return np.lexsort(self.scores.T[::-1])


def elitist(population: Population, size: int) -> Population:
    """The best chromosomes. Copies of one count only when there are too few that differ."""
    seen = set()
    distinct: list[int] = []
    copies: list[int] = []
    for row in population.ranking().tolist():
        chromosome = population.genes[row].tobytes(), population.modes[row].tobytes()
        (copies if chromosome in seen else distinct).append(row)
        seen.add(chromosome)
        if len(distinct) == size:
            break
    return population[np.array([*distinct, *copies][:size], np.intp)]


def roulette(
    population: Population, size: int, fitness: str, elite: int, generator: np.random.Generator
) -> Population:
    """The `elite` best, and a wheel for the rest, on the first objective in which they differ."""
    feasible = population.values[population.excess == 0]
    level = int((feasible != feasible[:1]).any(axis=0).argmax())
    costs = population.values[:, level].astype(float)
    best = elitist(population, elite) if elite else population[:0]
    return best + spin(population, costs, size - len(best), fitness, generator)


def spin(
    population: Population, costs: Reals, size: int, fitness: str, generator: np.random.Generator
) -> Population:
    """Draw feasible chromosomes by their costs or, while there is none, any by their excess."""
    rows = np.flatnonzero(population.excess == 0)
    if not len(rows):
        rows, costs = np.arange(len(population)), population.excess.astype(float)
    costs = costs[rows]
    shares = FITNESS[fitness](costs)
    chances = shares / shares.sum() if shares.any() else None
    return population[generator.choice(rows, size, p=chances)]


def _linear(costs: Reals) -> Reals:
    return np.asarray(costs.max() - costs)


def _inverse(costs: Reals) -> Reals:
    return 1 / costs if costs.all() else np.asarray(costs == 0, float)


FITNESS = {"linear": _linear, "inverse": _inverse}
