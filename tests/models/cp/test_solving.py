from dataclasses import replace
from threading import Event

import pytest
from ortools.sat.python import cp_model

from shopwright.instances.formats.reading import read
from shopwright.instances.problem import Machine
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.cp import size
from shopwright.models.cp.model import CpFormulation
from shopwright.models.cp.size import model_size
from shopwright.models.cp.solving import CpSession, solve_cp
from shopwright.models.cp.time_index import add_time_index
from shopwright.runs.result import conclude
from shopwright.runs.run import Limits, Run
from shopwright.solving.running import prepare
from shopwright.solving.solve import solve
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step
from tests.support.small_shops import a_then_b, hard_job_shop, two_jobs
from tests.support.stretching import stretched


def solved(problem, workers=1, iterations=None):
    """CP-SAT alone, without the simple bounds."""
    run = Run(index_problem(problem), Limits(iterations=iterations, workers=workers))
    if all(operation.modes for operation in run.shop.operations):
        solve_cp(run)
    else:
        run.prove_infeasible("simple-bound")
    return conclude(run, "cp")


@pytest.mark.parametrize("seed", range(150))
def test_the_optimum_equals_brute_force(seed):
    problem = tiny_problem(seed)
    result, truth = solved(problem, workers=1 + seed % 3), brute_force(problem)
    assert result.status == ("infeasible" if truth is None else "optimal")
    assert tuple(result.objectives.values()) == (truth or ())


@pytest.mark.parametrize("seed", range(40))
def test_the_time_index_cuts_off_no_optimum(seed):
    problem = replace(tiny_problem(seed), objective=["makespan", "earliness_tardiness"])
    problem = replace(problem, machines=[replace(m, capacity=1) for m in problem.machines])
    if truth := brute_force(problem):
        shop, solver = index_problem(problem), cp_model.CpSolver()
        formulation, makespan = CpFormulation(shop), int(truth[0] / shop.unit("makespan"))
        model = formulation.minimising(1, [makespan])
        add_time_index(formulation.variables, model, makespan, None)
        solver.parameters.num_workers = 1
        assert solver.solve(model) == cp_model.OPTIMAL
        assert round(solver.objective_value) * shop.unit("earliness_tardiness") == truth[1]


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("zhang-gen-10", [974]),
        ("zhang-gen-17", [1102]),
        ("zhang-gen-17-detached", [1092]),
        ("yun-kim-3x3", [89, 241, 0]),
        ("yun-kim-10x5", [35]),
    ],
)
def test_the_papers_optima_are_proved(name, values):
    problem = read(name)
    result = solved(replace(problem, objective=problem.objective[: len(values)]))
    assert (result.status, result.proved_by) == ("optimal", ("cp-sat",))
    assert list(result.objectives.values()) == values


def test_a_job_waits_where_earliness_costs():
    early = job("J", due=50, earliness_weight=1)
    result = solved(shop_with(early, objective=["earliness_tardiness", "makespan"]))
    assert result.objectives == {"earliness_tardiness": 0, "makespan": 50}


def test_an_operation_of_duration_0_may_run_ahead_of_its_predecessor():
    steps = [step("a", time=0, family="x"), step("b", time=0, family="y")]
    problem = shop_with(job("J", *steps), changeovers={"x": {"y": 9}})
    assert solved(problem).objectives == {"makespan": 0}


def test_an_unused_machine_that_is_ready_late_does_not_raise_the_bound():
    problem = two_jobs()
    first = problem.jobs[0].operations[0]
    flexible = replace(first, modes=[*first.modes, replace(first.modes[0], machine="spare")])
    jobs = [replace(problem.jobs[0], operations=[flexible]), problem.jobs[1]]
    machines = [*problem.machines, Machine("spare", ready=100)]
    assert solved(replace(problem, machines=machines, jobs=jobs)).bounds == {"makespan": 6}


def test_large_numbers_stay_exact():
    jobs = [job(name, step("a", time=10**12 - 1, demand=10**11)) for name in "ABC"]
    problem = shop_with(*jobs, machines=[Machine("M", capacity=2 * 10**11 + 1)])
    assert solved(problem).bounds == {"makespan": 2 * (10**12 - 1)}


def test_a_start_beyond_the_horizon_is_improved_to_the_optimum():
    run = prepare(two_jobs(), Limits(), start=a_then_b(delay=1000))
    solve_cp(run)
    assert conclude(run, "cp").objectives == {"makespan": 7}


def test_iterations_end_a_run_and_later_objectives_get_their_share():
    problem = replace(hard_job_shop(12), objective=["flow_time", "makespan"])
    result = solved(problem, iterations=10)
    assert result.status == "feasible"
    assert all(0 < result.bounds[name] <= value for name, value in result.objectives.items())
    assert solved(problem, iterations=10).schedule == result.schedule


def test_attempts_close_one_objective_each():
    run = Run(index_problem(read("yun-kim-3x3")), Limits())
    session = CpSession(run)
    session.attempt(600, cores=1)
    assert (run.bounds[0], run.open_level) == (89, 1)
    session.attempt(600, cores=1)
    assert run.bounds[1] == 241


def test_an_interrupt_ends_an_attempt_but_not_the_run():
    run, event = Run(index_problem(hard_job_shop()), Limits()), Event()
    event.set()
    CpSession(run).attempt(10**6, cores=1, interrupt=event.is_set)
    assert not run.done


def test_a_model_is_not_built_for_a_run_that_has_ended():
    run = Run(index_problem(two_jobs()), Limits())
    run.stop()
    assert CpSession(run).formulation is None


def test_too_large_a_model_is_refused_with_a_note(monkeypatch):
    monkeypatch.setattr(size, "LARGEST_MODEL", 3)
    result = solved(two_jobs())
    assert result.status == "unknown"
    assert "too large for CP-SAT" in result.notes[0]


@pytest.mark.parametrize("name", ["zhang-gen-17", "yun-kim-20x10", "kim-gen-42-pool"])
def test_the_size_estimate_is_near_the_number_of_variables(name):
    shop = index_problem(read(name))
    assert 0.5 < model_size(shop) / len(CpFormulation(shop).model.proto.variables) < 3


def test_only_machines_with_changeovers_get_a_circuit():
    jobs = [job("J", step("a", family="x"), step("b", family="y"), step("c", "N", family="y"))]
    shop = index_problem(shop_with(*jobs, changeovers={"x": {"y": 2}}))
    assert list(CpFormulation(shop).variables.circuits) == [0]


def test_times_that_mislead_presolve_give_no_false_proof():
    small, factor = tiny_problem(447), 10**10 + 19
    large = stretched(small, factor)
    start = solve(large, method="memetic", objective="total_workload", iterations=1, workers=1)
    for result in (solved(large), solve(large, method="cp", start=start, workers=1)):
        assert tuple(result.objectives.values()) == tuple(v * factor for v in brute_force(small))


@pytest.mark.parametrize("seed", [3311, 3451, 3761])
def test_one_worker_does_not_search_for_idle_time_tick_by_tick(seed):
    problem, factor = tiny_problem(seed), 100_003
    result = solved(stretched(problem, factor), iterations=2)
    assert result.status == "optimal"
    assert tuple(result.objectives.values()) == tuple(factor * v for v in brute_force(problem))
