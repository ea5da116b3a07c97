"""What both models need to know of a shop while they are built, and the way to give up."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import NamedTuple

from ..instances.shop import Shop

_STEPS_BETWEEN_LOOKS = 64


class AbandonedError(Exception):
    """The model was no longer wanted before it was built."""


def watching(abandon: Callable[[], bool]) -> Callable[[], None]:
    """A function to call at each small step. It raises soon after `abandon` turns true."""
    steps = count()

    def keep_going() -> None:
        if next(steps) % _STEPS_BETWEEN_LOOKS == 0 and abandon():
            raise AbandonedError

    return keep_going


def by_machine(shop: Shop, modes: Iterable[int]) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in shop.machines]
    for mode in modes:
        found[shop.modes[mode].machine].append(mode)
    return found


class Pool(NamedTuple):
    """A resource, or a machine that runs several operations at once."""

    key: tuple[str, str]
    capacity: int  # the most that there ever is
    holders: dict[int, dict[int, int]]  # amounts above 0, by operation and then by mode
    resource: int | None = None  # its number, unless it is a machine

    @property
    def amounts(self) -> dict[int, int]:
        return {mode: amount for own in self.holders.values() for mode, amount in own.items()}


def pools_of(shop: Shop, modes: Iterable[int]) -> list[Pool]:
    """The capacities that these modes' `uses` and `demand` could exceed at some time.

    What is held as staff or by `setup_uses` is not counted here.
    """
    machines = [Pool(("machine", machine.id), machine.capacity, {}) for machine in shop.machines]
    resources = [
        Pool(("resource", resource.id), shop.resource_capacities[number], {}, number)
        for number, resource in enumerate(shop.resources)
    ]
    for number in modes:
        mode = shop.modes[number]
        if mode.demand and not shop.machines[mode.machine].one_at_a_time:
            machines[mode.machine].holders.setdefault(mode.operation, {})[number] = mode.demand
        for resource, amount in mode.uses:
            resources[resource].holders.setdefault(mode.operation, {})[number] = amount
    return [
        pool
        for pool in (*resources, *machines)
        if sum(max(amounts.values()) for amounts in pool.holders.values()) > _least(shop, pool)
    ]


def _least(shop: Shop, pool: Pool) -> int:
    if pool.resource is None:
        return pool.capacity
    return int(min(shop.resources[pool.resource].capacity.values))


class Ancestry:
    """Which operations precede which, directly or not."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._ancestors: list[int] = []  # a set of operations, as the bits of a number
        for operation in shop.operations:
            ancestors = 0
            for predecessor in operation.predecessors:
                ancestors |= self._ancestors[predecessor] | 1 << predecessor
            self._ancestors.append(ancestors)

    def precedes(self, before: int, after: int) -> bool:
        return bool(self._ancestors[after] >> before & 1)

    def separates(self, before: int, after: int) -> bool:
        """Whether precedence alone makes one end before the other starts."""
        job, other_job = self._shop.operations[before].job, self._shop.operations[after].job
        overlap = job == other_job and self._shop.jobs[job].in_batches
        return self.precedes(before, after) and not overlap
