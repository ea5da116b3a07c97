"""The methods as the cross-check runs them, and what each owes to brute force's answer."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from operator import le
from typing import NamedTuple

from ...instances.numbers import to_text
from ...instances.problem import Problem
from ...models.mip.highs import Highs
from ...models.mip.solving import solve_with
from ...runs.result import Result, in_user_terms
from ...runs.run import Run
from ...solving.methods import GENETIC_METHODS, PAPER_METHODS, load_method
from ...solving.paper_methods import paper_method
from .costs import Values

_GENERATIONS = 4
_POPULATION = 8


class Contender(NamedTuple):
    """`load` raises an `InputError` for a problem with rules that the method does not take."""

    name: str
    load: Callable[[Problem], Callable[[Run], None]]
    iterations: int | None = None  # None for an exact method, which must finish its proof


def all_contenders(highs: Highs) -> list[Contender]:
    """HiGHS's process is shared, because starting it takes longer than a tiny problem does."""
    contenders = [
        Contender("cp", lambda _: load_method("cp")),
        Contender("mip", lambda _: partial(solve_with, solver=highs)),
        Contender("hybrid", lambda _: load_method("hybrid"), _GENERATIONS),
        Contender("memetic", lambda _: load_method("memetic"), 3 * _GENERATIONS),
    ]
    for name in PAPER_METHODS:
        parameters = {"population": _POPULATION} if name in GENETIC_METHODS else {}
        load = partial(paper_method, name, parameters=parameters)
        contenders.append(Contender(name, load, _GENERATIONS))
    return contenders


def faults(
    contender: Contender, run: Run, result: Result, front: Collection[Values]
) -> Iterator[str]:
    """How a checked result conflicts with the values of all non-dominated schedules."""
    found, optimum = tuple(result.objectives.values()), min(front, default=None)
    truth = f"brute force finds {_text(optimum)}" if optimum else "brute force finds no schedule"
    if found and not any(all(map(le, point, found)) for point in front):
        yield f"has a schedule with {_text(found)}, which should not exist: {truth}"
    if optimum and result.status == "infeasible":
        yield f"calls the problem infeasible, but {truth}"
    if result.status == "optimal" and found != optimum:
        yield f"calls {_text(found)} optimal, but {truth}"
    if contender.iterations is None and result.status not in ("optimal", "infeasible"):
        yield "; ".join([f"ends as {result.status!r}, but {truth}", *result.notes])
    yield from _false_bounds(run, front)


def _false_bounds(run: Run, front: Collection[Values]) -> Iterator[str]:
    """Every proof made on the way is held to account, not only those that the result states."""
    shop = run.shop
    for proof in run.proofs:
        name, caps = shop.objectives[proof.level], in_user_terms(shop, proof.caps).values()
        bound = proof.bound * shop.unit(name)
        reached = [point[proof.level] for point in front if all(map(le, point, caps))]
        if reached and bound > min(reached):
            yield (
                f"has a bound of {to_text(bound)} on {name} from {proof.source}, "
                f"but brute force reaches {to_text(min(reached))}"
            )


def _text(values: Values) -> str:
    return " / ".join(map(to_text, values))
