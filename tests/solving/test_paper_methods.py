from dataclasses import replace
from itertools import permutations

import pytest

from shopwright.instances.errors import InputError
from shopwright.instances.formats.reading import read, read_schedule
from shopwright.instances.problem import Fixed, Job, Machine, Material, Mode, Operation, Problem
from shopwright.solving.fronts.pareto import pareto
from shopwright.solving.methods import PAPER_METHODS
from shopwright.solving.paper_methods import mhga_front, paper_method, paper_parameters
from shopwright.solving.solve import solve
from shopwright.studies.crosscheck.tiny import tiny_problem
from shopwright.validation.checker import check
from tests.support.brute_force import brute_force
from tests.support.papers import finished, new_run
from tests.support.parts import job, shop_with, step

GENETIC = [name for name in PAPER_METHODS if name not in ("sap", "ddp")]


def small(method):
    return {"population": 8} if method in GENETIC else {}


@pytest.mark.parametrize("seed", range(60))
def test_each_method_names_a_rule_or_is_feasible_and_never_below_the_optimum(seed):
    problem = tiny_problem(seed)
    optimum = brute_force(problem)
    for method in PAPER_METHODS:
        try:
            paper_method(method, problem, {})
        except InputError as error:
            if not any(f"rule {rule!r}" in str(error) for rule in rules_that_can_fail(problem)):
                raise
            continue
        if optimum is None and not all(op.modes for op in new_run(problem).shop.operations):
            continue
        run = finished(problem, method, small(method), iterations=4, seed=seed)
        if run.best is None:
            assert rules_that_can_fail(problem)
            continue
        verification = check(problem, run.shop.to_schedule(run.best.plan))
        assert verification.feasible
        assert tuple(verification.objectives[name] for name in problem.objective) >= optimum


def rules_that_can_fail(problem):
    present = {
        "fixed": any(operation.fixed for job in problem.jobs for operation in job.operations),
        "deadline": any(job.deadline is not None for job in problem.jobs),
        "max_load": any(machine.max_load is not None for machine in problem.machines),
    }
    return [rule for rule in present if present[rule]]


def one_operation(fixed=None, deadline=None, max_load=None):
    operation = Operation("cut", [Mode("saw", 5), Mode("knife", 9)], fixed=fixed)
    machines = [Machine("saw", max_load=max_load), Machine("knife")]
    return Problem(machines, [Job("plank", [operation], deadline=deadline)])


@pytest.mark.parametrize(
    ("method", "rule", "value"),
    [
        *((method, "fixed", Fixed("saw", 3)) for method in PAPER_METHODS),
        ("sap", "deadline", 20),
        ("ddp", "max_load", 20),
        ("moon-kim-gen", "max_load", 4),
    ],
)
def test_a_rule_that_a_method_cannot_honour_is_named(method, rule, value):
    with pytest.raises(InputError, match=f"(plank|saw).*{method} cannot honour the rule '{rule}'"):
        paper_method(method, one_operation(**{rule: value}), {})


STEEL = [Material("steel")]
WITH_PROCESS_RULE = {
    **{
        rule: shop_with(job("J", step("a", **{rule: 0})))
        for rule in ("earliest_start", "latest_start", "max_wait")
    },
    "blocking": shop_with(job("J", step("a", blocking=True))),
    "route": shop_with(job("J", step("a", route="x"), step("b", route="y"))),
    "batching": shop_with(machines=[Machine("M", batching=True)]),
    "materials": shop_with(materials=STEEL),
    "consumes": shop_with(job("J", step("a", consumes={"steel": 1})), materials=STEEL),
    "produces": shop_with(job("J", step("a", produces={"steel": 1})), materials=STEEL),
}


@pytest.mark.parametrize("rule", WITH_PROCESS_RULE)
def test_every_method_refuses_every_process_rule(rule):
    for method in PAPER_METHODS:
        words = f"{method} cannot honour the rule '{rule}': the papers' methods know no .*'hybrid'"
        with pytest.raises(InputError, match=words):
            solve(WITH_PROCESS_RULE[rule], method=method)
    with pytest.raises(InputError, match=f"mhga cannot honour the rule '{rule}'"):
        pareto(WITH_PROCESS_RULE[rule], objective=["makespan", "flow_time"], method="mhga")


@pytest.mark.parametrize("method", GENETIC)
def test_a_search_that_finds_nothing_within_the_limits_says_so(method):
    run = finished(one_operation(deadline=4), method, small(method), iterations=2)
    assert run.best is None
    assert "deadline" in run.notes[0]


@pytest.mark.parametrize("method", ["moga", "mhga", "gast", "ahga", "ga", "ga-ddp"])
def test_a_load_cap_sends_work_to_a_slower_machine(method):
    run = finished(one_operation(max_load=4), method, small(method), iterations=3)
    assert run.best.values == (9,)


@pytest.mark.parametrize("method", GENETIC)
def test_the_seed_decides_the_schedule(method):
    first, again, other = (
        finished("yun-kim-20x10", method, small(method), iterations=5, seed=seed).best.plan
        for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("method", GENETIC)
def test_iterations_are_generations_and_they_improve_the_schedule(method):
    def values(parameters, **limits):
        return finished("yun-kim-20x10", method, {"population": 20, **parameters}, **limits).best

    assert values({"generations": 30}) == values({"generations": 1}, iterations=30)
    assert values({"generations": 30}).values < values({"generations": 0}).values


@pytest.mark.parametrize("method", GENETIC)
def test_a_time_limit_ends_a_run_before_its_generations(method):
    run = finished("yun-kim-20x10", method, {"generations": 10**12}, seconds=0.05)
    assert run.done


@pytest.mark.parametrize(
    ("method", "problem", "published"),
    [
        ("moga", "zhang-gen-17", 1102),
        ("ahga", "yun-kim-example1", 46),
        ("ahga", "yun-kim-10x5", 40),
    ],
)
def test_the_best_of_thirty_default_runs_matches_the_paper(method, problem, published):
    assert any(
        finished(problem, method, seed=seed).best.values[0] <= published for seed in range(30)
    )


def test_moon_kim_gen_finds_the_best_that_the_fastest_machines_allow():
    assert finished("zhang-gen-17", "moon-kim-gen").best.values == (1651,)


@pytest.mark.parametrize("method", GENETIC)
def test_a_start_is_kept_even_where_the_encoding_cannot_express_it(method):
    problem, start = read("zhang-gen-17"), read_schedule("zhang-gen-17")
    result = solve(problem, method=method, start=start, iterations=2, parameters=small(method))
    assert result.objectives == {"makespan": 1102}


def test_the_front_is_feasible_and_no_plan_dominates_another():
    run = new_run("kim-gen-42-pool", iterations=20)
    plans = mhga_front(run, {"population": "100"})
    points = [run.shop.values(plan) for plan in plans]
    assert len(points) > 1
    assert run.best.values == min(points)
    assert all(check(run.shop.problem, run.shop.to_schedule(plan)).feasible for plan in plans)
    for one, other in permutations(points, 2):
        assert any(a > b for a, b in zip(one, other, strict=True))


def test_the_front_goes_on_after_one_end_of_it_meets_the_bounds():
    jobs = [Job(name, [Operation("o", [Mode("X", 2), Mode("Y", 3)])]) for name in "AB"]
    problem = Problem([Machine("X"), Machine("Y")], jobs)
    run = new_run(replace(problem, objective=["makespan", "total_workload"]), iterations=30)
    run.prove(0, 3, "test")
    run.prove(1, 5, "test", caps=(3,))
    plans = mhga_front(run, {"population": 2})
    assert [run.shop.values(plan) for plan in plans] == [(3, 5), (4, 4)]


def test_parameters_may_be_text():
    given = {"population": "25", "crossover-rate": "0.5", "crossover": "1px", "mutation_rate": 1}
    settings = paper_parameters("gast", given)
    assert (settings.population, settings.crossover_rate) == (25, 0.5)
    assert (settings.crossover, settings.mutation_rate, settings.generations) == ("1PX", 1, 50)


@pytest.mark.parametrize(
    ("method", "parameters", "message"),
    [
        ("moga", {"populaton": 5}, "unknown moga parameter 'populaton'; did you mean 'population'"),
        ("moga", {"population": "many"}, "population: expected a number, found 'many'"),
        ("moga", {"population": "2.5"}, "population: expected a whole number from 2"),
        ("moga", {"population": True}, "population: expected a number"),
        ("moga", {"elite": 101}, "elite: expected a whole number from 0 to 100,"),
        ("ahga", {"mutation_rate": "1.5"}, "mutation_rate: expected a number from 0 to 1"),
        ("ahga", {"mutation_rate": "nan"}, "mutation_rate: expected a finite number"),
        ("gast", {"mutation": "e2or"}, "did you mean 'E2ORS'"),
        ("sap", {"population": 5}, "sap has no parameters"),
        ("mogo", {}, "did you mean 'moga'"),
    ],
)
def test_a_bad_parameter_gets_one_clear_message(method, parameters, message):
    with pytest.raises(InputError, match=message):
        paper_method(method, one_operation(), parameters)


def test_a_population_that_cannot_fit_in_memory_is_refused():
    jobs = [Job(f"J{number}", [Operation("o", [Mode("M", 1)])]) for number in range(1000)]
    with pytest.raises(InputError, match="the limit for this problem is 50,000"):
        paper_method("moga", Problem([Machine("M")], jobs), {"population": 100_000})
