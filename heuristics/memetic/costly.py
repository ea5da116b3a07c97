"""Find the operations that hold up a costly job: only moving one of them can bring it forward."""

import numpy as np

from ..compiling import inline_kernel, kernel
from ..objectives import FLOW_TIME, MAKESPAN, MAX_TARDINESS, TARDINESS
from .arrays import NOT_PINNED, Indices, ShopArrays
from .decoding import Listing, job_ready, reset_stations
from .energy import Energy
from .measuring import VIOLATION, Measures


@kernel
def find_costly(
    shop: ShopArrays, listing: Listing, measures: Measures, energy: Energy, found: Indices
) -> int:
    """Write those operations to the start of `found`, and give their number.

    The second half of `found` holds a flag for each operation meanwhile.
    """
    size = len(listing.order)
    is_costly = found[size:]
    for operation in range(size):
        facts = shop.operations[operation]
        start = listing.ends[operation] - listing.choices[operation].duration
        misses_pin = facts.pinned_start != NOT_PINNED and start > facts.pinned_start
        is_costly[operation] = misses_pin or (
            facts.is_last != 0 and _job_costs(shop, measures, energy, facts.job)
        )
    # Going backwards, a station's `free` is the end that would hold up a costly operation on it.
    reset_stations(shop, listing)
    count = 0
    for rank in range(size - 1, -1, -1):
        operation = listing.order[np.uint64(rank)]
        choice, facts = listing.choices[operation], shop.operations[operation]
        station = listing.stations[choice.machine]
        holds_up = is_costly[operation] != 0 or listing.ends[operation] == station.free
        station.free = -1
        if not holds_up:
            continue
        found[count] = operation
        count += 1
        start, changeover = (
            listing.ends[operation] - choice.duration,
            listing.changeovers[operation],
        )
        if job_ready(shop, listing, listing.ends, operation, changeover) < start:
            station.free = start - changeover
        else:
            for index in range(facts.first_in, facts.stop_in):
                is_costly[shop.arcs[index].source] = 1
    return count


@inline_kernel
def _job_costs(shop: ShopArrays, measures: Measures, energy: Energy, index: int) -> bool:
    job, completion = shop.jobs[index], measures.completions[index]
    costs = False
    for term in energy.terms:
        if term.weight == 0 or measures.values[term.value] <= term.cap:
            continue
        if term.value == MAKESPAN:
            costs |= completion > term.aim
        elif term.value == MAX_TARDINESS:
            costs |= completion - job.due > term.aim
        elif term.value == TARDINESS:
            costs |= completion > job.due and job.tardiness_weight > 0
        elif term.value == VIOLATION:
            costs |= completion > job.deadline
        else:
            costs |= term.value == FLOW_TIME
    return costs
