"""The shapes of a Gantt chart. Those with one look throughout are labelled for the legend."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.legend import Legend
from matplotlib.transforms import ScaledTranslation

from .drawing import INK, text_width
from .gantt_layout import POINTS_PER_INCH

POINTS_PER_NAME = 9
_LEGEND_FONT = 8.5


class Box(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float


def draw_boxes(axes: Axes, boxes: Sequence[Box], meaning: str, **look: Any) -> None:
    corners = [
        [(left, top), (right, top), (right, bottom), (left, bottom)]
        for left, right, top, bottom in boxes
    ]
    alike = not any(isinstance(value, list) for value in look.values())
    look = {"linewidth": 0, "gid": _group(meaning), "label": meaning if alike else "", **look}
    if boxes:
        axes.add_collection(PolyCollection(corners, **look), autolim=False)


def draw_marks(
    axes: Axes,
    places: Sequence[tuple[float, float]],
    meaning: str,
    marker: str,
    fill: str | list[str],
    size: float = 5.5,
) -> None:
    if not places:
        return
    times, heights = zip(*places, strict=True)
    look: dict[str, Any] = {"edgecolors": INK, "linewidths": size / 10, "clip_on": False}
    axes.scatter(
        times, heights, size**2, fill, marker=marker, zorder=5, gid=_group(meaning), **look
    )
    face = fill if isinstance(fill, str) else "white"
    axes.plot([], [], marker, ms=5.5, mfc=face, mec=INK, mew=0.6, label=meaning)  # for the legend


def _group(meaning: str) -> str:
    """The id of the shapes' group in an SVG file, by which they can be restyled."""
    return meaning.replace(" ", "-")


def name_rows(axes: Axes, names: Sequence[str], middles: Sequence[float], inches: float) -> None:
    """Name every row, or every few where there is no room for all."""
    room = inches * POINTS_PER_INCH / len(names)
    step = math.ceil(POINTS_PER_NAME / room)
    axes.set_yticks(middles[::step], names[::step], size=9 if room > 14 else 7.5)
    axes.tick_params(axis="y", length=0, pad=6)


def legend_lines(entries: Sequence[Artist], room: float) -> int:
    """The lines that a legend needs to stay within `room` points."""
    widths = [_LEGEND_FONT * (text_width(str(entry.get_label())) + 3.2) for entry in entries]
    if sum(widths) <= room:
        return 1
    return math.ceil(len(entries) / max(1, int(room / max(widths))))


def add_legend(axes: Axes, entries: Sequence[Artist], room: float, drop: float) -> float:
    """Add a legend `drop` points under the axes, and give its height."""
    lines = legend_lines(entries, room)
    columns = math.ceil(len(entries) / lines)
    # Matplotlib fills columns first, and people read lines first.
    entries = [entry for column in range(columns) for entry in entries[column::columns]]
    inches = axes.figure.dpi_scale_trans
    legend = Legend(
        axes,
        entries,
        [str(entry.get_label()) for entry in entries],
        ncols=columns,
        fontsize=_LEGEND_FONT,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=axes.transAxes + ScaledTranslation(0, -drop / POINTS_PER_INCH, inches),
        borderaxespad=0,
        borderpad=0,
        handlelength=1.4,
        handleheight=0.9,
        handletextpad=0.5,
        columnspacing=1.3,
    )
    axes.figure.add_artist(legend)
    return lines * 13.5 + 3
