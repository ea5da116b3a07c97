from fractions import Fraction

import pytest

from shopwright import Progress
from shopwright.reports.wording import gap_text, progress_text


@pytest.mark.parametrize(
    ("value", "bound", "text"),
    [
        (0, 0, "0%"),
        (200, 150, "25.00%"),
        (Fraction(1, 2), 0, "100.00%"),
        (10**6, 999_999, "<0.01%"),
    ],
)
def test_only_a_closed_gap_reads_as_zero(value, bound, text):
    assert gap_text(value, bound) == text


def test_progress_shows_the_first_objective_that_is_still_open():
    values = {"makespan": 42, "flow_time": 400, "tardiness": 9}
    bounds = {"makespan": 42, "flow_time": 300, "tardiness": 0}
    text = progress_text(Progress(2, values, bounds))
    assert text == "   2.0 s  makespan 42  flow_time 400  bound 300  gap 25.00%"
