"""The page's answers to a planner's questions, in Chromium: on a screen, a phone and paper."""

import re
from dataclasses import replace
from fractions import Fraction

from shopwright import Calendar, Machine, Resource, Schedule, ScheduledOperation, Shift
from tests.reports.plan.test_chart import tooltip
from tests.reports.plan.test_people import lines
from tests.support.pages import delays, gearbox, place_of, texts, work_orders
from tests.support.parts import job, rows, shop_with, step

_SIDEWAYS = """[...document.querySelectorAll("html, .table, #late-list")]
  .filter((part) => part.scrollWidth > part.clientWidth).length"""


def test_lateness_comes_first_and_an_order_tells_its_own_waits(open_page):
    problem, schedule = gearbox()
    spare = ScheduledOperation("spare", "a", "bench", 200, 400)
    problem = replace(problem, jobs=[*problem.jobs, job("spare", step("a", "bench", 200))])
    page = open_page(Schedule([*schedule.operations, spare]), problem)
    text = " ".join(page.inner_text("main").split())
    assert text.startswith("Late 1 of 2 orders 1 on time, and 2 with no due date")
    assert "Longest delay 2 d 17 h late box" in text
    assert "Due Fri 5 Mar 17:00, done Mon 8 Mar 10:00 (2 h of working time)" in text
    assert text.index("Against due") < text.index("proved optimal") < text.index("No plan can")
    assert delays(page) == [
        "Waited 2 h 30 min before shaft · turn: 2 h for lathe (busy with gear), "
        "30 min for the changeover of lathe.",
        "Waited 4 h before shaft · slot: 2 h for mill (down), 2 h while mill stood idle.",
        "In all: waiting 6 h 30 min, work 11 h 30 min.",
    ]
    page.click("#late .order")
    assert not delays(page)
    assert page.inner_text("#late .cause") == "Waited 2 h for lathe."
    page.click("#late .order")
    assert set(texts(page, faded=True)) == {"gear", "turn", "spare", "a"}
    page.click(".delays button >> nth=1")
    assert tooltip(page).endswith("Could follow turn, but must wait out the downtime on mill.")


def test_waits_and_daily_loads_go_by_each_machines_and_crews_own_hours(open_page):
    days = ("mon", "tue", "wed")
    hours = {"early": "06:00-14:00", "late": "14:00-22:00"}
    shifts = {name: Shift(hours=dict.fromkeys(days, (span,))) for name, span in hours.items()}
    problem = shop_with(
        job("A", step("a", "oven", 8, uses={"crew": 2})),
        job("B", step("10", "saw", 10, uses={"crew": 1}), due=4),
        machines=[Machine("saw", shift="early", downtime=[(58, 62)]), Machine("oven", capacity=2)],
        resources=[Resource("crew", crew={"early": 2, "late": 1})],
        calendar=Calendar("2027-01-04", unit="hour", shifts=shifts),
    )
    page = open_page(rows(("A/a", "oven", 6, 14), ("B/10", "saw", 30, 56)), problem)
    assert delays(page) == [
        "Waited 1 d 6 h before step 10: 22 h outside the hours of saw, 8 h for crew (busy with A).",
        "In all: waiting 1 d 6 h, work 10 h, pauses 16 h.",
    ]
    assert lines(page, "#loads") == [
        "saw 56% 0% 100% 50% 10 h 18 h",
        "oven capacity 2 8% 17% 0% 0% 4 h 50 h",
        "crew 2 early, 1 late 50% 67% 33% 8% 26 h 52 h",
    ]
    assert page.get_attribute("#person-loads td.day div >> nth=0", "title") == "16 h of 24 h"


def test_a_plain_pool_has_a_load_by_day_and_times_are_rounded_to_the_minute(open_page):
    time = Fraction(2879, 4)
    problem = shop_with(
        job("J", step("a", "M", time, uses={"fitters": 1}), due=time - Fraction(1, 4)),
        resources=[Resource("fitters", 2)],
        calendar=Calendar("2027-03-01"),
    )
    page = open_page(rows(("J/a", "M", 0, time)), problem)
    assert lines(page, "#person-loads") == ["fitters capacity 2 50% 25% 12 h 24 h"]
    assert page.inner_text("#late .tag") == "<1 min late"
    assert not re.search(r"\d s\b|\d:\d\d:\d", page.inner_text("main"))


def test_narrow_bars_keep_their_numbers_and_paper_labels_every_bar_in_landscape(open_page):
    page = open_page(*work_orders(150, machines=30)[::-1])
    page.click("#zoom-in")
    assert {"171", "172"} <= set(texts(page))
    assert not [text for text in texts(page) if "…" in text]
    page.click("#zoom-fit")
    assert "171" not in texts(page)
    page.evaluate("window.drawn = []; dispatchEvent(new Event('beforeprint'))")
    printed = {label["text"][-3:] for label in page.evaluate("window.drawn")}
    assert {str(number) for number in range(101, 251)} <= printed
    sheet = page.pdf(prefer_css_page_size=True, page_ranges="1")
    width, height = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", sheet).groups()
    assert float(width) > float(height)


def test_the_users_own_columns_stay_text_everywhere_and_fit_a_phone(open_page):
    hostile = "</script><img src=x>{{ x }}"
    problem, schedule = gearbox()
    details = {"Customer": hostile, hostile: "100-2040", "Remark": "unbroken" * 12}
    jobs = [
        replace(
            order,
            details=details,
            operations=[replace(op, details={"Text": "<b>Saw"}) for op in order.operations],
        )
        for order in problem.jobs
    ]
    page = open_page(schedule, replace(problem, jobs=jobs))
    for part in ("#late", "#dispatch"):
        assert f"{hostile} · {hostile} 100-2040" in page.inner_text(part)
    assert "turn\n<b>Saw" in page.inner_text("#dispatch")
    assert f"Customer\t{hostile}" in page.inner_text("#orders thead")
    assert f"gear {hostile} 100-2040" in lines(page, "#orders")[0]
    page.mouse.move(*place_of(page, "slot"))
    assert f"Text <b>Saw Customer {hostile} {hostile} 100-2040" in tooltip(page)
    assert not page.locator("img, b").count()
    page.mouse.move(0, 0)
    page.set_viewport_size({"width": 360, "height": 740})
    texts(page)  # waits for the chart to take its new size
    assert page.evaluate(_SIDEWAYS) == 0
    tag = page.locator("#late .tag").bounding_box()
    assert tag["x"] + tag["width"] < 360
    assert tag["y"] < 740
