"""Tell the list kernels about a goal: what to minimise, what to penalise, and when to wait."""

import numpy as np

from ..objectives import EARLINESS_TARDINESS, FLOW_TIME, MAKESPAN, MAX_TARDINESS, TARDINESS
from .arrays import Record, ShopArrays
from .energy import Energy
from .measuring import VIOLATION
from .solution import Goal

# What a tick beyond a limit costs at first, at least and at most, in ticks of one job's delay.
_PENALTIES = np.array([2, 0.1, 2000])


def aim_energy(shop: ShopArrays, energy: Energy, goal: Goal, strictness: float) -> None:
    penalties = _PENALTIES * (strictness, strictness, 1)
    energy.ranking[: len(goal.criteria)] = goal.criteria
    energy.terms.fill(0)
    energy.terms[0] = (goal.focus, 0, 0, False, 1 / _growth(shop, goal.focus), 0, 0)
    for index, (value, cap) in enumerate([(VIOLATION, 0), *goal.caps.items()], 1):
        energy.terms[index] = (value, cap, cap, True, *(penalties / _growth(shop, value)))


def _growth(shop: ShopArrays, value: int) -> float:
    """About how much the value grows when one job is delayed by one tick."""
    if value not in (TARDINESS, EARLINESS_TARDINESS):
        return 1.0
    weights = np.maximum(shop.jobs["tardiness_weight"], shop.jobs["earliness_weight"])
    return float(weights[weights > 0].mean()) if weights.any() else 1.0


def aim_waiting(shop: ShopArrays, waiting: Record, goal: Goal, horizon: int) -> None:
    """Idle time may not worsen what is ranked before earliness, except within a binding cap."""
    caps = goal.caps if goal.binding else {}
    ranked = [*caps, *goal.priorities]
    waiting["pushes"] = False
    if EARLINESS_TARDINESS not in ranked:
        return
    earlier = ranked[: ranked.index(EARLINESS_TARDINESS)]
    waiting["pushes"] = FLOW_TIME not in earlier and shop.jobs["earliness_weight"].any()
    waiting["pulls"] = len(goal.priorities) > 1
    for name, value in (("makespan", MAKESPAN), ("max_tardiness", MAX_TARDINESS)):
        waiting[name] = caps.get(value, 0) if value in earlier else horizon
