"""How long the plan's page takes to write, to open and to answer, at a given size.

Run it as `python -m benchmarks.page --operations 10000 100000`. It needs playwright, and a
`chromium` on PATH. Opening lasts from asking for the file until the first frame with the chart.
"""

import argparse
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, Playwright, sync_playwright

import shopwright
from shopwright import Job, Machine, Mode, Operation, Problem, Schedule, ScheduledOperation
from shopwright.instances.calendar import Calendar

_STEPS = 10
_FAMILIES = ("steel", "iron", "brass")
_CHANGEOVER = 15
_TWO_SHIFTS = dict.fromkeys(("mon", "tue", "wed", "thu", "fri"), ("06:00-14:00", "14:00-22:00"))
_NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def large_plan(operations: int, machines: int = 50) -> tuple[Problem, Schedule]:
    """A job shop with a calendar and changeovers. Half its orders are late, with long waits."""
    random = Random(0)
    names = [f"M{number + 1}" for number in range(machines)]
    free, set_for = dict.fromkeys(names, 0), dict.fromkeys(names, "")
    jobs, rows = [], []
    for number in range(max(1, operations // _STEPS)):
        job, family, steps, end = f"J{number + 1}", random.choice(_FAMILIES), [], 0
        for step in (f"O{place + 1}" for place in range(_STEPS)):
            machine, duration = random.choice(names), random.randint(10, 120)
            changeover = _CHANGEOVER if set_for[machine] not in ("", family) else 0
            start = max(end, free[machine] + changeover)
            end = free[machine] = start + duration
            set_for[machine] = family
            steps.append(Operation(step, [Mode(machine, duration)], family=family))
            rows.append(ScheduledOperation(job, step, machine, start, end))
        jobs.append(Job(job, steps, due=max(0, end + random.randint(-600, 600))))
    problem = Problem(
        [Machine(name) for name in names],
        jobs,
        name=f"{len(rows):,} operations",
        objective=["tardiness", "makespan"],
        changeovers={a: {b: _CHANGEOVER for b in _FAMILIES if b != a} for a in _FAMILIES},
        calendar=Calendar("2027-03-01", hours=_TWO_SHIFTS),
    )
    return problem, Schedule(rows)


def launch_chromium(playwright: Playwright) -> Browser:
    return playwright.chromium.launch(executable_path=shutil.which("chromium"))


def seconds_to_use(browser: Browser, path: Path) -> dict[str, float]:
    """In a new tab, each action until the frame that shows it."""
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    actions: dict[str, Callable[[], object]] = {
        "open": partial(page.goto, path.as_uri()),
        "zoom": partial(page.dispatch_event, "#zoom-in", "click"),
        "search": partial(page.fill, "#search", "J1"),
        "follow": partial(page.dispatch_event, "#late .order >> nth=1", "click"),
    }
    seconds = {}
    for name, action in actions.items():
        began = time.perf_counter()
        action()
        page.evaluate(_NEXT_FRAME)
        seconds[name] = time.perf_counter() - began
    page.close()
    return seconds


def measure(browser: Browser, operations: int, runs: int) -> dict[str, float]:
    problem, schedule = large_plan(operations)
    with TemporaryDirectory() as folder:
        path = Path(folder, "plan.html")
        began = time.perf_counter()
        shopwright.write(schedule, path, problem=problem)
        written = {"MB": path.stat().st_size / 1e6, "write": time.perf_counter() - began}
        trials = [seconds_to_use(browser, path) for _ in range(runs)]
    return written | {name: median(trial[name] for trial in trials) for name in trials[0]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--operations", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--runs", type=int, default=5, help="the median of this many is shown")
    arguments = parser.parse_args()
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        print(f"Chromium {browser.version}, seconds")
        for operations in arguments.operations:
            figures = measure(browser, operations, arguments.runs)
            cells = (f"{name} {figure:.2f}" for name, figure in figures.items())
            print(f"{operations:>9,} operations", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main()
