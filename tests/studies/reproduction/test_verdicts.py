from itertools import product

import pytest

from shopwright.studies.reproduction.fronts import FoundFront, surviving
from shopwright.studies.reproduction.kim_gen import Trials, front_row
from shopwright.studies.reproduction.rows import optimum
from shopwright.studies.reproduction.verdicts import judge, words_of
from tests.support.records import record
from tests.support.small_shops import two_jobs

BOTH = ("makespan", "flow_time")
PROBLEM = two_jobs(objective=BOTH)


def run(values, bounds):
    return record(values, bounds, objective=BOTH)


@pytest.mark.parametrize(
    ("printed", "ours", "default", "verdict"),
    [
        ((10,), [(12,), (10,)], run((10, 15), (10, 0)), "confirmed, optimal"),
        ((10,), [(10,)], run((10, 15), (9, 0)), "confirmed"),
        ((10,), [(11,)], run((10, 15), (10, 0)), "not reproduced, optimal"),
        ((10,), [(11,)], run((9, 15), (8, 0)), "not reproduced, improved"),
        ((10,), [(9,)], run((11, 15), (8, 0)), "confirmed, improved"),
        ((10,), [(12,)], run((11, 15), (10, 0)), "not reproduced"),
        ((10,), [(12,)], run((11, 15), (11, 0)), "impossible: makespan is at least 11"),
        ((10,), [], run(None, None), ""),
        ((10, 15), [(10, 15)], run((10, 15), (10, 14)), "confirmed"),
        ((10, 15), [(9, 18)], run((9, 18), (9, 18)), "confirmed, improved"),
        ((10, 15), [(11, 12)], run((10, 16), (10, 16)), "impossible: flow time is at least 16"),
        ((10, 20), [(11, 12)], run((10, 16), (10, 16)), "not reproduced, improved"),
        ((10, 21), [(10, 16)], run((10, 16), (10, 16)), "impossible: flow time is at most 2 x 10"),
    ],
)
def test_a_verdict_follows_from_the_runs_and_the_bounds(printed, ours, default, verdict):
    assert judge(printed, PROBLEM, ours, [default]) == verdict


def test_a_bound_from_a_run_on_another_objective_counts():
    least_flow = record(18, 17, objective=("flow_time",))
    verdict = judge((10, 15), PROBLEM, [(9, 18)], [run((9, 18), (9, 0))], [least_flow])
    assert words_of(verdict) == ["impossible"]


def test_values_that_a_schedule_has_are_never_impossible():
    for schedules in product(product((5, 6), (7, 8, 9)), repeat=3):
        for found in schedules:
            least_flow = min(flow for span, flow in schedules if span <= found[0])
            default = run(found, (min(schedules)[0], least_flow))
            assert not any("impossible" in judge(at, PROBLEM, [], [default]) for at in schedules)


def test_an_optimum_is_shown_only_as_far_as_it_is_proven():
    assert optimum(run((10, 15), (9, 15)), 2) == "≥ 9"
    assert optimum(run((10, 15), (10, 12)), 2) == "10 / ≥ 12"
    assert optimum(run((10, 15), (10, 12)), 1) == 10


def test_a_point_survives_its_equal_but_not_its_better():
    assert surviving([(1, 5), (2, 3), (4, 1)], [(1, 5), (2, 2), (5, 0)]) == 2


def front(*points, complete=False):
    return FoundFront(frozenset(points), complete)


@pytest.mark.parametrize(
    ("printed_sp", "default", "best", "verdict"),
    [
        (2, front((1, 4)), run((1, 4), (1, 4)), "confirmed"),
        (2.5, front((1, 4)), run((1, 4), (1, 4)), "not reproduced"),
        (2, front((1, 4)), run((1, 0), (0, 0)), "confirmed"),
        (2, front((1, 4)), run((1, 0), (1, 0)), "impossible: the whole front has 1 point"),
        (
            3,
            front((1, 4), (2, 1), complete=True),
            run((1, 4), (1, 4)),
            "impossible: the whole front has 2 points",
        ),
    ],
)
def test_so_and_sp_are_means_over_the_trials(printed_sp, default, best, verdict):
    ours = [front((1, 5), (2, 3), (4, 2)), front((2, 3), (3, 2))]
    printed = {"objective": BOTH, "found": 2.5, "surviving": printed_sp}
    row = front_row(Trials("shop", printed, ours, [default], [best]))
    assert (row[4], row[5], row[-1]) == (2.5, 2, verdict)
    assert row[6] == (0 if default.complete else 1.5)
