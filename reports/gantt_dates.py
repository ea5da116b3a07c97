"""The Gantt chart's lower panel: each job from start to completion, against its dates."""

from collections.abc import Iterable, Mapping, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ..instances.numbers import Number, to_text
from ..instances.problem import Job
from ..validation.timetable import Timetable
from .drawing import INK, MUTED, RED, label
from .gantt_layout import POINTS_PER_INCH, Layout
from .gantt_shapes import Box, draw_boxes, draw_marks, name_rows

_ROW_HEIGHT = 0.18  # inches
_TALLEST = 5.0
_POINTS_FOR_TEXT = 8


def dated_jobs(timetable: Timetable) -> list[Job]:
    """The scheduled jobs that have a due date or a deadline, the most urgent first."""
    jobs = (job for job in timetable.problem.jobs if _dates(job) and timetable.by_job[job.id])
    return sorted(jobs, key=lambda job: min(_dates(job)))


def _dates(job: Job) -> list[Number]:
    return [date for date in (job.due, job.deadline) if date is not None]


def dates_height(jobs: int) -> float:
    return min(jobs * _ROW_HEIGHT, _TALLEST)


def draw_dates(
    axes: Axes,
    timetable: Timetable,
    jobs: Sequence[Job],
    layout: Layout,
    colours: Mapping[str, str],
) -> list[Artist]:
    inches = dates_height(len(jobs))
    row_points = inches * POINTS_PER_INCH / len(jobs)
    name_rows(axes, [label(job.id) for job in jobs], range(len(jobs)), inches)
    axes.set_ylim(len(jobs) - 0.5, -0.5)
    spans, delays = [], []
    for row, job in enumerate(jobs):
        start, end = timetable.by_job[job.id][0].start, float(timetable.completion(job))
        spans.append(Box(float(start), end, row - 0.3, row + 0.3))
        if job.due is not None and timetable.completion(job) > job.due:
            delays.append(Box(max(float(job.due), layout.first), end, row - 0.13, row + 0.13))
    draw_boxes(axes, spans, "job", facecolor=[colours[job.id] for job in jobs])
    dues = [job.due for job in jobs]
    deadlines = [job.deadline for job in jobs]
    if row_points >= _POINTS_FOR_TEXT:
        _note_distant_dates(axes, jobs, layout)
    size = min(6.0, max(2.0, row_points * 0.6))
    return [
        *draw_marks(axes, _places(dues, layout), "due date", "v", "white", size),
        *draw_marks(axes, _places(deadlines, layout), "deadline", "s", INK, size * 0.8),
        *draw_boxes(axes, delays, "late", facecolor=RED),
    ]


def _places(dates: Iterable[Number | None], layout: Layout) -> list[tuple[float, float]]:
    return [
        (float(date), row)
        for row, date in enumerate(dates)
        if date is not None and layout.first <= date <= layout.last
    ]


def _note_distant_dates(axes: Axes, jobs: Sequence[Job], layout: Layout) -> None:
    """Dates beyond the axis are written in the margin."""
    for row, job in enumerate(jobs):
        distant = [
            f"{kind} {to_text(date)}"
            for kind, date in (("due", job.due), ("deadline", job.deadline))
            if date is not None and not layout.first <= date <= layout.last
        ]
        if distant:
            axes.text(layout.last, row, f" {', '.join(distant)}", size=7, va="center", color=MUTED)
