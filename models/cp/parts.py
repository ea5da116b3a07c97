"""Which operations a neighbourhood frees, and the scope that holds the others in their order."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence

import numpy as np

from ...instances.objectives import JobCost, Objective
from ...instances.shop import Shop
from ...validation.bounds.windows import time_windows
from .placement import Placement
from .scope import Scope

# How many kept operations a freed one may pass on a machine, in each direction.
_REACH = 6


def choose_part(
    shop: Shop, at: Placement, objective: str, generator: np.random.Generator, size: int
) -> set[int]:
    """About `size` operations: those of a time window, or of jobs around a costly one."""
    if size >= len(at.order):
        return set(at.order)
    if size <= 0:
        return set()
    terms = shop.terms(objective)
    weights = np.sum([t.weight * np.array(_costs(shop, at, t.objective), float) for t in terms], 0)
    weights += (weights.mean() or 1) / 4
    job = int(generator.choice(len(weights), p=weights / weights.sum()))
    style = generator.integers(3)
    if style == 0:
        anywhere = generator.random() < 0.5
        centre = int(generator.choice(at.order if anywhere else shop.jobs[job].operations))
        first = min(max(0, at.order.index(centre) - size // 2), len(at.order) - size)
        return set(at.order[first : first + size])
    return _grown(shop, at, generator, job, size, whole_jobs=style == 1)


def _costs(shop: Shop, at: Placement, objective: Objective) -> list[int]:
    """How much each job has to do with the objective's value."""
    if objective.of_job:
        costs = list(map(JobCost.at, map(objective.of_job, shop.jobs), at.completions))
        worst = max(costs)
        return costs if objective.is_sum else [int(cost == worst) for cost in costs]
    if objective.of_changeovers:
        return [sum(at.changeovers[index] for index in job.operations) for job in shop.jobs]
    assert objective.of_mode
    prices = list(map(objective.of_mode, shop.modes))
    least = [min(prices[mode] for mode in op.modes) for op in shop.operations]
    return [sum(prices[at.modes[i]] - least[i] for i in job.operations) for job in shop.jobs]


def _grown(
    shop: Shop, at: Placement, generator: np.random.Generator, job: int, size: int, whole_jobs: bool
) -> set[int]:
    """Spread from a job along precedence and machine orders, mostly where no time lies between."""
    places = {i: (on, place) for on in at.sequences for place, i in enumerate(on)}
    part: set[int] = set()
    frontier: list[int] = [*shop.jobs[job].last_operations]
    while len(part) < size:
        if not frontier:
            frontier.append(int(generator.integers(len(at.order))))
        found = frontier.pop(generator.integers(len(frontier)))
        members = shop.jobs[shop.operations[found].job].operations if whole_jobs else (found,)
        for index in [i for i in members if i not in part][: size - len(part)]:
            part.add(index)
            operation, (sequence, place) = shop.operations[index], places[index]
            beside = sequence[max(0, place - 1) : place + 2]
            for other in (*operation.predecessors, *operation.successors, *beside):
                if other not in part:
                    frontier += [other] * (4 if _touch(shop, at, index, other) else 1)
    return part


def _touch(shop: Shop, at: Placement, one: int, other: int) -> bool:
    first, second = sorted((one, other), key=at.starts.__getitem__)
    between = at.starts[second] - at.ends[first]
    return between <= at.changeovers[second] + shop.operations[first].transfer_time


def part_scope(shop: Shop, at: Placement, part: set[int], horizon: int) -> Scope:
    """The scope in which only `part` may change mode, staff or order. The placement lies in it."""
    modes = [op.modes if i in part else (at.modes[i],) for i, op in enumerate(shop.operations)]
    windows = time_windows(shop, horizon)
    rank = {index: place for place, index in enumerate(at.order)}
    kept = {
        machine: [index for index in sequence if index not in part]
        for machine, sequence in enumerate(at.sequences)
        if shop.machines[machine].one_at_a_time
    }
    gaps = {}
    for index in part:
        for mode in modes[index]:
            sequence = kept.get(shop.modes[mode].machine)
            if sequence:
                gap = bisect_left(sequence, rank[index], key=rank.__getitem__)
                gaps[mode] = range(max(0, gap - _REACH), min(len(sequence), gap + _REACH) + 1)
    staff = {i: people for i, people in enumerate(at.staff) if people and i not in part}
    holders = [
        [index for index in pool.holders if index not in part]
        for pool in Scope(shop, windows, modes).pools
    ]
    holders += [
        [index for index, people in staff.items() if person in people]
        for person in {person for people in staff.values() for person in people}
    ]
    queued = {pair for own in holders for pair in _queue(at, own)}
    return Scope(shop, windows, modes, kept, gaps, sorted(queued), staff)


def _queue(at: Placement, holders: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Each holder of a pool stays behind the last that ended before it started."""
    by_end = sorted(holders, key=at.ends.__getitem__)
    for index in holders:
        ended = bisect_right(by_end, at.starts[index], key=at.ends.__getitem__)
        if ended:
            yield by_end[ended - 1], index
