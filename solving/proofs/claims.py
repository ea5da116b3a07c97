"""Judge a claim that certain objective values are optimal."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from ...instances.errors import InputError, located, shown
from ...instances.formats.documents import to_plain
from ...instances.numbers import Number, exact, simplest
from ...instances.objectives import objective_names
from ...instances.problem import Problem
from ...runs.result import Progress, Result, conclude
from ...runs.run import Run
from ...validation.objectives import leeway, states_value
from ..methods import load_method
from ..running import launch, loaded, make_limits, prepare, supervise
from ..unfit import unfit_work

Verdict = Literal["optimal", "improvable", "impossible", "open"]

_LARGEST_CLAIM = 10**40
_POLL_SECONDS = 0.02
_LEAST_SECONDS_TO_IMPROVE = 2.0


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """A verdict, and the bracket around the `objective` that decided it.

    `lower` is a proven bound. `upper` is the value of `result.schedule`, or None without one.
    """

    verdict: Verdict
    claim: Mapping[str, Number]
    objective: str
    lower: Number
    upper: Number | None
    result: Result

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright verify --claim --json` prints."""
        document = {"verdict": self.verdict, "objective": self.objective, "claim": self.claim}
        bracket = {"lower": self.lower, "upper": self.upper}
        plain = {name: to_plain(value) for name, value in (document | bracket).items()}
        return plain | {"result": self.result.to_dict()}


class Finding(NamedTuple):
    verdict: Verdict
    level: int
    bound: int


def judge_claim(
    problem: Problem,
    claim: Mapping[str, Number | float],
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> Judgement:
    """Search with the default method until the verdict is known. The claim is in priority order."""
    claimed = _claimed_values(claim)
    values = list(claimed.values())
    run = prepare(problem, make_limits(time_limit, None, workers, seed), list(claimed))
    method = loaded(run, lambda: load_method("hybrid"))
    interrupted = supervise(run, lambda _: _until_decided(run, method, values), progress)
    result = replace(
        conclude(run, "hybrid"), interrupted=interrupted, conflict=unfit_work(run.shop)
    )
    verdict, level, bound = weigh(run, values)
    name = run.shop.objectives[level]
    return Judgement(
        verdict=verdict,
        claim=claimed,
        objective=name,
        lower=simplest(bound * run.shop.unit(name)),
        upper=result.objectives.get(name),
        result=result,
    )


def _claimed_values(claim: object) -> dict[str, Number]:
    if not isinstance(claim, Mapping) or not claim:
        cause = f'expected objectives with values, such as {{"makespan": 46}}, found {shown(claim)}'
        raise InputError(cause, "claim")
    values = {}
    with located("claim"):
        for name in objective_names(list(claim)):
            with located(name):
                values[name] = exact(claim[name], _LARGEST_CLAIM)
    return values


def weigh(run: Run, claim: Sequence[Number]) -> Finding:
    """What the run's best plan and its proofs say of the claim."""
    _, values, bounds = run.now
    units = [run.shop.unit(name) for name in run.shop.objectives]
    if run.infeasible_by:
        return Finding("impossible", 0, bounds[0])
    matched = 0
    for level, value in enumerate(values or ()):
        if _means(claim[level], value, units[level]):
            matched += 1
        elif value * units[level] < claim[level]:
            return Finding("improvable", level, bounds[level])
        else:
            break
    # A bound counts against the claim only if it holds with the claim's own earlier values.
    claimed = tuple(_largest_meant(*pair) for pair in zip(claim, units, strict=True))
    proofs = [proof for proof in run.proofs if proof.covers(claimed)]
    for level in range(len(claim)):
        bound = max((proof.bound for proof in proofs if proof.level == level), default=0)
        if bound > claimed[level]:
            return Finding("impossible", level, bound)
    unproved = [n for n in range(len(claim)) if n >= matched or (values and values[n] > bounds[n])]
    if unproved:
        return Finding("open", unproved[0], bounds[unproved[0]])
    return Finding("optimal", len(claim) - 1, bounds[-1])


def _means(claimed: Number, value: int, unit: Fraction) -> bool:
    """A claim that a schedule could meet exactly is no rounding of another value."""
    return states_value(claimed, value * unit) if claimed % unit else claimed == value * unit


def _largest_meant(claimed: Number, unit: Fraction) -> int:
    """The largest value, in a solver's units, that is below the claim or may be rounded to it."""
    rounded = (claimed + leeway(claimed)) // unit
    # Of two neighbours, at least one has too many decimals to be stated exactly, or all have few.
    return max([claimed // unit, *(n for n in (rounded, rounded - 1) if _means(claimed, n, unit))])


def _until_decided(run: Run, method: Callable[[Run], None], claim: Sequence[Number]) -> None:
    """Stop the run at a verdict, but give a better schedule some time to become a good one."""
    if (verdict := weigh(run, claim).verdict) == "impossible":
        return
    search = launch(method, run, Future())
    while verdict == "open" and not wait([search], _POLL_SECONDS).done:
        verdict = weigh(run, claim).verdict
    if verdict == "improvable":
        wait([search], max(_LEAST_SECONDS_TO_IMPROVE, run.elapsed))
    run.stop()
    search.result()
