import pytest

from shopwright.instances.objectives import OBJECTIVES, JobCost, Objective
from shopwright.instances.rules import RULES
from shopwright.instances.shop.indexing import index_problem
from shopwright.models.cp import model as cp
from shopwright.models.cp.solving import solve_cp
from shopwright.models.mip import model as mip
from shopwright.models.mip.solving import solve_mip
from shopwright.runs.run import Limits, Run
from shopwright.validation.bounds import simple_bounds
from tests.support.parts import job, shop_with


@pytest.mark.parametrize("model", [cp, mip])
def test_each_model_adds_every_rule(model):
    assert sorted(rule.__name__.rpartition(".")[2] for rule in model.RULES) == sorted(RULES)


@pytest.mark.parametrize(
    ("objective", "optimum"),
    [
        # Two jobs of 4 on one machine are best ended at 8 and 12, or at 9 and 13.
        (Objective("", False, lambda job: JobCost(10, 2, 3), waiting_helps=True), 6),
        (Objective("", True, lambda job: JobCost(5, 7)), 21),
        (Objective("", False, of_mode=lambda mode: 3), 6),
        (Objective("", True, of_mode=lambda mode: mode.duration + 1), 10),
    ],
)
@pytest.mark.parametrize("method", [solve_cp, solve_mip])
def test_a_new_row_in_the_table_is_all_that_an_objective_needs(
    method, objective, optimum, monkeypatch
):
    monkeypatch.setitem(OBJECTIVES, "new", objective)
    # The checker, which passes the MIP's plans, has its own formulas and none for this one.
    monkeypatch.setattr("shopwright.validation.checker.objective_values", lambda *_: {})
    jobs = [job(name, due=10, earliness_weight=1) for name in "JK"]
    run = Run(index_problem(shop_with(*jobs, objective=["new"])), Limits(seconds=600))
    method(run)
    assert run.best.values == run.bounds == (optimum,)
    assert simple_bounds(run.shop) <= (optimum,)
