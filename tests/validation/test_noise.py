"""Schedules from programs that compute in floating point."""

from fractions import Fraction
from itertools import accumulate, pairwise

import pytest

import shopwright
from tests.support.commands import PATIENCE
from tests.support.parts import job, rows, shop_with, step

TIMES = [0.7, 0.1, 1.1, 2.2, 0.3]
PROBLEM = shop_with(job("J", *(step(f"s{n}", time=time) for n, time in enumerate(TIMES))))
EXACTLY = {"method": "cp", "workers": 1, "time_limit": PATIENCE}


def summed_from(start, last_early_by=0):
    spans = list(pairwise(accumulate(TIMES, initial=start)))
    spans[-1] = [time - last_early_by for time in spans[-1]]
    return rows(*((f"J/s{n}", "M", *span) for n, span in enumerate(spans)), makespan=spans[-1][1])


@pytest.mark.parametrize("start", [0, -1e-13, 1e-7, 1 / 3, 1.8e9, 9e11])
def test_noise_is_no_violation_but_a_thousandth_is(start):
    assert shopwright.verify(PROBLEM, summed_from(start)).violations == ()
    violations = shopwright.verify(PROBLEM, summed_from(start, last_early_by=0.001)).violations
    assert {violation.rule for violation in violations} == {"precedence", "overlap"}


def test_a_noisy_schedule_is_a_start():
    result = shopwright.solve(PROBLEM, start=summed_from(0), **EXACTLY)
    assert result.objectives == {"makespan": Fraction("4.4")}


def test_replanning_a_noisy_schedule_moves_nothing():
    result = shopwright.replan(PROBLEM, summed_from(0), now=1, **EXACTLY)
    starts = [row.start for row in result.schedule.operations]
    assert starts == [Fraction(tenths, 10) for tenths in (0, 7, 8, 19, 41)]
