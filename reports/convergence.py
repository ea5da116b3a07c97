"""The convergence chart: each objective's best value against its bound, over time."""

import math
from collections.abc import Sequence
from statistics import median

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ..instances.errors import InputError
from ..instances.numbers import to_text
from ..runs.result import Progress, Result
from .drawing import BLUE, ORANGE, add_heading, plain_numbers
from .wording import outcome_text

_EARLIEST_SECONDS = 0.001
_MOST_MARKED = 60


def convergence_chart(result: Result) -> Figure:
    if result.schedule is None:
        raise InputError(f"the result is {result.status!r}, so there is no convergence to draw")
    moments = [moment for moment in result.history if moment.objectives]
    moments.append(Progress(result.seconds, result.objectives, result.bounds))
    times = [max(moment.seconds, _EARLIEST_SECONDS) for moment in moments]
    figure = Figure(figsize=(7, 1.4 + 2 * len(result.objectives)))
    panels = figure.subplots(len(result.objectives), sharex=True, squeeze=False)[:, 0]
    for axes, name in zip(panels, result.objectives, strict=True):
        _draw_objective(axes, name, moments, times)
    _draw_time_axis(panels[-1], times)
    figure.align_ylabels()
    add_heading(panels[0], f"{result.problem.name}: {result.method}", outcome_text(result))
    return figure


def _draw_objective(
    axes: Axes, name: str, moments: Sequence[Progress], times: Sequence[float]
) -> None:
    values = [float(moment.objectives[name]) for moment in moments]
    bounds = [float(moment.bounds[name]) for moment in moments]
    changes = [at for at, value in enumerate(values) if not at or value != values[at - 1]]
    axes.fill_between(times, bounds, values, step="post", color=BLUE, alpha=0.08, linewidth=0)
    axes.step(
        times,
        values,
        where="post",
        color=BLUE,
        marker="o" if len(changes) <= _MOST_MARKED else "",
        markersize=3,
        markevery=changes,
        label=f"best schedule: {to_text(moments[-1].objectives[name])}",
        gid=f"best-{name}",
    )
    axes.step(
        times,
        bounds,
        where="post",
        color=ORANGE,
        linestyle="--",
        label=f"proven bound: {to_text(moments[-1].bounds[name])}",
        gid=f"bound-{name}",
    )
    margin = (max(values) - min(bounds)) * 0.08 or 1
    axes.set_ylim(min(bounds) - margin, max(values) + margin)
    plain_numbers(axes.yaxis, whole=all(number.is_integer() for number in (*values, *bounds)))
    axes.set_ylabel(name)
    axes.grid()
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _draw_time_axis(axes: Axes, times: Sequence[float]) -> None:
    """Searches improve most at first, and then a logarithmic axis shows more."""
    decades = math.log10(times[-1] / times[0])
    if median(times) < times[-1] / 5 and decades > 1.3:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 3.5 else (1,)))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_xlim(0, times[-1] * 1.02)
        plain_numbers(axes.xaxis, 8)
    axes.set_xlabel("seconds")
