"""When each operation can run, by its dates and by precedence."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...instances.objectives import OBJECTIVES, Objective
from ...instances.shop import Shop


class Windows(NamedTuple):
    """By operation, but for the completions, which are by job. An empty one means no schedule."""

    horizon: int
    earliest_start: list[int]
    earliest_end: list[int]
    earliest_completion: list[int]
    latest_start: list[int]
    latest_end: list[int]
    latest_completion: list[int]
    tail: list[int]  # from its end until everything is complete


class _Arc(NamedTuple):
    """The least times from one operation to a successor, whichever modes they take."""

    before: int
    after: int
    start_to_start: int
    end_to_start: int
    end_to_end: int


def time_windows(shop: Shop, horizon: int, caps: Sequence[int] = ()) -> Windows:
    """Windows for all schedules that complete by `horizon`, with leading values within `caps`."""
    starts, ends = earliest_times(shop)
    soonest = [
        max(ends[last] + shop.operations[last].transfer_time for last in job.last_operations)
        for job in shop.jobs
    ]
    latest = [horizon if job.deadline is None else min(job.deadline, horizon) for job in shop.jobs]
    for name, cap in zip(shop.objectives, caps, strict=False):
        _lower_to_cap(shop, OBJECTIVES[name], cap, soonest, latest)
    return Windows(
        horizon, starts, ends, soonest, *_latest_times(shop, latest), latest, shortest_tails(shop)
    )


def shortest_durations(shop: Shop) -> list[int]:
    return [min(shop.modes[mode].duration for mode in op.modes) for op in shop.operations]


def earliest_times(shop: Shop) -> tuple[list[int], list[int]]:
    """For each operation, a start and an end that no schedule can beat."""
    starts: list[int] = []
    ends: list[int] = []
    for operation, duration, arcs in zip(
        shop.operations, shortest_durations(shop), _arcs_into(shop), strict=True
    ):
        ready = min(shop.machines[shop.modes[mode].machine].ready for mode in operation.modes)
        start, end = max(operation.release, ready, operation.fixed_start or 0), 0
        for before, _, start_to_start, end_to_start, end_to_end in arcs:
            start = max(start, starts[before] + start_to_start, ends[before] + end_to_start)
            end = max(end, ends[before] + end_to_end)
        starts.append(start)
        ends.append(max(end, start + duration))
    return starts, ends


def shortest_tails(shop: Shop, *, own_job: bool = False) -> list[int]:
    """For each operation, the least time from its end until everything, or its job, is complete."""
    tails = [operation.transfer_time for operation in shop.operations]
    for arcs in reversed(_arcs_into(shop)):
        for before, after, _, _, end_to_end in arcs:
            if not own_job or shop.operations[before].job == shop.operations[after].job:
                tails[before] = max(tails[before], end_to_end + tails[after])
    return tails


def _latest_times(shop: Shop, completions: list[int]) -> tuple[list[int], list[int]]:
    ends = [completions[op.job] - op.transfer_time for op in shop.operations]
    starts, durations, arcs = list(ends), shortest_durations(shop), _arcs_into(shop)
    for index, operation in reversed(list(enumerate(shop.operations))):
        if operation.fixed_start is not None:
            longest = max(shop.modes[mode].duration for mode in operation.modes)
            starts[index] = min(starts[index], operation.fixed_start)
            ends[index] = min(ends[index], operation.fixed_start + longest)
        start = starts[index] = min(starts[index], ends[index] - durations[index])
        for before, _, start_to_start, end_to_start, end_to_end in arcs[index]:
            starts[before] = min(starts[before], start - start_to_start)
            ends[before] = min(ends[before], start - end_to_start, ends[index] - end_to_end)
    return starts, ends


def _lower_to_cap(
    shop: Shop, objective: Objective, cap: int, soonest: list[int], latest: list[int]
) -> None:
    """A job may cost what the cap leaves when all the others complete as early as they can."""
    costs = list(map(objective.of_job, shop.jobs)) if objective.of_job else []
    least = [cost.late * max(0, soonest[job] - cost.target) for job, cost in enumerate(costs)]
    spare = cap - sum(least)
    for job, cost in enumerate(costs):
        if cost.late:
            allowed = least[job] + spare if objective.is_sum else cap
            latest[job] = min(latest[job], cost.target + allowed // cost.late)


@lru_cache(maxsize=1)  # every neighbourhood of a search asks again
def _arcs_into(shop: Shop) -> list[list[_Arc]]:
    durations = shortest_durations(shop)

    def arc(before: int, after: int) -> _Arc:
        first, second = shop.operations[before], shop.operations[after]
        if first.job != second.job or not shop.jobs[first.job].in_batches:
            # Whole lots. Transport is left out, which saves looking at each pair of modes.
            move = first.transfer_time
            return _Arc(before, after, durations[before] + move, move, move + durations[after])
        lags = []
        for one, other in product(*([shop.modes[m] for m in op.modes] for op in (first, second))):
            arrival, pace = shop.lags(one, other)
            lags.append((arrival, arrival - one.duration, pace - one.duration + other.duration))
        return _Arc(before, after, *map(min, zip(*lags, strict=True)))

    return [[arc(before, n) for before in op.predecessors] for n, op in enumerate(shop.operations)]
