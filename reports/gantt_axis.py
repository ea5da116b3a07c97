"""The Gantt chart's time axis: numbers or, with a calendar, days and clock times."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import groupby

from matplotlib.axes import Axes

from ..instances.calendar import UNITS, Calendar
from .drawing import MUTED, plain_numbers
from .gantt_layout import Layout
from .wording import counts_elapsed_time
from .working_time import Stretch, stretches

Ticks = list[tuple[float, str]]

_DAY_ROOM = 62  # points, like all lengths here
_CLOCK_ROOM = 30
_LINE_ROOM = 6
_CLOCK_STEPS = [timedelta(minutes=step) for step in (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360)]


def draw_time_axes(panels: Sequence[Axes], layout: Layout, calendar: Calendar | None) -> None:
    """The panels share one axis, and the lowest names it."""
    worked = stretches(calendar, layout.first, layout.last) if calendar else []
    if calendar is None or not worked:
        for panel in panels:
            plain_numbers(panel.xaxis, round(layout.width * (1.3 if layout.last < 1e6 else 0.7)))
            panel.grid(axis="x")
        panels[-1].set_xlabel(f"{_measure(calendar)} in {calendar.unit}s" if calendar else "time")
        return
    days = _days(worked, layout)
    clocks = _clocks(worked, UNITS[calendar.unit], layout)
    for panel in panels:
        _draw_dated(panel, days, clocks, layout, named=panel is panels[-1])
    years = dict.fromkeys(str(stretch.moment.year) for stretch in (worked[0], worked[-1]))
    panels[-1].set_xlabel(f"{_measure(calendar)}, {' to '.join(years)}", loc="right", color=MUTED)


def _measure(calendar: Calendar) -> str:
    return "time" if counts_elapsed_time(calendar) else "working time"


def _draw_dated(axes: Axes, days: Ticks, clocks: Ticks, layout: Layout, named: bool) -> None:
    names = _spaced(days, _DAY_ROOM, layout)
    lines = days if layout.points(layout.last - layout.first) > len(days) * _LINE_ROOM else names
    axes.set_xticks([at for at, _ in names], [f" {name}" for _, name in names], ha="left")
    axes.set_xticks([at for at, _ in clocks], [f" {text}" for _, text in clocks], minor=True)
    axes.xaxis.remove_overlapping_locs = False
    for text in axes.get_xticklabels(minor=True):
        text.set_horizontalalignment("left")
    drop = (23 if clocks else 12) if named else 3
    axes.tick_params(axis="x", length=drop, pad=-8, labelbottom=named)
    axes.tick_params(axis="x", which="minor", length=3, pad=0, labelsize=7, labelcolor=MUTED)
    axes.grid(axis="x", which="minor")
    axes.vlines(
        [at for at, _ in lines],
        0,
        1,
        transform=axes.get_xaxis_transform(),
        colors="#9aa5b1",
        linewidth=0.7,
        zorder=0.7,
        gid="day",
    )


def _days(worked: Sequence[Stretch], layout: Layout) -> Ticks:
    days = []
    for day, group in groupby(worked, key=lambda stretch: stretch.moment.date()):
        parts = list(group)
        if parts[-1].end > layout.first:
            start = max(float(parts[0].start), layout.first)
            days.append((start, f"{day:%a} {day.day} {day:%b}"))
    return [(start, name) for start, name in days if start < layout.last]


def _clocks(worked: Sequence[Stretch], unit: timedelta, layout: Layout) -> Ticks:
    """Round times of day, as close as their labels allow. Narrow days get none."""
    step = next((at for at in _CLOCK_STEPS if layout.points(at / unit) >= _CLOCK_ROOM), None)
    if step is None:
        return []
    ticks = (tick for stretch in worked for tick in _round_times(stretch, step, unit))
    shown = (tick for tick in ticks if layout.first <= tick[0] <= layout.last)
    return _spaced(shown, _CLOCK_ROOM, layout)


def _round_times(stretch: Stretch, step: timedelta, unit: timedelta) -> Iterator[tuple[float, str]]:
    moment = stretch.moment
    midnight = datetime.combine(moment, time())
    while (at := float(stretch.start) + (moment - stretch.moment) / unit) < stretch.end:
        yield at, f"{moment:%H:%M}"
        moment = midnight + ((moment - midnight) // step + 1) * step


def _spaced(ticks: Iterable[tuple[float, str]], room: float, layout: Layout) -> Ticks:
    kept: Ticks = []
    for at, text in ticks:
        fits = layout.points(layout.last - at) >= 0.8 * room
        if not kept or (fits and layout.points(at - kept[-1][0]) >= room):
            kept.append((at, text))
    return kept
