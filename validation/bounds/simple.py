"""A lower bound for each objective, from the time windows and the work that must be shared."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate

from ...instances.objectives import OBJECTIVES, JobCost, Objective
from ...instances.shop import Shop, ShopMode
from .queues import Piece, least_finish, least_finish_side_by_side
from .supply import MOST_SEARCHES, Supply, divide_up
from .windows import Windows, shortest_durations, tails_with, time_windows

SOURCE = "simple-bound"

_NEVER = 2**60  # the target of a job that costs nothing


def simple_bounds(shop: Shop) -> tuple[int, ...]:
    """A lower bound for each objective, which holds whatever the others are."""
    windows = time_windows(shop, shop.horizon)
    return tuple(
        sum(term.weight * _least(shop, windows, term.objective) for term in shop.terms(level))
        for level in shop.objectives
    )


def least_value(shop: Shop, objective: Objective) -> int:
    return _least(shop, time_windows(shop, shop.horizon), objective)


def least_makespan(shop: Shop) -> int:
    return least_value(shop, OBJECTIVES["makespan"])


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
        return (_least_total_cost if objective.is_sum else _least_largest_cost)(
            shop, windows, costs
        )
    return _of_machines(shop, objective.of_mode, objective.is_sum) if objective.of_mode else 0


def _least_total_cost(shop: Shop, windows: Windows, costs: list[JobCost]) -> int:
    alone = sum(map(JobCost.at, costs, windows.earliest_completion))
    completions = _least_sum_of_completions(shop, min(windows.earliest_start))
    time_late = completions - sum(cost.target for cost in costs)
    return max(alone, min(cost.late for cost in costs) * time_late)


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


def _least_largest_cost(shop: Shop, windows: Windows, costs: list[JobCost]) -> int:
    """Such a cost is the time by which a job completes after its target, if the job counts."""
    tails = tails_with(shop, [-cost.target if cost.late else -_NEVER for cost in costs])
    least = max(map(JobCost.at, costs, windows.earliest_completion))
    for supply, machines, work in _shared_work(shop):
        pieces = [
            Piece(windows.earliest_start[index], amount, tails[index])
            for index, amount in work.items()
            if amount and tails[index] > -_NEVER // 2
        ]
        if pieces:
            least = max(least, least_finish(supply, pieces))
        if pieces and machines > 1:
            least = max(least, least_finish_side_by_side(machines, pieces))
    return least


def _shared_work(shop: Shop) -> Iterator[tuple[Supply, int, dict[int, int]]]:
    """Each supply, the machines that it consists of, and the least that each operation takes."""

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
            work = {index: durations[index] for index in members}
            yield Supply.of_machines(shop, machines), len(machines), work
    for resource in {held for mode in shop.modes for held, _ in (*mode.uses, *mode.setup_uses)}:
        yield Supply.of_resources(shop, [resource]), 0, least(partial(of_resource, resource))
    needed = {need for mode in shop.modes for need in mode.needs}
    for skills in [*({skill} for skill in needed), needed] if needed else ():
        people = {person for skill in skills for person in shop.skills[skill].holders}
        yield Supply.of_resources(shop, people), 0, least(partial(of_skills, skills))


def _least_sum_of_completions(shop: Shop, start: int) -> int:
    """The k-th job to complete waits at least for the k smallest, shared among all machines."""
    if not all(machine.one_at_a_time for machine in shop.machines):
        return 0
    durations = shortest_durations(shop)
    work = sorted(sum(durations[index] for index in job.operations) for job in shop.jobs)
    supply = Supply.of_machines(shop, range(len(shop.machines)))
    # With pauses each answer takes a search, so a group of jobs shares that of its first.
    step = divide_up(len(work), MOST_SEARCHES) if shop.pauses else 1
    totals = list(accumulate(work))
    groups = (totals[first : first + step] for first in range(0, len(totals), step))
    return sum(len(group) * supply.done_by(start, group[0]) for group in groups)
