from itertools import pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shopwright.heuristics.papers.crossovers import CROSSOVERS, cross, one_cut_mapped
from shopwright.heuristics.papers.mutations import MUTATIONS
from shopwright.heuristics.papers.pongcharoen import GAST
from shopwright.heuristics.papers.population import Population, elitist, roulette
from shopwright.heuristics.papers.repair import Repair
from shopwright.heuristics.papers.search import Search
from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem
from tests.support.papers import new_run

EVERY_CROSSOVER = {**CROSSOVERS, "moGA": one_cut_mapped}
quickly = settings(max_examples=25, deadline=None, derandomize=True, database=None)


class Scripted:
    """Stands in for `Random`, with the draws written out."""

    def __init__(self, *draws):
        self.draws = list(draws)

    def draw(self, *_):
        return self.draws.pop(0)

    sample = randrange = random = draw


def digits(text):
    return list(map(int, text))


@pytest.mark.parametrize(
    ("name", "second", "draws", "child"),
    [
        ("1PX", "452187693", [3], "123458769"),
        ("2PCX", "452187693", [[3, 7]], "218456793"),
        ("OX", "934521876", [[3, 7]], "218456793"),
        ("OX", "452187693", [[2, 5]], "183457692"),
        ("PMX", "452187693", [[3, 7]], "182456793"),
        ("CX", "412876935", [], "123476985"),
        ("PBX", "452187693", [1, 0, 1, 1, 0, 0, 1, 1, 0], "421856739"),
        ("MPX", "452187693", [4, 2], "345621879"),
        ("moGA", "452187693", [5], "128457693"),
    ],
)
def test_crossovers_give_the_children_worked_out_by_hand(name, second, draws, child):
    made = EVERY_CROSSOVER[name](digits("123456789"), digits(second), Scripted(*draws))
    assert made == digits(child)


def test_edge_recombination_keeps_the_edges_that_both_parents_have():
    first, second = digits("123456"), digits("125643")
    for seed in range(20):
        child = CROSSOVERS["EERX"](first, second, Random(seed))
        assert {frozenset(edge) for edge in pairwise(child)} >= {
            frozenset(edge) for edge in [(1, 2), (3, 4), (5, 6)]
        }


@pytest.mark.parametrize(
    ("name", "draws", "mutant"),
    [
        ("2OAS", [2], "12435678"),
        ("3OAS", [2, [2, 3, 4]], "12453678"),
        ("2ORS", [[1, 5]], "16345278"),
        ("3ORS", [[0, 3, 6]], "42375618"),
        ("IM", [[5, 1]], "16543278"),
        ("SOM", [[1, 5]], "13456278"),
        ("CIM", [3], "32187654"),
        ("E2ORS", [[5, 1]], "16745238"),
        ("E2ORS", [[1, 7]], "18345672"),
    ],
)
def test_mutations_give_the_mutants_worked_out_by_hand(name, draws, mutant):
    genes = digits("12345678")
    MUTATIONS[name](genes, Scripted(*draws))
    assert genes == digits(mutant)


def random_structure(random):
    """Parts that feed any number of others, each with any graph of operations."""
    jobs = []
    for part in range(random.randint(1, 7)):
        operations = []
        for step in range(random.randint(1, 4)):
            after = [earlier.id for earlier in operations if random.random() < 0.6]
            operations.append(Operation(f"o{step}", [Mode("M", 1)], after=after))
        feeders = [job.id for job in jobs if random.random() < 0.4]
        jobs.append(Job(f"p{part}", operations, after=feeders))
    return Search(new_run(Problem([Machine("M")], jobs)), GAST)


def assert_valid_after_repair(search, chromosomes):
    operations, repair = search.shop.operations, Repair(search)
    assert all(sorted(genes) == list(range(len(operations))) for genes in chromosomes)
    repaired = repair(np.array(chromosomes, np.int32))
    for genes in repaired.tolist():
        assert sorted(genes) == list(range(len(operations)))
        for place, gene in enumerate(genes):
            assert set(operations[gene].predecessors) <= set(genes[:place])
    assert (repair(repaired) == repaired).all()


@pytest.mark.parametrize("name", EVERY_CROSSOVER)
@quickly
@given(seed=st.integers(0, 10**6))
def test_every_crossover_gives_valid_chromosomes_after_repair(name, seed):
    random = Random(seed)
    search = random_structure(random)
    first, second = search.random_population(2).genes.tolist()
    pairs = [(first, second), (first, first), (first, first[::-1])]
    children = [kid for pair in pairs for kid in cross(EVERY_CROSSOVER[name], *pair, random)]
    assert_valid_after_repair(search, children)


@pytest.mark.parametrize("name", MUTATIONS)
@quickly
@given(seed=st.integers(0, 10**6))
def test_every_mutation_gives_a_valid_chromosome_after_repair(name, seed):
    random = Random(seed)
    search = random_structure(random)
    mutants = search.random_population(5).genes.tolist()
    for genes in mutants:
        MUTATIONS[name](genes, random)
    assert_valid_after_repair(search, mutants)


def population_of(genes, scores):
    column = np.array(genes, np.int32)[:, np.newaxis]
    return Population(column, column, np.array(scores))


def test_elitist_selection_takes_copies_last():
    population = population_of([7, 7, 8, 9], [(0, 1, 5), (0, 1, 5), (2, 0, 0), (0, 1, 4)])
    assert elitist(population, 4).genes.ravel().tolist() == [9, 7, 8, 7]


@pytest.mark.parametrize(
    ("fitness", "shares"), [("linear", [0.6, 0.4, 0, 0]), ("inverse", [4 / 7, 2 / 7, 1 / 7, 0])]
)
def test_the_wheel_favours_low_costs_in_the_first_objective_that_differs(fitness, shares):
    population = population_of(range(4), [(0, 5, 10), (0, 5, 20), (0, 5, 40), (1, 1, 1)])
    chosen = roulette(population, 20_000, fitness, 0, np.random.default_rng(0))
    counts = np.bincount(chosen.genes.ravel(), minlength=4)
    assert counts / 20_000 == pytest.approx(shares, abs=0.015)
