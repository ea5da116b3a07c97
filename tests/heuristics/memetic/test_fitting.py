from dataclasses import replace
from random import Random

import pytest

import shopwright
from shopwright import Fixed
from tests.support.medium import medium_problem, with_hard_limits
from tests.support.searching import set_up, verified
from tests.support.shared import BENCHMARKS, needs_benchmarks


def with_pins(problem, share):
    """Operations are pinned where one known schedule has them."""
    random = Random(1)
    rows = shopwright.solve(problem, method="memetic", iterations=1, workers=1).schedule.operations
    pins = {
        (r.job, r.operation): Fixed(r.machine, r.start) for r in rows if random.random() < share
    }
    jobs = [
        replace(
            job, operations=[replace(op, fixed=pins.get((job.id, op.id))) for op in job.operations]
        )
        for job in problem.jobs
    ]
    return replace(problem, jobs=jobs)


def test_fitting_alone_mends_nearly_every_start_that_misses_a_limit():
    verdicts = []
    for seed in range(30):
        problem = with_hard_limits(medium_problem(seed, hours=seed >= 20), seed)
        shop, improver, goal, start = set_up(problem, seed)
        if not start.is_feasible:
            *_, found = improver.fit(start, goal)
            verdicts.append(verified(shop, found).feasible)
    assert sum(verdicts) >= 0.85 * len(verdicts) > 10


def test_two_children_find_a_schedule_among_many_pins():
    problem = with_pins(shopwright.generate("orders-pool", operations=200, seed=1), 0.2)
    assert shopwright.solve(problem, method="memetic", iterations=2, workers=1).schedule


@needs_benchmarks
@pytest.mark.parametrize("name", ["pins-200", "slack30-100"])
def test_a_few_children_find_a_schedule_where_a_witness_shows_one(name):
    problem = shopwright.read(BENCHMARKS.parent / "cases" / "search" / f"{name}.json")
    assert shopwright.solve(problem, method="memetic", iterations=4, workers=1).schedule
