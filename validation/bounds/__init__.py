"""Time windows and lower bounds that cost one pass over the problem."""

from itertools import accumulate

from ...instances.shop import Shop, ShopOperation

SOURCE = "simple-bound"


def shortest_durations(shop: Shop) -> list[int]:
    return [min(shop.modes[mode].duration for mode in op.modes) for op in shop.operations]


def _overlaps(shop: Shop, before: ShopOperation, after: ShopOperation) -> bool:
    return before.job == after.job and shop.jobs[before.job].in_batches


def earliest_times(shop: Shop) -> tuple[list[int], list[int]]:
    """For each operation, a start and an end that no schedule can beat."""
    starts: list[int] = []
    ends: list[int] = []
    for operation, duration in zip(shop.operations, shortest_durations(shop), strict=True):
        modes = [shop.modes[mode] for mode in operation.modes]
        ready = min(shop.machines[mode.machine].ready for mode in modes)
        start, end = max(operation.release, ready, operation.fixed_start or 0), 0
        for index in operation.predecessors:
            before = shop.operations[index]
            available = ends[index] + before.transfer_time
            if _overlaps(shop, before, operation):
                first_batch = min(shop.modes[mode].first_batch for mode in before.modes)
                start = max(start, starts[index] + first_batch + before.transfer_time)
                end = max(end, available + min(mode.last_batch for mode in modes))
            else:
                start = max(start, available)
        starts.append(start)
        ends.append(max(end, start + duration))
    return starts, ends


def shortest_tails(shop: Shop, *, own_job: bool = False) -> list[int]:
    """For each operation, the least time from its end until everything, or its job, is complete."""
    durations = shortest_durations(shop)
    tails = [0] * len(shop.operations)
    for index in reversed(range(len(tails))):
        operation, tail = shop.operations[index], 0
        for successor in operation.successors:
            after, remaining = shop.operations[successor], durations[successor]
            if own_job and after.job != operation.job:
                continue
            if _overlaps(shop, operation, after):
                remaining = min(shop.modes[mode].last_batch for mode in after.modes)
            tail = max(tail, remaining + tails[successor])
        tails[index] = operation.transfer_time + tail
    return tails


def simple_bounds(shop: Shop) -> tuple[int, ...]:
    """A lower bound for each objective, which holds whatever the others are."""
    durations = shortest_durations(shop)
    starts, ends = earliest_times(shop)
    completions = [
        max(ends[last] + shop.operations[last].transfer_time for last in job.last_operations)
        for job in shop.jobs
    ]
    lateness = [
        (job.tardiness_weight, max(0, completion - job.due))
        for job, completion in zip(shop.jobs, completions, strict=True)
        if job.due is not None
    ]
    tardiness = sum(weight * late for weight, late in lateness)
    groups = _machine_groups(shop)
    bounds = {
        "flow_time": max(sum(completions), _queueing_bound(shop, durations))
        - sum(job.release for job in shop.jobs),
        "tardiness": tardiness,
        "max_tardiness": max((late for _, late in lateness), default=0),
        "earliness_tardiness": tardiness,
        "max_workload": max(
            *durations,
            *(_divide_up(sum(durations[op] for op in ops), len(group)) for group, ops in groups),
        ),
        "total_workload": sum(durations),
    }
    if "makespan" in shop.objectives:
        bounds["makespan"] = max(*completions, _work_bound(shop, groups, durations, starts))
    return tuple(bounds[name] for name in shop.objectives)


def _machine_groups(shop: Shop) -> list[tuple[frozenset[int], list[int]]]:
    """Sets of machines, each with operations that can run nowhere else."""
    groups: dict[frozenset[int], list[int]] = {}
    for index, operation in enumerate(shop.operations):
        machines = frozenset(shop.modes[mode].machine for mode in operation.modes)
        groups.setdefault(machines, []).append(index)
    groups[frozenset().union(*groups)] = list(range(len(shop.operations)))
    return list(groups.items())


def _work_bound(
    shop: Shop,
    groups: list[tuple[frozenset[int], list[int]]],
    durations: list[int],
    starts: list[int],
) -> int:
    """Work that shares machines or a resource takes its time between a head and a tail."""
    tails = shortest_tails(shop)
    pools = [
        (len(machines), {index: durations[index] for index in members})
        for machines, members in groups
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
            min(starts[index] for index in work)
            + _divide_up(sum(work.values()), capacity)
            + min(tails[index] for index in work)
            for capacity, work in pools
            if work
        ),
        default=0,
    )


def _queueing_bound(shop: Shop, durations: list[int]) -> int:
    """The k-th job to complete waits at least for the k smallest, shared among all machines."""
    if not all(machine.one_at_a_time for machine in shop.machines):
        return 0
    work = sorted(sum(durations[index] for index in job.operations) for job in shop.jobs)
    return sum(_divide_up(total, len(shop.machines)) for total in accumulate(work))


def _divide_up(total: int, parts: int) -> int:
    return -(-total // parts)
