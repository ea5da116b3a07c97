"""A member of the population, and what one search is trying to achieve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...instances.memory import collector_paused
from ...instances.shop import Plan, Shop
from ..compiling import kernel
from ..records import Indices, Integers, Table, readable
from ..timing.arrays import FIRST_LEVEL, VIOLATION, WORK, Arc, ShopArrays
from ..timing.board import OPEN, WISHED, most_needs


class Genes(NamedTuple):
    order: Indices  # all operations, in an order that respects precedence
    modes: Indices
    lateness: Integers  # by job: how late it may be held, where earliness costs
    staff: Indices  # as on the board
    holds: Indices  # by operation: whether an oven's load that it fits waits for it


class Solution(NamedTuple):
    genes: Genes
    starts: Integers
    needs: Integers  # by operation: how many of its `staff` count
    values: tuple[int, ...]  # as on the board

    @property
    def is_feasible(self) -> bool:
        return self.values[VIOLATION] == 0

    @collector_paused()
    def to_plan(self) -> Plan:
        modes, order, staff = self.genes.modes.tolist(), self.genes.order.tolist(), []
        if self.needs.any():
            staff = [
                row[:needs]
                for row, needs in zip(self.genes.staff.tolist(), self.needs, strict=True)
            ]
        return Plan(modes, self.starts.tolist(), order, staff)


@dataclass(frozen=True)
class Goal:
    """Minimise `focus` while each value in `caps` stays within its cap.

    Levels are given by their places among the values. Solutions are ranked by `priorities`, after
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
        return [(VIOLATION, 0), *limits, *((value, 0) for value in (*self.priorities, WORK))]

    def rank(self, values: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(max(values[value], floor) for value, floor in self.criteria)


def levels_of(shop: Shop) -> tuple[int, ...]:
    return tuple(range(FIRST_LEVEL, FIRST_LEVEL + len(shop.objectives)))


def genes_of_plan(shop: Shop, arrays: ShopArrays, plan: Plan) -> Genes:
    rows = np.argsort(plan.order)
    order = order_by(arrays, np.argsort(np.lexsort(np.array([rows, shop.ends(plan), plan.starts]))))
    lateness = np.array(shop.completions(plan)) - arrays.jobs["due"]
    modes = np.array(plan.modes, np.uint32)
    genes = plain_genes(arrays, order, modes)._replace(lateness=np.maximum(-shop.reach, lateness))
    hold_loads(arrays, genes, np.array(plan.starts))
    for operation, staff in enumerate(plan.staff):
        wish_for(arrays, genes, operation, staff)
    return genes


def plain_genes(shop: ShopArrays, order: Indices, modes: Indices) -> Genes:
    """With no job held late, no load held, and all places for staff open."""
    staff = np.full((len(order), most_needs(shop)), OPEN, np.uint32)
    return Genes(order, modes, np.zeros(len(shop.jobs), np.int64), staff, np.zeros_like(order))


def hold_loads(shop: ShopArrays, genes: Genes, starts: Integers) -> None:
    """Keep together in a load the operations that have one oven and one start."""
    machines = shop.modes["machine"][genes.modes]
    baked = genes.order[shop.machines["batching"][machines[genes.order]] > 0]
    if len(baked):
        leaders = np.unique([machines[baked], starts[baked]], axis=1, return_index=True)[1]
        genes.holds[np.delete(baked, leaders)] = True


def wish_for(shop: ShopArrays, genes: Genes, operation: int, staff: Sequence[int]) -> None:
    """Those who lack the skill, as an old plan's staff may, are passed over."""
    if hours := shop.hours:
        mode = readable(hours.modes)[genes.modes[operation]]
        needs = readable(hours.needs)[mode.first_need : mode.first_need + mode.needs]
        for place, (need, person) in enumerate(zip(needs, staff, strict=False)):
            holders = hours.holders[need.first_holder : need.stop_holder].tolist()
            genes.staff[operation, place] = (
                WISHED + holders.index(person) if person in holders else OPEN
            )


def order_by(shop: ShopArrays, keys: NDArray[Any]) -> Indices:
    """The operations by rising key, but never before a predecessor."""
    keys = keys.astype(np.int64)
    _raise_to_predecessors(shop.arcs, keys)
    return np.argsort(keys, kind="stable").astype(np.uint32)


@kernel
def _raise_to_predecessors(arcs: Table[Arc], keys: Integers) -> None:
    for arc in arcs:
        keys[arc.target] = max(keys[arc.target], keys[arc.source])
