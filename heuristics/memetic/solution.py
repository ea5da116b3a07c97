"""A member of the population, and what one search is trying to achieve."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.objectives import OBJECTIVES
from ...instances.shop import Plan, Shop
from ..compiling import kernel
from ..objectives import TOTAL_WORKLOAD
from .arrays import Indices, ShopArrays, Times
from .measuring import VIOLATION


class Genes(NamedTuple):
    order: Indices  # all operations, in an order that respects precedence
    modes: Indices
    slips: Times  # by job: how late it may be held, where earliness costs


class Solution(NamedTuple):
    genes: Genes
    starts: Times
    values: tuple[int, ...]  # every objective, then the violation

    @property
    def is_feasible(self) -> bool:
        return self.values[VIOLATION] == 0

    def to_plan(self) -> Plan:
        return Plan(self.genes.modes.tolist(), self.starts.tolist(), self.genes.order.tolist())


@dataclass(frozen=True)
class Goal:
    """Minimise `focus` while each value in `caps` stays within its cap.

    Objectives are given by their index in `OBJECTIVES`. Solutions are ranked by `priorities`, after
    meeting the caps if those are `binding`. At `enough` the focus cannot get better.
    """

    priorities: tuple[int, ...]
    focus: int
    caps: Mapping[int, int] = field(default_factory=dict)
    binding: bool = False
    enough: int = 0

    @cached_property
    def criteria(self) -> list[tuple[int, int]]:
        """What ranks solutions: pairs of a value and the level below which it earns nothing."""
        limits = list(self.caps.items()) if self.binding else []
        # Of two equal solutions, the one with less work has more room to improve.
        return [
            (VIOLATION, 0),
            *limits,
            *((value, 0) for value in (*self.priorities, TOTAL_WORKLOAD)),
        ]

    def rank(self, values: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(max(values[value], floor) for value, floor in self.criteria)


def objective_indices(shop: Shop) -> tuple[int, ...]:
    return tuple(list(OBJECTIVES).index(name) for name in shop.objectives)


def genes_of_plan(shop: ShopArrays, plan: Plan) -> Genes:
    modes, starts = np.array(plan.modes, np.uint32), np.array(plan.starts, np.int64)
    ends = starts + shop.modes["duration"][modes]
    rows = np.argsort(plan.order)
    order = order_by(shop, np.argsort(np.lexsort((rows, ends, starts))))
    available = ends + shop.operations["transfer_time"]
    completions = np.maximum.reduceat(available, shop.jobs["first_operation"].astype(np.int64))
    return Genes(order, modes, np.maximum(0, completions - shop.jobs["due"]))


def order_by(shop: ShopArrays, keys: NDArray[Any]) -> Indices:
    """The operations by rising key, but never before a predecessor."""
    keys = keys.astype(np.int64)
    _raise_to_predecessors(shop, keys)
    return np.argsort(keys, kind="stable").astype(np.uint32)


@kernel
def _raise_to_predecessors(shop: ShopArrays, keys: Times) -> None:
    for arc in shop.arcs:
        keys[arc.target] = max(keys[arc.target], keys[arc.source])
