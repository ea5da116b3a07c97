"""What a model may decide: everything, or a part while the rest keeps its machines and order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ...instances.shop import Shop
from ...validation.bounds import earliest_times, shortest_durations, shortest_tails


@dataclass(frozen=True)
class Windows:
    """By operation, the times that hold in every schedule that completes by `horizon`."""

    horizon: int
    earliest_start: Sequence[int]
    earliest_end: Sequence[int]
    latest_end: Sequence[int]
    tail: Sequence[int]  # from its end until everything is complete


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
        by_machine: list[list[int]] = [[] for _ in self.shop.machines]
        for modes in self.modes:
            for mode in modes:
                by_machine[self.shop.modes[mode].machine].append(mode)
        return by_machine

    def free_modes(self, machine: int) -> list[int]:
        kept = set(self.kept.get(machine, ()))
        modes = self.modes_by_machine[machine]
        return [mode for mode in modes if self.shop.modes[mode].operation not in kept]

    def gaps_of(self, mode: int) -> range:
        return self.gaps.get(mode, range(1))


def whole_scope(shop: Shop) -> Scope:
    modes = [operation.modes for operation in shop.operations]
    return Scope(shop, time_windows(shop, shop.horizon), modes)


def time_windows(shop: Shop, horizon: int) -> Windows:
    starts, ends = earliest_times(shop)
    return Windows(horizon, starts, ends, _latest_ends(shop, horizon), shortest_tails(shop))


def _latest_ends(shop: Shop, horizon: int) -> list[int]:
    durations = shortest_durations(shop)
    ends = [0] * len(durations)
    for index in reversed(range(len(ends))):
        operation = shop.operations[index]
        job = shop.jobs[operation.job]
        available = horizon if job.deadline is None else min(horizon, job.deadline)
        for successor in operation.successors:
            after, remaining = shop.operations[successor], durations[successor]
            if job.in_batches and after.job == operation.job:
                remaining = min(shop.modes[mode].last_batch for mode in after.modes)
            available = min(available, ends[successor] - remaining)
        ends[index] = available - operation.transfer_time
        if operation.fixed_start is not None:
            ends[index] = min(ends[index], operation.fixed_start + durations[index])
    return ends
