"""When each order starts and completes, held against its due date."""

from dataclasses import dataclass

from ..instances.numbers import Number
from ..instances.problem import Job
from ..validation.timetable import Timetable


@dataclass(frozen=True, slots=True)
class Order:
    """`completion` includes the last transfer time, as the objectives do."""

    job: Job
    start: Number
    completion: Number
    route: str | None = None  # the one that is run, if the job names any

    @property
    def due(self) -> Number | None:
        return self.job.due

    @property
    def lateness(self) -> Number | None:
        """Negative for an early order, and None for one without a due date."""
        return None if self.job.due is None else self.completion - self.job.due

    @property
    def late(self) -> bool:
        return self.job.due is not None and self.completion > self.job.due


def orders(timetable: Timetable) -> list[Order]:
    """In the problem's order. A job with no operation in the schedule is left out."""
    return [
        Order(
            job,
            entries[0].start,
            timetable.completion(job),
            next(iter(timetable.routes.get(job.id, ())), None),
        )
        for job in timetable.problem.jobs
        if (entries := timetable.by_job.get(job.id))
    ]
