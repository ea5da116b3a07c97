from fractions import Fraction
from pathlib import Path, PurePosixPath

import pytest

from shopwright import InputError, SolverError
from shopwright.studies.comparison.charts import best_so_far, excesses
from shopwright.studies.comparison.known_values import Known
from shopwright.studies.comparison.tables import (
    methods_table,
    run_rows,
    summary_rows,
    summary_table,
)
from shopwright.studies.tables import to_markdown
from tests.support.records import record, standing

TWO = ("makespan", "flow_time")


def known(lower, upper):
    return Known(PurePosixPath("shop"), "", lower, upper, Path("bounds.csv"), 4)


def test_gaps_are_to_the_best_bound_of_any_run_and_to_the_best_known_value():
    shop = standing(known=known(None, 110), ga=[121, 132], cp=[record(None, 100), record(110, 90)])
    rows = run_rows([shop])
    assert [row["gap"] for row in rows] == [0.21, 0.32, None, 0.1]
    assert [row["gap_to_best_known"] for row in rows] == [0.1, 0.2, None, 0]
    assert not any(row["optimal"] for row in rows)
    ga, cp = summary_rows([shop])
    assert (ga["best"], ga["mean"], ga["worst"], ga["gap"]) == (121, 126.5, 132, 0.265)
    assert (ga["sd"], cp["sd"]) == (pytest.approx(11 / 2**0.5), None)
    assert cp["remark"] == "no schedule: 1"


def test_only_a_value_that_equals_a_proven_bound_is_starred():
    proven = standing("proven", ga=[100], cp=[record(101, 100)])
    stated = standing("stated", known(100, 100), ga=[100], cp=[record(101, 99)])
    lines = to_markdown(summary_table([proven, stated])).splitlines()
    assert [line.split(" | ")[2] for line in lines[4:8]] == [r"**100\***", "101", "**100**", "101"]


def test_above_a_bound_of_0_there_is_no_gap():
    assert [row["gap"] for row in run_rows([standing(ga=[0, 5])])] == [0, None]


@pytest.mark.parametrize(
    ("prover", "witness"),
    [
        (record(12, 11), record(10)),
        (record(None, 11), record(10)),
        (record(None, None, status="infeasible"), record(10)),
        (record((10, 50), (5, 45), objective=TWO), record((10, 40), (0, 0), objective=TWO)),
    ],
)
def test_a_proof_that_another_runs_schedule_refutes_is_an_error(prover, witness):
    with pytest.raises(SolverError, match=r"proved that .* but cp gave a checked schedule"):
        standing(a=[prover], b=[witness])


def test_a_later_bound_does_not_bind_a_schedule_that_is_worse_in_an_earlier_objective():
    prover, other = (
        record((10, 50), (10, 50), objective=TWO),
        record((11, 4), (0, 0), objective=TWO),
    )
    assert standing(a=[prover], b=[other]).bound == 10


def test_a_files_values_are_held_against_the_runs():
    with pytest.raises(InputError, match=r"bounds\.csv: line 4: the lower bound 11 is above"):
        standing(known=known(11, 12), ga=[10])
    (note,) = standing(known=known(None, 12), ga=[10]).notes()
    assert "10 beats the best known value, 12" in note
    impossible = standing(known=known(None, 8), cp=[record(10, 9)])
    assert "is below the proven bound" in next(impossible.notes())
    assert impossible.target == 10


def test_a_rounded_known_value_is_no_contradiction():
    rounded = Fraction("0.667")
    shop = standing(known=known(rounded, rounded), ga=[Fraction(2, 3)])
    assert (run_rows([shop])[0]["gap_to_best_known"], list(shop.notes())) == (0, [])


def test_a_known_value_of_0_is_no_rounding_of_a_small_optimum():
    least = Fraction(1, 3000)
    shop = standing(known=known(None, 0), cp=[record(least, least)])
    assert "is below the proven bound" in next(shop.notes())


def test_time_to_target_and_convergence_follow_the_history():
    run = record(100, history=[(1, None), (2, 150), (3, 102), (4, 100)])
    assert standing(ga=[run]).seconds_to_target(run) == 4
    assert standing(tolerance=Fraction(2, 100), ga=[run]).seconds_to_target(run) == 3
    assert standing(known=known(None, 99), ga=[run]).seconds_to_target(run) is None
    assert list(best_so_far(run, "makespan", [1.5, 2, 3.5, 99])) == [float("inf"), 150, 102, 100]


def test_the_profile_holds_each_run_against_the_best_method_with_that_seed():
    shop = standing(a=[10, 30, None], b=[12, 20, 5])
    assert (excesses([shop], "a"), excesses([shop], "b")) == ([0, 0.5, None], [0.2, 0, 0])


def test_mean_gaps_cover_the_same_problems_for_every_method():
    easy = standing("easy", a=[record(11, 10)], b=[12])
    hard = standing("hard", a=[record(30, 10)], b=[None])
    assert [row[-1] for row in methods_table([easy, hard]).rows] == [0.1, 0.2]
