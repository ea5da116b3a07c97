"""Charts, workbooks and summaries of plans with time off and people."""

from dataclasses import replace

import openpyxl
import pytest

from shopwright import Calendar, Machine, Problem, Resource, Shift, write
from shopwright.cli.plan_summary import plan_lines
from shopwright.instances.rota import Rota
from shopwright.reports.gantt import gantt_chart
from shopwright.reports.loads import resource_load
from shopwright.reports.objective_wording import objective_title, value_text
from shopwright.reports.working_time import time_off
from shopwright.validation.timetable import Timetable
from tests.reports.test_gantt import spans
from tests.reports.test_workbook import records
from tests.support.people_plan import small_shop
from tests.support.small_shops import a_then_b, job, schedule, two_jobs

MORNINGS = Calendar(
    "2027-01-04",
    unit="hour",
    shifts={
        "early": Shift(hours={"mon": ["06:00-12:00"]}),
        "late": Shift(hours={"mon": ["10:00-14:00"]}),
    },
)


def row_names(figure):
    return [name.get_text() for name in figure.axes[0].get_yticklabels()]


def test_the_chart_has_time_off_pauses_and_a_row_for_each_person():
    figure = gantt_chart(*small_shop())
    assert row_names(figure) == ["press", "booth", "ann", "sam", "jig"]
    assert spans(figure, "time-off") == [(6, 10), (16, 19)]
    assert spans(figure, "changeover") == [(4, 6)] * 2  # on the press, and by sam
    assert spans(figure, "pause") == [(16, 19)] * 3
    assert spans(figure, "operation") == [(0, 4), (10, 11), (10, 14), *[(14, 22)] * 3]


def test_a_plain_pool_gets_no_row():
    problem = replace(two_jobs(), resources=[Resource("crane", 1)])
    assert row_names(gantt_chart(problem, a_then_b())) == ["saw", "drill"]


def test_time_off_is_cut_to_the_chart_and_left_out_where_too_short_to_see():
    clock = Rota.of_periods([(0, 5, 0), (7, 8, 0), (9, 12, 0), (18, 40, 0)], otherwise=1)
    assert list(time_off(clock, 1, 30, shortest=2)) == [(1, 5), (9, 12), (18, 30)]


def test_the_workbook_lists_staff_setters_and_each_persons_work(tmp_path):
    problem, plan = small_shop()
    write(plan, tmp_path / "plan.xlsx", problem=problem)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")

    def listed(sheet, *columns):
        return [tuple(row[name] for name in columns) for row in records(book[sheet])]

    assert listed("dispatch", "changeover at", "work", "paused", "staff", "setter") == [
        (None, 4, None, None, None),
        (4, 4, None, None, "sam"),
        (None, 5, 3, "jig, ann", None),
    ]
    assert listed("people", "name", "machine", "task", "start", "end", "work") == [
        ("ann", "booth", "weld", 14, 22, 5),
        ("sam", "press", "changeover, setup", 4, 11, 3),
        ("jig", "booth", "in use", 14, 22, 5),
    ]
    loads = {row[0]: row[1:] for row in book["summary"].values if row}
    assert loads["press"] == (2, 8, 2, 16, 63)
    assert loads["sam"] == (1, 1, 2, 22, 14)


def test_a_crews_hours_count_each_person_on_shift():
    crew = Resource("crew", crew={"early": 2, "late": 1}, breaks=[(11, 13)])
    problem = replace(two_jobs(), calendar=MORNINGS, resources=[crew])
    load = resource_load(Timetable(problem, a_then_b()), crew, [], (0, 170))
    assert load.hours == 2 * 5 + 1 * 2


@pytest.mark.parametrize(
    ("level", "weight", "title", "text"),
    [
        ("late_jobs", 1, "Late orders", "3 orders"),
        ("late_jobs", 3, "Weight of the late orders", "3"),
        ("changeover_time", 1, "Time spent on changeovers", "3 h"),
        ("cost", 1, "Cost of the chosen modes", "3"),
        ("makespan + 2*cost", 1, "Weighted sum", "3"),
    ],
)
def test_each_objective_has_its_own_unit(level, weight, title, text):
    order = job("a", ("saw", 1), due=0, tardiness_weight=weight)
    problem = Problem([Machine("saw")], [order], calendar=MORNINGS, penalty_period=8)
    assert (objective_title(problem, level), value_text(problem, level, 3)) == (title, text)


def test_the_summary_takes_a_weighted_sum_apart():
    lines = plan_lines(*small_shop(["late_jobs + 2*changeover_time", "cost", "makespan"]), None)
    assert list(lines)[:3] == [
        "Late orders: 1 order. Time spent on changeovers: 2.",
        "Cost of the chosen modes: 7.",
        "Late: 1 of 2 orders",
    ]


def test_lateness_in_elapsed_time_is_not_called_working_time():
    problem = Problem([Machine("saw")], [job("a", ("saw", 30), due=6)], calendar=MORNINGS)
    *_, line = plan_lines(problem, schedule(("a", "o1", "saw", 0, 30)), None)
    assert line.endswith("complete Tue 2027-01-05 06:00  late by 24 hours")
