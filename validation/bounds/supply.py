"""How much working time some machines or resources have to give."""

import operator
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from ...instances.rota import Rota
from ...instances.shop import Shop

MOST_SEARCHES = 100  # where a supply varies, each answer of `done_by` takes one


class Supply:
    """The sum of several capacities over time."""

    def __init__(self, shop: Shop, capacities: Iterable[Rota]) -> None:
        self._horizon = shop.horizon
        layers: Counter[Rota] = Counter()
        for capacity, copies in Counter(capacities).items():
            for clock, height in _layers(capacity):
                layers[clock] += height * copies
        self._layers = list(layers.items())
        self._most = max(1, layers.total())
        self.varies = any(len(set(clock.values)) > 1 for clock in layers)

    @staticmethod
    def of_machines(shop: Shop, machines: Iterable[int]) -> "Supply":
        return Supply(shop, (shop.clocks[shop.machines[machine].clock] for machine in machines))

    @staticmethod
    def of_resources(shop: Shop, resources: Iterable[int]) -> "Supply":
        return Supply(shop, map(shop.setup_room, resources))

    def done_by(self, start: int, work: int) -> int:
        """A time before which so much work cannot be done, if none is done before `start`."""
        needed = self.until(start) + work
        soonest = start + divide_up(work, self._most)
        if self.until(soonest) >= needed:
            return soonest
        return soonest + bisect_left(range(soonest, self._horizon), needed, key=self.until)

    def until(self, time: int) -> int:
        """How much it has given by then."""
        return sum(height * int(clock.worked(time)) for clock, height in self._layers)


@lru_cache(maxsize=256)
def _layers(capacity: Rota) -> list[tuple[Rota, int]]:
    """A capacity as a stack of clocks, each with its height."""
    return [
        (capacity.combined(Rota.constant(level), operator.ge), int(level - below))
        for below, level in pairwise(sorted({0, *capacity.values}))
    ]


def divide_up(total: int, parts: int) -> int:
    return -(-total // parts)
