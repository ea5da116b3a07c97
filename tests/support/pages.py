"""A small plan for the page's tests, and ways to look at the chart's canvas."""

from shopwright.instances.calendar import Calendar
from shopwright.instances.problem import Machine
from tests.support.parts import job, rows, shop_with, step

OFFICE = Calendar(
    "2027-03-04",  # a Thursday
    hours={day: ["08:00-12:00", "13:00-17:00"] for day in ("mon", "tue", "wed", "thu", "fri")},
)


def gearbox(calendar=OFFICE):
    """The box is late: its shaft waits for the gear, a changeover and a downtime."""
    problem = shop_with(
        job("gear", step("turn", "lathe", 120, family="brass"), due=480),
        job("shaft", step("turn", "lathe", 150, family="steel"), step("slot", "mill", 300)),
        job("box", step("fit", "bench", 240), after=["shaft"], due=960),
        machines=[Machine("lathe"), Machine("mill", downtime=[(420, 540)]), Machine("bench")],
        changeovers={"brass": {"steel": 30}},
        name="gearbox",
        objective=["tardiness", "makespan"],
        calendar=calendar,
    )
    return problem, rows(
        ("gear/turn", "lathe", 0, 120),
        ("shaft/turn", "lathe", 150, 300),
        ("shaft/slot", "mill", 540, 840),
        ("box/fit", "bench", 840, 1080),
    )


def drawn(page):
    """The texts on the chart after the next frame, each with its place in the window."""
    return page.evaluate(
        """async () => {
          await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
          const { left, top } = document.getElementById("chart").getBoundingClientRect();
          return window.drawn.map((text) => ({ ...text, x: text.x + left, y: text.y + top }));
        }"""
    )


def place_of(page, text):
    found = next(label for label in drawn(page) if label["text"] == text)
    return found["x"], found["y"]


def texts(page, *, faded=False):
    return [label["text"] for label in drawn(page) if label["faded"] == faded]


def table_rows(page, selector):
    return [line.split("\t") for line in page.locator(f"{selector} tbody tr").all_inner_texts()]


def delays(page):
    """The lines of the late orders that are open."""
    return page.locator(".delays:visible li").all_inner_texts()


def work_orders(count, machines=1):
    """Orders from WO-24101 on, of an hour each, one after the other on the machines in turn."""
    names = [f"M{number}" for number in range(machines)]
    places = [(f"WO-{24101 + at}", names[at % machines], 60 * at) for at in range(count)]
    problem = shop_with(
        *(job(name, step("a", machine, 60)) for name, machine, _ in places),
        machines=[Machine(name) for name in names],
        calendar=Calendar("2027-03-01"),
    )
    return problem, rows(*((f"{name}/a", machine, at, at + 60) for name, machine, at in places))
