"""The parts of a `Shop`, which refer to each other by number."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..rota import Rota

NO_FAMILY = -1


class ShopMode(NamedTuple):
    operation: int
    machine: int
    duration: int
    first_batch: int  # from the start until the first transfer batch is made
    last_batch: int  # the time that the last transfer batch takes
    demand: int  # 0 where the duration is 0
    uses: tuple[tuple[int, int], ...]  # (resource, amount above 0); none where the duration is 0
    place: int  # among the operation's modes in the problem, from 1
    clock: int  # pauses with its machine and all that it uses; its staff may add more
    setup: int  # the first part of the duration
    setup_uses: tuple[tuple[int, int], ...]
    needs: tuple[int, ...]  # a skill for each person; with duration 0 they are named, but not held
    some_staff: tuple[int, ...]  # one choice of people who can run it in an empty shop
    cost: int
    consumes: tuple[tuple[int, int], ...] = ()  # (material, amount above 0), for the whole lot
    produces: tuple[tuple[int, int], ...] = ()


class ShopOperation(NamedTuple):
    id: str
    job: int
    modes: range  # only those that can be chosen: they fit, and a pin allows them
    predecessors: tuple[int, ...]  # on any route; see `Shop.unless`
    successors: tuple[int, ...]
    family: int
    transfer_time: int
    release: int  # its job's, or later in a plan that is under way
    fixed_start: int | None
    pausable: bool
    unfit: tuple[str, ...]  # why each mode that was left out can never run
    earliest_start: int = 0  # unlike a release, it does not hold back an attached changeover
    latest_start: int | None = None
    max_wait: int | None = None
    blocking: bool = False
    skip: int | None = None  # its last mode, if that stands for not being run
    route: int | None = None  # the first operation of its route, if that is still to be chosen


class ShopJob(NamedTuple):
    id: str
    operations: range
    last_operations: tuple[int, ...]  # one of these completes the job
    in_batches: bool  # its operations may overlap within a plant
    release: int
    deadline: int | None
    due: int | None
    tardiness_weight: int  # both weights are 0 without a due date
    earliness_weight: int
    routes: tuple[int, ...] = ()  # the first operation of each, if there is a choice


class ShopMachine(NamedTuple):
    id: str
    plant: int
    ready: int
    max_load: int | None
    capacity: int  # in the units of `ShopMode.demand`
    one_at_a_time: bool
    initial_family: int
    downtime: tuple[tuple[int, int], ...]  # in order, none empty, none overlapping
    changeovers: Mapping[tuple[int, int], int]  # its own entries; ask `Shop.changeover`
    clock: int
    batching: bool = False

    @property
    def takes_turns(self) -> bool:
        """Whether its operations, or its loads, follow each other with changeovers."""
        return self.one_at_a_time or self.batching


class ShopMaterial(NamedTuple):
    id: str
    stock: int
    receipts: tuple[tuple[int, int], ...]  # (time above 0, amount), in order
    amounts_per_unit: int


class ShopResource(NamedTuple):
    id: str
    capacity: Rota  # its own breaks do not lower this
    clock: int
    tool: bool


class Skill(NamedTuple):
    name: str
    holders: tuple[int, ...]  # resources


def merged_periods(periods: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(periods):
        # Periods that only touch stay apart: an operation of duration 0 fits between them.
        if merged and start < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return tuple(merged)
