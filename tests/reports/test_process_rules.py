"""Charts, loads and workbooks of plans with ovens, blocking and routes."""

import openpyxl
import pytest

from shopwright import Machine, write
from shopwright.reports.dispatch import from_families
from shopwright.reports.gantt import gantt_chart
from shopwright.reports.loads import machine_load, working_span
from shopwright.validation.checker import check
from shopwright.validation.timetable import Timetable
from tests.reports.test_gantt import boxes, shapes, spans, svg_texts
from tests.reports.test_workbook import records, summary_lines
from tests.support.parts import job, rows, shop_with, step
from tests.support.process_plan import pottery
from tests.support.small_shops import a_then_b, two_jobs


def load_on(name, problem, schedule):
    assert check(problem, schedule).violations == ()
    timetable = Timetable(problem, schedule)
    machine = next(machine for machine in problem.machines if machine.id == name)
    return machine_load(timetable, machine, working_span(timetable))


def workbook_of(tmp_path, problem, schedule):
    write(schedule, tmp_path / "plan.xlsx", problem=problem)
    return openpyxl.load_workbook(tmp_path / "plan.xlsx")


def test_a_load_is_one_block_with_one_changeover_and_one_label():
    figure = gantt_chart(*pottery())
    assert spans(figure, "load") == [(8, 14)]
    assert spans(figure, "changeover") == [(7, 8), (14, 18)]
    labels = [text.get_text() for text in figure.axes[0].texts]
    assert [label for label in labels if "jug" in label] == ["jug\ncast", "cup, jug"]


def test_blocked_time_is_drawn_until_the_next_step_takes_the_lot():
    assert spans(gantt_chart(*pottery()), "blocked") == [(2, 8)]


def blocked_beside_other_work(**fields):
    jobs = job("J", step("a", blocking=True), step("b", "N")), job("K", step("a"))
    problem = shop_with(*jobs, machines=[Machine("M", capacity=2, **fields), Machine("N")])
    return problem, rows(("J/a", "M", 0, 4), ("J/b", "N", 14, 18), ("K/a", "M", 5, 9))


def test_a_blocking_lot_keeps_its_lane():
    figure = gantt_chart(*blocked_beside_other_work())
    [blocked] = boxes(figure, "blocked")
    label = next(text for text in figure.axes[0].texts if text.get_text().startswith("K"))
    assert not blocked.y0 <= label.get_position()[1] <= blocked.y1


def test_names_in_a_load_stay_text(tmp_path):
    jobs = [job(name, step("a")) for name in ("$a", "b$ <i>")]
    problem = shop_with(*jobs, machines=[Machine("M", capacity=2, batching=True)])
    plan = rows(("$a/a", "M", 0, 4), ("b$ <i>/a", "M", 0, 4))
    write(plan, tmp_path / "plan.svg", problem=problem)
    assert "$a, b$ <i>" in svg_texts(tmp_path / "plan.svg")


def test_a_load_and_its_changeover_count_once():
    load = load_on("kiln", *pottery())
    assert (load.busy, load.changeovers) == (6 + 5, 1 + 4)


def test_every_member_changes_over_from_the_family_of_the_load_before():
    assert from_families(Timetable(*pottery())) == {
        ("cup", "fire"): "blue",
        ("jug", "fire"): "blue",
        ("vase", "fire"): "white",
    }


@pytest.mark.parametrize(
    ("fields", "blocked"), [({}, 5), ({"downtime": [(10, 12)]}, 4), ({"breaks": [(10, 14)]}, 3)]
)
def test_blocked_time_is_the_share_of_the_machine_that_could_have_worked(fields, blocked):
    assert load_on("M", *blocked_beside_other_work(**fields)).blocked == blocked


def test_a_load_blocks_its_machine_once_until_its_last_lot_leaves():
    jobs = [job(name, step("a", blocking=True), step("b", "N")) for name in "JK"]
    problem = shop_with(*jobs, machines=[Machine("M", capacity=3, batching=True), Machine("N")])
    plan = rows(("J/a", "M", 0, 4), ("K/a", "M", 0, 4), ("J/b", "N", 5, 9), ("K/b", "N", 9, 13))
    assert load_on("M", problem, plan).blocked == 5


def test_the_workbook_has_loads_blocked_time_and_routes(tmp_path):
    workbook = workbook_of(tmp_path, *pottery(route="=1+1"))
    assert "5 jobs, 9 operations, 4 machines" in summary_lines(workbook)
    loads = {row[0]: row[1:] for row in workbook["summary"].values}
    assert loads["machine"] == ("operations", "work", "changeovers", "blocked")
    assert (loads["kiln"], loads["wheel"]) == ((3, 11, 5, 0), (2, 6, 0, 6))
    dispatch = records(workbook["dispatch"])
    assert [row["load"] for row in dispatch] == [*[None] * 6, 1, 1, 2]
    assert [row["blocked until"] for row in dispatch] == [8, *[None] * 8]
    [route] = [cell for row in workbook["orders"] for cell in row if cell.value == "=1+1"]
    assert route.data_type == "s"


def test_a_plan_without_these_rules_has_no_trace_of_them(tmp_path):
    figure = gantt_chart(two_jobs(), a_then_b())
    assert not shapes(figure, "load")
    assert not shapes(figure, "blocked")
    workbook = workbook_of(tmp_path, two_jobs(), a_then_b())
    cells = {cell for sheet in workbook for row in sheet.values for cell in row}
    assert not cells & {"load", "blocked", "blocked until", "route"}
