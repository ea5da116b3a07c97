from dataclasses import replace
from functools import cache

import pytest

import shopwright
from shopwright.heuristics.memetic.bounds import ascent
from shopwright.heuristics.memetic.bounds.ascent import Ascent
from shopwright.heuristics.memetic.bounds.pricing import SOURCE, Pricing
from shopwright.heuristics.memetic.bounds.relaxation import relax
from shopwright.heuristics.memetic.team import Team
from shopwright.heuristics.timing.converting import to_arrays
from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem, Resource
from shopwright.instances.shop.indexing import index_problem
from shopwright.runs.run import Limits, Run
from shopwright.solving.methods import load_method
from shopwright.solving.running import prepare
from shopwright.studies.crosscheck.contenders import Contender
from shopwright.studies.crosscheck.tiny import crosschecked_problem
from shopwright.studies.crosscheck.trial import examine
from shopwright.validation.bounds import simple_bounds
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step

SUMS = ["flow_time", "tardiness", "earliness_tardiness", "late_jobs", "tardiness + 2*cost"]


def bound_of(problem, aim, horizon=None):
    """Aiming above the optimum, nothing stops a wrong bound from passing it."""
    shop = index_problem(problem)
    level = shop.objectives[0]
    relaxation = relax(shop, shop.terms(level))
    climb = Ascent(relaxation, int(aim / shop.unit(level)), horizon or shop.horizon)
    list(climb.slices())
    return climb.bound * shop.unit(level)


@cache
def tiny_cases():
    problems = (
        replace(crosschecked_problem(seed), objective=[SUMS[seed % len(SUMS)]])
        for seed in range(80)
    )
    return [(problem, truth[0]) for problem in problems if (truth := brute_force(problem))]


@pytest.mark.parametrize("horizon", [None, 5], ids=["all of it priced", "ends beyond the prices"])
def test_no_bound_is_above_the_brute_force_optimum_and_many_reach_it(horizon, monkeypatch):
    monkeypatch.setattr(ascent, "FIRST_PERIODS", 4)
    monkeypatch.setattr(ascent, "MOST_CELLS", 500)
    reached = 0
    for problem, optimum in tiny_cases():
        bound = bound_of(problem, 2 * optimum + 1, horizon)
        assert bound <= optimum, problem.name
        reached += 0 < bound == optimum
    assert reached >= 5


def queue(objective, now=0, unit=1, due=6):
    """Three jobs for one machine, where they take 2, 4 and 6."""
    jobs = [
        job(f"J{t}", step("a", time=t * unit), release=now, due=now + due * unit) for t in (6, 2, 4)
    ]
    return shop_with(*(replace(j, earliness_weight=1) for j in jobs), objective=[objective])


@pytest.mark.parametrize(
    ("objective", "optimum"),
    [("flow_time", 20), ("tardiness", 6), ("earliness_tardiness", 8), ("late_jobs", 1)],
)
@pytest.mark.parametrize("now", [0, 1_800_000_000])
def test_the_bound_is_exact_for_a_queue_also_in_unix_time(objective, optimum, now):
    problem = queue(objective, now)
    assert brute_force(queue(objective)) == (optimum,)
    assert bound_of(problem, optimum + 1) == optimum


def test_a_billion_ticks_to_an_operation_cost_little_of_the_bound():
    optimum = 20 * 10**9
    assert 0.97 * optimum < bound_of(queue("flow_time", unit=10**9), optimum) <= optimum


@pytest.mark.parametrize("holds", [{"uses": {"R": 1}}, {"needs": ["weld"]}])
def test_resources_and_skills_are_priced(holds):
    jobs = [job(machine, step("a", machine, 4, **holds)) for machine in "MN"]
    resources = [Resource("R", 1, skills=["weld"])]
    assert bound_of(shop_with(*jobs, resources=resources, objective=["flow_time"]), 13) == 12


def test_a_job_that_feeds_another_cannot_wait_for_its_own_due_date():
    first = job("J", step("a", time=4), due=10, earliness_weight=1)
    second = job("K", step("a", "N", 3), due=8, after=["J"], tardiness_weight=2)
    assert bound_of(shop_with(first, second, objective=["earliness_tardiness"]), 9) == 5


def job_shop(objective, now=0):
    def route(number):
        modes = (Mode(f"M{(number + n) % 3}", 3 + (number * 7 + n * 5) % 11) for n in range(3))
        return [Operation(f"O{n}", [mode]) for n, mode in enumerate(modes)]

    jobs = [Job(f"J{n}", route(n), release=now + n, due=now + 30 + 2 * n) for n in range(9)]
    return Problem([Machine(f"M{n}") for n in range(3)], jobs, objective=objective)


def proofs_of(problem, method):
    run = prepare(problem, Limits(iterations=6, workers=2))
    load_method(method)(run)
    return run, {proof.level: proof.bound for proof in run.proofs if proof.source == SOURCE}


@pytest.mark.parametrize("objective", [["tardiness"], ["makespan + tardiness"]])
def test_the_search_proves_the_same_strong_bound_each_time(objective):
    run, bounds = proofs_of(job_shop(objective), "memetic")
    assert max(simple_bounds(run.shop)[0], 0.7 * run.best.values[0]) < bounds[0]
    assert bounds[0] == run.bounds[0] <= run.best.values[0]
    assert proofs_of(job_shop(objective), "memetic")[1] == bounds


def test_the_bound_is_the_same_when_all_times_are_unix_timestamps():
    now = 1_800_000_000
    shifted = bound_of(job_shop(["tardiness"], now), 150, now + 90)
    assert shifted == bound_of(job_shop(["tardiness"]), 150, 90) > 0


def test_the_default_method_proves_it_too():
    result = shopwright.solve(queue("earliness_tardiness"), iterations=4, workers=1)
    assert (result.status, SOURCE in result.proved_by) == ("optimal", True)


def test_nothing_is_priced_before_the_first_schedule():
    run = Run(index_problem(job_shop(["tardiness"])), Limits(seconds=100), began=0)
    run.limits = Limits()
    Pricing(Team(run, to_arrays(run.shop))).take_turn(0)
    assert run.proofs == []


def test_the_cross_check_catches_a_bound_that_is_1_too_high(monkeypatch):
    prove = Run.prove

    def one_more(run, level, bound, source, caps=()):
        prove(run, level, bound + (source == SOURCE), source, caps)

    monkeypatch.setattr(Run, "prove", one_more)
    memetic = Contender("memetic", lambda _: load_method("memetic"), 12)
    found = (examine(seed, [memetic]).disagreements for seed in range(0, 200, 2))
    assert SOURCE in next(filter(None, found))[0].message
