"""A job runs no more than one of its routes, and that is the route of any pin."""

from collections.abc import Iterator

from ..entry import describe
from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Violation]:
    problem = timetable.problem
    for job in (job for job in problem.jobs if job.id in timetable.routes):
        (route, row), *others = timetable.routes[job.id].items()
        runs = f"{job.id} runs the route {route}, with {describe(problem.calendar, row)}"
        for other, its_row in (other for other in others if not other[1].reported):
            also = f"the route {other}, with {describe(problem.calendar, its_row)}"
            yield Violation("route", f"{runs}, but also {also}")
        for operation in job.operations:
            if operation.fixed and not timetable.runs(job, operation) and not row.reported:
                pin = f"{job.id}/{operation.id} is pinned on the route {operation.route}"
                yield Violation("fixed", f"{runs}, but {pin}")
