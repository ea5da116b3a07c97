"""The kernels' incremental times, held against a full decoding and against the checker."""

from dataclasses import replace

import numpy as np
import pytest

from shopwright.heuristics.memetic import arrays
from shopwright.heuristics.memetic.construction import Builder
from shopwright.heuristics.memetic.graph import new_graph, set_deliveries
from shopwright.heuristics.memetic.improver import Cooling, Improver
from shopwright.heuristics.memetic.lags import changeover_time
from shopwright.heuristics.memetic.solution import Genes, Goal, objective_indices
from shopwright.heuristics.memetic.tabu import begin_tabu, tabu_steps
from shopwright.heuristics.memetic.tabu_memory import new_memory
from shopwright.heuristics.objectives import MAKESPAN
from shopwright.heuristics.randomness import random_state
from shopwright.instances.objectives import OBJECTIVES
from shopwright.instances.shop.indexing import index_problem
from shopwright.validation.checker import check
from tests.support.medium import medium_problem, with_hard_limits


def set_up(problem, seed):
    shop = index_problem(problem)
    improver = Improver(shop, Builder(arrays.to_arrays(shop)), np.random.default_rng(seed))
    priorities = objective_indices(shop)
    goal = Goal(priorities, priorities[0])
    return shop, improver, goal, next(improver.build(goal, 1))


def verified(shop, solution):
    return check(shop.problem, shop.to_schedule(solution.to_plan()))


@pytest.mark.parametrize("seed", range(60))
def test_the_tabu_searchs_best_length_is_the_checkers_makespan(seed):
    problem = medium_problem(seed, sequences_only=True)
    if seed % 2:
        problem = replace(with_hard_limits(problem, seed), machines=problem.machines)
    shop, improver, goal, start = set_up(problem, seed)
    graph = new_graph(improver.shop)
    memory = new_memory(
        improver.shop, improver.builder.balance.mode_work, random_state(improver.generator)
    )
    memory.state["least_tenure"], memory.state["tenure_range"] = 3, 8
    set_deliveries(improver.shop, graph, np.zeros(len(shop.jobs), int))
    begin_tabu(improver.shop, graph, memory, start.genes.order, start.genes.modes)
    for _ in range(10):
        tabu_steps(improver.shop, graph, memory, 200)
        best = Genes(memory.best_order, memory.best_modes, start.genes.slips)
        verification = verified(shop, improver.evaluate(best, goal))
        assert verification.feasible == (memory.state["best_overdue"] == 0)
        assert {violation.rule for violation in verification.violations} <= {"fixed", "deadline"}
        assert verification.objectives["makespan"] == memory.state["best_length"]
    assert memory.state["best_length"] <= start.values[MAKESPAN] or not start.is_feasible


@pytest.mark.parametrize("seed", range(60))
def test_every_stage_of_an_annealing_has_the_checkers_values_and_verdict(seed):
    problem = medium_problem(seed)
    shop, improver, goal, start = set_up(
        with_hard_limits(problem, seed) if seed % 2 else problem, seed
    )
    ranks = []
    for stage in improver.anneal(start, goal, Cooling(0.3, 0.01), 3000, lambda: 0):
        verification = verified(shop, stage)
        assert verification.feasible == stage.is_feasible
        for objective in goal.priorities:
            assert verification.objectives[OBJECTIVES[objective]] == stage.values[objective]
        # The final timing takes back idle time that the search may have left in.
        found, exact = (goal.rank(v)[:2] for v in (improver.annealer.best_values, stage.values))
        assert exact <= found if "earliness_tardiness" in shop.objectives else exact == found
        ranks.append(goal.rank(stage.values)[: 1 + len(goal.priorities)])
    assert ranks == sorted(ranks, reverse=True)


def test_a_sparse_changeover_table_gives_the_problems_entries(monkeypatch):
    problems = (medium_problem(seed) for seed in range(20))
    shop = index_problem(next(problem for problem in problems if problem.changeovers))
    monkeypatch.setattr(arrays, "_is_too_sparse", lambda cells, entries: True)
    sparse = arrays.to_arrays(shop)
    assert len(sparse.changeover_keys)
    for machine in (1, 2):
        table = int(sparse.machines["table"][machine])
        for pair in np.ndindex(shop.family_count, shop.family_count):
            assert changeover_time(sparse, table, *pair) == shop.changeover(machine, *pair)
