"""Idle time where earliness costs: push the schedule late, then pull back what need not wait.

A job is pushed to its due date plus its `slip`. The search sets the slips, because a late product
can be worth the earliness that it saves its components.
"""

import numpy as np

from ..compiling import inline_kernel, kernel
from .arrays import NEVER, NOT_PINNED, Record, ShopArrays, Times
from .decoding import Listing, job_ready, reset_stations
from .lags import arc_lag
from .pools import earliest_room, latest_room, occupy


@kernel
def push_late(shop: ShopArrays, listing: Listing, limits: Times, ends: Times) -> None:
    """Fill `ends` with the latest ones at which no job completes after its limit."""
    for station in listing.stations:
        station.free = NEVER
    for rank in range(len(listing.order) - 1, -1, -1):
        operation = listing.order[np.uint64(rank)]
        choice, facts = listing.choices[operation], shop.operations[operation]
        mode, station = shop.modes[choice.mode], listing.stations[choice.machine]
        changeover, earliest = (
            listing.changeovers[operation],
            listing.ends[operation] - mode.duration,
        )
        start = min(station.free, limits[facts.job] - facts.transfer_time) - mode.duration
        for position in range(facts.first_out, facts.stop_out):
            arc = shop.arcs[shop.arcs_out[position]]
            after = shop.modes[listing.choices[arc.target].mode]
            lag = arc_lag(shop, arc, mode, after, listing.changeovers[arc.target])
            start = min(start, ends[arc.target] - after.duration - lag)
        if start <= earliest or facts.pinned_start != NOT_PINNED:
            start = earliest
        elif not shop.sequences_suffice:
            occupy(shop, listing.pools, mode, earliest, -1)
            start = max(earliest, latest_room(shop, listing.pools, mode, start, changeover))
            occupy(shop, listing.pools, mode, start, 1)
        ends[operation] = start + mode.duration
        if shop.machines[choice.machine].one_at_a_time:
            station.free = start - changeover


@kernel
def pull_early(shop: ShopArrays, listing: Listing, ends: Times) -> None:
    """Move each operation as early as it can go without making a job earlier than it is due."""
    reset_stations(shop, listing)
    for operation in listing.order:
        choice, facts = listing.choices[operation], shop.operations[operation]
        mode, station = shop.modes[choice.mode], listing.stations[choice.machine]
        changeover, latest = listing.changeovers[operation], ends[operation] - mode.duration
        start = max(
            station.free + changeover,
            job_ready(shop, listing, ends, operation, changeover),
            _just_in_time_end(shop, facts) - mode.duration,
        )
        if start < latest and facts.pinned_start == NOT_PINNED:
            occupy(shop, listing.pools, mode, latest, -1)
            start = min(latest, earliest_room(shop, listing.pools, mode, start, changeover))
            occupy(shop, listing.pools, mode, start, 1)
            ends[operation] = start + mode.duration
        if shop.machines[choice.machine].one_at_a_time:
            station.free = ends[operation]


@inline_kernel
def _just_in_time_end(shop: ShopArrays, facts: Record) -> int:
    job = shop.jobs[facts.job]
    return int(job.due - facts.transfer_time) if facts.is_last and job.earliness_weight else 0
