"""Get a team ready to search: its kernels loaded and, if they must be compiled, a first plan."""

import time
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...instances.shop import Shop
from ...instances.shop.binding import without_idle_rules
from ...runs.run import Run
from ..loading import Meanwhile, load, load_cached
from ..timing.arrays import ShopArrays
from ..timing.converting import to_arrays
from ..timing.converting_hours import has_hours
from ..timing.converting_process import has_process
from .building.construction import Builder
from .improver import Improver
from .rehearsals import (
    for_annealing,
    for_building,
    for_decoding,
    for_front,
    for_priorities,
    rules_of,
)
from .solution import Goal, levels_of
from .team import SOURCE, Team

_SECONDS_BETWEEN_LOOKS = 0.25


def arrays_to_search(shop: Shop) -> ShopArrays:
    return to_arrays(without_idle_rules(shop))


def ready_team(run: Run, meanwhile: Sequence[Meanwhile] = ()) -> Team | None:
    """None if the run was decided while the kernels were being compiled."""
    arrays, had_plan = arrays_to_search(run.shop), run.best is not None
    # A run that counts iterations must give the same with an empty cache as with a full one.
    is_timed = run.limits.iterations is None
    meanwhile = [*meanwhile, partial(_build_first_plan, arrays)] if is_timed else []
    if not load(run, for_priorities(run.shop, arrays), meanwhile):
        return None
    return Team(run, arrays, stopgap=None if had_plan else run.best)


def ready_team_for_front(run: Run) -> Team | None:
    arrays = arrays_to_search(run.shop)
    return Team(run, arrays) if load(run, for_front(run.shop, arrays)) else None


def load_kernels(run: Run, anneals: bool = False) -> None:
    """Those that decode a solution, and perhaps anneal it, for a caller without a team."""
    rules = rules_of(has_hours(run.shop), has_process(run.shop))
    needed = for_annealing(rules) if anneals else for_decoding(rules)
    load(run, [needed], give_up=lambda run: run.stopped)


def _build_first_plan(arrays: ShopArrays, run: Run) -> None:
    """As soon as the kernels for that are there, which are compiled first."""
    while not run.done:
        if load_cached([for_building(arrays)]):
            levels = levels_of(run.shop)
            improver = Improver(Builder(arrays), np.random.default_rng(run.limits.seed))
            if (built := next(improver.build(Goal(levels, levels[0]), 1))).is_feasible:
                run.offer(built.to_plan(), SOURCE)
            return
        time.sleep(_SECONDS_BETWEEN_LOOKS)
