"""The ways to find a Pareto front. Each fills a `Frontier` within the limits of its run."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import TypeAlias

from ...instances.errors import InputError, unknown
from ...instances.problem import Problem
from ...runs.frontier import Frontier
from ...runs.run import Limits, Run
from ..declarations import TAKES

FRONT_METHODS = ("hybrid", "cp", "memetic", "mhga")

FrontMethod: TypeAlias = Callable[[Frontier], None]

# The hybrid gives CP-SAT a turn only on models this small, and only while it settles its boxes.
_SMALL_MODEL = 2_000
_SHARE_OF_FIRST_SEARCH = 0.05
_LONGEST_FIRST_SEARCH = 1.0
_SHARE_OF_PROOF = 0.6
_SHARE_OF_A_BOX = 0.1


def front_method(name: str, problem: Problem, parameters: Mapping[str, object]) -> FrontMethod:
    """Checks the choice."""
    if not isinstance(name, str) or name not in FRONT_METHODS:
        raise unknown("method for a front", name, FRONT_METHODS)
    if name == "mhga":
        from ..paper_methods import paper_method

        paper_method(name, problem, parameters)
        return partial(_mhga, parameters=parameters)
    if parameters:
        raise InputError(f"{name!r} has no parameters to set; only 'mhga' does")
    TAKES[name].require(name, problem)
    return {"hybrid": _hybrid, "cp": _cp, "memetic": _memetic}[name]


def load_solvers(name: str) -> None:
    if name in ("hybrid", "cp"):
        import_module("...models.cp.front", __package__)
    if name in ("hybrid", "memetic"):
        import_module("...heuristics.memetic.front", __package__)


def _mhga(frontier: Frontier, parameters: Mapping[str, object]) -> None:
    from ..paper_methods import mhga_front

    for plan in mhga_front(frontier.run, parameters):
        frontier.add(plan, "mhga")


def _memetic(frontier: Frontier, limits: Limits | None = None) -> None:
    from ...heuristics.memetic.front import memetic_front

    run = frontier.run
    for plan in memetic_front(run.branch(limits) if limits else run):
        frontier.add(plan, "memetic")


def _cp(frontier: Frontier) -> None:
    from ...models.cp.front import search_front

    search_front(frontier, frontier.run, _SHARE_OF_A_BOX, persist=True)


def _hybrid(frontier: Frontier) -> None:
    from ...models.cp.front import search_front
    from ...models.cp.size import model_size

    run = frontier.run
    if model_size(run.shop) <= _SMALL_MODEL:
        first = _share(run, _SHARE_OF_FIRST_SEARCH)
        if first.iterations is None:
            first = replace(first, seconds=min(first.seconds, _LONGEST_FIRST_SEARCH))
        _memetic(frontier, first)
        endless = math.isinf(run.time_left) and run.limits.iterations is None
        search_front(frontier, run.branch(_share(run, _SHARE_OF_PROOF)), _SHARE_OF_A_BOX, endless)
    if not run.done and not frontier.complete:
        _memetic(frontier, replace(run.limits, seconds=run.time_left, seed=run.limits.seed ^ 1))


def _share(run: Run, share: float) -> Limits:
    iterations = run.limits.iterations
    fewer = None if iterations is None else math.ceil(share * iterations)
    return replace(run.limits, seconds=share * run.time_left, iterations=fewer)
