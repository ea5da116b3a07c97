"""A comparison's charts: convergence, time to target, and the performance profile."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, PercentFormatter

from ...reports.drawing import INK, label, plain_numbers
from ..running.records import Record
from ..running.tasks import SEEDED
from .standings import Standing, gap, values_of

_COLOURS = (
    "#1f6fb2", "#e07b00", "#14956b", "#c92a2a", "#8455c4", "#4fb3d9", "#8a5a3c", "#e377b5",
    "#9a9a12", "#616e7c", "#123a63", "#7ac74f", "#7a1247",
)  # fmt: skip
_BOUND: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 1.1}
_EARLIEST_SECONDS = 0.001
_WIDTH = 10.0
_POINTS = 200

Looks = Mapping[str, dict[str, Any]]


def method_looks(methods: Iterable[str]) -> Looks:
    """A seeded method has its plain one's colour, dashed."""
    plain = {method: method.removesuffix(SEEDED) for method in methods}
    order = list(dict.fromkeys(plain.values()))
    return {
        method: {
            "color": _COLOURS[order.index(base) % len(_COLOURS)],
            "linestyle": "-" if method == base else "--",
            "linewidth": 1.7,
            "alpha": 0.9,
        }
        for method, base in plain.items()
    }


def convergence_chart(standings: Sequence[Standing], looks: Looks) -> Figure:
    columns = min(len(standings), 2 if len(standings) <= 4 else 3)
    rows = math.ceil(len(standings) / columns)
    figure = Figure(
        figsize=(_WIDTH, 0.4 + rows * (2.5 if columns == 3 else 3.2)), layout="constrained"
    )
    for place, standing in enumerate(standings, 1):
        _draw_convergence(figure.add_subplot(rows, columns, place), standing, looks)
    _add_legend(figure, {**looks, "proven bound": _BOUND})
    return figure


def best_so_far(record: Record, objective: str, times: Any) -> Any:
    """The run's value at each of these times, and infinity before its first schedule."""
    moments = [moment for moment in record.history if moment.objectives]
    values = np.array([math.inf, *(float(moment.objectives[objective]) for moment in moments)])
    return values[np.searchsorted([moment.seconds for moment in moments], times, side="right")]


def _draw_convergence(axes: Axes, standing: Standing, looks: Looks) -> None:
    moments = [at for run in standing.records for at in run.history if at.objectives]
    first = max(min(at.seconds for at in moments), _EARLIEST_SECONDS)
    last = max(first * 10, *(record.seconds for record in standing.records))
    times = np.geomspace(first, last * 1.05, _POINTS)
    for method, records in standing.runs.items():
        curves = np.array([best_so_far(record, standing.objective, times) for record in records])
        middle, look = np.median(curves, axis=0), looks[method]
        axes.step(times, middle, where="post", **look)
        spread = curves.min(axis=0), curves.max(axis=0)
        axes.fill_between(times, *spread, step="post", color=look["color"], alpha=0.1, linewidth=0)
    values, bound = (
        [float(value) for value in values_of(standing.records)],
        float(standing.bound or 0),
    )
    axes.axhline(bound, **_BOUND)
    # First schedules can be many times worse, and would flatten all that matters.
    span = max(max(values) - bound, 0.1 * max(values)) or 1
    worst = max(float(at.objectives[standing.objective]) for at in moments)
    top = min(max(values) + 0.8 * span, max(worst, *values) + 0.1 * span)
    axes.set_ylim(bound - 0.07 * span, top)
    plain_numbers(axes.yaxis, whole=all(value.is_integer() for value in values))
    axes.set_title(label(standing.name), loc="left", size=10, weight="bold")
    axes.set_ylabel(standing.objective)
    _time_axis(axes, times[0], times[-1])


def target_chart(standings: Sequence[Standing], looks: Looks) -> Figure:
    times = {
        method: [at.seconds_to_target(run) for at in standings for run in at.runs[method]]
        for method in looks
    }
    reached = [time for own in times.values() for time in own if time is not None]
    first = max(min(reached, default=0), _EARLIEST_SECONDS) / 1.5
    last = 1.2 * max(first * 10, *(run.seconds for at in standings for run in at.records))
    figure, axes = _shares_chart(times, looks, first, last, "runs at the target")
    _time_axis(axes, first, last)
    return figure


def excesses(standings: Sequence[Standing], method: str) -> list[float | None]:
    """For each problem and seed, how far the method is above the best of all methods."""
    return [
        gap(run.value, min(values_of([runs[seed] for runs in at.runs.values()]), default=None))
        for at in standings
        for seed, run in enumerate(at.runs[method])
    ]


def profile_chart(standings: Sequence[Standing], looks: Looks) -> Figure:
    """Dolan and Moré's profile, of the values reached."""
    excess = {method: excesses(standings, method) for method in looks}
    widest = 1.15 * max(0.01, *(share or 0 for own in excess.values() for share in own))
    figure, axes = _shares_chart(excess, looks, 0, widest, "runs within that distance")
    if widest > 0.2:
        axes.set_xscale("symlog", linthresh=0.01, linscale=0.35)
        ticks = [step * 10.0**power for power in range(-2, 16) for step in (1, 2, 5)]
        ticks = [tick for tick in ticks if tick <= widest]
        axes.set_xticks([0, *(ticks if len(ticks) <= 12 else ticks[::3])])
    axes.set_xlim(0, widest)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda share, _: f"{100 * share:g}%"))
    axes.set_xlabel("distance above the best method's value")
    axes.grid()
    return figure


def _shares_chart(
    samples: Mapping[str, Sequence[float | None]],
    looks: Looks,
    left: float,
    right: float,
    what: str,
) -> tuple[Figure, Axes]:
    """For each method, the share of its sample that is at most x. None is never reached."""
    figure = Figure(figsize=(_WIDTH, 3.6), layout="constrained")
    axes = figure.subplots()
    for number, (method, sample) in enumerate(samples.items()):
        found = sorted(max(left, value) for value in sample if value is not None)
        places = [left, *found, right]
        shares = np.searchsorted(found, places, side="right") / len(sample)
        # Equal curves lie side by side, so that none hides another.
        shift = ((len(samples) - 1) / 2 - number) * min(0.008, 0.03 / len(samples))
        axes.step(places, shares + shift, where="post", **looks[method])
    axes.set_ylim(-0.04, 1.04)
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel(what)
    _add_legend(figure, looks)
    return figure, axes


def _time_axis(axes: Axes, first: float, last: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(first, last)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if last / first < 100 else (1,)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_xlabel("seconds")
    axes.grid()


def _add_legend(figure: Figure, looks: Looks) -> None:
    lines = [Line2D([], [], label=name, **look) for name, look in looks.items()]
    figure.legend(handles=lines, loc="outside upper left", ncols=min(len(lines), 8))
