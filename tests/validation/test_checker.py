import json
from fractions import Fraction

import pytest

from shopwright.instances.formats.documents import problem_from_document, schedule_from_document
from shopwright.instances.formats.reading import read, read_schedule
from shopwright.validation.checker import check
from tests.support.parts import job, rows, shop_with, step
from tests.support.shared import BENCHMARKS, needs_benchmarks

PROBLEM = shop_with(
    job("late", step("a", transfer_time=2), release=1, due=4, tardiness_weight=2),
    job("early", step("a", "N", 1.5, setup=1), quantity=2, due=10, earliness_weight=0.5),
    job("free", step("a", time=3), step("b", "N", 1, after=[]), earliness_weight=9),
    penalty_period=9,
)
PLACEMENTS = [
    ("late/a", "M", 1, 5),
    ("early/a", "N", 0, 4),
    ("free/a", "M", 5, 8),
    ("free/b", "N", 4, 5),
]


def test_every_objective_has_the_value_worked_out_by_hand():
    assert check(PROBLEM, rows(*PLACEMENTS)).objectives == {
        "makespan": 8,
        "flow_time": (7 - 1) + 4 + 8,
        "tardiness": Fraction(2 * 3, 9),
        "max_tardiness": 3,
        "earliness_tardiness": Fraction(2 * 3 + 6 // 2, 9),
        "max_workload": 7,
        "total_workload": 12,
        "late_jobs": 2,
        "changeover_time": 0,
        "cost": 0,
    }


@pytest.mark.parametrize(
    ("stated", "right"),
    [
        ({"makespan": 8.0}, True),
        ({"makespan": 8.0001}, False),
        ({"makespan": 7.999999999999999}, True),
        ({"tardiness": 0.6663}, False),
        ({"tardiness": 2 / 3}, True),
        ({"tardiness": 0.667}, True),
        ({"tardiness": 0.666}, False),
    ],
)
def test_a_stated_value_may_be_rounded_only_where_three_decimals_cannot_hold_it(stated, right):
    verification = check(PROBLEM, rows(*PLACEMENTS, **stated))
    assert verification.feasible
    assert bool(verification) == right
    assert [v.rule for v in verification.violations] == ([] if right else ["stated_value"])


def test_all_violations_are_listed_with_operations_machine_and_times():
    problem = shop_with(job("J", step("a", time=20), deadline=10), job("K"), job("L"), job("P"))
    schedule = rows(("J/a", "M", 0, 20), ("K/a", "M", 1, 5), ("L/a", "M", 6, 9))
    document = check(problem, schedule).to_dict()
    assert (document["feasible"], document["objectives"]) == (False, {})
    assert [tuple(violation.values()) for violation in document["violations"]] == [
        ("missing", "P/a is not in the schedule"),
        ("deadline", "J/a (on M, 0 to 20) completes at 20, after the job's deadline of 10"),
        ("duration", "L/a (on M, 6 to 9) lasts 3, but takes 4 there"),
        ("overlap", "K/a (on M, 1 to 5) overlaps J/a (on M, 0 to 20)"),
        ("overlap", "L/a (on M, 6 to 9) overlaps J/a (on M, 0 to 20)"),
    ]


def test_a_little_lateness_may_not_be_stated_as_none():
    problem = shop_with(job("J", due=0), penalty_period=9000)
    assert not check(problem, rows(("J/a", "M", 0, 4), tardiness=0))
    assert check(problem, rows(("J/a", "M", 0, 4), tardiness=0.000444))


def test_a_small_error_can_be_seen_in_the_message():
    (violation,) = check(shop_with(), rows(("J/a", "M", 0, 3.99999))).violations
    assert "lasts 3.99999, but takes 4" in violation.message


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("zhang-gen-10", {"makespan": 1128}),
        ("zhang-gen-17", {"makespan": 1102}),
        ("yun-kim-3x3", {"makespan": 123, "flow_time": 315, "tardiness": 491}),
    ],
)
def test_the_papers_schedules_hold_with_their_printed_values(name, values):
    verification = check(read(name), read_schedule(name))
    assert verification.violations == ()
    assert values.items() <= verification.objectives.items()


def test_the_misprinted_schedule_is_rejected_for_o25():
    verification = check(read("zhang-gen-10"), read_schedule("zhang-gen-10-as-printed"))
    assert not verification.feasible
    # The paper's o25, the fifth operation of order 2, is also its operation number 10.
    messages = [violation.message for violation in verification.violations]
    assert messages == [
        "order2/o10 (on M2, 828 to 1128) lasts 300, but takes 250 there",
        "order2/o10 (on M2, 828 to 1128) overlaps order1/o5 (on M2, 536 to 896)",
    ]


@needs_benchmarks
@pytest.mark.parametrize(
    "path",
    [
        *(f"fjsp/dauzere/{name}.fjs" for name in ("07a", "13a", "16a")),
        "fjsp/brandimarte/mk13.fjs",
        *("jsp/ft/ft10", "jsp/la/la29", "jsp/orb/orb07", "jsp/taillard/ta01"),
    ],
)
def test_published_schedules_hold_with_their_stated_values(path):
    problem = read(BENCHMARKS / path)
    schedule = read_schedule(BENCHMARKS / "schedules" / f"{problem.name}.json")
    verification = check(problem, schedule)
    assert verification.violations == ()
    assert verification.objectives["makespan"] == schedule.objectives["makespan"]


@needs_benchmarks
def test_the_proven_schedules_with_hours_and_people_hold_with_their_optimum():
    lines = (BENCHMARKS / "tiny" / "people.jsonl").read_text().splitlines()
    assert lines
    for case in map(json.loads, lines):
        problem = problem_from_document(case["problem"])
        verification = check(problem, schedule_from_document(case["schedule"]))
        assert verification.violations == (), problem.name
        value = verification.objectives[problem.objective[0]]
        assert float(value) == pytest.approx(case["optimum"]), problem.name
