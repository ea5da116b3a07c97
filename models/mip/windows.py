"""When each operation can run. Every big-M value comes from these windows."""

from collections.abc import Sequence
from typing import NamedTuple

from ...instances.shop import Shop
from ...validation.bounds import earliest_times, shortest_durations


class Windows(NamedTuple):
    """By operation, but for the completions, which are by job."""

    earliest_start: list[int]
    latest_start: list[int]
    latest_end: list[int]
    earliest_completion: list[int]
    latest_completion: list[int]


def time_windows(shop: Shop, caps: Sequence[int] = ()) -> Windows:
    """Windows that hold every schedule within the horizon whose leading values are within `caps`.

    An end may be out of reach, which makes the model infeasible; no other window is empty.
    """
    starts, ends = earliest_times(shop)
    soonest = [
        max(ends[last] + shop.operations[last].transfer_time for last in job.last_operations)
        for job in shop.jobs
    ]
    latest = [
        shop.horizon if job.deadline is None else min(job.deadline, shop.horizon)
        for job in shop.jobs
    ]
    for objective, cap in zip(shop.objectives, caps, strict=False):
        latest = list(map(min, latest, _completions_within(shop, objective, cap, soonest)))
    latest_starts, latest_ends = _latest_times(shop, latest)
    return Windows(
        starts,
        list(map(max, starts, latest_starts)),
        latest_ends,
        soonest,
        list(map(max, soonest, latest)),
    )


def _completions_within(shop: Shop, objective: str, cap: int, soonest: list[int]) -> list[int]:
    """How late each job may complete if all the others complete as early as they can."""
    jobs = shop.jobs
    if objective == "makespan":
        return [cap] * len(jobs)
    if objective == "flow_time":
        slack = cap + sum(job.release for job in jobs) - sum(soonest)
        return [completion + slack for completion in soonest]
    if objective == "max_tardiness":
        return [shop.horizon if job.due is None else job.due + cap for job in jobs]
    if objective in ("tardiness", "earliness_tardiness"):
        free_until = [max(end, job.due or 0) for job, end in zip(jobs, soonest, strict=True)]
        pairs = list(zip(jobs, free_until, strict=True))
        slack = cap - sum(job.tardiness_weight * (end - (job.due or 0)) for job, end in pairs)
        return [
            end + slack // job.tardiness_weight if job.tardiness_weight else shop.horizon
            for job, end in pairs
        ]
    return [shop.horizon] * len(jobs)


def _latest_times(shop: Shop, completions: list[int]) -> tuple[list[int], list[int]]:
    durations = shortest_durations(shop)
    starts, ends = [0] * len(durations), [0] * len(durations)
    for index in reversed(range(len(durations))):
        operation = shop.operations[index]
        modes = [shop.modes[mode] for mode in operation.modes]
        start = end = completions[operation.job] - operation.transfer_time
        for successor in operation.successors:
            after = shop.operations[successor]
            needed = starts[successor] - operation.transfer_time
            if after.job == operation.job and shop.jobs[after.job].in_batches:
                start = min(start, needed - min(mode.first_batch for mode in modes))
                last_batch = min(shop.modes[mode].last_batch for mode in after.modes)
                needed = ends[successor] - last_batch - operation.transfer_time
            end = min(end, needed)
        if operation.fixed_start is not None:
            end = min(end, operation.fixed_start + durations[index])
        starts[index], ends[index] = min(start, end - durations[index]), end
    return starts, ends
