from dataclasses import replace
from datetime import datetime

from shopwright.instances.calendar import Calendar
from shopwright.reports.gantt import gantt_chart
from shopwright.reports.working_time import stretches
from tests.support.pages import OFFICE, gearbox
from tests.support.parts import job, rows, shop_with, step


def ticks(axes, minor=False):
    labels = axes.get_xticklabels(minor=minor)
    return {label.get_position()[0]: label.get_text().strip() for label in labels}


def test_stretches_end_at_breaks_and_at_midnight_and_skip_holidays():
    hours = {"mon": ["22:00-02:00"], "tue": ["9:00-10:00"], "wed": ["09:00-10:00"]}
    calendar = Calendar("2027-03-01", unit="hour", hours=hours, holidays=["2027-03-03"])
    assert stretches(calendar, 0, 5.5) == [
        (0, 2, datetime(2027, 3, 1, 22)),
        (2, 4, datetime(2027, 3, 2, 0)),
        (4, 5, datetime(2027, 3, 2, 9)),
        (5, 7, datetime(2027, 3, 8, 22)),
    ]


def test_the_axis_names_working_days_and_clock_times():
    axes = gantt_chart(*gearbox()).axes[-1]
    assert ticks(axes) == {0: "Thu 4 Mar", 480: "Fri 5 Mar", 960: "Mon 8 Mar"}
    clocks = ticks(axes, minor=True)
    assert (clocks[0], clocks[240], clocks[480]) == ("08:00", "13:00", "08:00")
    assert axes.get_xlabel() == "working time, 2027"


def test_a_distant_due_date_is_written_as_a_date():
    problem = shop_with(job("J", due=480 * 7), calendar=OFFICE)
    figure = gantt_chart(problem, rows(("J/a", "M", 0, 4)))
    assert [text.get_text() for text in figure.axes[1].texts] == [" due Fri 2027-03-12 17:00"]


def test_a_plan_of_centuries_keeps_its_numbers():
    problem = replace(shop_with(job("J", step("a", time=10**11))), calendar=OFFICE)
    figure = gantt_chart(problem, rows(("J/a", "M", 0, 10**11)))
    assert figure.axes[0].get_xlabel() == "working time in minutes"
