"""Large neighbourhood search: CP-SAT on a freed part of the best plan. It proves nothing."""

import numpy as np

from ...instances.shop import Plan
from ...runs.run import Run
from ..building import AbandonedError
from .horizons import room_after
from .model import CpFormulation
from .parts import choose_part, part_scope
from .placement import Placement
from .search import SOURCE, Effort, search
from .strategies import part_strategy


def improve_part(run: Run, generator: np.random.Generator, size: int, seconds: float) -> bool:
    """Free about `size` operations of the best plan, and offer the best way to put them back.

    The others keep their machines and order, but not their times, so a size of 0 times the plan
    optimally. It uses one core, and says whether the part was solved to the end.
    """
    shop, best, first_level = run.shop, run.best, run.open_level
    if best is None or first_level is None or run.done:
        return False
    deadline = run.elapsed + min(seconds, run.time_left)

    def should_stop() -> bool:
        return run.done or run.elapsed >= deadline

    plan, values = best.plan, best.values

    def keep(found: Plan) -> None:
        nonlocal plan, values
        if (found_values := shop.values(found)) < values:
            plan, values = found, found_values
            run.offer(plan, SOURCE)

    at = Placement(shop, plan)
    part = choose_part(shop, at, shop.objectives[first_level], generator, size)
    horizon = max(at.completions)
    if shop.objectives[0] != "makespan":
        horizon = room_after(shop, horizon)
    try:
        formulation = CpFormulation(shop, part_scope(shop, at, part, horizon), should_stop)
    except AbandonedError:
        return False
    for level in range(first_level, len(values)):
        if values[level] <= run.bounds[level]:
            continue
        model = formulation.minimising(level, values[: level + 1])
        formulation.hint(plan, model)
        strategy = part_strategy(shop.objectives[level])
        effort = Effort(deadline - run.elapsed, strategy, seed=int(generator.integers(2**31)))
        if should_stop() or not search(formulation, model, effort, should_stop, keep).finished:
            return False
    return True
