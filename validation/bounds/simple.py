"""A lower bound for each objective, from the time windows and the work that must be shared."""

from collections.abc import Callable
from itertools import accumulate

from ...instances.objectives import OBJECTIVES, JobCost
from ...instances.shop import Shop, ShopMode
from .windows import Windows, shortest_durations, time_windows

SOURCE = "simple-bound"


def simple_bounds(shop: Shop) -> tuple[int, ...]:
    """A lower bound for each objective, which holds whatever the others are."""
    windows, bounds = time_windows(shop, shop.horizon), []
    for objective in map(OBJECTIVES.__getitem__, shop.objectives):
        if objective.of_job:
            # A job can always wait, so earliness is never certain.
            costs = [objective.of_job(job)._replace(early=0) for job in shop.jobs]
            bounds.append(_of_jobs(shop, windows, costs, objective.is_sum))
        else:
            assert objective.of_mode
            bounds.append(_of_machines(shop, objective.of_mode, objective.is_sum))
    return tuple(bounds)


def _of_jobs(shop: Shop, windows: Windows, costs: list[JobCost], is_sum: bool) -> int:
    alone = list(map(JobCost.at, costs, windows.earliest_completion))
    if is_sum:
        time_late = _least_sum_of_completions(shop) - sum(cost.target for cost in costs)
        return max(sum(alone), min(cost.late for cost in costs) * time_late)
    last = _least_last_completion(shop, windows)
    return max(*alone, min(cost.at(last) for cost in costs))


def _of_machines(shop: Shop, of_mode: Callable[[ShopMode], int], is_sum: bool) -> int:
    least = [min(of_mode(shop.modes[mode]) for mode in op.modes) for op in shop.operations]
    if is_sum:
        return sum(least)
    groups = _machine_groups(shop)
    return max(*least, *(_divide_up(sum(least[n] for n in ops), len(on)) for on, ops in groups))


def _machine_groups(shop: Shop) -> list[tuple[frozenset[int], list[int]]]:
    """Sets of machines, each with operations that can run nowhere else."""
    groups: dict[frozenset[int], list[int]] = {}
    for index, operation in enumerate(shop.operations):
        machines = frozenset(shop.modes[mode].machine for mode in operation.modes)
        groups.setdefault(machines, []).append(index)
    groups[frozenset().union(*groups)] = list(range(len(shop.operations)))
    return list(groups.items())


def _least_last_completion(shop: Shop, windows: Windows) -> int:
    """Work that shares machines or a resource takes its time between a head and a tail."""
    durations = shortest_durations(shop)
    pools = [
        (len(machines), {index: durations[index] for index in members})
        for machines, members in _machine_groups(shop)
        if all(shop.machines[machine].one_at_a_time for machine in machines)
    ]
    for resource, capacity in enumerate(shop.resource_capacities):
        energies = (
            min(
                shop.modes[m].duration * dict(shop.modes[m].uses).get(resource, 0) for m in op.modes
            )
            for op in shop.operations
        )
        pools.append((capacity, {index: used for index, used in enumerate(energies) if used}))
    return max(
        (
            min(windows.earliest_start[index] for index in work)
            + _divide_up(sum(work.values()), capacity)
            + min(windows.tail[index] for index in work)
            for capacity, work in pools
            if work
        ),
        default=0,
    )


def _least_sum_of_completions(shop: Shop) -> int:
    """The k-th job to complete waits at least for the k smallest, shared among all machines."""
    if not all(machine.one_at_a_time for machine in shop.machines):
        return 0
    durations = shortest_durations(shop)
    work = sorted(sum(durations[index] for index in job.operations) for job in shop.jobs)
    return sum(_divide_up(total, len(shop.machines)) for total in accumulate(work))


def _divide_up(total: int, parts: int) -> int:
    return -(-total // parts)
