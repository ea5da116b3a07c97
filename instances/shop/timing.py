"""Exact start times for given machines and a given order, where no work pauses."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from . import Plan, Shop


class Sequencing(NamedTuple):
    modes: list[int]
    queues: Mapping[int, list[int]]  # the order on each machine that runs one at a time
    handovers: Collection[tuple[int, int]]  # the second starts after the first has ended
    sweep: list[int]  # all operations, roughly by time; this only affects speed


def earliest_plan(shop: Shop, sequencing: Sequencing, not_before: Sequence[int]) -> Plan | None:
    """Start every operation as early as it can. None if the order is circular.

    Deadlines and pins can only be missed, not mended, by this; the checker looks at those.
    """
    modes = [shop.modes[mode] for mode in sequencing.modes]
    changeovers, lags = _lags(shop, sequencing)
    starts = []
    for index, operation in enumerate(shop.operations):
        changeover = changeovers[index]
        release = operation.release + changeover * shop.changeovers_attached
        ready = shop.machines[modes[index].machine].ready + changeover
        own_limit = max(operation.earliest_start, operation.fixed_start or 0)
        starts.append(max(not_before[index], release, ready, own_limit))
    # Operations of duration 0 can form harmless circles, so there may be no topological order.
    for _ in range(len(starts) + 2):
        moved = False
        for index in sequencing.sweep:
            start = max([starts[index], *(starts[other] + lag for other, lag in lags[index])])
            for down, up in shop.machines[modes[index].machine].downtime:
                if start - changeovers[index] < up and down < start + modes[index].duration:
                    start = up + changeovers[index]
            moved |= start > starts[index]
            starts[index] = start
        if not moved:
            queued = [index for queue in sequencing.queues.values() for index in queue]
            return Plan(sequencing.modes, starts, list(dict.fromkeys(queued + sequencing.sweep)))
    return None


def _lags(shop: Shop, sequencing: Sequencing) -> tuple[list[int], list[list[tuple[int, int]]]]:
    """Each operation's changeover, and the least times from other starts to its own."""
    modes = [shop.modes[mode] for mode in sequencing.modes]
    changeovers = [0] * len(modes)
    lags: list[list[tuple[int, int]]] = [[] for _ in modes]
    for machine, queue in sequencing.queues.items():
        previous, family = None, shop.machines[machine].initial_family
        for index in queue:
            changeovers[index] = shop.changeover(machine, family, shop.operations[index].family)
            if previous is not None:
                lags[index].append((previous, modes[previous].duration + changeovers[index]))
            previous, family = index, shop.operations[index].family
    for index, operation in enumerate(shop.operations):
        attached = changeovers[index] * shop.changeovers_attached
        for before in operation.predecessors:
            arrival, pace = shop.lags(modes[before], modes[index])
            lags[index].append((before, max(arrival + attached, pace)))
    for before, after in sequencing.handovers:
        lags[after].append((before, modes[before].duration))
    return changeovers, lags
