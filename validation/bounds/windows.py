"""When each operation can run, by its dates and by precedence."""

from collections.abc import Sequence
from functools import cache, lru_cache, reduce
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from ...instances.objectives import Objective
from ...instances.rota import FOREVER, Rota
from ...instances.shop import Shop, ShopJob


class Windows(NamedTuple):
    """By operation, but for the completions, which are by job. An empty one means no schedule.

    An operation that need not be run has all the time from its job's release on, and no tail.
    """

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
    soonest = list(earliest_completions(shop))
    latest = [horizon if job.deadline is None else min(job.deadline, horizon) for job in shop.jobs]
    for level, cap in zip(shop.objectives, caps, strict=False):
        for term in shop.terms(level):
            _lower_to_cap(shop, term.objective, cap // term.weight, soonest, latest)
    latest_times = _latest_times(shop, latest, horizon)
    return Windows(horizon, starts, ends, soonest, *latest_times, latest, shortest_tails(shop))


@lru_cache(maxsize=1)
def earliest_completions(shop: Shop) -> tuple[int, ...]:
    _, ends = _earliest_times(shop)
    return tuple(_earliest_completion(shop, job, ends) for job in shop.jobs)


def _earliest_completion(shop: Shop, job: ShopJob, ends: Sequence[int]) -> int:
    operations = shop.operations
    if not job.routes:
        return max(ends[last] + operations[last].transfer_time for last in job.last_operations)

    def on_route(route: int) -> int:
        available: dict[int, int] = {}
        for index in job.operations:
            operation = operations[index]
            if operation.skip is not None and operation.route != route:
                continue
            work = min(shop.modes[m].duration for m in operation.modes if m != operation.skip)
            end = max(ends[index], max(operation.release, operation.earliest_start) + work)
            for before in filter(available.__contains__, operation.predecessors):
                end = max(end, available[before] + work * (not job.in_batches))
            available[index] = end + operation.transfer_time
        return max(available.values())

    return min(map(on_route, job.routes))


def shortest_durations(shop: Shop) -> list[int]:
    return list(_shortest_durations(shop))


@lru_cache(maxsize=1)
def _shortest_durations(shop: Shop) -> list[int]:
    return list(map(min, shop.by_operation(attrgetter("duration"))))


def earliest_times(shop: Shop) -> tuple[list[int], list[int]]:
    """For each operation, a start and an end that no schedule can beat."""
    starts, ends = _earliest_times(shop)
    return list(starts), list(ends)


@lru_cache(maxsize=1)
def _earliest_times(shop: Shop) -> tuple[list[int], list[int]]:
    starts: list[int] = []
    ends: list[int] = []
    for operation, duration, arcs, ways, ready in zip(
        shop.operations,
        shortest_durations(shop),
        _arcs_into(shop),
        _ways(shop),
        _first_ready(shop),
        strict=True,
    ):
        if operation.skip is not None:
            starts.append(shop.jobs[operation.job].release)
            ends.append(starts[-1])
            continue
        start = max(operation.release, operation.earliest_start, ready, operation.fixed_start or 0)
        end = 0
        for before, _, start_to_start, end_to_start, end_to_end in arcs:
            start = max(start, starts[before] + start_to_start, ends[before] + end_to_start)
            end = max(end, ends[before] + end_to_end)
        if ways:
            # A clock that has stopped for good leaves an empty window.
            ending = min([clock.after(start, work) for clock, work in ways])
            if ending == FOREVER:
                start = max(start, shop.horizon) + 1
            else:
                start = int(min([clock.resume(start) if work else start for clock, work in ways]))
                end = max(end, int(ending))
        starts.append(start)
        ends.append(max(end, start + duration))
    return starts, ends


def _first_ready(shop: Shop) -> list[int]:
    """For each operation, when the first of its machines is ready."""
    times = [machine.ready for machine in shop.machines]
    if not any(times):
        return [0] * len(shop.operations)
    return list(map(min, shop.by_operation(lambda mode: times[mode.machine])))


def shortest_tails(shop: Shop, *, own_job: bool = False) -> list[int]:
    """For each operation, the least time from its end until everything, or its job, is complete."""
    return tails_with(shop, [0] * len(shop.jobs), own_job=own_job)


def tails_with(shop: Shop, extras: Sequence[int], *, own_job: bool = False) -> list[int]:
    """The tails if each job, once complete, takes its extra time, which may be negative."""
    tails = [op.transfer_time * (op.skip is None) + extras[op.job] for op in shop.operations]
    for arcs in reversed(_arcs_into(shop)):
        for before, after, _, _, end_to_end in arcs:
            if not own_job or shop.operations[before].job == shop.operations[after].job:
                tails[before] = max(tails[before], end_to_end + tails[after])
    return tails


def _latest_times(shop: Shop, completions: list[int], horizon: int) -> tuple[list[int], list[int]]:
    ends = [completions[op.job] - op.transfer_time for op in shop.operations]
    starts, durations, arcs = list(ends), shortest_durations(shop), _arcs_into(shop)
    all_ways = _ways(shop)
    for index, operation in reversed(list(enumerate(shop.operations))):
        if operation.skip is not None:
            starts[index] = ends[index] = horizon
            continue
        if operation.latest_start is not None:
            starts[index] = min(starts[index], operation.latest_start)
        if operation.fixed_start is not None:
            longest = max(shop.modes[mode].duration for mode in operation.modes)
            starts[index] = min(starts[index], operation.fixed_start)
            if not shop.pauses:
                ends[index] = min(ends[index], operation.fixed_start + longest)
        if ways := all_ways[index]:
            last = max(clock.before(ends[index], work) for clock, work in ways)
            starts[index] = min(starts[index], int(last))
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
    least = [cost._replace(early=0).at(soonest[job]) for job, cost in enumerate(costs)]
    spare = cap - sum(least)
    for job, cost in enumerate(costs):
        allowed = least[job] + spare if objective.is_sum else cap
        if cost.late:
            latest[job] = min(latest[job], cost.target + allowed // cost.late)
        if cost.missed and cost.missed > allowed:
            latest[job] = min(latest[job], cost.target)


@lru_cache(maxsize=1)
def _ways(shop: Shop) -> list[list[tuple[Rota, int]]]:
    """For each operation, the clocks that it can at best work by, each with its least work."""
    if not shop.pauses:
        return [[] for _ in shop.operations]

    @cache
    def with_anyone(number: int, needs: tuple[int, ...]) -> Rota:
        clock = shop.clocks[number]
        for skill in needs:
            theirs = {shop.resources[person].clock for person in shop.skills[skill].holders}
            clock &= reduce(lambda a, b: a.combined(b, max), map(shop.clocks.__getitem__, theirs))
        return clock

    ways = []
    for modes in shop.by_operation(attrgetter("duration", "clock", "needs")):
        least = {(clock, needs): work for work, clock, needs in sorted(modes, reverse=True)}
        ways.append([(with_anyone(*key), work) for key, work in least.items()])
    return ways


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
            # After its first batch, an operation may pause for any length of time.
            from_end = -FOREVER if shop.pauses else arrival - one.duration
            lags.append((arrival, from_end, pace - one.duration + other.duration))
        return _Arc(before, after, *map(min, zip(*lags, strict=True)))

    return [
        [arc(before, n) for before in op.predecessors if (before, n) not in shop.unless]
        for n, op in enumerate(shop.operations)
    ]
