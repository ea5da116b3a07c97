"""The page of a plan with ovens, blocking, materials and routes, in Chromium."""

import json
from dataclasses import replace

import pytest

from shopwright import Machine, Material
from shopwright.instances.formats.documents import problem_from_document, schedule_from_document
from tests.reports.plan.test_chart import tooltip
from tests.reports.plan.test_people import lines
from tests.support.pages import delays, gearbox, place_of, texts
from tests.support.parts import job, rows, shop_with, step
from tests.support.process_plan import pottery
from tests.support.shared import BENCHMARKS, needs_benchmarks

_PIXEL = """([x, y]) => {
  const chart = document.getElementById("chart");
  const { left, top } = chart.getBoundingClientRect();
  return [...chart.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
}"""


@pytest.fixture
def page(open_page):
    return open_page(*pottery()[::-1])


def told(page, x, y):
    page.mouse.move(x, y)
    return tooltip(page)


def tour(page, problem, schedule):
    """Every operation's details, by arrow keys."""
    page.focus("#scroller")
    seen = set()
    for machine in problem.machines:
        if count := sum(row.machine == machine.id for row in schedule.operations):
            for key in ("Down", *["Left"] * (count - 1), *["Right"] * (count - 1)):
                page.keyboard.press(f"Arrow{key}")
                seen.add(tooltip(page))
    assert len(seen) == len(schedule.operations)
    return " ".join(seen)


def stock(page, name):
    return page.locator(".stock").filter(has=page.get_by_text(name, exact=True))


def test_a_load_is_one_block_with_a_band_for_each_member(page):
    assert texts(page).count("fire") == 1  # the vase's, which is alone
    x, y = place_of(page, "cup, jug")
    assert told(page, x, y - 10).startswith("cup · fire")
    assert "Load no. 1: 2 lots, 3 of 4 filled With cup · fire" in told(page, x, y + 10)
    assert "load of several" in page.inner_text("#legend")


def test_clicks_go_through_a_load_whose_bands_are_too_thin_to_pick(open_page):
    names = [
        f"lot {number} of {other}" for number in range(1001, 1007) for other in range(2001, 2006)
    ]
    oven = Machine("M", capacity=30, batching=True)
    problem = shop_with(*map(job, names), machines=[oven])
    page = open_page(rows(*((f"{name}/a", "M", 0, 4) for name in names)), problem)
    place, picked = place_of(page, "30 lots"), set()
    for across in range(3):
        page.mouse.click(place[0] + 20 * across, place[1])
        picked.add(tooltip(page).split(" · ")[0])
    assert len(picked) == 3


def test_blocked_time_is_painted_and_names_the_step_that_the_lot_waits_for(page):
    place = place_of(page, "4")[0] + 20, place_of(page, "wheel")[1]
    red, _, blue, _ = page.evaluate(_PIXEL, place)
    assert red > blue + 30
    assert "Blocked until 8 (6), for fire on kiln" in told(page, *place)
    assert lines(page, "#dispatch")[0] == "0 2 8 for fire on kiln cup throw 1"


def test_the_lists_count_a_load_and_its_changeover_once(page):
    assert lines(page, "#loads")[:2] == [
        "kiln loads of up to 4 70% 11 5 – 23 2 (50% full)",  # noqa: RUF001
        "wheel 26% 6 – 6 23 –",  # noqa: RUF001
    ]
    page.select_option("#dispatch-machine", label="kiln (3 operations)")
    assert lines(page, "#dispatch")[:3] == [
        "Load 1: 2 lots, 3 of 4 filled · white",
        "8 14 cup fire 1 1, blue → white from 7",
        "8 14 jug fire 1",
    ]


def test_an_order_names_its_route_and_the_other_has_no_rows(page):
    assert "lid 1 bought 3 4" in lines(page, "#orders")
    assert "9 operations" in page.inner_text("header")
    page.fill("#search", "make")
    assert not page.inner_text("#found").startswith("1")


def test_each_material_has_a_chart_of_its_stock(page):
    clay = stock(page, "clay")
    facts = " ".join(clay.locator("dl").inner_text().split())
    assert facts == "Opening 3 Taken 7 Lowest 1 at 0 Closing 2 Receipts 6 at 5"
    chart = clay.locator(".stock-chart")
    assert chart.locator("text.receipt").text_content() == "+6"
    # One step up, from a third of the opening stock to two thirds.
    line, floor = (
        chart.locator(part).evaluate("shape => [shape.getBBox().y, shape.getBBox().height]")
        for part in (".level", ".floor")
    )
    assert floor[0] - line[0] == pytest.approx(2 * line[1], abs=0.01)
    chart.hover()
    assert tooltip(page) == "clay Stock 2 Since 5 Received 6 Taken by jug · cast"


def test_material_that_is_taken_as_soon_as_it_is_made_shows_its_turnover(page):
    ware = stock(page, "ware")
    assert "Made 1 Taken 1" in " ".join(ware.inner_text().split())
    chart = ware.locator(".stock-chart")
    chart.hover(position={"x": 0.9 * chart.bounding_box()["width"], "y": 50})
    assert tooltip(page) == "ware Stock 0 Since 14 Taken by box · pack Made by jug · fire"


def test_a_stock_is_not_scarce_before_anything_is_taken_from_it(open_page):
    steps = step("a", produces={"parts": 5, "scrap": 1}), step("b", consumes={"parts": 3})
    problem = shop_with(job("J", *steps), materials=[Material("scrap"), Material("parts")])
    page = open_page(rows(("J/a", "M", 0, 4), ("J/b", "M", 6, 10)), problem)
    assert page.locator(".stock strong").all_inner_texts() == ["parts", "scrap"]
    assert "Lowest 2 at 6" in " ".join(stock(page, "parts").inner_text().split())
    assert "Lowest" not in stock(page, "scrap").inner_text()
    assert page.locator("circle.lowest").count() == 1


@pytest.mark.parametrize(
    ("fields", "cause"),
    [({"consumes": {"gas": 1}}, "material gas"), ({"earliest_start": 30}, "its earliest start")],
)
def test_a_late_order_tells_a_wait_that_no_other_order_causes(open_page, fields, cause):
    late = job("J", step("a", latest_start=40, **fields), release=5, due=20)
    problem = shop_with(late, materials=[Material("gas", receipts=[(30, 1)])])
    plan = rows(("J/a", "M", 30, 34))
    page = open_page(plan, problem)
    assert delays(page) == [f"Waited 25 before a, for {cause}.", "From 5: waiting 25, work 4."]
    assert "Latest start 40" in tour(page, problem, plan)


def test_on_paper_every_material_is_shown(open_page):
    materials = [Material(f"m{number}", stock=1) for number in range(12)]
    taker = job("J", step("a", consumes={"m11": 1}))
    page = open_page(rows(("J/a", "M", 0, 4)), shop_with(taker, materials=materials))
    assert page.locator(".stock strong").all_inner_texts()[:2] == ["m11", "m0"]
    assert page.locator(".stock").count() == 8
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".stock").count() == 12


def test_every_wait_is_put_in_words(page):
    details = tour(page, *pottery())
    for words in (
        "Waits for a receipt of clay.",
        "Waits for ware, made by jug · fire.",
        "Waits for jug · fire, which goes into the same load.",
        "Waits for wheel, blocked by cup · throw until cup · fire on kiln takes that lot over.",
        "Waits for kiln, busy with the load of cup · fire, then a changeover of 4.",
        "Is held back because its pieces may wait at most 1 for the next step, fire.",
        "May not start before 3.",
        "Route bought Earliest start 3",
        "Consumes 5 clay",
        "Produces 1 ware",
        "Longest wait 1",
    ):
        assert words in details
    assert delays(page)[:2] == [
        "Waited 8 before throw: 6 for wheel (blocked), 2 for wheel (busy with cup).",
        "Waited 3 before dip, so that its next step can follow in time.",
    ]


def test_names_of_materials_and_routes_stay_text(open_page):
    name = "</script><b id=bold>{{ x }}"
    problem, plan = pottery(clay=name, route=name)
    jobs = [replace(at, due=1) if at.id == "jug" else at for at in problem.jobs]
    page = open_page(plan, replace(problem, jobs=jobs))
    stock(page, name).locator(".stock-chart").hover()
    for part in ("#stocks", "#orders", "#late"):
        assert name in page.inner_text(part)
    assert not page.locator("#bold").count()


def test_a_plan_without_these_rules_has_no_trace_of_them(open_page):
    text = open_page(*gearbox()[::-1]).inner_text("body")
    for word in ("Materials", "Blocked", "blocked", "Loads", "load of several", "Route"):
        assert word not in text


@needs_benchmarks
def test_plans_with_all_rules_mixed_have_words_for_everything(open_page):
    tiny = (BENCHMARKS / "tiny" / "process.jsonl").read_text().splitlines()
    for record in [record for record in map(json.loads, tiny) if record.get("schedule")][::7]:
        problem = problem_from_document(record["problem"])
        schedule = schedule_from_document(record["schedule"])
        page = open_page(schedule, problem)
        text = page.inner_text("body") + tour(page, problem, schedule)
        assert "undefined" not in text, problem.name
        assert "NaN" not in text, problem.name
        page.close()
