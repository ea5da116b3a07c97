import numpy as np
import pytest

from shopwright.heuristics.papers import kim_gen, yun_kim, zhang_gen
from shopwright.heuristics.papers.parameters import AhgaParameters
from shopwright.heuristics.papers.pongcharoen import GAST
from shopwright.heuristics.papers.population import Population
from shopwright.heuristics.papers.repair import Repair, assembly_lines
from shopwright.heuristics.papers.search import Search
from shopwright.instances.formats.reading import read_schedule
from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem
from tests.support.papers import decoded, mode_on, new_run

ZHANG_GEN = {
    "zhang-gen-10": ([5, 1, 7, 9, 4, 6, 3, 8, 2, 10], [4, 4, 3, 1, 2, 2, 1, 5, 4, 1]),
    "zhang-gen-17": (
        [2, 3, 7, 13, 8, 1, 9, 4, 11, 5, 12, 17, 6, 10, 14, 15, 16],
        [4, 4, 3, 6, 2, 1, 1, 3, 6, 5, 4, 5, 6, 2, 3, 2, 1],
    ),
}


def printed_moga_chromosome(name):
    """The paper indexes its genes by the number in the operation's id."""
    search = Search(new_run(name), zhang_gen.MOGA)
    priorities, machines = ZHANG_GEN[name]
    numbers = [int(operation.id[1:]) - 1 for operation in search.shop.operations]
    genes = [priorities[number] - 1 for number in numbers]
    modes = [mode_on(search.shop, op, f"M{machines[number]}") for op, number in enumerate(numbers)]
    return search, genes, modes


def routes(shop, *workstations):
    flat = [number for route in workstations for number in route]
    return [mode_on(shop, operation, f"W{number}") for operation, number in enumerate(flat)]


@pytest.mark.parametrize("name", ZHANG_GEN)
def test_zhang_and_gens_chromosomes_decode_to_their_schedules(name):
    schedule = decoded(*printed_moga_chromosome(name))
    assert set(schedule.operations) == set(read_schedule(name).operations)


def test_figure_8s_priorities_give_the_printed_path():
    search, genes, _ = printed_moga_chromosome("zhang-gen-10")
    path = search.sequences(np.array([genes], np.int32))[0]
    names = [search.shop.operations[operation].id for operation in path]
    assert names == [f"o{number}" for number in (2, 1, 6, 7, 9, 3, 8, 4, 5, 10)]


def test_figure_13s_neighbour_search_takes_the_best_machine_of_the_third_gene():
    search, genes, modes = printed_moga_chromosome("zhang-gen-10")
    # With order 2 out of the way on its fastest machines, the third gene matters.
    modes[5:] = search.population([genes]).modes[0, 5:]
    neighbours = [[*modes[:2], mode_on(search.shop, 2, f"M{n}"), *modes[3:]] for n in (2, 3, 5)]
    tried = search.evaluate(search.population([genes] * 3, neighbours))
    best = tried[tried.ranking()[:1]]
    assert tried.values.min() < tried.values.max()
    search.improve(tried, np.array([[[2, 0, 0]]] * 3))
    assert (tried.scores == best.scores).all()


def test_yun_and_kims_chromosome_decodes_to_equation_6():
    search = Search(new_run("yun-kim-3x3"), yun_kim.AHGA)
    modes = routes(search.shop, (2, 2, 3), (1, 2), (3, 3, 2))
    schedule = decoded(search, [0, 1, 2], modes)
    assert set(schedule.operations) == set(read_schedule("yun-kim-3x3").operations)
    assert search.run.best is None
    search.evaluate(search.population([[0, 1, 2]], [modes]))
    assert search.run.best.values == (123, 315, 491)


def test_average_processing_times_are_table_2s():
    assert yun_kim.average_processing_times(new_run("yun-kim-3x3").shop) == [86.5, 51, 94]


def test_combination_crossover_exchanges_job_3_as_in_procedure_1():
    search = Search(new_run("yun-kim-3x3"), yun_kim.AHGA)
    one, other = [(2, 2, 3), (1, 2), (3, 3, 2)], [(1, 3, 1), (3, 1), (1, 2, 1)]
    couple = search.population(
        [[0, 1, 2], [2, 0, 1]], [routes(search.shop, *one), routes(search.shop, *other)]
    )
    yun_kim.exchange_routes(couple, search.job_of, np.array([2]))
    assert couple.genes.tolist() == [[0, 1, 2], [2, 0, 1]]
    assert couple.modes.tolist() == [
        routes(search.shop, *one[:2], other[2]),
        routes(search.shop, *other[:2], one[2]),
    ]


@pytest.mark.parametrize(
    ("before", "parents", "offspring", "after"),
    [
        ((0.3, 0.3), 110, 100, (0.31, 0.305)),
        ((0.3, 0.3), 90, 100, (0.29, 0.295)),
        ((0.3, 0.3), 109, 100, (0.3, 0.3)),
        ((0.3, 0.3), 91, 100, (0.3, 0.3)),
        ((0.3, 0.3), 0, 0, (0.3, 0.3)),
        ((0.995, 1), 5, 0, (1, 1)),
        ((0.005, 0), 50, 100, (0, 0)),
    ],
)
def test_rates_adapt_as_in_procedure_4(before, parents, offspring, after):
    rates = yun_kim.regulated(yun_kim.Rates(*before), parents, offspring, AhgaParameters())
    assert rates == pytest.approx(after)


def scored(*scores):
    rows = np.arange(len(scores), dtype=np.int32)[:, np.newaxis]
    return Population(rows, rows, np.array(scores))


def test_adaptive_weights_are_one_over_each_range():
    population = scored((0, 10, 100, 7), (0, 14, 50, 7), (0, 12, 70, 7))
    assert kim_gen.adaptive_weights(population).tolist() == [1 / 4, 1 / 50, 0]


def test_the_pareto_set_drops_dominated_repeated_and_infeasible_points():
    population = scored((0, 1, 9), (0, 5, 5), (0, 5, 6), (0, 5, 5), (3, 0, 0), (0, 9, 1))
    assert kim_gen.pareto_set(population).values.tolist() == [[1, 9], [5, 5], [9, 1]]


def test_mhgas_swap_exchanges_the_places_of_two_orders():
    genes = np.array([[0, 3, 5, 1, 4, 2]] * 2)
    job_of = np.array([0, 0, 0, 1, 1, 2])
    kim_gen.swap_orders(genes, job_of, np.array([0, 2]), np.array([1, 1]))
    assert genes.tolist() == [[3, 0, 5, 4, 1, 2], [0, 5, 3, 1, 4, 2]]


def test_gast_repairs_parts_along_their_lines_and_then_their_operations():
    """Section 3.2's product: parts 1 to 3 have one operation, parts 4 to 7 have two."""
    feeders = {"4": [], "5": [], "6": [], "7": [], "2": ["4", "5"], "3": ["6", "7"]}
    jobs = [
        Job(part, [Operation(o, [Mode("M", 1)]) for o in ("a" if after else "ab")], after=after)
        for part, after in {**feeders, "1": ["2", "3"]}.items()
    ]
    search = Search(new_run(Problem([Machine("M")], jobs)), GAST)
    shop, repair = search.shop, Repair(search)
    names = [shop.jobs[operation.job].id + operation.id for operation in shop.operations]
    lines = ["".join(shop.jobs[part].id for part in line) for line in assembly_lines(shop)]
    assert lines == ["421", "521", "631", "731"]

    def spelled(genes):
        return " ".join(names[gene] for gene in genes[0])

    wrong = "1a 4b 2a 4a 5a 5b 6b 6a 3a 7a 7b"
    parts = repair.adjust_parts(np.array([list(map(names.index, wrong.split()))], np.int32))
    assert spelled(parts) == "4b 4a 5a 5b 2a 6b 6a 7a 7b 3a 1a"
    assert spelled(repair.adjust_operations(parts)) == "4a 4b 5a 5b 2a 6a 6b 7a 7b 3a 1a"
