"""What both models need to know of a shop while they are built, and the way to give up."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, combinations, count
from typing import NamedTuple

from ..instances.shop import Shop
from ..validation.bounds.windows import Windows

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


class Flow(NamedTuple):
    """How much of one material each mode takes, and how much it makes."""

    takes: dict[int, int]
    makes: dict[int, int]


def flows_of(shop: Shop, modes: Iterable[int]) -> list[Flow]:
    """By material."""
    flows = [Flow({}, {}) for _ in shop.materials]
    for number in modes if flows else ():
        for material, amount in shop.modes[number].consumes:
            flows[material].takes[number] = amount
        for material, amount in shop.modes[number].produces:
            flows[material].makes[number] = amount
    return flows


def load_mates(shop: Shop, modes: Iterable[int], windows: Windows) -> Iterator[tuple[int, int]]:
    """The pairs of a batching machine's modes that may share a load, the lower number first."""
    by_family = defaultdict(list)
    for number in sorted(modes):
        if shop.modes[number].duration:
            by_family[shop.operations[shop.modes[number].operation].family].append(number)
    for pair in chain(*(combinations(alike, 2) for alike in by_family.values())):
        one, other = map(shop.modes.__getitem__, pair)
        both = one.operation, other.operation
        last_start = min(windows.latest_start[index] for index in both)
        if (
            one.operation != other.operation
            and one.demand + other.demand <= shop.machines[one.machine].capacity
            and (one.duration == other.duration or shop.pauses)
            and all(windows.earliest_start[index] <= last_start for index in both)
        ):
            yield pair


def may_stay(shop: Shop, modes: Iterable[int]) -> set[int]:
    """The operations that may keep their machine after their end, if only for a load's mate."""
    candidates = list(map(shop.modes.__getitem__, modes)) if shop.has_links else []
    blocked = {mode.machine for mode in candidates if shop.operations[mode.operation].blocking}
    return {
        mode.operation
        for mode in candidates
        if shop.operations[mode.operation].blocking
        or (mode.machine in blocked and shop.machines[mode.machine].batching)
    }


class Ancestry:
    """Which operations precede which, directly or not, among those that are certainly run."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._ancestors: list[int] = []  # a set of operations, as the bits of a number
        for operation in shop.operations:
            ancestors = 0
            for predecessor in operation.predecessors:
                ancestors |= self._ancestors[predecessor] | 1 << predecessor
            self._ancestors.append(ancestors)

    def precedes(self, before: int, after: int) -> bool:
        operations = self._shop.operations
        are_run = operations[before].skip is None and operations[after].skip is None
        return are_run and bool(self._ancestors[after] >> before & 1)

    def separates(self, before: int, after: int) -> bool:
        """Whether precedence alone makes one end before the other starts."""
        job, other_job = self._shop.operations[before].job, self._shop.operations[after].job
        overlap = job == other_job and self._shop.jobs[job].in_batches
        return self.precedes(before, after) and not overlap
