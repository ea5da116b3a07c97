"""The page's Gantt chart, in Chromium."""

import pytest

from benchmarks.page import large_plan
from shopwright import Machine
from tests.support.pages import drawn, gearbox, place_of, texts
from tests.support.parts import job, rows, shop_with, step


@pytest.fixture
def page(open_page):
    return open_page(*gearbox()[::-1])


def tooltip(page):
    return " ".join(page.inner_text("#tooltip").split()) if page.is_visible("#tooltip") else ""


def test_the_axis_has_only_working_days_and_bars_start_at_their_clock_times(page):
    assert [text for text in texts(page) if "Mar" in text] == [
        "Thu 4 Mar",
        "Fri 5 Mar",
        "Mon 8 Mar",
    ]
    mornings = [label["x"] for label in drawn(page) if label["text"] == "08:00"]
    friday, monday = mornings[1:]
    assert place_of(page, "Fri 5 Mar")[0] == friday
    assert place_of(page, "slot")[0] == pytest.approx(friday + (monday - friday) / 8, abs=2)


def test_hovering_tells_about_an_operation_or_a_downtime(page):
    page.mouse.move(*place_of(page, "shaft"))
    assert tooltip(page).startswith("shaft · turn Machine lathe Time Thu 4 Mar 10:30 – 14:00")  # noqa: RUF001
    assert "30 min, brass → steel" in tooltip(page)
    x, y = place_of(page, "slot")
    page.mouse.move(x - 30, y)
    assert tooltip(page) == "mill Downtime Thu 4 Mar 16:00 – Fri 5 Mar 09:00"  # noqa: RUF001
    page.mouse.move(x - 400, y)
    assert not tooltip(page)


def test_zooming_keeps_the_time_under_the_pointer_and_dragging_pans(page):
    (x, y), (box, _) = place_of(page, "slot"), place_of(page, "box")
    page.mouse.move(x - 4, y)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.locator("#showing", has_not_text="Thu 4 Mar 08:00").wait_for()
    assert place_of(page, "slot")[0] == pytest.approx(x, abs=1)
    assert place_of(page, "box")[0] > box + 50
    page.mouse.down()
    page.mouse.move(x - 104, y, steps=2)
    page.mouse.up()
    assert place_of(page, "slot")[0] == pytest.approx(x - 100, abs=1)
    page.click("#zoom-fit")
    assert place_of(page, "box")[0] == pytest.approx(box)
    page.click("#zoom-in")
    assert "gear" not in texts(page)
    page.click("#zoom-out")
    assert "gear" in texts(page)


def test_search_picks_out_what_matches_every_word_and_steps_through_it(page):
    page.keyboard.press("/")
    page.keyboard.type("SHAFT")
    assert page.inner_text("#found") == "2 found"
    assert set(texts(page, faded=True)) == {"gear", "turn", "box", "fit"}
    for expected in ("shaft · turn", "shaft · slot", "shaft · turn"):
        page.keyboard.press("Enter")
        assert tooltip(page).startswith(expected)
    for query, count in (("shaft mill", 1), ("brass", 1), ("nothing", 0), (".*", 0)):
        page.fill("#search", query)
        assert page.inner_text("#found") == f"{count} found"
    page.keyboard.press("Escape")
    assert not texts(page, faded=True)


def test_the_keyboard_walks_the_operations_and_zooms(page):
    page.focus("#scroller")
    for key, expected in (
        ("ArrowRight", "gear · turn"),
        ("ArrowRight", "shaft · turn"),
        ("ArrowRight", "shaft · turn"),
        ("ArrowDown", "shaft · slot"),
        ("ArrowDown", "box · fit"),
        ("Enter", "box · fit"),
    ):
        page.keyboard.press(key)
        assert tooltip(page).startswith(expected)
    assert {"gear", "shaft"} <= set(texts(page, faded=True))
    whole = page.inner_text("#showing")
    page.keyboard.press("+")
    assert page.inner_text("#showing") != whole
    page.keyboard.press("0")
    assert page.inner_text("#showing") == whole


def test_operations_that_overlap_get_lanes_on_a_machine_and_in_an_order(open_page):
    steps = step("bake", "oven"), step("dry", "oven", after=[]), step("sign", "oven", 0, after=[])
    problem = shop_with(job("J", *steps), machines=[Machine("oven", capacity=2)])
    schedule = rows(("J/bake", "oven", 0, 4), ("J/dry", "oven", 1, 5), ("J/sign", "oven", 2, 2))
    page = open_page(schedule, problem)
    for grouping in ("#by-order", "#by-machine"):
        page.click(grouping)
        x, lower = place_of(page, "dry")
        for name, y in (("bake", place_of(page, "bake")[1]), ("dry", lower)):
            page.mouse.move(x + 20, y)
            assert tooltip(page).startswith(f"J · {name}")
        page.mouse.move(place_of(page, "2")[0] - 5, place_of(page, "bake")[1])
        assert tooltip(page).startswith("J · sign")


def test_on_a_phone_the_page_fits_the_chart_is_sharp_and_a_tap_tells(open_page):
    phone = {"viewport": {"width": 380, "height": 1400}, "device_scale_factor": 3}
    page = open_page(*gearbox()[::-1], has_touch=True, **phone)
    page.touchscreen.tap(*place_of(page, "slot"))
    assert tooltip(page).startswith("shaft · slot")
    assert page.evaluate("document.documentElement.scrollWidth") == 380
    assert page.locator("#chart").evaluate("chart => chart.width / chart.clientWidth") == 3


def test_a_large_plan_keeps_few_elements_and_finds_a_row_far_down(open_page):
    page = open_page(*large_plan(10_000)[::-1])
    page.locator("#late button").first.click()
    assert page.locator("*").count() < 4000
    page.click("#by-order")
    page.fill("#search", "J987 O7")
    page.keyboard.press("Enter")
    assert tooltip(page).startswith("J987 · O7")
    assert "J987" in texts(page)
    assert len(drawn(page)) < 500
