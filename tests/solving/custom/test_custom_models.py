from fractions import Fraction

import pyomo.environ as pyo
import pytest

from shopwright import Fixed, InputError, Material, MipModel, Mode, Operation, cp_model, mip_model
from shopwright.studies.crosscheck.tiny import tiny_problem
from tests.support.brute_force import brute_force
from tests.support.commands import PATIENCE
from tests.support.parts import job, shop_with, step
from tests.support.process_cases import CASES
from tests.support.small_shops import two_jobs

both = pytest.mark.parametrize("make", [cp_model, mip_model])
EITHER_MACHINE = [Mode("M", 2), Mode("N", 5)]


def add(custom, relation):
    if not isinstance(custom, MipModel):
        custom.model.add(relation)
        return
    if not hasattr(custom.model, "mine"):
        custom.model.mine = pyo.ConstraintList()
    custom.model.mine.add(relation)


def outcome(custom, **options):
    result = custom.solve(time_limit=PATIENCE, **options)
    return result.status, *result.objectives.values()


@both
def test_constraints_can_be_added_between_solves(make):
    custom = make(two_jobs(objective=["makespan", "flow_time"]))
    assert outcome(custom) == ("optimal", 7, 13)
    add(custom, custom.end["a", "o1"] <= custom.start["b", "o1"])
    assert outcome(custom) == ("optimal", 10, 15)


@both
def test_a_machine_can_be_ruled_out(make):
    custom = make(shop_with(job("J", Operation("a", EITHER_MACHINE))))
    add(custom, custom.assigned["J", "a", "M"] == 0)
    assert outcome(custom) == ("optimal", 5)


@both
def test_a_mode_that_a_pin_excludes_still_has_a_variable(make):
    pinned = Operation("a", EITHER_MACHINE, fixed=Fixed("M", 0))
    custom = make(shop_with(job("J", pinned)), horizon=50)
    add(custom, custom.assigned["J", "a", "N"] == 1)
    assert outcome(custom) == ("infeasible",)


@both
def test_idle_time_that_a_constraint_asks_for_is_kept(make):
    custom = make(shop_with(job("J", step("a"), step("b"))), horizon=50, resolution=0.5)
    add(custom, custom.start["J", "b"] >= custom.end["J", "a"] + custom.ticks(2.5))
    assert outcome(custom) == ("optimal", Fraction(21, 2))


@both
def test_a_completion_is_one_that_an_operation_really_has(make):
    forked = job("J", step("a"), step("b", "N", after=[]))
    custom = make(shop_with(forked, objective=["total_workload"]), horizon=50)
    add(custom, custom.completion["J"] >= 30)
    assert max(row.end for row in custom.solve(time_limit=PATIENCE).schedule.operations) >= 30


@both
def test_a_short_horizon_does_not_make_a_problem_infeasible(make):
    results = []
    for horizon in (None, 200):
        custom = make(two_jobs(), horizon=horizon)
        add(custom, custom.start["a", "o1"] >= 100)
        results.append(custom.solve(time_limit=PATIENCE))
    assert [result.status for result in results] == ["unknown", "optimal"]
    assert "horizon of 11" in results[0].notes[0]
    assert results[1].objectives == {"makespan": 105}


@both
def test_a_short_horizon_does_not_make_a_schedule_optimal(make):
    """The quick machine is only allowed from time 100 on."""
    problem = shop_with(job("J", Operation("a", EITHER_MACHINE)), objective=["total_workload"])
    outcomes = []
    for horizon in (None, 200):
        custom = make(problem, horizon=horizon)
        add(custom, custom.start["J", "a"] >= 100 * custom.assigned["J", "a", "M"])
        result = custom.solve(time_limit=PATIENCE)
        outcomes.append((result.status, *result.objectives.values(), *result.bounds.values()))
    assert outcomes == [("feasible", 5, 2), ("optimal", 2, 2)]


@both
@pytest.mark.parametrize("seed", range(200, 206))
def test_without_additions_the_optimum_is_the_problems(make, seed):
    problem = tiny_problem(seed)
    truth = brute_force(problem)
    assert outcome(make(problem, horizon=0)) == (("optimal", *truth) if truth else ("infeasible",))


def test_a_fixed_pyomo_variable_stays_fixed():
    custom = mip_model(two_jobs())
    custom.start["b", "o1"].fix(1)
    assert outcome(custom) == ("optimal", 8)
    assert custom.start["b", "o1"].value == 1


def test_another_pyomo_solver_can_be_named():
    custom = mip_model(two_jobs(objective=["makespan", "flow_time"]))
    add(custom, custom.end["a", "o1"] <= custom.start["b", "o1"])
    result = custom.solve(time_limit=PATIENCE, solver="appsi_highs")
    assert (result.objectives, result.status) == ({"makespan": 10, "flow_time": 15}, "optimal")
    assert "appsi_highs" in result.proved_by


def test_mistakes_get_a_clear_message():
    custom = mip_model(two_jobs())
    with pytest.raises(InputError, match="finer resolution"):
        custom.ticks(0.5)
    with pytest.raises(InputError, match="did you mean 'gurobi'"):
        custom.solve(solver="guroby")
    assert "does not take the option" in custom.solve(solver_options={"speed": 11}).notes[0]
    add(custom, custom.start["a", "o1"] * custom.start["b", "o1"] >= 1)
    with pytest.raises(InputError, match=r"constraint mine.* only linear"):
        custom.solve()
    with pytest.raises(InputError, match="job 'J', operation 'a'"):
        cp_model(shop_with(job("J", step("a", demand=2))))


ROUTED = job("J", step("a", route="x"), step("b", "N", 6, route="y"), step("c", time=1))


@both
@pytest.mark.parametrize("name", CASES)
def test_the_process_rules_are_in_the_model(make, name):
    problem, optimum = CASES[name]
    assert outcome(make(problem, horizon=100)) == ("optimal", optimum)


@both
def test_a_route_can_be_ruled_out_and_what_is_skipped_is_on_no_machine(make):
    custom = make(shop_with(ROUTED), horizon=50)
    assert set(custom.assigned) == {("J", "a", "M"), ("J", "b", "N"), ("J", "c", "M")}
    add(custom, custom.runs["J", "c"] == 1)
    assert outcome(custom) == ("optimal", 5)
    add(custom, custom.runs["J", "a"] == 0)
    assert [row.operation for row in custom.solve().schedule.operations] == ["b", "c"]


@both
def test_a_route_that_a_pin_excludes_still_has_variables(make):
    pinned = job("J", step("a", route="x", fixed=Fixed("M", 0)), step("b", route="y"))
    custom = make(shop_with(pinned), horizon=50)
    add(custom, custom.assigned["J", "b", "M"] == custom.runs["J", "b"])
    assert outcome(custom) == ("optimal", 4)
    add(custom, custom.runs["J", "b"] == 1)
    assert outcome(custom) == ("infeasible",)


@both
def test_the_horizon_waits_for_material_and_earliest_starts(make):
    steel = [Material("steel", receipts=[(500, 1)])]
    for fields in ({"consumes": {"steel": 1}}, {"earliest_start": 500}):
        custom = make(shop_with(job("J", step("a", **fields)), materials=steel))
        assert outcome(custom) == ("optimal", 504)


@both
def test_a_route_beyond_the_horizon_is_not_called_impossible(make):
    custom = make(shop_with(ROUTED))
    add(custom, custom.start["J", "c"] >= 100)
    assert outcome(custom) == ("unknown",)


@both
def test_a_shortage_is_named(make):
    short = shop_with(job("J", step("a", consumes={"steel": 1})), materials=[Material("steel")])
    result = make(short).solve()
    assert (result.status, "steel" in result.conflict[0]) == ("infeasible", True)
