"""A lower bound for each objective, from the time windows and the work that must be shared."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from operator import attrgetter

from ...instances.memory import collector_paused
from ...instances.objectives import OBJECTIVES, JobCost, Objective
from ...instances.shop import Shop, ShopMode
from .queues import Piece, least_finish, least_finish_side_by_side
from .supply import MOST_SEARCHES, Supply, divide_up
from .windows import earliest_completions, earliest_times, shortest_durations, tails_with

SOURCE = "simple-bound"

_NEVER = 2**60  # the target of a job that costs nothing


@collector_paused()
def simple_bounds(shop: Shop) -> tuple[int, ...]:
    """A lower bound for each objective, which holds whatever the others are."""
    return tuple(
        sum(term.weight * least_value(shop, term.objective) for term in shop.terms(level))
        for level in shop.objectives
    )


def least_makespan(shop: Shop) -> int:
    return least_value(shop, OBJECTIVES["makespan"])


def bounds_beyond(shop: Shop, horizon: int) -> list[tuple[int, ...]]:
    """For each job that may complete after `horizon`, bounds for the schedules where it does."""
    completions = earliest_completions(shop)

    def by_job(objective: Objective) -> list[int]:
        least = least_value(shop, objective)
        if not objective.of_job:
            return [least] * len(shop.jobs)
        costs = _without_earliness(map(objective.of_job, shop.jobs))
        alone = list(map(JobCost.at, costs, completions))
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


def least_value(shop: Shop, objective: Objective) -> int:
    if objective.of_job:
        costs = _without_earliness(map(objective.of_job, shop.jobs))
        return (_least_total_cost if objective.is_sum else _least_largest_cost)(shop, costs)
    return _of_machines(shop, objective.of_mode, objective.is_sum) if objective.of_mode else 0


def _without_earliness(costs: Iterable[JobCost]) -> list[JobCost]:
    """A job can always wait, so earliness is never certain."""
    return [cost._replace(early=0) if cost.early else cost for cost in costs]


def _least_total_cost(shop: Shop, costs: list[JobCost]) -> int:
    alone = sum(map(JobCost.at, costs, earliest_completions(shop)))
    completions = _least_sum_of_completions(shop, min(earliest_times(shop)[0]))
    time_late = completions - sum(cost.target for cost in costs)
    return max(alone, min(cost.late for cost in costs) * time_late)


def _of_machines(shop: Shop, of_mode: Callable[[ShopMode], int], is_sum: bool) -> int:
    least = list(map(min, shop.by_operation(of_mode)))
    if is_sum:
        return sum(least)
    groups = _machine_groups(shop)
    return max(*least, *(divide_up(sum(least[n] for n in ops), len(on)) for on, ops in groups))


def _machine_groups(shop: Shop) -> list[tuple[frozenset[int], list[int]]]:
    """Sets of machines, each with operations that can run nowhere else."""
    groups: dict[frozenset[int], list[int]] = {}
    for index, machines in enumerate(shop.by_operation(attrgetter("machine"))):
        groups.setdefault(frozenset(machines), []).append(index)
    groups[frozenset().union(*groups)] = list(range(len(shop.operations)))
    return list(groups.items())


def _least_largest_cost(shop: Shop, costs: list[JobCost]) -> int:
    """Such a cost is the time by which a job completes after its target, if the job counts."""
    heads, _ = earliest_times(shop)
    tails = tails_with(shop, [-cost.target if cost.late else -_NEVER for cost in costs])
    least = max(map(JobCost.at, costs, earliest_completions(shop)))
    for supply, machines, work in _shared_work(shop):
        pieces = [
            Piece(heads[index], amount, tails[index])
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
        taken = map(min, shop.by_operation(of_mode))
        return {index: work for index, work in enumerate(taken) if work}

    def of_resource(resource: int, mode: ShopMode) -> int:
        in_setup = mode.setup * dict(mode.setup_uses).get(resource, 0)
        return in_setup + mode.duration * dict(mode.uses).get(resource, 0)

    def of_skills(skills: set[int], mode: ShopMode) -> int:
        return mode.duration * shop.amounts_per_unit * sum(need in skills for need in mode.needs)

    durations = shortest_durations(shop)
    for machines, members in _machine_groups(shop):
        # With a machine for each member nobody need wait, unless the machines' hours differ.
        may_wait = len(members) > (1 if shop.pauses else len(machines))
        if may_wait and all(shop.machines[machine].one_at_a_time for machine in machines):
            work = {index: durations[index] for index in members}
            yield Supply.of_machines(shop, machines), len(machines), work
    if not shop.resources:
        return
    amounts = set(map(attrgetter("uses"), shop.modes)) | set(
        map(attrgetter("setup_uses"), shop.modes)
    )
    for resource in {held for pairs in amounts for held, _ in pairs}:
        yield Supply.of_resources(shop, [resource]), 0, least(partial(of_resource, resource))
    needed = set().union(*set(map(attrgetter("needs"), shop.modes)))
    for skills in [*({skill} for skill in needed), needed] if needed else ():
        people = {person for skill in skills for person in shop.skills[skill].holders}
        yield Supply.of_resources(shop, people), 0, least(partial(of_skills, skills))


def _least_sum_of_completions(shop: Shop, start: int) -> int:
    """The k-th job to complete waits at least for the k smallest, shared among all machines."""
    if not all(machine.one_at_a_time for machine in shop.machines):
        return 0
    durations = shortest_durations(shop)
    work = sorted(sum(map(durations.__getitem__, job.operations)) for job in shop.jobs)
    supply = Supply.of_machines(shop, range(len(shop.machines)))
    # With pauses each answer takes a search, so a group of jobs shares that of its first.
    step = divide_up(len(work), MOST_SEARCHES) if shop.pauses else 1
    totals = list(accumulate(work))
    groups = (totals[first : first + step] for first in range(0, len(totals), step))
    return sum(len(group) * supply.done_by(start, group[0]) for group in groups)
