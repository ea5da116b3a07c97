"""The kernels' incremental times, held against a full decoding and against the checker."""

from dataclasses import replace

import numpy as np
import pytest

from shopwright.heuristics.memetic.annealing.search import Annealing, Cooling
from shopwright.heuristics.memetic.measuring import Decoder
from shopwright.heuristics.memetic.tabu.search import TabuSearch
from shopwright.heuristics.timing import changeovers
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.shop.indexing import index_problem
from tests.support.medium import medium_problem, with_hard_limits
from tests.support.searching import set_up, verified


@pytest.mark.parametrize("seed", range(60))
def test_the_tabu_searchs_best_length_is_the_checkers_makespan(seed):
    problem = medium_problem(seed, sequences_only=True)
    if seed % 2:
        problem = replace(with_hard_limits(problem, seed), machines=problem.machines)
    shop, improver, goal, start = set_up(replace(problem, objective=["makespan"]), seed)
    work = improver.builder.balance.mode_work
    search = TabuSearch(Decoder(improver.shop), work, improver.generator)
    for patience in (1, 30, 600):
        *_, best = search.improve(start, goal, patience)
        verification, state = verified(shop, best), search.memory.state
        assert verification.feasible == (state.best_overdue == 0)
        assert {violation.rule for violation in verification.violations} <= {"fixed", "deadline"}
        assert verification.objectives["makespan"] == state.best_length
        assert state.best_length <= start.values[goal.focus] or not start.is_feasible


@pytest.mark.parametrize("seed", range(100))
def test_every_stage_of_an_annealing_has_the_checkers_values_and_verdict(seed):
    problem = medium_problem(seed, hours=seed >= 50)
    shop, improver, goal, start = set_up(
        with_hard_limits(problem, seed) if seed % 2 else problem, seed
    )
    ranks = []
    annealing = Annealing(
        Decoder(improver.shop), improver.builder.balance.mode_work, improver.generator
    )
    for stage in annealing.improve(start, goal, Cooling(0.3, 0.01), 3000, lambda: 0):
        verification = verified(shop, stage)
        assert verification.feasible == stage.is_feasible
        for name, level in zip(shop.objectives, goal.priorities, strict=True):
            assert verification.objectives[name] == stage.values[level] * shop.unit(name)
        # The final timing takes back idle time that the search may have left in.
        found, exact = (goal.rank(v)[:2] for v in (annealing.annealer.best_values, stage.values))
        assert exact <= found if shop.waiting_helps else exact == found
        ranks.append(goal.rank(stage.values)[: 1 + len(goal.priorities)])
    assert ranks == sorted(ranks, reverse=True)


def test_a_sparse_changeover_table_gives_the_problems_entries(monkeypatch):
    problems = (medium_problem(seed) for seed in range(20))
    shop = index_problem(next(problem for problem in problems if problem.changeovers))
    monkeypatch.setattr(changeovers, "_is_too_sparse", lambda cells, entries: True)
    sparse = to_arrays(shop)
    assert len(sparse.changeover_keys)
    for machine in (1, 2):
        table = int(sparse.machines["table"][machine])
        for pair in np.ndindex(shop.family_count, shop.family_count):
            time = changeovers.changeover_time(sparse, table, *pair)
            assert time == shop.changeover(machine, *pair)
