"""Which methods differ: Wilcoxon's signed-rank test for each two, with Holm's correction."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from statistics import mean
from typing import NamedTuple

from ..running.records import Record
from .standings import Standing

LEVEL = 0.05
PROBLEMS_TO_GENERALISE = 10


class PairedTest(NamedTuple):
    """`wins` and `losses` are the first method's. Without a pair that differs there is no `p`."""

    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float | None
    adjusted_p: float | None
    verdict: str


def pairs_are_problems(standings: Sequence[Standing]) -> bool:
    """Seeds of one problem say little about other problems, so they are averaged if we can."""
    return len(_distinct(standings)) >= PROBLEMS_TO_GENERALISE


def paired_tests(standings: Sequence[Standing]) -> list[PairedTest]:
    by_problem = pairs_are_problems(standings)
    return signed_rank_tests(
        {
            (first, second): list(_differences(standings, first, second, by_problem))
            for first, second in combinations(standings[0].runs, 2)
        }
    )


def signed_rank_tests(samples: dict[tuple[str, str], list[Fraction]]) -> list[PairedTest]:
    """A difference below 0 is a win for the first method."""
    untied = {pair: [float(d) for d in sample if d] for pair, sample in samples.items()}
    outcomes = _outcomes({pair: sample for pair, sample in untied.items() if sample})
    tests = []
    for pair, sample in samples.items():
        p, adjusted, verdict = outcomes.get(
            pair, (None, None, "all ties" if sample else "no pairs")
        )
        wins, losses = sum(d < 0 for d in sample), sum(d > 0 for d in sample)
        ties = len(sample) - wins - losses
        tests.append(PairedTest(*pair, wins, ties, losses, p, adjusted, verdict))
    return tests


def _outcomes(
    samples: dict[tuple[str, str], list[float]],
) -> dict[tuple[str, str], tuple[float, float, str]]:
    if not samples:
        return {}
    from scipy.stats import rankdata, wilcoxon
    from statsmodels.stats.multitest import multipletests

    # The normal approximation, which scipy takes when ranks tie, can fall below the exact least p.
    least = [2.0 ** (1 - len(sample)) for sample in samples.values()]
    raw = [
        1.0 if len(sample) == 1 else max(floor, float(wilcoxon(sample).pvalue))
        for sample, floor in zip(samples.values(), least, strict=True)
    ]
    holm = multipletests(raw, method="holm")[1]
    outcomes = {}
    for (pair, sample), floor, p, adjusted in zip(samples.items(), least, raw, holm, strict=True):
        if adjusted <= LEVEL:
            ranks = rankdata([abs(difference) for difference in sample])
            balance = sum(rank if d > 0 else -rank for rank, d in zip(ranks, sample, strict=True))
            verdict = f"{pair[int(balance > 0)]} is better"
        elif floor * len(samples) > LEVEL:
            verdict = "too few pairs to tell"
        else:
            verdict = "no difference shown"
        outcomes[pair] = (p, float(adjusted), verdict)
    return outcomes


def _distinct(standings: Sequence[Standing]) -> list[Standing]:
    """One problem under two names is one piece of evidence."""
    return list({standing.entry.digest: standing for standing in standings}.values())


def _differences(
    standings: Sequence[Standing], first: str, second: str, by_problem: bool
) -> Iterator[Fraction]:
    for standing in _distinct(standings):
        pairs = zip(standing.runs[first], standing.runs[second], strict=True)
        found = [_difference(*pair) for pair in pairs if not any(map(_is_void, pair))]
        yield from [mean(found)] if by_problem and found else found


def _is_void(record: Record) -> bool:
    return record.status in ("refused", "failed", "infeasible")


def _difference(first: Record, second: Record) -> Fraction:
    """As a share of the larger value, so from -1 to 1. Finding no schedule is the largest loss."""
    if first.value is None or second.value is None:
        return Fraction((first.value is None) - (second.value is None))
    return Fraction(first.value - second.value) / (max(first.value, second.value) or 1)
