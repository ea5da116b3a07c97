"""The page's lists, on the screen and on paper, in Chromium."""

import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest

from benchmarks.page import large_plan
from shopwright import Machine, Result, Schedule, ScheduledOperation
from shopwright.instances.calendar import Calendar
from shopwright.runs.changes import changes_between
from tests.support.pages import gearbox, place_of, table_rows, texts
from tests.support.parts import job, rows, shop_with, step


def test_loads_structure_and_dispatch_lists_without_a_calendar(open_page):
    page = open_page(*gearbox(calendar=None)[::-1])
    loads = [[cell.strip() for cell in row[:2]] for row in table_rows(page, "#loads")]
    assert loads == [["mill", "31%"], ["lathe", "28%"], ["bench", "22%"]]
    assert page.locator("#orders .link").all_inner_texts() == ["gear", "box", "shaft"]
    assert page.locator("#orders .part .link").all_inner_texts() == ["shaft"]
    assert table_rows(page, "#dispatch")[1][:5] == ["150", "300", "shaft", "turn", "1"]
    assert "30, brass → steel\nfrom 120" in page.inner_text("#dispatch")
    page.select_option("#dispatch-machine", index=1)
    assert re.findall(r"Downtime, 420 . 540|slot", page.inner_text("#dispatch"))[1] == "slot"


@pytest.mark.parametrize(
    "name", ["=1+1", "</script><script>", "$x^$", "<!--<img src=x>", "__proto__"]
)
def test_names_stay_text(open_page, name):
    problem = shop_with(
        job(name, step(name, name, family=name), due=1),
        machines=[Machine(name, plant=f"{name}!", initial_family=name)],
        changeovers={name: {name: 1}},
        name=name,
    )
    page = open_page(Schedule([ScheduledOperation(name, name, name, 1, 5)]), problem)
    page.click("#late .order")
    page.fill("#search", name)
    page.keyboard.press("Enter")
    assert page.title().startswith(name)
    for place in ("h1", "#late strong", "#orders .link", "#dispatch td.strong"):
        assert page.inner_text(place) == name
    assert page.inner_text("#tooltip strong") == f"{name} · {name}"
    assert texts(page).count(name) == 3  # the machine, the order and the step
    assert page.locator("script, img").count() == 2


def test_the_policy_forbids_any_request(open_page):
    page = open_page(*gearbox()[::-1])
    policy = page.get_attribute("meta[http-equiv=Content-Security-Policy]", "content")
    sources = dict(rule.split() for rule in policy.split("; "))
    assert sources["default-src"] == "'none'"
    assert all(re.fullmatch(r"'none'|'sha256-.*'|data:", source) for source in sources.values())


def test_dates_are_the_calendars_in_any_time_zone_over_night_shifts_and_holidays(open_page):
    hours = {"mon": ["6:00-10:00", "22:00-06:00"], "fri": ["08:15-12:00"], "sun": ["20:00-02:00"]}
    calendar = Calendar("2027-03-01 07:30", unit="hour", hours=hours, holidays=["2027-03-08"])
    random = Random(0)
    cuts = sorted(Fraction(quarters, 4) for quarters in random.sample(range(1, 400), 35))
    spans = list(zip([0, *cuts], cuts, strict=False))
    jobs = [job(f"J{n}", step("a", time=b - a), due=10**4 + n) for n, (a, b) in enumerate(spans)]
    schedule = rows(*((f"J{n}/a", "M", *span) for n, span in enumerate(spans)))
    page = open_page(schedule, shop_with(*jobs, calendar=calendar), timezone_id="America/New_York")

    def shown(time, ending):
        moment = calendar.moment_at(time, ending=ending)
        year = "" if moment.year == 2027 else f" {moment.year}"
        return f"{moment:%a} {moment.day} {moment:%b}{year} {moment:%H:%M}"

    listed = table_rows(page, "#dispatch")
    for row, (start, end), order in zip(listed, spans, jobs, strict=True):
        assert row[0] == shown(start, False)
        for cell, time in ((row[1], end), (row[5], order.due)):
            expected = shown(time, True)
            assert cell.endswith("24:00") if expected.endswith("00:00") else cell == expected


def test_a_replanned_schedule_shows_now_and_what_changed(open_page):
    problem, schedule = gearbox()
    old = rows(
        ("gear/turn", "lathe", 0, 120),
        ("shaft/turn", "lathe", 150, 300),
        ("box/fit", "bench", 600, 840),
        ("lid/cut", "mill", 600, 700),
    )
    result = Result(
        problem=problem,
        method="cp",
        status="feasible",
        schedule=schedule,
        objectives={"tardiness": 120},
        bounds={"tardiness": 0},
        proved_by=(),
        seconds=1,
        changes=changes_between(problem, old, schedule, 480),
    )
    page = open_page(result)
    assert place_of(page, "now")[0] == pytest.approx(place_of(page, "Fri 5 Mar")[0] - 29, abs=1)
    assert table_rows(page, "#changes") == [
        ["box", "Fri 5 Mar 17:00", "Mon 8 Mar 10:00", "2 d 17 h late"],
        ["shaft", "slot", "", "mill, Fri 5 Mar 09:00", "new"],
        ["box", "fit", "bench, Fri 5 Mar 10:00", "bench, Fri 5 Mar 15:00", "4 h later"],
        ["lid", "cut", "mill, Fri 5 Mar 10:00", "", "removed"],
    ]
    assert "moved or new" in page.inner_text("#legend")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="no pdftotext on PATH")
def test_paper_gets_whole_lists_with_each_machine_on_its_own_headed_pages(open_page):
    problem, schedule = large_plan(120, machines=2)
    page = open_page(schedule, problem)
    elements = page.locator("*").count()
    assert page.is_visible("#dispatch .more")
    text = subprocess.check_output(["pdftotext", "-layout", "-", "-"], input=page.pdf())
    sheets = [sheet for sheet in text.decode().split("\f") if "Done" in sheet]
    printed = []
    for sheet in sheets:
        assert re.search("Start +End +Order", sheet)
        printed += [(sheet.split()[0], *pair) for pair in re.findall(r"(J\d+) +(O\d+)", sheet)]
    in_order = sorted(schedule.operations, key=lambda row: (row.machine, row.start))
    assert printed == [(row.machine, row.job, row.operation) for row in in_order]
    assert len(sheets) > 2
    assert page.locator("*").count() == elements


def test_one_machines_list_can_be_printed_alone(open_page):
    page = open_page(*gearbox()[::-1])
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")
    page.select_option("#dispatch-machine", index=2)
    page.click("#print-list")
    page.emulate_media(media="print")
    assert re.findall("lathe|mill|bench", page.inner_text("body")) == ["bench"]
