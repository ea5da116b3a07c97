"""The Gantt chart's lower panel: each job from start to completion, against its dates."""

from collections.abc import Iterable, Mapping, Sequence

from matplotlib.axes import Axes

from ..instances.calendar import Calendar
from ..instances.dates import time_text
from ..instances.numbers import Number
from ..instances.problem import Job
from ..validation.timetable import Timetable
from .drawing import INK, MUTED, RED, label
from .gantt_layout import POINTS_PER_INCH, Layout
from .gantt_shapes import POINTS_PER_NAME, Box, draw_boxes, draw_marks, name_rows
from .wording import counted

_ROW_HEIGHT = 0.18  # inches
_TALLEST = 6.5
_UNNAMED = "#9fb3c8"


def dated_jobs(timetable: Timetable) -> list[Job]:
    """The scheduled jobs that have a due date or a deadline, the most urgent first."""
    jobs = (job for job in timetable.problem.jobs if _dates(job) and timetable.by_job[job.id])
    return sorted(jobs, key=lambda job: min(_dates(job)))


def _dates(job: Job) -> list[Number]:
    return [date for date in (job.due, job.deadline) if date is not None]


def dates_height(jobs: int) -> float:
    fits = jobs * POINTS_PER_NAME <= _TALLEST * POINTS_PER_INCH
    return min(jobs * _ROW_HEIGHT, _TALLEST) if fits else _TALLEST / 2


def draw_dates(
    axes: Axes,
    timetable: Timetable,
    jobs: Sequence[Job],
    layout: Layout,
    colours: Mapping[str, str],
) -> None:
    """Rows too thin to name are drawn without colours, as one picture of what is late."""
    inches = dates_height(len(jobs))
    named = inches * POINTS_PER_INCH / len(jobs) >= POINTS_PER_NAME
    axes.set_ylim(len(jobs) - 0.5, -0.5)
    if named:
        name_rows(axes, [label(job.id) for job in jobs], range(len(jobs)), inches)
        _note_distant_dates(axes, jobs, layout, timetable.problem.calendar)
    else:
        axes.set_yticks([])
        axes.set_ylabel(f"{counted(len(jobs), 'job')}, by due date")
    thick, thin = (0.3, 0.13) if named else (0.45, 0.45)
    spans, delays = [], []
    for row, job in enumerate(jobs):
        start, end = timetable.by_job[job.id][0].start, timetable.completion(job)
        spans.append(Box(float(start), float(end), row - thick, row + thick))
        if job.due is not None and end > job.due:
            since = max(float(job.due), layout.first)
            delays.append(Box(since, float(end), row - thin, row + thin))
    fills = [colours[job.id] if named else _UNNAMED for job in jobs]
    draw_boxes(axes, spans, "job", facecolor=fills, snap=named)
    dues = _places((job.due for job in jobs), layout)
    deadlines = _places((job.deadline for job in jobs), layout)
    size = 6 if named else 3
    draw_marks(axes, dues, "due date", "v", "white" if named else INK, size)
    draw_marks(axes, deadlines, "deadline", "s", INK, size * 0.8)
    draw_boxes(axes, delays, "late", facecolor=RED, alpha=1 if named else 0.55, snap=named)


def _places(dates: Iterable[Number | None], layout: Layout) -> list[tuple[float, float]]:
    return [
        (float(date), row)
        for row, date in enumerate(dates)
        if date is not None and layout.first <= date <= layout.last
    ]


def _note_distant_dates(
    axes: Axes, jobs: Sequence[Job], layout: Layout, calendar: Calendar | None
) -> None:
    """Dates beyond the axis are written in the margin."""
    for row, job in enumerate(jobs):
        distant = [
            f"{kind} {time_text(calendar, date, ending=True)}"
            for kind, date in (("due", job.due), ("deadline", job.deadline))
            if date is not None and not layout.first <= date <= layout.last
        ]
        if distant:
            axes.text(layout.last, row, f" {', '.join(distant)}", size=7, va="center", color=MUTED)
