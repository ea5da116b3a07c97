"""A solution as a list: operations are placed in turn, each as early as every rule allows.

Any list that respects precedence gives a schedule. It may miss deadlines, pins or load caps, which
`measuring` counts as its violation.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel
from .arrays import NOT_PINNED, Indices, Records, ShopArrays, Times, record_type
from .downtime import after_downtime
from .lags import arc_lag, changeover_time
from .pools import (
    Pools,
    earliest_room,
    empty_pools,
    new_pools,
    occupy,
    pool_floor,
    raise_floors,
    reaches_above_floor,
)

CHOICE = record_type(wide="duration", indices="mode machine family job_previous rank")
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
    choices["family"] = shop.operations["family"]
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
def reset_stations(shop: ShopArrays, listing: Listing) -> None:
    for machine in range(len(shop.machines)):
        listing.stations[machine].free = shop.machines[machine].ready
        listing.stations[machine].family = shop.machines[machine].initial_family


@inline_kernel
def rewind(shop: ShopArrays, listing: Listing, rank: int, whole_pools: bool) -> int:
    """Bring machines and pools to their state before `rank`. Gives the time by which pins clash.

    Unless `whole_pools`, they leave out what no later operation can meet.
    """
    reset_stations(shop, listing)
    if shop.sequences_suffice:
        for operation in listing.order[:rank]:
            station = listing.stations[listing.choices[operation].machine]
            station.free, station.family = (
                listing.ends[operation],
                listing.choices[operation].family,
            )
        return 0
    clash = _reserve_for_pins(shop, listing)
    for operation in listing.order[:rank]:
        _pass(shop, listing, operation)
    if len(shop.uses):
        for operation in listing.order[:rank]:
            mode, end = shop.modes[listing.choices[operation].mode], listing.ends[operation]
            matters = whole_pools or reaches_above_floor(shop, listing.pools, mode, end)
            if matters and shop.operations[operation].pinned_start == NOT_PINNED:
                occupy(shop, listing.pools, mode, end - mode.duration, 1)
    return clash


@inline_kernel
def place(shop: ShopArrays, listing: Listing, first: int, stop: int) -> None:
    """Renew the ends of the ranks from `first`, where machines and pools stand, until `stop`."""
    ends = listing.ends
    if shop.chains and shop.sequences_suffice:
        for operation in listing.order[first:stop]:
            choice = listing.choices[operation]
            station = listing.stations[choice.machine]
            end = choice.duration + max(station.free, ends[choice.job_previous])
            station.free = ends[operation] = end
        return
    for operation in listing.order[first:stop]:
        choice = listing.choices[operation]
        station = listing.stations[choice.machine]
        changeover = listing.changeovers[operation] = changeover_for(shop, listing, operation)
        start = max(
            station.free + changeover, job_ready(shop, listing, ends, operation, changeover)
        )
        if shop.sequences_suffice:
            station.free = ends[operation] = start + choice.duration
            station.family = choice.family
        else:
            _place_with_room(shop, listing, operation, start, changeover)


@inline_kernel
def changeover_for(shop: ShopArrays, listing: Listing, operation: int) -> int:
    """The operation's changeover, if it comes next on its machine."""
    choice = listing.choices[operation]
    if len(shop.changeovers) == 0 or not shop.machines[choice.machine].one_at_a_time:
        return 0
    table, family = shop.machines[choice.machine].table, listing.stations[choice.machine].family
    return changeover_time(shop, table, family, choice.family)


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
def _place_with_room(
    shop: ShopArrays, listing: Listing, operation: int, start: int, changeover: int
) -> None:
    mode = shop.modes[listing.choices[operation].mode]
    pinned_start = shop.operations[operation].pinned_start
    if pinned_start == NOT_PINNED:
        start = max(start, pool_floor(shop, listing.pools, mode))
        start = earliest_room(shop, listing.pools, mode, start, changeover)
        occupy(shop, listing.pools, mode, start, 1)
    else:
        start = after_downtime(shop, mode, max(start, pinned_start), changeover)
    listing.ends[operation] = start + mode.duration
    _pass(shop, listing, operation)


@inline_kernel
def _pass(shop: ShopArrays, listing: Listing, operation: int) -> None:
    """Leave the machine, and the pools' floors, as a placed operation leaves them."""
    choice, end = listing.choices[operation], listing.ends[operation]
    if shop.machines[choice.machine].one_at_a_time:
        station = listing.stations[choice.machine]
        station.free, station.family = end, choice.family
    if len(shop.uses):
        raise_floors(shop, listing.pools, shop.modes[choice.mode], end - choice.duration)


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
