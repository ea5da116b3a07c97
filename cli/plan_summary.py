"""What a planner wants to know at once: when work ends, what is late, and what has moved."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..instances.dates import time_text
from ..instances.numbers import to_text
from ..instances.precedence import routes_of
from ..instances.problem import Problem
from ..instances.schedule import Schedule, ScheduledOperation
from ..reports.objective_wording import explanations, unexplained_levels
from ..reports.orders import Order, orders
from ..reports.wording import counted, units_text
from ..runs.changes import Changes
from ..validation.timetable import Timetable
from .console import table

_MOST_LISTED = 10


def plan_lines(problem: Problem, schedule: Schedule, changes: Changes | None) -> Iterator[str]:
    if changes:
        yield from _change_lines(problem, changes)
        yield from _free_lines(schedule, changes)
    yield from _route_lines(problem, schedule, changes)
    has_dues = any(job.due is not None for job in problem.jobs)
    if not (has_dues or problem.calendar or unexplained_levels(problem)):
        return
    timetable = Timetable(problem, schedule)
    yield from explanations(timetable)
    planned = orders(timetable)
    if problem.calendar:
        end = max(order.completion for order in planned)
        yield f"All work is complete on {time_text(problem.calendar, end, ending=True)}."
    if has_dues:
        yield from _late_lines(problem, planned, set(changes.newly_late if changes else ()))


def _route_lines(problem: Problem, schedule: Schedule, changes: Changes | None) -> Iterator[str]:
    choosing = [job for job in problem.jobs if routes_of(job)[1:]]
    routes = {(job.id, op.id): op.route for job in choosing for op in job.operations if op.route}
    if not routes:
        return

    def run_by(rows: Sequence[ScheduledOperation]) -> dict[str, str]:
        return {row.job: route for row in rows if (route := routes.get((row.job, row.operation)))}

    chosen, before = run_by(schedule.operations), run_by(changes.removed if changes else ())
    changed_first = sorted(choosing, key=lambda job: job.id not in before)
    rows = [
        (job.id, chosen[job.id], f"in place of {before[job.id]}" if job.id in before else "")
        for job in changed_first[:_MOST_LISTED]
    ]
    yield "Routes:"
    yield from _listed(rows, len(choosing))


def _late_lines(problem: Problem, planned: list[Order], newly_late: set[str]) -> Iterator[str]:
    late = sorted(
        (order for order in planned if order.late),
        key=lambda order: (order.job.id not in newly_late, -(order.lateness or 0)),
    )
    if not late:
        yield "No order is late."
        return
    new = f", {len(newly_late):,} of them newly" if newly_late else ""
    yield f"Late: {len(late):,} of {counted(len(planned), 'order')}{new}"
    at = partial(time_text, problem.calendar, ending=True)
    unit = f" {units_text(problem.calendar)}" if problem.calendar else ""
    rows = [
        (
            order.job.id,
            f"due {at(order.due or 0)}",
            f"complete {at(order.completion)}",
            f"late by {to_text(order.lateness or 0)}{unit}",
            "newly late" if order.job.id in newly_late else "",
        )
        for order in late[:_MOST_LISTED]
    ]
    yield from _listed(rows, len(late))


def _change_lines(problem: Problem, changes: Changes) -> Iterator[str]:
    def place(row: ScheduledOperation) -> str:
        mode = f" (mode {row.mode})" if row.mode else ""
        staff = f" with {', '.join(row.staff)}" if row.staff else ""
        return f"{row.machine}{mode} at {time_text(problem.calendar, row.start)}{staff}"

    counts = {"added": len(changes.added), "removed": len(changes.removed)}
    others = "".join(f", {number:,} {word}" for word, number in counts.items() if number)
    resequenced, total = set(changes.resequenced), len(changes.moved)
    kinds = f" ({len(resequenced):,} resequenced, {total - len(resequenced):,} only shifted)"
    yield (
        f"Replanned from {time_text(problem.calendar, changes.now)}: "
        f"{counted(len(changes.moved), 'operation')} moved{kinds * bool(total)}{others}"
    )
    rows = [
        (f"{old.job}/{old.operation}", place(old), "->", place(new))
        for old, new in sorted(changes.moved, key=lambda pair: pair[1] not in resequenced)
    ]
    yield from _listed(rows[:_MOST_LISTED], total)


def _free_lines(schedule: Schedule, changes: Changes) -> Iterator[str]:
    free = changes.free_objectives.items()
    gains = [
        f"{name} {to_text(value)} in place of {to_text(schedule.objectives[name])}"
        for name, value in free
        if value != schedule.objectives[name]
    ]
    if gains:
        yield f"Without --calm, a short search reaches {' and '.join(gains)}."
    elif free:
        yield "Without --calm, a short search finds nothing better."


def _listed(rows: Sequence[Sequence[str]], total: int) -> Iterator[str]:
    yield from table(rows, indent="  ")
    if total > len(rows):
        yield f"  and {total - len(rows):,} more, which --out plan.html lists"
