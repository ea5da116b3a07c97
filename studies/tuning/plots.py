"""Main-effect plots: each level's mean, against the mean of all runs."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import t as student

from ...reports.drawing import BLUE, MUTED, ORANGE, plain_numbers
from .analysis import SIGNIFICANCE, Effect, Source
from .design import FACTORS, OPERATORS, TITLES
from .experiment import Findings

CAPTION = (
    "Lower is better, and the best level is orange. The dashed line is the mean of all runs. "
    "Bars are 95% confidence intervals, from the analysis of variance."
)


def main_effects(findings: Findings) -> Figure:
    figure = Figure(figsize=(10, 5.4), layout="constrained")
    figure.get_layout_engine().set(hspace=0.1, w_pad=0.12)  # type: ignore[union-attr, call-arg]
    rates = [factor for factor in FACTORS if factor not in OPERATORS]
    layout = [
        [factor for factor in rates for _ in OPERATORS],
        [factor for factor in OPERATORS for _ in rates],
    ]
    panels = figure.subplot_mosaic(layout, sharey=True)  # type: ignore[arg-type]
    for factor, axes in panels.items():
        _draw_factor(axes, str(factor), findings)
    for row in layout:
        panels[row[0]].set_ylabel(f"Mean {findings.objective}")
    return figure


def _draw_factor(axes: Axes, factor: str, findings: Findings) -> None:
    sources = {source.source: source for source in findings.anova}
    levels = [effect for effect in findings.effects if effect.factor == factor]
    if factor in OPERATORS:
        levels.sort(key=lambda effect: effect.rank or math.inf)
    means = [math.nan if effect.mean is None else effect.mean for effect in levels]
    axes.axhline(_overall_mean(levels), color=MUTED, linewidth=0.8, linestyle=(0, (4, 3)))
    if factor not in OPERATORS:  # operators have no order, so no line joins them
        axes.plot(means, color=BLUE, linewidth=1)
    for place, effect in enumerate(levels):
        if effect.mean is not None:
            colour = ORANGE if effect.level == findings.best[factor] else BLUE
            margin = _margin(sources["error"], effect.runs)
            axes.errorbar(place, effect.mean, margin, fmt="o", color=colour, elinewidth=1.2)
    axes.set_xticks(range(len(levels)), [str(effect.level) for effect in levels])
    axes.set_xlim(-0.5, len(levels) - 0.5)
    axes.grid(axis="y")
    plain_numbers(axes.yaxis, ticks=5)
    axes.set_title(TITLES[factor], loc="left", size=10, weight="bold")
    axes.set_title(_p_text(sources[factor].p), loc="right", size=9, color=MUTED)


def _overall_mean(levels: Sequence[Effect]) -> float:
    total = sum(effect.runs * (effect.mean or 0) for effect in levels)
    return total / sum(effect.runs for effect in levels)


def _margin(error: Source, runs: int) -> float:
    if not error.df:
        return 0.0
    spread = math.sqrt(error.sum_of_squares / error.df / runs)
    return float(student.ppf(1 - SIGNIFICANCE / 2, error.df)) * spread


def _p_text(p: float | None) -> str:
    if p is None:
        return ""
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
