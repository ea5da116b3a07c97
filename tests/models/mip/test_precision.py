from dataclasses import replace
from types import SimpleNamespace

import pyomo.environ as pyo
import pytest

from shopwright import Machine, Mode, Operation, Resource, mip_model, read, solve
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.mip.solving import solve_with
from shopwright.runs.run import Limits, Run
from tests.support.parts import job, shop_with, step
from tests.support.shared import BENCHMARKS
from tests.support.small_shops import two_jobs

FAR = 10**9


def with_a_long_repair():
    """The best plan runs K on N before the repair, and J and L on M: 0 + 1 + 4 late."""
    either = Operation("a", [Mode("M", 6), Mode("N", 5)])
    jobs = [job("J", step("a", time=3), due=3), job("K", either, due=4), job("L", due=3)]
    machines = [Machine("M"), Machine("N", downtime=[(7, FAR)])]
    return shop_with(*jobs, machines=machines, objective=["tardiness"])


HEAVY = job("J", due=1, tardiness_weight=FAR)
HOLDERS = [job(on, step("a", on, uses={"R": FAR + more})) for more, on in enumerate("MN")]
WIDE = {
    "times": with_a_long_repair(),
    "weights": shop_with(HEAVY, job("K", due=1), objective=["tardiness"]),
    "amounts": shop_with(*HOLDERS, resources=[Resource("R", 2 * FAR)]),
}


def after_claims(problem, *claims):
    run = Run(index_problem(problem), Limits())
    solve_with(run, SimpleNamespace(source="highs", minimise=lambda *_: iter(claims)))
    return run


@pytest.mark.parametrize("kind", WIDE)
def test_no_proof_counts_where_numbers_span_too_much(kind):
    run = after_claims(WIDE[kind], ("bound", 1e12), ("end", "infeasible"))
    assert (run.proofs, run.infeasible_by) == ([], [])
    assert "tolerances" in run.notes[0]


def test_a_cap_that_is_out_of_reach_costs_no_proof():
    either = job("J", Operation("a", [Mode("M", 2), Mode("N", 5)]))
    problem = shop_with(either, machines=[Machine("M", max_load=FAR), Machine("N")])
    assert after_claims(problem, ("bound", 2.0)).bounds == (2,)


def test_a_first_schedule_narrows_the_model_until_a_proof_counts():
    result = solve(with_a_long_repair(), method="mip", time_limit=600)
    assert (result.status, result.objectives) == ("optimal", {"tardiness": 5})


@pytest.mark.parametrize("solver", ["highs", "appsi_highs"])
def test_an_added_row_with_a_huge_factor_voids_the_proof(solver):
    custom = mip_model(two_jobs(objective=["flow_time"]), horizon=0)
    custom.model.waived = pyo.Var(domain=pyo.Binary, bounds=(0, 1))
    custom.model.late_start = pyo.Constraint(
        expr=custom.start["a", "o1"] >= 1 - FAR * custom.model.waived
    )
    result = custom.solve(time_limit=600, solver=solver)
    assert result.status == "feasible"
    assert "tolerances" in result.notes[0]


def test_loosened_tolerances_void_the_proof():
    custom = mip_model(replace(two_jobs(), objective=["flow_time"]), horizon=0)
    options = {"mip_feasibility_tolerance": 1e-3}
    assert custom.solve(time_limit=600, solver_options=options).status == "feasible"
    assert custom.solve(time_limit=600).status == "optimal"


def test_the_reported_case_has_no_bound_above_its_witness():
    path = BENCHMARKS.parent / "cases" / "answers" / "mip-false-bound.json"
    if not path.exists():
        pytest.skip("the shared cases are absent")
    assert solve(read(path), method="mip", time_limit=600).bounds["earliness_tardiness"] <= 4035
