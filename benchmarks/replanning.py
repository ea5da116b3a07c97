"""Plan a shop, take its busiest machine of a kind out for a shift, and replan calmly and freely."""

import argparse
import time
from dataclasses import replace

import shopwright
from shopwright import Problem, Schedule
from shopwright.instances.calendar import UNITS
from shopwright.validation.timetable import Timetable

_FROM_HOUR, _HOURS = 32, 8  # on the second day, from eight o'clock


def broken(problem: Problem, plan: Schedule, kind: str) -> tuple[Problem, int]:
    """The problem with the breakdown, and when that begins."""
    hour = UNITS["hour"] // UNITS[problem.calendar.unit if problem.calendar else "minute"]
    timetable, now = Timetable(problem, plan), _FROM_HOUR * hour
    busiest = max((m for m in problem.machines if kind in m.id), key=timetable.load)
    period = (now, now + _HOURS * hour)
    machines = [
        replace(machine, downtime=[*machine.downtime, period]) if machine is busiest else machine
        for machine in problem.machines
    ]
    return replace(problem, machines=machines), now


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replanning", description=__doc__)
    parser.add_argument("problem")
    parser.add_argument("--kind", default="mill", help="a part of the machines' names")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    problem = shopwright.read(arguments.problem)
    level = problem.objective[0]
    print(f"| Seed | Replan | {level} before | After | Resequenced | Moved | Unstarted | Seconds |")
    print("|---|---|---:|---:|---:|---:|---:|---:|")
    for seed in range(arguments.seeds):
        first = shopwright.solve(problem, time_limit=arguments.seconds, seed=seed)
        assert first.schedule
        changed, now = broken(problem, first.schedule, arguments.kind)
        unstarted = sum(row.start >= now for row in first.schedule.operations)
        for name in ("calm", "free"):
            began = time.monotonic()
            # Freezing until now holds nothing, but lets the running operation pause.
            result = shopwright.replan(
                changed,
                first,
                now=now,
                calm=name == "calm",
                freeze_until=None if name == "calm" else now,
                time_limit=arguments.seconds,
                seed=seed,
            )
            assert result.changes
            values = (f"{float(each.objectives[level]):.1f}" for each in (first, result))
            counts = (len(result.changes.resequenced), len(result.changes.moved), unstarted)
            cells = (seed, name, *values, *counts, f"{time.monotonic() - began:.1f}")
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
