"""Which operation may directly follow which, on the machines where that decides a changeover."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from ...instances.shop import Shop
from ..building import Ancestry
from .scope import Scope

NOBODY = -1


class Succession(NamedTuple):
    """`after` runs directly behind `before`. `NOBODY` stands for either end of the sequence."""

    before: int
    after: int
    changeover: int


def has_changeovers(shop: Shop, machine: int, modes: Sequence[int]) -> bool:
    """Whether any order of these modes needs a changeover."""
    station = shop.machines[machine]
    entries = len(shop.changeovers) + len(station.changeovers)
    if not entries or not station.takes_turns:
        return False
    targets = {shop.operations[shop.modes[mode].operation].family for mode in modes}
    origins = targets | {station.initial_family}
    pairs: Iterable[tuple[int, int]] = product(origins, targets)
    if entries < len(origins) * len(targets):
        pairs = chain(station.changeovers, shop.changeovers)
    return any(a in origins and b in targets and shop.changeover(machine, a, b) for a, b in pairs)


def changeover_between(shop: Shop, machine: int, before: int, after: int) -> int:
    if after == NOBODY:
        return 0
    station, operations = shop.machines[machine], shop.operations
    family = station.initial_family if before == NOBODY else operations[before].family
    return shop.changeover(machine, family, operations[after].family)


def successions(scope: Scope, machine: int, ancestry: Ancestry) -> Iterator[Succession]:
    """Every pair of neighbours that the scope, precedence and the time windows leave possible."""
    shop, windows = scope.shop, scope.windows
    bounded = [NOBODY, *scope.kept.get(machine, ()), NOBODY]
    free = [
        (min(map(shop.modes.__getitem__, modes), key=lambda m: m.duration), scope.gaps_of(modes[0]))
        for modes in scope.free_operations(machine).values()
    ]

    def between(before: int, after: int) -> Succession:
        return Succession(before, after, changeover_between(shop, machine, before, after))

    yield from map(between, bounded, bounded[1:])
    for mode, gaps in free:
        for gap in gaps:
            yield between(bounded[gap], mode.operation)
            yield between(mode.operation, bounded[gap + 1])
        for other, other_gaps in free:
            if other is mode or gaps.start >= other_gaps.stop or other_gaps.start >= gaps.stop:
                continue
            # Only two operations of duration 0 can run against their precedence.
            takes_time = mode.duration or other.duration
            if takes_time and ancestry.precedes(other.operation, mode.operation):
                continue
            pair = between(mode.operation, other.operation)
            end = windows.earliest_end[mode.operation] + pair.changeover + other.duration
            if end <= windows.latest_end[other.operation]:
                yield pair
