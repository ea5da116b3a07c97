from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from shopwright import Job, Machine, Mode, Operation, Problem, read, solve
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.building import AbandonedError
from shopwright.models.cp.solving import solve_cp
from shopwright.models.mip.highs import Highs
from shopwright.models.mip.model import MipFormulation
from shopwright.models.mip.precision import safe_bound
from shopwright.models.mip.solving import solve_mip, solve_with
from shopwright.runs.result import ContradictionError, conclude
from shopwright.runs.run import Limits, Run
from shopwright.solving.running import prepare
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.parts import job, shop_with, step
from tests.support.small_shops import a_then_b, hard_job_shop, two_jobs
from tests.support.stretching import stretched


@pytest.fixture(scope="module")
def highs():
    with Highs() as process:
        yield process


def unaided(problem, method):
    """The result of a solver that is not given the simple bounds. None if a mode is missing."""
    run = Run(index_problem(problem), Limits(seconds=600))
    if not all(operation.modes for operation in run.shop.operations):
        return None
    method(run)
    return conclude(run, "test")


def by_highs(problem, highs):
    return unaided(problem, lambda run: solve_with(run, highs))


@pytest.mark.parametrize("seed", range(80))
def test_highs_cp_sat_and_brute_force_agree(seed, highs):
    problem = tiny_problem(seed)
    truth = brute_force(problem)
    for result in (by_highs(problem, highs), unaided(problem, solve_cp)):
        if result is None:
            assert truth is None
        else:
            assert result.status == ("optimal" if truth else "infeasible")
            assert tuple(result.objectives.values()) == (truth or ())
            assert result.notes == ()


@pytest.mark.parametrize("factor", [1009, 10**6 + 3, 10**8 + 7])
@pytest.mark.parametrize("seed", range(100, 112))
def test_large_numbers_never_give_a_false_proof(seed, factor, highs):
    small = tiny_problem(seed)
    # The idle machine changes no schedule, but with its date the times have no common factor.
    large = stretched(small, factor)
    large = replace(large, machines=[*large.machines, Machine("idle", ready=Fraction(1, 1000))])
    truth, result = brute_force(small), by_highs(large, highs)
    if truth is None:
        assert result is None or result.schedule is None
        return
    optimum = tuple(value * factor for value in truth)
    assert result.status != "infeasible"
    assert result.bounds[small.objective[0]] <= optimum[0]
    assert result.status != "optimal" or tuple(result.objectives.values()) == optimum


def test_large_numbers_with_a_common_factor_are_still_proved(highs):
    result = by_highs(stretched(two_jobs(), 10**11), highs)
    assert (result.status, result.objectives) == ("optimal", {"makespan": 7 * 10**11})


def test_a_gap_within_the_tolerances_is_not_called_closed(highs):
    times = (10**12 - 1, 10**12 - 2, 10**12 - 5)
    jobs = [job(f"J{time}", step("a", time=time)) for time in times]
    result = by_highs(shop_with(*jobs, objective=["flow_time"]), highs)
    assert result.status == "feasible"
    assert result.bounds["flow_time"] <= 6 * 10**12 - 20 <= result.objectives["flow_time"]
    assert "tolerances" in result.notes[0]


@pytest.mark.parametrize(
    ("bound", "reach", "step", "safe"),
    [(42.00001, 100, 1, 42), (41.3, 100, 1, 42), (41.3, 100, 5, 45), (-3.0, 100, 1, 0)],
)
def test_bounds_round_up_only_beyond_the_tolerances(bound, reach, step, safe):
    assert safe_bound(bound, reach, step) == safe


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("zhang-gen-10", {"makespan": 974}),
        ("yun-kim-3x3", {"makespan": 89, "flow_time": 241, "tardiness": 0}),
    ],
)
def test_highs_alone_proves_the_papers_optima(name, optimum, highs):
    result = by_highs(read(name), highs)
    assert (result.status, result.proved_by) == ("optimal", ("highs",))
    assert result.objectives == optimum


def test_idle_time_is_kept_where_earliness_costs(highs):
    patient = job("J", step("a", time=Fraction(3, 2)), due=10, earliness_weight=1)
    result = by_highs(shop_with(patient, objective=["earliness_tardiness"]), highs)
    assert result.schedule.operations[0].start == Fraction(17, 2)


def test_a_detour_over_another_family_can_beat_the_direct_changeover(highs):
    jobs = [job(family, step("a", time=1, family=family)) for family in "xyz"]
    table = {a: {b: 0 if a + b in ("xy", "yz") else 9 for b in "xyz"} for a in "xyz"}
    assert by_highs(shop_with(*jobs, changeovers=table), highs).objectives == {"makespan": 3}


def test_operations_of_duration_0_cannot_dodge_a_changeover_in_a_circle(highs):
    jobs = [job(family, step("a", time=0, family=family)) for family in "xyz"]
    table = {a: {b: 0 if a + b in ("xy", "yz", "zx") else 5 for b in "xyz"} for a in "wxyz"}
    problem = shop_with(*jobs, machines=[Machine("M", initial_family="w")], changeovers=table)
    result = by_highs(problem, highs)
    assert (result.status, result.objectives) == ("optimal", {"makespan": 5})


def test_overlaps_that_leak_through_the_big_m_rows_are_mended():
    formulation = MipFormulation(index_problem(shop_with(job("J"), job("K"))))
    for start, time in zip(formulation.variables.start, (0.0, 3.2), strict=True):
        start.value = time
    formulation.model.before["J", "a", "K", "a"].value = 0.999999
    assert [list(plan.starts) for plan in formulation.plans()] == [[0, 4]]


def test_highs_is_given_the_warm_start():
    run = prepare(two_jobs(), Limits(), start=a_then_b())
    formulation = MipFormulation(run.shop, 0, run.best.values)
    with Highs({"mip_max_nodes": 0, "presolve": "off"}) as idle:
        kinds = [kind for kind, _ in idle.minimise(run, formulation, 0, None)]
    assert "solution" in kinds
    assert formulation.values[0].value == pytest.approx(10)


def test_a_start_beyond_the_horizon_does_no_harm():
    result = solve(two_jobs(), method="mip", start=a_then_b(delay=500), time_limit=600)
    assert (result.status, result.objectives) == ("optimal", {"makespan": 7})


def test_calling_a_model_infeasible_that_has_a_schedule_is_a_contradiction():
    liar = SimpleNamespace(source="highs", minimise=lambda *_: iter([("end", "infeasible")]))
    run = prepare(two_jobs(), Limits(), start=a_then_b())
    solve_with(run, liar)
    with pytest.raises(ContradictionError, match="highs proved that makespan is at least 11"):
        conclude(run, "mip")


def test_a_known_value_narrows_the_windows():
    shop = index_problem(two_jobs())
    latest = [MipFormulation(shop, 0, caps).variables.start[0].ub for caps in ((), (7,))]
    assert latest == [6, 2]


def test_iterations_alone_end_the_search():
    run = prepare(hard_job_shop(7), Limits(iterations=1))
    solve_mip(run)
    assert conclude(run, "mip").status in ("feasible", "unknown")


def test_a_model_that_is_too_large_is_refused_with_a_note():
    jobs = [Job(f"J{n}", [Operation("a", [Mode("M", 1)])]) for n in range(1000)]
    result = solve(Problem([Machine("M")], jobs), method="mip", time_limit=600)
    assert (result.status, result.bounds) == ("unknown", {"makespan": 1000})
    assert "not built" in result.notes[0]


def test_building_stops_when_the_run_ends():
    with pytest.raises(AbandonedError):
        MipFormulation(index_problem(hard_job_shop()), cancelled=lambda: True)


def test_a_load_cap_that_cannot_hold_is_infeasible(highs):
    problem = replace(two_jobs(), machines=[Machine("saw", max_load=4), Machine("drill")])
    assert by_highs(problem, highs).proved_by == ("highs",)
    assert by_highs(problem, highs).status == "infeasible"
