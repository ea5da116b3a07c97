"""Each method's own loop is run and watched, so a step that it no longer calls is missed."""

from dataclasses import dataclass, field

import numpy as np
import pytest

from shopwright import Job, Machine, Mode, Operation, Problem
from shopwright.heuristics.papers import kim_gen
from shopwright.heuristics.papers.kim_gen import MHGA
from shopwright.heuristics.papers.pongcharoen import GAST
from shopwright.heuristics.papers.repair import Repair
from shopwright.heuristics.papers.search import Search
from shopwright.heuristics.papers.yun_kim import AHGA, DDP, GA, GA_DDP
from shopwright.heuristics.papers.zhang_gen import MOGA, MOON_KIM_GEN
from shopwright.solving.paper_methods import paper_parameters
from tests.support.papers import new_run

FLEXIBLE, TRADE_OFFS = "yun-kim-20x10", "kim-gen-42-pool"
CROSSING = [MOGA, MOON_KIM_GEN, GAST, AHGA, GA, GA_DDP]


def each(*methods):
    return pytest.mark.parametrize("method", methods, ids=lambda method: method.name)


def copy(population):
    return population[np.arange(len(population))]


def rows(array):
    return set(map(tuple, array.tolist()))


@dataclass
class Generation:
    scored: object
    local_searches: list = field(default_factory=list)


class Watched(Search):
    """`history[0]` is the first population, and `history[n]` what generation n made."""

    def __init__(self, problem, method):
        super().__init__(new_run(problem), method, offers=False)
        self.history = [Generation(self.random_population(0))]

    def generations(self, default):
        for number in range(default):
            self.history.append(Generation(self.random_population(0)))
            yield number

    def evaluate(self, population):
        self.history[-1].scored += super().evaluate(population)
        return population

    def improve(self, population, steps, weights=None):
        before = copy(population)
        super().improve(population, steps, weights)
        self.history[-1].local_searches.append((before, copy(population), weights))
        return population


def watched(method, problem=FLEXIBLE, **settings):
    search = Watched(problem, method)
    method.main_loop(search, paper_parameters(method.name, settings))
    return search


def first_two(method, **settings):
    parents, offspring = watched(method, population=20, generations=1, **settings).history
    return parents.scored, offspring.scored


@each(*CROSSING)
def test_crossover_alone_makes_new_chromosomes(method):
    parents, children = first_two(method, crossover_rate=1, mutation_rate=0)
    if method in (AHGA, GA):  # their crossover exchanges routes, and keeps the sequences
        assert rows(children.genes) <= rows(parents.genes)
        assert len(rows(children.modes) - rows(parents.modes)) >= 10
    else:
        assert len(rows(children.genes) - rows(parents.genes)) >= 10


@each(*CROSSING, MHGA)
def test_mutation_alone_makes_new_sequences(method):
    other = "local_search_rate" if method is MHGA else "crossover_rate"
    parents, mutants = first_two(method, mutation_rate=1, **{other: 0})
    assert len(rows(mutants.genes) - rows(parents.genes)) >= 10


@each(*CROSSING)
def test_selection_makes_later_offspring_better(method):
    """Without selection the mean would wander about that of the first population."""
    jobs = [Job(f"j{n}", [Operation("o", [Mode("M", n * n)])]) for n in range(1, 13)]
    queue = Problem([Machine("M")], jobs, objective=["flow_time"])
    settings = {"local_search_steps": 0} if method is AHGA else {}
    if method in (MOGA, MOON_KIM_GEN):
        settings = {"elite": 0}
    if method is GAST:
        settings = {"crossover": "PMX"}  # its default moves genes too far for the mean to settle
    history = watched(method, queue, population=100, generations=20, **settings).history
    first, last = history[0].scored.values, history[-1].scored.values
    assert last.mean() < first.mean() - first.std()


def test_gasts_elite_is_neither_left_to_the_wheel_nor_bred():
    parents, offspring = first_two(GAST, elite=5, mutation_rate=1)
    assert rows(parents[parents.ranking()[:5]].values) <= rows(offspring.values)


@each(MOGA, MOON_KIM_GEN)
def test_an_elite_as_large_as_the_population_is_the_best_of_parents_and_offspring(method):
    """Every parent has one mutant, and a swap changes two genes, so they tell who was chosen."""
    settings = {"elite": 20, "mutation_rate": 1, "crossover_rate": 0}
    first, second, third = watched(method, population=20, generations=2, **settings).history
    everyone = sum((after for _, after, _ in second.local_searches), first.scored + second.scored)
    best = everyone[everyone.ranking()[:10]]
    assert all(((third.scored.genes != genes).sum(axis=1) == 2).any() for genes in best.genes)


@each(MOGA, MHGA, AHGA)
def test_local_search_improves_some_offspring(method):
    history = watched(method, population=20, generations=3).history
    searches = [search for generation in history for search in generation.local_searches]
    assert any((after.values < before.values).any() for before, after, _ in searches)
    assert any((after.modes != before.modes).any() for before, after, _ in searches)
    swaps = any((after.genes != before.genes).any() for before, after, _ in searches)
    assert swaps == (method is not MOGA)


@pytest.mark.parametrize(
    ("crossover_step", "mutation_step", "counts"),
    [(0, 0, [18, 18]), (0.1, 0, [18, 22]), (0, 0.1, [18, 20])],
)
def test_ahga_breeds_more_after_good_offspring(crossover_step, mutation_step, counts):
    """Of 20 parents, a rate of 0.3 takes 6 couples or 6 mutants, and a rate of 0.4 takes 8."""
    steps = {"crossover_step": crossover_step, "mutation_step": mutation_step}
    history = watched(AHGA, generations=2, threshold=0, local_search_steps=30, **steps).history
    assert [len(generation.scored) for generation in history[1:]] == counts


@pytest.fixture
def populations(monkeypatch):
    """What each generation of `mhga` starts from."""
    seen, weigh = [], kim_gen.adaptive_weights
    monkeypatch.setattr(kim_gen, "adaptive_weights", lambda it: seen.append(copy(it)) or weigh(it))
    return seen


def test_mhga_selects_by_linearly_scaled_weighted_cost(populations):
    settings = {"mutation_rate": 0, "local_search_rate": 0, "elite": 0}
    watched(MHGA, TRADE_OFFS, population=1000, generations=2, **settings)
    weights = 1 / np.ptp(populations[0].values, axis=0)
    before, after = (population.values @ weights for population in populations)
    expected = np.average(before, weights=before.max() - before)
    assert abs(after.mean() - expected) < (before.mean() - expected) / 2
    assert after.max() < before.max()


def test_mhgas_local_search_follows_each_generations_weights(populations):
    history = watched(MHGA, TRADE_OFFS, population=20, generations=3).history
    used = [generation.local_searches[0][2] for generation in history[1:]]
    assert np.allclose(used, [1 / np.ptp(population.values, axis=0) for population in populations])


@pytest.mark.parametrize("elite", [0, 30])
def test_mhgas_elites_return_although_every_offspring_mutates(populations, elite):
    settings = {"mutation_rate": 1, "local_search_rate": 0, "elite": elite}
    history = watched(MHGA, TRADE_OFFS, population=40, generations=10, **settings).history
    seen = set()
    for generation, later in zip(history, populations[1:], strict=False):
        seen |= rows(generation.scored.values)
        assert (later.values.min(axis=0) <= np.min(list(seen), axis=0)).all()
    front = {one for one in seen if sum(all(np.less_equal(other, one)) for other in seen) == 1}
    assert len(front) > len(later.values[0])  # more than the extremes
    assert (front <= rows(later.values)) == bool(elite)


def assembly():
    def part(name, *after):
        steps = [Operation(f"o{n}", [Mode(f"M{(n + ord(name)) % 3}", n + 2)]) for n in range(3)]
        return Job(name, steps, after=after)

    parts = [*map(part, "abcd"), part("e", "a", "b"), part("f", "c", "d"), part("g", "e", "f")]
    return Problem([Machine(f"M{n}") for n in range(3)], parts)


def test_gast_scores_only_repaired_chromosomes():
    search = watched(GAST, assembly(), population=10, generations=3, mutation_rate=1)
    assert [len(generation.scored) for generation in search.history] == [10] * 4
    for generation in search.history:
        for genes in rows(generation.scored.genes):
            for place, gene in enumerate(genes):
                assert set(search.shop.operations[gene].predecessors) <= set(genes[:place])


def test_gast_repairs_in_both_stages():
    twin = Watched(assembly(), GAST)
    repair, drawn = Repair(twin), twin.random_population(10).genes
    (first,) = watched(GAST, assembly(), population=10, generations=0).history
    assert (first.scored.genes == repair.adjust_operations(repair.adjust_parts(drawn))).all()
    assert (first.scored.genes != repair.adjust_operations(drawn)).any()


def test_moon_kim_gen_keeps_every_operation_on_its_fastest_machine():
    search = watched(MOON_KIM_GEN, population=10, generations=3)
    durations = np.array([mode.duration for mode in search.shop.modes])
    fastest = [min(durations[list(operation.modes)]) for operation in search.shop.operations]
    for generation in search.history:
        assert rows(durations[generation.scored.modes]) == {tuple(fastest)}


@each(GA_DDP, DDP)
def test_dynamic_programming_finds_the_route_that_no_greedy_choice_does(method):
    """The fastest first step is on A, 50 away from the rest. On B throughout, the job takes 10."""
    steps = [Operation("o0", [Mode("A", 1), Mode("B", 4)])]
    steps += [Operation(f"o{n}", [Mode("B", 2), Mode("C", 9)]) for n in (1, 2, 3)]
    far = {"A": {"B": 50, "C": 50}}
    problem = Problem(list(map(Machine, "ABC")), [Job("j", steps)], transport=far)
    history = watched(method, problem, **({"generations": 2} if method is GA_DDP else {})).history
    assert all(rows(generation.scored.values) == {(10,)} for generation in history)
