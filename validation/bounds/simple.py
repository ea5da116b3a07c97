"""A lower bound for each objective, from the time windows and the work that must be shared."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate

from ...instances.objectives import JobCost, Objective
from ...instances.shop import Shop, ShopMode
from .supply import Supply, divide_up
from .windows import Windows, shortest_durations, time_windows

SOURCE = "simple-bound"

_MOST_SEARCHES = 100


def simple_bounds(shop: Shop) -> tuple[int, ...]:
    """A lower bound for each objective, which holds whatever the others are."""
    windows = time_windows(shop, shop.horizon)
    return tuple(
        sum(term.weight * _least(shop, windows, term.objective) for term in shop.terms(level))
        for level in shop.objectives
    )


def least_makespan(shop: Shop) -> int:
    windows = time_windows(shop, shop.horizon)
    return max(_least_last_completion(shop, windows), *windows.earliest_completion)


def bounds_beyond(shop: Shop, horizon: int) -> list[tuple[int, ...]]:
    """For each job that may complete after `horizon`, bounds for the schedules where it does."""
    windows = time_windows(shop, shop.horizon)

    def by_job(objective: Objective) -> list[int]:
        least = _least(shop, windows, objective)
        if not objective.of_job:
            return [least] * len(shop.jobs)
        costs = [objective.of_job(job)._replace(early=0) for job in shop.jobs]
        alone = list(map(JobCost.at, costs, windows.earliest_completion))
        total = sum(alone)
        return [
            max(least, cost.at(horizon + 1) + (total - own) * objective.is_sum)
            for cost, own in zip(costs, alone, strict=True)
        ]

    levels = [
        [(term.weight, by_job(term.objective)) for term in shop.terms(level)]
        for level in shop.objectives
    ]
    return [
        tuple(sum(weight * values[number] for weight, values in terms) for terms in levels)
        for number, job in enumerate(shop.jobs)
        if job.deadline is None or job.deadline > horizon
    ]


def _least(shop: Shop, windows: Windows, objective: Objective) -> int:
    if objective.of_job:
        # A job can always wait, so earliness is never certain.
        costs = [objective.of_job(job)._replace(early=0) for job in shop.jobs]
        return _of_jobs(shop, windows, costs, objective.is_sum)
    return _of_machines(shop, objective.of_mode, objective.is_sum) if objective.of_mode else 0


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
    return max(*least, *(divide_up(sum(least[n] for n in ops), len(on)) for on, ops in groups))


def _machine_groups(shop: Shop) -> list[tuple[frozenset[int], list[int]]]:
    """Sets of machines, each with operations that can run nowhere else."""
    groups: dict[frozenset[int], list[int]] = {}
    for index, operation in enumerate(shop.operations):
        machines = frozenset(shop.modes[mode].machine for mode in operation.modes)
        groups.setdefault(machines, []).append(index)
    groups[frozenset().union(*groups)] = list(range(len(shop.operations)))
    return list(groups.items())


def _least_last_completion(shop: Shop, windows: Windows) -> int:
    """Work that shares machines, a resource or a skill takes its time between a head and a tail."""
    return max(
        (
            supply.done_by(min(windows.earliest_start[index] for index in work), sum(work.values()))
            + min(windows.tail[index] for index in work)
            for supply, work in _shared_work(shop)
            if work
        ),
        default=0,
    )


def _shared_work(shop: Shop) -> Iterator[tuple[Supply, dict[int, int]]]:
    """Each supply, with the least that each operation takes of it."""

    def least(of_mode: Callable[[ShopMode], int]) -> dict[int, int]:
        taken = (min(of_mode(shop.modes[mode]) for mode in op.modes) for op in shop.operations)
        return {index: work for index, work in enumerate(taken) if work}

    def of_resource(resource: int, mode: ShopMode) -> int:
        in_setup = mode.setup * dict(mode.setup_uses).get(resource, 0)
        return in_setup + mode.duration * dict(mode.uses).get(resource, 0)

    def of_skills(skills: set[int], mode: ShopMode) -> int:
        return mode.duration * shop.amounts_per_unit * sum(need in skills for need in mode.needs)

    durations = shortest_durations(shop)
    for machines, members in _machine_groups(shop):
        if all(shop.machines[machine].one_at_a_time for machine in machines):
            yield Supply.of_machines(shop, machines), {index: durations[index] for index in members}
    for resource in {held for mode in shop.modes for held, _ in (*mode.uses, *mode.setup_uses)}:
        yield Supply.of_resources(shop, [resource]), least(partial(of_resource, resource))
    needed = {need for mode in shop.modes for need in mode.needs}
    for skills in [*({skill} for skill in needed), needed] if needed else ():
        people = {person for skill in skills for person in shop.skills[skill].holders}
        yield Supply.of_resources(shop, people), least(partial(of_skills, skills))


def _least_sum_of_completions(shop: Shop) -> int:
    """The k-th job to complete waits at least for the k smallest, shared among all machines."""
    if not all(machine.one_at_a_time for machine in shop.machines):
        return 0
    durations = shortest_durations(shop)
    work = sorted(sum(durations[index] for index in job.operations) for job in shop.jobs)
    supply = Supply.of_machines(shop, range(len(shop.machines)))
    # With pauses each answer takes a search, so a group of jobs shares that of its first.
    step = divide_up(len(work), _MOST_SEARCHES) if shop.pauses else 1
    totals = list(accumulate(work))
    groups = (totals[first : first + step] for first in range(0, len(totals), step))
    return sum(len(group) * supply.done_by(0, group[0]) for group in groups)
