"""The names on a Gantt chart's bars."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from ..instances.numbers import Number
from .drawing import label, text_width
from .gantt_layout import POINTS_PER_INCH, Bar, Block, Layout
from .people import Duty
from .short_names import short_names
from .wording import counted

_MOST_LABELS = 1500
_SMALLEST_FONT = 5.5  # points
_ROOM_FOR_TWO_LINES = 20
_LOAD_LABEL = {"boxstyle": "round,pad=0.15", "facecolor": (1, 1, 1, 0.75), "linewidth": 0}

Forms = Mapping[str, Sequence[str]]  # each job's name, in ever shorter forms
Fit = tuple[str, float, int]  # the text, its size and its rotation


def label_bars(axes: Axes, layout: Layout, jobs: Sequence[str]) -> None:
    """Name each bar as fully as its size allows."""
    forms = {job: _forms(job, shorter) for job, shorter in short_names(jobs).items()}
    labels = []
    loads = {id(block.whole.work): block for block in layout.blocks}
    for bar in layout.wholes:
        if not bar.work.stretches:
            continue
        load = loads.get(id(bar.work))
        start, end = map(float, _label_span(bar))
        width, height = layout.points(end - start) - 1.5, (bar.bottom - bar.top) * POINTS_PER_INCH
        if min(width, height) < _SMALLEST_FONT:
            continue
        fitting = (
            _fit_load(load, forms, width - 3, height - 3)
            if load
            else _fit(bar, forms, width, height - 1)
        )
        if fitting:
            labels.append(((start + end) / 2, bar.middle, *fitting, _LOAD_LABEL if load else None))
    if len(labels) > _MOST_LABELS:
        return
    for time, middle, text, size, rotation, ground in labels:
        # Centring leaves room for descenders, which makes most names sit too high.
        height = middle + (0 if rotation else 0.08 * size / POINTS_PER_INCH)
        axes.text(
            time,
            height,
            text,
            size=size,
            rotation=rotation,
            ha="center",
            va="center",
            zorder=4,
            bbox=ground,
        ).set_in_layout(False)


def _forms(job: str, shorter: Sequence[str]) -> list[str]:
    """A long name loses its middle, which may be just what tells it from the others."""
    whole = [label(job)] if not shorter or shorter[0].rstrip("…") in label(job) else []
    return [*whole, *map(label, shorter)]


def _label_span(bar: Bar) -> tuple[Number, Number]:
    """What follows the setup, if that is the larger part."""
    start, end = bar.span
    setup_end = max((until for _, until in bar.entry.setup_stretches), default=start)
    return (start if end - setup_end < setup_end - start else setup_end), end


def _fit(bar: Bar, forms: Forms, width: float, height: float) -> Fit | None:
    entry, is_duty = bar.entry, isinstance(bar.work, Duty)
    names, remark = forms[entry.job.id], label(entry.machine.id if is_duty else entry.operation.id)
    stacked, in_line = [names[0], remark], [f"{names[0]} · {remark}"]
    wordings = [stacked, in_line] if height >= _ROOM_FOR_TWO_LINES else [in_line, stacked]
    remarked = wordings if is_duty or len(entry.job.operations) > 1 else []
    if fit := _first_fit([*remarked, *([name] for name in names)], (7.5, 6.5), width, height):
        return fit
    for room, rotation in ((width, 0), (height, 90)):
        for name in names:
            if text_width(name) * _SMALLEST_FONT <= room:
                return name, _SMALLEST_FONT, rotation
    return None


def _fit_load(load: Block, forms: Forms, width: float, height: float) -> Fit | None:
    """Its jobs' names or, failing that, their number."""
    count = len(load.bars)
    half = (count + 1) // 2
    wordings = []
    for form in (0, -1):
        jobs = [forms[bar.entry.job.id][form] for bar in load.bars]
        wordings += [[", ".join(jobs)], [", ".join(jobs[:half]) + ",", ", ".join(jobs[half:])]]
    wordings += [[counted(count, "lot")], [f"{count}\N{MULTIPLICATION SIGN}"]]
    return _first_fit(wordings, (7.5, 6.5, _SMALLEST_FONT), width, height)


def _first_fit(
    wordings: Sequence[Sequence[str]], sizes: Sequence[float], width: float, height: float
) -> Fit | None:
    for lines in wordings:
        length = max(map(text_width, lines)) * 1.06  # hinting widens small text
        for size in sizes:
            if length * size <= width and len(lines) * size * 1.2 <= height:
                return "\n".join(lines), size, 0
    return None
