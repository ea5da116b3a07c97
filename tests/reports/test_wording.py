from fractions import Fraction

import pytest

from shopwright import Progress
from shopwright.instances.calendar import Calendar
from shopwright.reports.wording import duration_text, gap_text, progress_text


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


@pytest.mark.parametrize(
    ("unit", "duration", "text"),
    [
        ("minute", 0, "0 min"),
        ("minute", 135, "2 h 15 min"),
        ("second", 3601, "1 h 1 s"),
        ("hour", Fraction(1_200_001, 1000), "1,200 h"),
        ("minute", Fraction(119, 2), "1 h"),
        ("minute", Fraction(1, 3), "<1 min"),
    ],
)
def test_durations_are_rounded_to_the_minute_unless_seconds_are_the_unit(unit, duration, text):
    assert duration_text(Calendar("2027-03-01", unit=unit), duration) == text
