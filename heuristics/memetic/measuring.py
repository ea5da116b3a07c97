"""The values of a list's schedule: every objective, and how far it is from feasible."""

from typing import NamedTuple

import numpy as np

from ...instances.objectives import OBJECTIVES
from ..compiling import inline_kernel, kernel
from ..objectives import (
    EARLINESS_TARDINESS,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    MAX_WORKLOAD,
    TARDINESS,
    TOTAL_WORKLOAD,
)
from .arrays import NEVER, Record, ShopArrays, Times, record_type
from .decoding import Listing, place, rewind
from .waiting import pull_early, push_late

VIOLATION = len(OBJECTIVES)  # the time by which deadlines, pins and load caps are missed
VALUE_COUNT = VIOLATION + 1

# Whether to insert idle time and take back the needless part, and how far that may raise the
# makespan and the maximum tardiness.
WAITING = record_type(wide="pushes pulls makespan max_tardiness")


class Measures(NamedTuple):
    values: Times
    completions: Times
    waiting: Record
    slips: Times
    late_ends: Times  # with idle time, where `waiting.pushes`


def new_measures(shop: ShopArrays) -> Measures:
    completions, slips = np.zeros((2, len(shop.jobs)), np.int64)
    values, late_ends = np.zeros(VALUE_COUNT, np.int64), np.zeros(len(shop.operations), np.int64)
    return Measures(values, completions, np.zeros(1, WAITING)[0], slips, late_ends)


@kernel
def measure(shop: ShopArrays, listing: Listing, measures: Measures) -> None:
    """Decode the whole list, and fill in the values."""
    size = len(listing.order)
    clash = rewind(shop, listing, 0, True)
    place(shop, listing, 0, size)
    measure_placed(shop, listing, measures, clash, size, 0)


@inline_kernel
def measure_placed(
    shop: ShopArrays, listing: Listing, measures: Measures, clash: int, stop: int, drift: int
) -> None:
    """Fill in the values, taking the ends from rank `stop` on to be later by `drift`."""
    _measure_jobs(shop, listing, measures, listing.ends, stop, drift)
    if measures.waiting.pushes:
        _limit_completions(shop, measures)
        push_late(shop, listing, measures.completions, measures.late_ends)
        if measures.waiting.pulls:
            pull_early(shop, listing, measures.late_ends)
        _measure_jobs(shop, listing, measures, measures.late_ends, stop, drift)
    largest = total = 0
    missed = clash
    for machine in range(len(shop.machines)):
        load = listing.stations[machine].load
        largest, total = max(largest, load), total + load
        missed += max(0, load - shop.machines[machine].max_load)
    for operation in shop.pinned:
        start = listing.ends[operation] - listing.choices[operation].duration
        missed += start - shop.operations[operation].pinned_start
    measures.values[MAX_WORKLOAD], measures.values[TOTAL_WORKLOAD] = largest, total
    measures.values[VIOLATION] += missed


@inline_kernel
def _measure_jobs(
    shop: ShopArrays, listing: Listing, measures: Measures, ends: Times, stop: int, drift: int
) -> None:
    makespan = flow_time = tardiness = max_tardiness = earliness = overdue = 0
    for index in range(len(shop.jobs)):
        job, completion = shop.jobs[index], 0
        for position in range(job.first_last, job.stop_last):
            last = shop.last_operations[position]
            end = ends[last] + drift * (listing.choices[last].rank >= stop)
            completion = max(completion, end + shop.operations[last].transfer_time)
        measures.completions[index] = completion
        makespan = max(makespan, completion)
        flow_time += completion - job.release
        tardiness += job.tardiness_weight * max(0, completion - job.due)
        max_tardiness = max(max_tardiness, completion - job.due)
        earliness += job.earliness_weight * max(0, job.due - completion)
        overdue += max(0, completion - job.deadline)
    values = measures.values
    values[MAKESPAN], values[FLOW_TIME], values[VIOLATION] = makespan, flow_time, overdue
    values[TARDINESS], values[MAX_TARDINESS] = tardiness, max_tardiness
    values[EARLINESS_TARDINESS] = tardiness + earliness


@inline_kernel
def _limit_completions(shop: ShopArrays, measures: Measures) -> None:
    """Replace each job's earliest completion with the latest to which it may be pushed."""
    makespan = max(measures.values[MAKESPAN], measures.waiting.makespan)
    lateness = max(measures.values[MAX_TARDINESS], measures.waiting.max_tardiness)
    for index in range(len(shop.jobs)):
        job = shop.jobs[index]
        slip = measures.slips[index] if job.tardiness_weight else NEVER
        limit = min(makespan, job.deadline, job.due + min(slip, lateness))
        measures.completions[index] = max(measures.completions[index], limit)
