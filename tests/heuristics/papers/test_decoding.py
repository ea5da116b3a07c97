from itertools import permutations, product

import pytest

from shopwright.heuristics.papers.kim_gen import MHGA
from shopwright.heuristics.papers.pongcharoen import GAST
from shopwright.heuristics.papers.search import Search
from shopwright.heuristics.papers.yun_kim import AHGA, GA_DDP
from shopwright.heuristics.papers.zhang_gen import MOGA
from shopwright.instances.problem import Job, Machine, Mode, Operation, Problem
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.checker import check
from tests.support.papers import decoded, finished, new_run


def decodable_runs(seeds):
    for seed in seeds:
        run = new_run(tiny_problem(seed), seed=seed)
        if all(op.modes and op.fixed_start is None for op in run.shop.operations):
            yield run


@pytest.mark.parametrize("method", [MOGA, MHGA, GAST, AHGA, GA_DDP], ids=lambda m: m.name)
def test_any_chromosomes_score_agrees_with_the_checker(method):
    for run in decodable_runs(range(250)):
        search = Search(run, method, offers=False)
        population = search.evaluate(search.random_population(5))
        for row, (excess, *values) in enumerate(population.scores.tolist()):
            plan = search.plan(population, row)
            verification = check(run.shop.problem, run.shop.to_schedule(plan))
            broken = {violation.rule for violation in verification.violations}
            assert broken <= {"deadline", "max_load"}, run.shop.problem
            assert bool(broken) == bool(excess)
            assert run.shop.values(plan) == tuple(values)


def two_jobs(**rules):
    slow = [Operation("a", [Mode("X", 10)]), Operation("b", [Mode("Y", 5)], family="red")]
    quick = [Operation("c", [Mode("Y", 4)], family="blue")]
    return Problem([Machine("X"), Machine("Y")], [Job("J1", slow), Job("J2", quick)], **rules)


@pytest.mark.parametrize(
    ("method", "rules", "start"),
    [
        (MOGA, {}, 15),
        (GAST, {}, 15),
        (MHGA, {}, 0),
        (MHGA, {"changeovers": {"blue": {"red": 6}}}, 0),
        (MHGA, {"changeovers": {"blue": {"red": 7}}}, 15),
        (MHGA, {"changeovers": {"blue": {"red": 1}}, "changeovers_attached": True}, 15),
    ],
)
def test_only_some_decoders_fill_a_gap_and_only_if_the_changeover_fits(method, rules, start):
    schedule = decoded(Search(new_run(two_jobs(**rules)), method), [0, 1, 2])
    assert next(row.start for row in schedule.operations if row.job == "J2") == start


def test_ddp_looks_beyond_the_next_stage():
    operations = [Operation("a", [Mode("X", 1), Mode("Y", 2)]), Operation("b", [Mode("Z", 1)])]
    machines = [Machine(name) for name in "XYZ"]
    problem = Problem(machines, [Job("J", operations)], transport={"X": {"Z": 9}})
    assert finished(problem, "ddp").best.values == (3,)
    assert finished(problem, "sap").best.values == (11,)


def test_dynamic_programming_gives_the_last_job_its_best_route():
    router = Search(new_run("yun-kim-3x3"), GA_DDP)
    plain, shop = Search(new_run("yun-kim-3x3"), AHGA), router.shop
    for jobs in permutations(range(3)):
        routed = router.evaluate(router.population([jobs])).modes[0].tolist()
        last = shop.jobs[jobs[-1]]

        def completion(modes, jobs=jobs, last=last):
            return max(r.end for r in decoded(plain, jobs, modes).operations if r.job == last.id)

        head, tail = routed[: last.operations.start], routed[last.operations.stop :]
        routes = product(*(shop.operations[operation].modes for operation in last.operations))
        assert completion(routed) == min(completion([*head, *route, *tail]) for route in routes)


@pytest.mark.parametrize(
    ("method", "problem"), [(MOGA, "zhang-gen-17"), (MHGA, "kim-gen-42-pool"), (GAST, None)]
)
def test_a_decoded_schedule_survives_being_encoded(method, problem):
    search = Search(new_run(problem or two_jobs()), method)
    population = search.evaluate(search.random_population(20))
    for row in range(len(population)):
        plan = search.plan(population, row)
        again = search.plan(search.population([search.encode(plan)], [plan.modes]), 0)
        assert again.starts == plan.starts
