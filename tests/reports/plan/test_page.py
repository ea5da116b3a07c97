"""What the file holds, as far as that needs no browser."""

from dataclasses import replace
from fractions import Fraction
from importlib.resources import files

import pytest

from benchmarks.page import large_plan
from shopwright import InputError, Machine, Result, Schedule, write
from shopwright.reports.loads import machine_load, working_span
from shopwright.reports.plan.goals import result_goals, schedule_goals
from shopwright.runs.changes import changes_between
from shopwright.validation.timetable import Timetable
from tests.support.pages import gearbox
from tests.support.parts import job, rows, shop_with, step
from tests.support.small_shops import a_then_b, two_jobs


def gearbox_result(**fields):
    problem, schedule = gearbox()
    usual = {
        "problem": problem,
        "schedule": schedule,
        "status": "feasible",
        "objectives": {"tardiness": 120, "makespan": 1080},
        "bounds": {"tardiness": 120, "makespan": 810},
    }
    return Result(method="cp", proved_by=(), seconds=1, **{**usual, **fields})


def page_of(tmp_path, thing, problem=None):
    write(thing, tmp_path / "plan.html", problem=problem)
    return (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_goals_have_units_and_say_what_a_later_bound_assumes():
    first, second = result_goals(gearbox_result())
    assert first[1:] == ("Total lateness", "2 h", "No plan can do better.", True)
    assert (second.value, second.proved) == ("18 h", False)
    assert second.verdict == (
        "No plan that is as good on the first goal can go below 13 h 30 min, "
        "so at most 4 h 30 min (25.00%) could be saved."
    )


def test_a_replanned_bound_holds_only_for_plans_that_keep_the_started_work():
    problem, schedule = gearbox()
    result = gearbox_result(changes=changes_between(problem, schedule, schedule, 200))
    assert result_goals(result)[0].verdict == "No plan that keeps the started work can do better."


def test_weighted_lateness_is_a_cost_and_has_no_unit():
    problem, _ = gearbox()
    (goal,) = schedule_goals(replace(problem, penalty_period=480), {"tardiness": Fraction(1, 4)})
    assert (goal.title, goal.value) == ("Cost of lateness", "0.25")


def test_a_bare_schedule_is_optimal_only_if_it_meets_our_own_bound(tmp_path):
    assert "Checked, not proved optimal" in page_of(tmp_path, a_then_b(), two_jobs())
    assert "and proved optimal" in page_of(tmp_path, rows(("J/a", "M", 0, 4)), shop_with())
    assert "not proved optimal" in page_of(tmp_path, rows(("J/a", "M", 1, 5)), shop_with())


def test_a_wrong_stated_value_is_replaced_by_the_checkers(tmp_path):
    page = page_of(tmp_path, a_then_b(objectives={"makespan": 7}), two_jobs())
    assert "<strong>10</strong>" in page
    assert "<strong>7</strong>" not in page


def test_notes_are_shown_once_and_as_text(tmp_path):
    page = page_of(tmp_path, gearbox_result(notes=("<b>odd",) * 2, interrupted=True))
    assert page.count("&lt;b&gt;odd") == 1
    assert "The search was interrupted." in page


def test_what_is_no_checked_schedule_is_refused_and_leaves_no_file(tmp_path):
    for thing, problem, message in (
        (a_then_b(), None, "needs its problem"),
        (a_then_b(delay=-1), two_jobs(), "not feasible, with 2 violations"),
        (Schedule([]), two_jobs(), "a/o1 is not in the schedule"),
        (gearbox_result(status="unknown", schedule=None), None, "no schedule to show"),
    ):
        with pytest.raises(InputError, match=message):
            page_of(tmp_path, thing, problem)
    assert not list(tmp_path.iterdir())


def test_every_script_and_style_is_in_the_page(tmp_path):
    page, package = page_of(tmp_path, gearbox_result()), files("shopwright.reports.plan")
    for folder in ("scripts", "styles"):
        for source in package.joinpath(folder).iterdir():
            assert source.read_text(encoding="utf-8") in page, source.name


def test_the_size_grows_in_step_with_the_operations(tmp_path):
    small, large = (len(page_of(tmp_path, *large_plan(size)[::-1])) for size in (1000, 4000))
    assert (large - small) / 3000 < 100


def test_loads_weigh_demands_and_count_overlapping_downtime_once():
    oven = Machine("M", capacity=4, ready=3, downtime=[(2, 4), (10, 12), (11, 99)])
    jobs = [
        job("J", step("a", demand=3)),
        job("K", step("a", time=2)),
        job("L", step("a", "N", 14)),
    ]
    schedule = rows(("J/a", "M", 4, 8), ("K/a", "M", 5, 7), ("L/a", "N", 1, 15))
    timetable = Timetable(shop_with(*jobs, machines=[oven, Machine("N")]), schedule)
    load = machine_load(timetable, oven, working_span(timetable))
    assert (load.busy, load.changeovers, load.unavailable) == (Fraction(14, 4), 0, 3 + 5)
