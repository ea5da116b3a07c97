"""What a model may decide: everything, or a part while the rest keeps its machines and order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from ...instances.shop import Shop
from ...validation.bounds.windows import Windows, time_windows
from ..building import Pool, by_machine, pools_of
from .spans import Stretches
from .teams import Post, posts_of, teams_of


@dataclass(frozen=True)
class Scope:
    """The modes that each operation may take, and the orders that are already decided.

    `kept` lists, for a machine that runs one operation at a time, those that stay on it in that
    order. Gap `g` lies just before the kept operation at place `g`, and `gaps` says which of them
    each other mode may enter. In `queued`, the first of each pair ends before the second starts.
    `staff` gives the people of those operations, each with one mode, that keep them.
    With `by_name`, no people count as interchangeable.
    """

    shop: Shop
    windows: Windows
    modes: Sequence[Sequence[int]]
    kept: Mapping[int, Sequence[int]] = field(default_factory=dict)
    gaps: Mapping[int, range] = field(default_factory=dict)
    queued: Sequence[tuple[int, int]] = ()
    staff: Mapping[int, Sequence[int]] = field(default_factory=dict)
    by_name: bool = False
    _stretches: dict[int, Stretches] = field(default_factory=dict, init=False)

    @cached_property
    def modes_by_machine(self) -> list[list[int]]:
        return by_machine(self.shop, chain(*self.modes))

    @cached_property
    def pools(self) -> list[Pool]:
        return pools_of(self.shop, chain(*self.modes))

    @cached_property
    def teams(self) -> Mapping[int, Sequence[int]]:
        if self.by_name or any(self.staff.values()):
            return {person: [person] for skill in self.shop.skills for person in skill.holders}
        return teams_of(self.shop) if self.shop.skills else {}

    def candidates(self, index: int, post: Post) -> list[int]:
        """The teams that may fill a post."""
        if index in self.staff:
            return [self.staff[index][posts_of(self.shop.modes[self.modes[index][0]]).index(post)]]
        return [person for person in self.shop.skills[post.skill].holders if person in self.teams]

    def may_pause(self, index: int) -> bool:
        shop = self.shop
        return shop.pauses and any(
            mode.clock
            or any(shop.resources[p].clock for s in mode.needs for p in shop.skills[s].holders)
            for mode in map(shop.modes.__getitem__, self.modes[index])
        )

    @cached_property
    def first_moment(self) -> int:
        """Nothing happens before this, not even a changeover."""
        shop, start = self.shop, min(self.windows.horizon, *self.windows.earliest_start)
        tables = (shop.changeovers, *(machine.changeovers for machine in shop.machines))
        longest = max((time for table in tables for time in table.values()), default=0)
        clocks = {machine.clock for machine in shop.machines}
        return max(0, int(min(shop.clocks[clock].before(start, longest) for clock in clocks)))

    def stretches(self, clock: int) -> Stretches:
        if clock not in self._stretches:
            rota = self.shop.clocks[clock]
            self._stretches[clock] = Stretches(rota, self.first_moment, self.windows.horizon)
        return self._stretches[clock]

    def free_modes(self, machine: int) -> list[int]:
        kept = set(self.kept.get(machine, ()))
        modes = self.modes_by_machine[machine]
        return [mode for mode in modes if self.shop.modes[mode].operation not in kept]

    def free_operations(self, machine: int) -> dict[int, list[int]]:
        """Each with its modes on this machine."""
        found: dict[int, list[int]] = {}
        for mode in self.free_modes(machine):
            found.setdefault(self.shop.modes[mode].operation, []).append(mode)
        return found

    def gaps_of(self, mode: int) -> range:
        return self.gaps.get(mode, range(1))


def whole_scope(shop: Shop, horizon: int) -> Scope:
    modes = [operation.modes for operation in shop.operations]
    return Scope(shop, time_windows(shop, horizon), modes)
