from dataclasses import replace

import numpy as np
import pytest
from ortools.sat.python import cp_model

from shopwright.instances.formats.reading import read
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.cp.first_plan import offer_first_plan
from shopwright.models.cp.model import CpFormulation
from shopwright.models.cp.neighbourhoods import improve_part
from shopwright.models.cp.parts import choose_part, part_scope
from shopwright.models.cp.placement import Placement
from shopwright.runs.result import checked_schedule, conclude
from shopwright.runs.run import Limits, Run
from shopwright.solving.running import prepare
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, rows, shop_with

FEASIBLE = [seed for seed in range(60) if brute_force(tiny_problem(seed))]
WITH_HOURS = [seed for seed in range(25) if brute_force(tiny_problem(seed, hours=True))]
CASES = [*((seed, False) for seed in FEASIBLE), *((seed, True) for seed in WITH_HOURS)]


def solver(**parameters):
    made = cp_model.CpSolver()
    for name, value in {"num_workers": 1, "linearization_level": 0, **parameters}.items():
        setattr(made.parameters, name, value)
    return made


def run_from_any_plan(problem):
    run = Run(index_problem(problem), Limits())
    formulation, finder = CpFormulation(run.shop), solver()
    assert finder.solve(formulation.model) == cp_model.OPTIMAL
    run.offer(formulation.plan(finder.value), "start")
    return run


def crowded(seed):
    """A tiny problem's jobs eight times over, so that a freed operation cannot go everywhere."""
    problem = tiny_problem(seed)
    jobs = [
        replace(
            one,
            id=f"{one.id}-{copy}",
            after=[f"{name}-{copy}" for name in one.after],
            deadline=None,
            operations=[replace(operation, fixed=None) for operation in one.operations],
        )
        for copy in range(8)
        for one in problem.jobs
    ]
    return replace(
        problem, jobs=jobs, machines=[replace(m, max_load=None) for m in problem.machines]
    )


@pytest.mark.parametrize(("seed", "hours"), CASES)
def test_parts_give_checked_plans_and_the_whole_gives_the_optimum(seed, hours):
    problem, generator = tiny_problem(seed, hours=hours), np.random.default_rng(seed)
    run = run_from_any_plan(problem)
    for size in (0, 1, 2, 99):
        assert run.done or improve_part(run, generator, size, 600)
        checked_schedule(run.shop, run.best)
    assert tuple(conclude(run, "cp").objectives.values()) == brute_force(problem)
    assert run.proofs == []


@pytest.mark.parametrize("seed", FEASIBLE[:12])
def test_parts_of_a_crowded_shop_give_checked_plans(seed):
    run, generator = Run(index_problem(crowded(seed)), Limits()), np.random.default_rng(seed)
    offer_first_plan(run)
    for _ in range(3):
        improve_part(run, generator, 3, 0.1)
        assert checked_schedule(run.shop, run.best)


@pytest.mark.parametrize(("seed", "hours"), CASES)
def test_a_hint_gives_every_variable_a_value_that_the_model_accepts(seed, hours):
    run = run_from_any_plan(tiny_problem(seed, hours=hours))
    shop, at = run.shop, Placement(run.shop, run.best.plan)
    part = choose_part(shop, at, shop.objectives[0], np.random.default_rng(seed), 2)
    for scope in (None, part_scope(shop, at, part, shop.horizon)):
        formulation, judge = (
            CpFormulation(shop, scope),
            solver(fix_variables_to_their_hinted_value=True),
        )
        formulation.hint(run.best.plan)
        proto = formulation.model.proto
        assert sorted(proto.solution_hint.vars) == list(range(len(proto.variables)))
        assert judge.solve(formulation.model) == cp_model.OPTIMAL
        assert tuple(map(judge.value, formulation.objectives)) == run.best.values


def test_size_0_keeps_the_order_and_finds_the_best_times():
    jobs = [job("A", due=30, earliness_weight=3), job("B", due=20, earliness_weight=1)]
    start = rows(("A/a", "M", 0, 4), ("B/a", "M", 4, 8))
    run = prepare(shop_with(*jobs, objective=["earliness_tardiness"]), Limits(), start=start)
    assert improve_part(run, np.random.default_rng(0), 0, 600)
    assert (list(run.best.plan.starts), run.best.values) == ([26, 30], (14,))


def test_circuits_grow_with_the_part_and_not_with_the_problem():
    run = run_from_any_plan(read("zhang-gen-17"))
    scope = part_scope(run.shop, Placement(run.shop, run.best.plan), {0}, run.shop.horizon)
    circuits = CpFormulation(run.shop, scope).variables.circuits
    assert [machine for machine, circuit in circuits.items() if circuit.choices] == [0, 3]


def test_nothing_happens_without_a_plan():
    run = Run(index_problem(shop_with()), Limits())
    assert not improve_part(run, np.random.default_rng(0), 5, 600)
    assert run.best is None
