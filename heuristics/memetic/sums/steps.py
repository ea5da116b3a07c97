"""A round puts a few jobs back, anneals briefly, and is then kept or dropped as a whole."""

import math

from ...compiling import helper, kernel
from ...randomness import random_fraction
from ...timing.arrays import ShopArrays
from ..tabu.graph import load_graph
from .reinsertion import reinsert_jobs
from .slides import anneal
from .tails import Paths, Saved, note_value, update_paths


@kernel
def run_rounds(shop: ShopArrays, paths: Paths, rounds: int) -> None:
    """Go on from `accepted`."""
    for _ in range(rounds):
        _load(shop, paths, paths.accepted)
        reinsert_jobs(shop, paths)
        anneal(shop, paths)
        value = paths.found.standing.value
        allowance = -paths.state.temperature * math.log(random_fraction(paths.random))
        if value - paths.accepted.standing.value <= allowance:
            _copy(paths.found, paths.accepted)
        if value <= paths.best.standing.value:
            _copy(paths.found, paths.best)


@helper
def _load(shop: ShopArrays, paths: Paths, saved: Saved) -> None:
    load_graph(shop, paths.graph, saved.order, saved.modes)
    update_paths(paths, 0, len(saved.order) - 1)
    note_value(shop, paths)


@helper
def _copy(source: Saved, target: Saved) -> None:
    target.standing.value = source.standing.value
    for index in range(len(source.order)):
        target.order[index], target.modes[index] = source.order[index], source.modes[index]
