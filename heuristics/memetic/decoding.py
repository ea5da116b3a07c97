"""A solution as a list: operations are placed in turn, each as early as every rule allows.

Any list that respects precedence gives a schedule. It may miss deadlines, pins or load caps, which
`measuring` counts as its violation.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel, kernel
from .arrays import NOT_PINNED, Indices, Record, Records, ShopArrays, Times, record_type
from .lags import arc_lag, changeover_time
from .pools import Pools, after_downtime, earliest_room, empty_pools, new_pools, occupy

CHOICE = record_type(wide="duration", indices="mode machine job_previous rank")
STATION = record_type(wide="free load", indices="family")


class Listing(NamedTuple):
    order: Indices
    choices: Records  # by operation; `rank` is its place in `order`
    ends: Times  # by operation, then each job's release for its first operation to follow
    changeovers: Times
    stations: Records  # by machine
    pools: Pools


def new_listing(shop: ShopArrays) -> Listing:
    size, jobs = len(shop.operations), len(shop.jobs)
    choices = np.zeros(size, CHOICE)
    choices["job_previous"][1:] = np.arange(size - 1)
    choices["job_previous"][shop.jobs["first_operation"]] = size + np.arange(jobs)
    return Listing(
        order=np.zeros(size, np.uint32),
        choices=choices,
        ends=np.concatenate([np.zeros(size, np.int64), shop.jobs["release"]]),
        changeovers=np.zeros(size, np.int64),
        stations=np.zeros(len(shop.machines), STATION),
        pools=new_pools(shop),
    )


def load_listing(shop: ShopArrays, listing: Listing, order: Indices, modes: Indices) -> None:
    choices = listing.choices
    listing.order[:] = order
    choices["rank"][order] = np.arange(len(order))
    choices["mode"] = modes
    choices["machine"] = shop.modes["machine"][modes]
    choices["duration"] = shop.modes["duration"][modes]
    listing.stations["load"] = 0
    np.add.at(listing.stations["load"], choices["machine"], choices["duration"])


@inline_kernel
def set_mode(shop: ShopArrays, listing: Listing, operation: int, mode: int) -> None:
    choice = listing.choices[operation]
    listing.stations[choice.machine].load -= choice.duration
    choice.mode = mode
    choice.machine, choice.duration = shop.modes[mode].machine, shop.modes[mode].duration
    listing.stations[choice.machine].load += choice.duration


@inline_kernel
def decode(shop: ShopArrays, listing: Listing, first: int) -> int:
    """Renew the ends from rank `first` on. Gives the time by which pins are missed."""
    reset_stations(shop, listing)
    if shop.chains and shop.sequences_suffice:
        _decode_chains(listing, first)
        return 0
    return _decode_with_rules(shop, listing, first)


@inline_kernel
def reset_stations(shop: ShopArrays, listing: Listing) -> None:
    for machine in range(len(shop.machines)):
        listing.stations[machine].free = shop.machines[machine].ready
        listing.stations[machine].family = shop.machines[machine].initial_family


@inline_kernel
def _decode_chains(listing: Listing, first: int) -> None:
    ends, stations = listing.ends, listing.stations
    for rank in range(first):
        operation = listing.order[rank]
        stations[listing.choices[operation].machine].free = ends[operation]
    for rank in range(first, len(listing.order)):
        operation = listing.order[np.uint64(rank)]
        choice = listing.choices[operation]
        station = stations[choice.machine]
        station.free = ends[operation] = choice.duration + max(
            station.free, ends[choice.job_previous]
        )


@kernel
def _decode_with_rules(shop: ShopArrays, listing: Listing, first: int) -> int:
    ends = listing.ends
    missed = _reserve_for_pins(shop, listing)
    for rank in range(len(listing.order)):
        operation = listing.order[rank]
        choice, facts = listing.choices[operation], shop.operations[operation]
        mode, machine = shop.modes[choice.mode], shop.machines[choice.machine]
        station = listing.stations[choice.machine]
        if rank >= first:
            changeover = 0
            if machine.one_at_a_time:
                changeover = changeover_time(shop, machine.table, station.family, facts.family)
            start = max(
                station.free + changeover, job_ready(shop, listing, ends, operation, changeover)
            )
            ends[operation] = mode.duration + _with_room(
                shop, listing, facts, mode, start, changeover
            )
            listing.changeovers[operation] = changeover
        if facts.pinned_start != NOT_PINNED:
            missed += ends[operation] - mode.duration - facts.pinned_start
        elif len(shop.uses):
            occupy(shop, listing.pools, mode, ends[operation] - mode.duration, 1)
        if machine.one_at_a_time:
            station.free, station.family = ends[operation], facts.family
    return missed


@inline_kernel
def job_ready(
    shop: ShopArrays, listing: Listing, ends: Times, operation: int, changeover: int
) -> int:
    """The earliest start that the operation's release and predecessors allow."""
    facts, mode = shop.operations[operation], shop.modes[listing.choices[operation].mode]
    start: int = facts.release + (changeover if shop.attached else 0)
    for index in range(facts.first_in, facts.stop_in):
        arc = shop.arcs[index]
        before = shop.modes[listing.choices[arc.source].mode]
        lag = arc_lag(shop, arc, before, mode, changeover)
        start = max(start, ends[arc.source] - before.duration + lag)
    return start


@inline_kernel
def _with_room(
    shop: ShopArrays, listing: Listing, facts: Record, mode: Record, start: int, changeover: int
) -> int:
    if facts.pinned_start != NOT_PINNED:
        return after_downtime(shop, mode, max(start, facts.pinned_start), changeover)
    if len(shop.uses) or len(shop.downtime):
        return earliest_room(shop, listing.pools, mode, start, changeover)
    return start


@inline_kernel
def _reserve_for_pins(shop: ShopArrays, listing: Listing) -> int:
    """Pinned operations take from the pools first. Gives the time by which they clash."""
    clash = 0
    if len(shop.uses):
        empty_pools(listing.pools)
        for operation in shop.pinned:
            mode = shop.modes[listing.choices[operation].mode]
            start = shop.operations[operation].pinned_start
            clash += earliest_room(shop, listing.pools, mode, start, 0) - start
            occupy(shop, listing.pools, mode, start, 1)
    return clash
