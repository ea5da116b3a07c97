"""A simpler shop, in which no schedule costs more than it does in the real one.

Each operation keeps one successor, so they form trees. A mode holds some pools for its duration,
and pins are only releases. All other rules are dropped, or count only through earliest starts.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....instances.shop import Shop, ShopMode, Term
from ....validation.bounds import earliest_times, shortest_tails
from ...records import Index, Integers, Table, ranges, table, table_of_rows

NO_SUCCESSOR = -1


class Step:
    """An operation."""

    earliest: int
    successor: int
    first_mode: Index
    stop_mode: Index
    first_feeder: Index
    stop_feeder: Index


class Way:
    """A mode."""

    step: int
    duration: int
    lag: int  # from its start to its successor's
    cost: int
    first_hold: Index
    stop_hold: Index


class Hold:
    pool: int
    amount: int


class Charge:
    """What a job costs if it completes with this mode. Its target is a time to start."""

    way: int
    target: int
    late: int
    early: int
    missed: int


class Relaxation(NamedTuple):
    origin: int  # all times count from here, so that Unix timestamps change nothing
    steps: Table[Step]  # feeders come before their successor
    feeders: Integers
    ways: Table[Way]
    holds: Table[Hold]
    charges: Table[Charge]
    capacities: Integers  # by pool


def is_priced(term: Term) -> bool:
    """Whether the relaxation counts it."""
    return term.objective.is_sum and not term.objective.of_changeovers


def relax(shop: Shop, terms: Sequence[Term]) -> Relaxation:
    operations = shop.operations
    successors = _successors(shop)
    lags = [_lag(shop, mode, successors[mode.operation]) for mode in shop.modes]
    starts, ends = earliest_times(shop)
    feeders: list[list[int]] = [[] for _ in operations]
    for index, successor in enumerate(successors):
        if successor != NO_SUCCESSOR:
            feeders[successor].append(index)
            arrival = starts[index] + min(lags[mode] for mode in operations[index].modes)
            starts[successor] = max(starts[successor], arrival)
    origin = min(starts)
    held = [dict(_held(shop, mode)) for mode in shop.modes]
    used, pools = np.unique([pool for holds in held for pool in holds], return_inverse=True)
    of_modes = [(term.weight, of) for term in terms if (of := term.objective.of_mode)]
    return Relaxation(
        origin,
        table(
            Step,
            len(operations),
            earliest=(start - origin for start in starts),
            successor=successors,
            **ranges("mode", (len(operation.modes) for operation in operations)),
            **ranges("feeder", map(len, feeders)),
        ),
        np.array([feeder for some in feeders for feeder in some], np.int64),
        table(
            Way,
            len(shop.modes),
            step=(mode.operation for mode in shop.modes),
            duration=(mode.duration for mode in shop.modes),
            lag=lags,
            cost=(sum(weight * of(mode) for weight, of in of_modes) for mode in shop.modes),
            **ranges("hold", map(len, held)),
        ),
        table(Hold, len(pools), pool=pools, amount=(n for holds in held for n in holds.values())),
        table_of_rows(Charge, _charges(shop, terms, ends, origin)),
        np.array(_capacities(shop), np.int64)[used.astype(np.int64)],
    )


def _successors(shop: Shop) -> list[int]:
    """Each operation keeps the arc with the longest way to go, within its own job if it can."""
    operations, tails = shop.operations, shortest_tails(shop)
    return [
        max(
            (after for after in operation.successors if (index, after) not in shop.unless),
            key=lambda n: (operations[n].job == operation.job, tails[n]),
            default=NO_SUCCESSOR,
        )
        for index, operation in enumerate(operations)
    ]


def _lag(shop: Shop, mode: ShopMode, successor: int) -> int:
    operation = shop.operations[mode.operation]
    if successor == NO_SUCCESSOR or not shop.jobs[operation.job].in_batches:
        return mode.duration + operation.transfer_time
    lags = (shop.lags(mode, shop.modes[after]) for after in shop.operations[successor].modes)
    # A successor that pauses may start long before its pace would let it.
    return min(arrival if shop.pauses else max(arrival, pace) for arrival, pace in lags)


def _capacities(shop: Shop) -> list[int]:
    """The pools are the machines, then the resources, then the skills."""
    resources = shop.resource_capacities
    return [
        *(1 if machine.one_at_a_time else machine.capacity for machine in shop.machines),
        *resources,
        *(sum(resources[person] for person in skill.holders) for skill in shop.skills),
    ]


def _held(shop: Shop, mode: ShopMode) -> Iterator[tuple[int, int]]:
    """Pools and amounts that are certainly held from the start for the length of the duration."""
    if not mode.duration:
        return
    if shop.machines[mode.machine].one_at_a_time:
        yield mode.machine, 1
    elif mode.demand:
        yield mode.machine, mode.demand
    if not shop.pauses:  # work that pauses lets go of its crew
        first_resource = len(shop.machines)
        first_skill = first_resource + len(shop.resources)
        yield from ((first_resource + resource, amount) for resource, amount in mode.uses)
        for skill, people in Counter(mode.needs).items() if mode.needs else ():
            yield first_skill + skill, people * shop.amounts_per_unit


def _charges(
    shop: Shop, terms: Sequence[Term], ends: Sequence[int], origin: int
) -> Iterator[tuple[int, ...]]:
    of_jobs = [(term.weight, of) for term in terms if (of := term.objective.of_job)]
    for job in shop.jobs:
        if not (certain := [n for n in job.last_operations if shop.operations[n].skip is None]):
            continue
        last = shop.operations[max(certain, key=ends.__getitem__)]
        # Otherwise the job may complete later than this start says, and so be less early.
        tells_completion = len(job.last_operations) == 1 and not shop.pauses
        for weight, of_job in of_jobs:
            target, late, early, missed = of_job(job)
            rates = weight * late, weight * early * tells_completion, weight * missed
            for mode in last.modes if any(rates) else ():
                yield mode, target - origin - last.transfer_time - shop.modes[mode].duration, *rates
