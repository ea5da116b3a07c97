"""What a designed experiment shows: the analysis of variance, and each level's mean and rank."""

import statistics
import warnings
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.anova import anova_lm

from ...instances.numbers import Number
from .design import FACTORS, Level

SIGNIFICANCE = 0.05

# A smaller share of the total sum of squares is rounding.
_NEGLIGIBLE = 1e-12


class Observation(NamedTuple):
    """A run's level of each factor and its seed, and its value if it found a schedule."""

    levels: Mapping[str, Level]
    value: Number | None


class Source(NamedTuple):
    """A row of the analysis of variance. `f` and `p` are None where no test is possible."""

    source: str
    df: int
    sum_of_squares: float
    f: float | None = None
    p: float | None = None

    @property
    def significant(self) -> bool:
        return self.p is not None and self.p <= SIGNIFICANCE


class Effect(NamedTuple):
    """One level of a factor. `runs` counts those with a schedule, and rank 1 is the best."""

    factor: str
    level: Level
    runs: int
    mean: float | None
    sd: float | None
    rank: int | None


def anova(observations: Sequence[Observation]) -> list[Source]:
    """The main effects and the seed as a block, then the error and the total.

    Each factor is tested by leaving it out of the full model, which stays right when missing runs
    unbalance the design, or take a level away.
    """
    known = [(levels, value) for levels, value in observations if value is not None]
    if not known:
        return []
    # Centred exactly, so that large values close together lose no digits.
    centre = Fraction(sum(value for _, value in known), len(known))
    response = np.array([float(value - centre) for _, value in known])
    total = float(response @ response)
    columns = {name: _indicators([levels[name] for levels, _ in known]) for name in known[0][0]}
    if len({observation.levels["seed"] for observation in observations}) == 1:
        del columns["seed"]
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # of a perfect fit, which `_tested` tells apart
        full = _fit(response, columns)
        sources = [_tested(name, _fit(response, columns, name), full, total) for name in columns]
    error = Source("error", round(full.df_resid), _beyond_rounding(full.ssr, total))
    return [*sources, error, Source("total", len(known) - 1, total)]


def _indicators(levels: Sequence[Level]) -> list[list[float]]:
    others = list(dict.fromkeys(levels))[1:]
    return [[float(level == other) for level in levels] for other in others]


def _fit(response: Any, columns: Mapping[str, list[list[float]]], without: str = "") -> Any:
    kept = [column for name, group in columns.items() if name != without for column in group]
    return OLS(response, np.column_stack([np.ones(len(response)), *kept])).fit()


def _tested(name: str, reduced: Any, full: Any, total: float) -> Source:
    test = anova_lm(reduced, full).iloc[1]
    df, squares = round(test["df_diff"]), _beyond_rounding(test["ss_diff"], total)
    if not df or not round(full.df_resid):
        return Source(name, df, squares)
    if not _beyond_rounding(full.ssr, total):
        # With no error at all, F is infinite or 0/0.
        return Source(name, df, squares, None, 0.0 if squares else None)
    if not squares:
        return Source(name, df, 0.0, 0.0, 1.0)
    return Source(name, df, squares, float(test["F"]), float(test["Pr(>F)"]))


def _beyond_rounding(squares: float, total: float) -> float:
    return float(squares) if squares > _NEGLIGIBLE * total else 0.0


def effects(observations: Sequence[Observation]) -> list[Effect]:
    """Every level of every factor, in the design's order.

    Levels rank by their mean, and equal ones share a rank. One whose runs more often found no
    schedule ranks lower whatever its mean, which is of its lucky runs only.
    """
    return [effect for factor in FACTORS for effect in _effects_of(factor, observations)]


def _effects_of(factor: str, observations: Sequence[Observation]) -> list[Effect]:
    found: dict[Level, list[Fraction]] = {}
    merits = {}
    for level in FACTORS[factor]:
        values = [value for levels, value in observations if levels[factor] == level]
        found[level] = [Fraction(value) for value in values if value is not None]
        if found[level]:
            merits[level] = (
                -Fraction(len(found[level]), len(values)),
                statistics.mean(found[level]),
            )
    return [
        Effect(
            factor,
            level,
            len(values),
            float(merits[level][1]) if values else None,
            float(statistics.stdev(values)) if len(values) > 1 else None,
            1 + sum(merit < merits[level] for merit in merits.values()) if values else None,
        )
        for level, values in found.items()
    ]
