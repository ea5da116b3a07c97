"""The page of a plan with time off and people, in Chromium."""

from dataclasses import replace

from shopwright import Calendar, Machine, Problem, Shift, write
from tests.reports.plan.test_chart import tooltip
from tests.support.pages import place_of, texts
from tests.support.people_plan import small_shop
from tests.support.small_shops import job, schedule

WEEK = 7 * 24


def lines(page, part):
    return [" ".join(row.split()) for row in page.locator(f"{part} tbody tr").all_inner_texts()]


def mondays(weeks):
    """Two lots on a saw that works on Mondays, so many weeks apart. The second lasts two."""
    shifts = {"day": Shift(hours={"mon": ["06:00-14:00"]})}
    calendar = Calendar("2027-01-04", unit="hour", shifts=shifts)
    jobs = [job("a", ("saw", 8)), job("b", ("saw", 10))]
    later = weeks * WEEK
    plan = schedule(("a", "o1", "saw", 6, 14), ("b", "o1", "saw", later + 6, later + WEEK + 8))
    return plan, Problem([Machine("saw", shift="day")], jobs, calendar=calendar)


def test_the_lists_name_people_and_count_working_time(open_page):
    problem, plan = small_shop(["late_jobs"])
    page = open_page(replace(plan, objectives={"makespan + 2*cost": 36}), problem)
    goals = [" ".join(text.split()) for text in page.locator(".goal").all_inner_texts()]
    assert "1 order" in goals[0]
    assert "36 Length of the plan: 22. Cost of the chosen modes: 7." in goals[1]
    assert lines(page, "#loads")[0] == "press 63% 8 2 16"
    assert lines(page, "#person-loads")[-1] == "sam 14% 1 2 22"
    assert "box stamp 1 2, thin → thick from 4 1 sam 20" in lines(page, "#dispatch")[1]
    page.select_option("#dispatch-machine", label="booth (1 operation)")
    assert lines(page, "#dispatch") == ["14 22 box seam 1 5 + 3 paused jig, ann 20"]
    page.select_option("#dispatch-machine", label="sam (1 operation)")
    assert lines(page, "#dispatch") == ["4 11 press box stamp 1 changeover, setup 3 + 4 paused"]
    assert "In all: waiting 10, work 9, pauses 3." in page.inner_text("#late")


def test_by_person_an_operation_is_in_the_row_of_everyone_who_works_on_it(open_page):
    page = open_page(*small_shop()[::-1])
    page.click("#by-person")
    assert {"ann", "sam", "jig"} <= set(texts(page))
    page.focus("#scroller")
    for expected in ("Takes 5 Pauses 3 Staff jig, ann", "thick, 4 – 6 Setter sam", "box · seam"):  # noqa: RUF001
        page.keyboard.press("ArrowDown")
        assert expected in tooltip(page)
    page.fill("#search", "sam")
    assert page.inner_text("#found") == "1 found"
    # Nobody works on the lid, so the chart goes back to the machines.
    page.fill("#search", "lid")
    page.keyboard.press("Enter")
    assert tooltip(page).startswith("lid · cut")
    assert page.get_attribute("#by-machine", "aria-pressed") == "true"


def test_weekly_time_off_and_pauses_have_their_dates(open_page):
    page = open_page(*mondays(1))
    page.mouse.move(place_of(page, "Thu 7 Jan")[0], place_of(page, "saw")[1])
    assert tooltip(page) == "saw Time off Mon 4 Jan 14:00 – Mon 11 Jan 06:00"  # noqa: RUF001
    last = "Mon 11 Jan 06:00 Mon 18 Jan 08:00 b o1 1 10 h + 160 h paused"
    assert lines(page, "#dispatch")[-1] == last
    page.click("#later-days")
    assert lines(page, "#loads") == ["saw 100% 25% 18 h 18 h"]


def test_empty_weeks_do_not_make_the_page_larger(tmp_path):
    sizes = []
    for weeks in (1, 100):
        plan, problem = mondays(weeks)
        write(plan, tmp_path / "plan.html", problem=problem)
        sizes.append((tmp_path / "plan.html").stat().st_size)
    assert sizes[1] - sizes[0] < 200
