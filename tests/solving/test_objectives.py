"""Late jobs, changeovers, costs and weighted sums, in each verb."""

from dataclasses import replace

import pytest

import shopwright
from shopwright import InputError, Machine, Mode, Operation, Resource, Schedule, ScheduledOperation
from shopwright.solving.methods import PAPER_METHODS
from tests.support.parts import job, shop_with, step

# Either job takes 2 for a cost of 3, or 5 for nothing.
MODES = [Mode("M", 2, cost=3), Mode("M", 5)]
SHOP = shop_with(
    job("J", Operation("a", MODES, family="x"), due=2),
    job("K", Operation("a", MODES, family="y"), due=8),
    changeovers={"x": {"y": 1}, "y": {"x": 2}},
)


@pytest.mark.parametrize(
    ("value", "verdict"), [(8, "optimal"), (9, "improvable"), (7.5, "impossible")]
)
def test_a_claim_on_a_weighted_sum_is_judged(value, verdict):
    assert shopwright.verify(SHOP, claim={"makespan+ 0.5 *cost": value}).verdict == verdict


def test_both_solvers_certify_every_level():
    levels = {"late_jobs": 0, "makespan + 2*cost": 14, "changeover_time": 1}
    result = shopwright.solve(SHOP, objective=",".join(levels), certify=True, time_limit=300)
    assert (result.objectives, result.proved_by) == (levels, ("cp-sat", "highs"))


@pytest.mark.parametrize("method", ["cp", "memetic"])
def test_a_front_takes_a_sum_and_its_reference_in_any_spelling(method):
    front = shopwright.pareto(
        SHOP,
        objective="cost, makespan + 10*late_jobs",
        reference={"late_jobs*10+makespan": 40, "cost": 7},
        method=method,
        iterations=20,
    )
    points = [tuple(found.objectives.values()) for found in front.schedules]
    assert points == [(0, 22), (3, 8), (6, 5)]
    assert front.hypervolume == 3 * 18 + 3 * 32 + 35


def test_a_comparison_takes_sums_and_reports_a_refusal(tmp_path):
    bounds = tmp_path / "bounds.csv"
    bounds.write_text("problem,objective,upper\nproblem,cost,0\nproblem,0.5*cost+makespan,10\n")
    settings = {"method": "cp,sap", "seeds": 1, "processes": 1, "out": tmp_path / "study"}
    objective = "makespan + 0.5*cost,late_jobs + changeover_time"
    comparison = shopwright.compare(SHOP, objective=objective, bounds=bounds, **settings)
    solved, refused = comparison.rows
    assert (solved["value"], solved["best_known"], solved["cost"]) == (8, 10, 6)
    assert (solved["late_jobs + changeover_time"], refused["status"]) == (1, "refused")
    assert "sap cannot minimise 'makespan + 0.5*cost'" in comparison.notes[-1]
    assert shopwright.compare(SHOP, objective=objective, **settings).reused == 2


def test_a_start_keeps_its_mode_and_staff():
    modes = [Mode("M", 4), Mode("M", 4, needs=["weld"])]
    people = [Resource(name, 1, skills=["weld"]) for name in ("ann", "bob")]
    problem = shop_with(job("J", Operation("a", modes)), resources=people)
    start = Schedule([ScheduledOperation("J", "a", "M", 0, 4, mode=2, staff=["bob"])])
    assert (
        shopwright.solve(problem, method="cp", start=start).schedule.operations == start.operations
    )


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_a_papers_method_refuses_hours_people_and_their_objectives_by_name(method):
    def with_crew(operation=None, **fields):
        return shop_with(job("J", operation or step("a")), resources=[Resource("R", 1, **fields)])

    refused = {
        "breaks": shop_with(machines=[Machine("M", breaks=[(1, 2)])]),
        "pausable": with_crew(step("a", pausable=False)),
        "needs": with_crew(step("a", needs=["weld"]), skills=["weld"]),
        "setup_uses": with_crew(step("a", setup_uses={"R": 1})),
        "levels": with_crew(levels=[(1, 2, 0)]),
        "tool": with_crew(tool=True),
    }
    for level in ("late_jobs", "changeover_time", "cost", "makespan + 2*cost"):
        refused[level] = replace(SHOP, objective=["makespan", level])
    for name, problem in refused.items():
        with pytest.raises(InputError, match=f"{method} cannot") as refusal:
            shopwright.solve(problem, method=method)
        assert repr(name) in str(refusal.value)


@pytest.mark.parametrize(("level", "best"), [("makespan + 2*flow_time", 19), ("9*tardiness", 0)])
def test_a_papers_method_minimises_a_sum_of_objectives_that_it_takes(level, best):
    result = shopwright.solve(SHOP, method="ga", objective=level, iterations=5)
    assert result.objectives == {level: best}
