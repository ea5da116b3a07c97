"""What a model may decide: everything, or a part while the rest keeps its machines and order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from ...instances.shop import Shop
from ...validation.bounds.windows import Windows
from ..building import Pool, by_machine, pools_of


@dataclass(frozen=True)
class Scope:
    """The modes that each operation may take, and the orders that are already decided.

    `kept` lists, for a machine that runs one operation at a time, those that stay on it in that
    order. Gap `g` lies just before the kept operation at place `g`, and `gaps` says which of them
    each other mode may enter. In `queued`, the first of each pair ends before the second starts.
    """

    shop: Shop
    windows: Windows
    modes: Sequence[Sequence[int]]
    kept: Mapping[int, Sequence[int]] = field(default_factory=dict)
    gaps: Mapping[int, range] = field(default_factory=dict)
    queued: Sequence[tuple[int, int]] = ()

    @cached_property
    def modes_by_machine(self) -> list[list[int]]:
        return by_machine(self.shop, chain(*self.modes))

    @cached_property
    def pools(self) -> list[Pool]:
        return pools_of(self.shop, chain(*self.modes))

    def free_modes(self, machine: int) -> list[int]:
        kept = set(self.kept.get(machine, ()))
        modes = self.modes_by_machine[machine]
        return [mode for mode in modes if self.shop.modes[mode].operation not in kept]

    def gaps_of(self, mode: int) -> range:
        return self.gaps.get(mode, range(1))
