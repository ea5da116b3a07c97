"""The chart of a Pareto front: one panel for two objectives, one for each pair of three."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..instances.errors import InputError
from .drawing import BLUE, INK, add_heading, plain_numbers
from .wording import counted

if TYPE_CHECKING:
    from ..solving.fronts.pareto import Front

_MOST_LABELLED = 12

Columns = Mapping[str, Sequence[float]]


def front_chart(front: Front) -> Figure:
    if not front.schedules:
        raise InputError("the front holds no schedule, so there is nothing to draw")
    names = list(front.objective)
    points = sorted([float(found.objectives[name]) for name in names] for found in front.schedules)
    columns = dict(zip(names, zip(*points, strict=True), strict=True))
    figure = _staircase(columns) if len(names) == 2 else _pairs(columns)
    extent = "proved complete" if front.complete else "not proved complete"
    subtitle = f"{counted(len(points), 'non-dominated schedule')}  ·  {extent}"
    add_heading(figure.axes[0], f"{front.problem.name}: Pareto front", subtitle)
    return figure


def _staircase(columns: Columns) -> Figure:
    """The points, with the region that they dominate shaded."""
    figure = Figure(figsize=(6.4, 4.4))
    axes = figure.subplots()
    across, up = columns
    _frame(axes, columns, across, up)
    xs, ys = columns[across], columns[up]
    right, top = axes.get_xlim()[1], axes.get_ylim()[1]
    edge = ([xs[0], *xs, right], [top, *ys, ys[-1]])
    axes.fill_between(*edge, top, step="post", color=BLUE, alpha=0.08, linewidth=0)
    axes.step(*edge, where="post", color=BLUE, linewidth=1)
    axes.scatter(xs, ys, 30, BLUE, edgecolors="white", linewidths=0.6, zorder=3, gid="front")
    if len(xs) <= _MOST_LABELLED:
        _label_points(axes, xs, ys)
    return figure


def _label_points(axes: Axes, xs: Sequence[float], ys: Sequence[float]) -> None:
    """Give the points' values, leaving out a label that would cover the one before it."""
    taken = None
    for x, y in zip(xs, ys, strict=True):
        text = f"({x:.10g}, {y:.10g})"
        note = axes.annotate(text, (x, y), (4, 4), textcoords="offset points", size=7.5)
        extent = note.get_window_extent()
        if taken is not None and extent.overlaps(taken):
            note.remove()
        else:
            taken = extent


def _pairs(columns: Columns) -> Figure:
    """Each pair of objectives, coloured by the third."""
    figure = Figure(figsize=(13, 4.6))
    figure.set_layout_engine("constrained", wspace=0.06)
    for axes, (across, up) in zip(figure.subplots(1, 3), combinations(columns, 2), strict=True):
        (third,) = set(columns) - {across, up}
        _frame(axes, columns, across, up)
        dots = axes.scatter(
            columns[across],
            columns[up],
            34,
            columns[third],
            cmap="viridis",
            edgecolors=INK,
            linewidths=0.4,
            gid=f"front-{across}-{up}",
        )
        scale = figure.colorbar(
            dots, ax=axes, location="bottom", label=f"colour: {third}", aspect=35, pad=0.04
        )
        plain_numbers(scale.ax.xaxis, 5, whole=_all_whole(columns[third]))
    return figure


def _frame(axes: Axes, columns: Columns, across: str, up: str) -> None:
    for name, axis, set_limits in (
        (across, axes.xaxis, axes.set_xlim),
        (up, axes.yaxis, axes.set_ylim),
    ):
        values = columns[name]
        margin = (max(values) - min(values)) * 0.07 or 1
        set_limits(min(values) - margin, max(values) + 2 * margin)
        plain_numbers(axis, whole=_all_whole(values))
        axis.set_label_text(name)
    axes.grid()


def _all_whole(values: Sequence[float]) -> bool:
    return all(value.is_integer() for value in values)
