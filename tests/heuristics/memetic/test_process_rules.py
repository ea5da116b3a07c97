"""The list's decoder and its annealing under ovens, materials, waiting limits and routes."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

import shopwright
from shopwright import Job, Machine, Material, Mode, Operation, Problem
from shopwright.heuristics.memetic.annealing.search import Cooling
from shopwright.heuristics.memetic.crossover import cross
from shopwright.heuristics.memetic.solution import genes_of_plan
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.shop.indexing import index_problem
from shopwright.studies.crosscheck.tiny_process import ProcessDice
from tests.support.medium import medium_problem
from tests.support.process_cases import CASES
from tests.support.searching import set_up, verified


def mixed(seed):
    """With enough material, and no latest starts, so that most have a schedule."""
    dice = ProcessDice(Random(seed), 1)
    dice.rules.discard("start_limits")
    dice.with_a_queue = lambda problem: problem
    problem = dice.added_to(medium_problem(seed, jobs=6, hours=seed % 3 == 0))
    materials = [replace(one, receipts=[*one.receipts, (90, 9)]) for one in problem.materials]
    machines = [replace(one, capacity=3) if one.batching else one for one in problem.machines]
    return replace(problem, materials=materials, machines=machines)


def stages(seed, steps):
    shop, improver, goal, start = set_up(mixed(seed), seed)
    first = list(improver.anneal(start, goal, Cooling(0.3, 0.01), steps, lambda: 0))
    children = [cross(improver.shop, start, first[-1], improver.generator) for _ in range(5)]
    return shop, goal, [start, *first, *(improver.evaluate(genes, goal) for genes in children)]


def test_what_the_decoder_calls_feasible_is_so_with_the_checkers_values():
    solved = 0
    for seed in range(40):
        shop, goal, solutions = stages(seed, 1500)
        feasible = {one.values: one for one in solutions if one.is_feasible}
        solved += bool(feasible)
        for solution in feasible.values():
            verification = verified(shop, solution)
            assert verification.violations == (), seed
            for name, level in zip(shop.objectives, goal.priorities, strict=True):
                assert verification.objectives[name] == solution.values[level] * shop.unit(name)
    assert solved >= 28  # most of the others have no schedule


@pytest.mark.parametrize("name", CASES)
def test_an_optimal_plan_is_decoded_from_its_own_genes(name):
    problem, optimum = CASES[name]
    shop, improver, goal, _ = set_up(problem, 0)
    plan = shop.to_plan(shopwright.solve(problem, method="cp", workers=1).schedule)
    solution = improver.evaluate(genes_of_plan(shop, improver.shop, plan), goal)
    assert verified(shop, solution).objectives[problem.objective[0]] == optimum


def test_a_first_schedule_fills_the_oven():
    jobs = [Job(f"{number}", [Operation("bake", [Mode("oven", 10)])]) for number in range(12)]
    problem = Problem([Machine("oven", capacity=4, batching=True)], jobs)
    shop, _, _, start = set_up(problem, 0)
    assert verified(shop, start).objectives["makespan"] == 30


def test_a_first_schedule_makes_a_material_before_it_is_taken():
    takers = [Operation("fit", [Mode("bench", 1, consumes={"part": 1})])]
    makers = [
        Operation("cut", [Mode("saw", 2)]),
        Operation("mill", [Mode("mill", 5, produces={"part": 1})]),
    ]
    jobs = [Job(f"{number}", takers if number < 20 else makers) for number in range(40)]
    machines = [Machine(name) for name in ("bench", "saw", "mill")]
    shop, _, _, start = set_up(Problem(machines, jobs, materials=[Material("part")]), 0)
    assert start.is_feasible
    assert verified(shop, start).objectives["makespan"] == 2 + 20 * 5 + 1


def test_a_job_is_held_back_where_earliness_costs_and_takes_its_linked_steps_along():
    steps = [Operation("mix", [Mode("A", 2)]), Operation("fill", [Mode("B", 3)], max_wait=1)]
    jobs = [Job(name, steps, due=50, earliness_weight=1, tardiness_weight=5) for name in "JK"]
    problem = Problem([Machine("A"), Machine("B")], jobs, objective=["earliness_tardiness"])
    result = shopwright.solve(problem, method="memetic", iterations=2, workers=1)
    assert result.objectives["earliness_tardiness"] == 3


def test_a_shop_without_these_rules_is_compiled_without_them():
    steps = [Operation("only", [Mode("A", 2)], earliest_start=4)]
    arrays = to_arrays(index_problem(Problem([Machine("A")], [Job("J", steps)])))
    assert (arrays.process, arrays.hours) == (None, None)
    assert np.array_equal(arrays.operations["release"], [4])
