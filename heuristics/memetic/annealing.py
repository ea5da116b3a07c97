"""Simulated annealing on a list: the local search that honours every rule and objective.

The temperature is steered so that a set share of the worsening moves is accepted. That share means
the same on every problem, which a temperature does not.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiling import inline_kernel, kernel
from ..randomness import RandomState, random_below, random_fraction
from .arrays import NEVER, Indices, Record, ShopArrays, Times, record_type
from .balancing import Reals
from .costly import find_costly
from .decoding import Listing, new_listing, place, rewind
from .energy import Energy, energy_of, new_energy
from .list_moves import Mover, begin_change, change_at_random, keep_change, new_mover, undo_change
from .measuring import VALUE_COUNT, Measures, measure, measure_placed, new_measures

STATE = record_type(
    wide="costly_count since_review review_interval lookahead ranked slipped_job old_slip "
    "typical_duration",
    reals="energy temperature acceptance work_weight",
)

_STEERING = 0.01  # the change of temperature for each worsening move that is accepted
_PENALTY_STEP = 1.02
_AIM = 0.97


class Annealer(NamedTuple):
    state: Record
    listing: Listing
    measures: Measures
    energy: Energy
    mover: Mover
    mode_work: Reals
    costly: Indices
    accepted_ends: Times
    accepted_changeovers: Times
    best_values: Times
    best_order: Indices
    best_modes: Indices
    best_slips: Times


def new_annealer(shop: ShopArrays, mode_work: Reals, random: RandomState) -> Annealer:
    size = len(shop.operations)
    state = np.zeros(1, STATE)[0]
    state["typical_duration"] = min(max(1, int(shop.modes["duration"].mean())), 2**30)
    state["lookahead"] = 20 + min(len(shop.machines), 100)
    state["review_interval"] = 64 + size // 4
    return Annealer(
        state=state,
        listing=new_listing(shop),
        measures=new_measures(shop),
        energy=new_energy(),
        mover=new_mover(shop, random),
        mode_work=mode_work,
        costly=np.zeros(2 * size, np.uint32),
        accepted_ends=np.zeros(size, np.int64),
        accepted_changeovers=np.zeros(size if len(shop.changeovers) else 0, np.int64),
        best_values=np.full(VALUE_COUNT, NEVER),
        best_order=np.zeros(size, np.uint32),
        best_modes=np.zeros(size, np.uint32),
        best_slips=np.zeros(len(shop.jobs), np.int64),
    )


@kernel
def annealing_steps(shop: ShopArrays, annealer: Annealer, steps: int) -> None:
    state, listing, mover = annealer.state, annealer.listing, annealer.mover
    for _ in range(steps):
        state.since_review += 1
        if state.since_review > state.review_interval:
            _review(shop, annealer)
        if not _propose(shop, annealer):
            continue
        toll = state.work_weight * _added_work(annealer)
        allowed = state.energy - toll - state.temperature * math.log(random_fraction(mover.random))
        energy, stop = _try_out(shop, annealer, allowed)
        if energy > allowed:
            state.temperature *= 1 + _STEERING * state.acceptance
            _restore_times(annealer, mover.change.low, stop)
            undo_change(shop, listing, mover)
            annealer.measures.slips[state.slipped_job] = state.old_slip
            continue
        if energy + toll > state.energy:
            state.temperature *= 1 - _STEERING
        state.energy = energy
        keep_change(listing, mover)
        _save_times(annealer, mover.change.low, stop)


@inline_kernel
def _added_work(annealer: Annealer) -> float:
    added = 0.0
    for index in range(annealer.mover.change.reassigned):
        reassignment = annealer.mover.reassignments[index]
        mode = annealer.listing.choices[reassignment.operation].mode
        added += annealer.mode_work[mode] - annealer.mode_work[reassignment.old_mode]
    return added


@inline_kernel
def _try_out(shop: ShopArrays, annealer: Annealer, allowed: float) -> tuple[float, int]:
    """The energy after the change, and the rank up to which the ends were renewed.

    Most changes are refused. So the decoding looks ever farther past the change, and gives up once
    the delay that it sees there, carried to the end, would cost more than is `allowed`.
    """
    listing, measures, change = annealer.listing, annealer.measures, annealer.mover.change
    size, lookahead = len(listing.order), annealer.state.lookahead
    clash = rewind(shop, listing, change.low, measures.waiting.pushes != 0)
    first, stop = change.low, max(change.low, change.high)
    while True:
        stop, drift = stop + lookahead, 0
        if measures.waiting.pushes or stop + lookahead > size:
            stop = size
        place(shop, listing, first, stop)
        if stop < size:
            drift = _hopeful_drift(annealer, stop - lookahead // 2, stop)
        measure_placed(shop, listing, measures, clash, stop, drift)
        energy = energy_of(shop, listing, measures, annealer.energy)
        if stop == size:
            _keep_if_best(annealer)
        if stop == size or energy > allowed:
            return energy, stop
        first, lookahead = stop, 3 * lookahead


@inline_kernel
def _hopeful_drift(annealer: Annealer, first: int, stop: int) -> int:
    """The mean change of these ranks' ends, erring on the early side."""
    total = 0
    for operation in annealer.listing.order[first:stop]:
        total += annealer.listing.ends[operation] - annealer.accepted_ends[operation]
    mean = total / (stop - first)
    return math.floor(mean - abs(mean) / 2)


@inline_kernel
def _propose(shop: ShopArrays, annealer: Annealer) -> bool:
    """Change the solution at random, and say whether anything did change."""
    state, mover, slips = annealer.state, annealer.mover, annealer.measures.slips
    begin_change(mover)
    operation = random_below(mover.random, len(shop.operations))
    job = state.slipped_job = shop.operations[operation].job
    state.old_slip = slips[job]
    may_slip = annealer.measures.waiting.pushes and shop.jobs[job].tardiness_weight
    if may_slip and random_below(mover.random, 2):
        reach = 1 + (4 * state.typical_duration >> random_below(mover.random, 10))
        shift = int((2 * random_fraction(mover.random) - 1) * (reach + 1))
        slips[job] = max(0, slips[job] + shift)
        return bool(slips[job] != state.old_slip)
    if state.costly_count and random_below(mover.random, 4):
        operation = int(np.int64(annealer.costly[random_below(mover.random, state.costly_count)]))
    change_at_random(shop, annealer.listing, mover, operation)
    return bool(mover.change.low < len(shop.operations))


@inline_kernel
def _save_times(annealer: Annealer, first: int, stop: int) -> None:
    listing = annealer.listing
    for operation in listing.order[first:stop]:
        annealer.accepted_ends[operation] = listing.ends[operation]
        if len(annealer.accepted_changeovers):
            annealer.accepted_changeovers[operation] = listing.changeovers[operation]


@inline_kernel
def _restore_times(annealer: Annealer, first: int, stop: int) -> None:
    listing = annealer.listing
    for operation in listing.order[first:stop]:
        listing.ends[operation] = annealer.accepted_ends[operation]
    if len(annealer.accepted_changeovers):
        for operation in listing.order[first:stop]:
            listing.changeovers[operation] = annealer.accepted_changeovers[operation]


@inline_kernel
def _keep_if_best(annealer: Annealer) -> None:
    values, best = annealer.measures.values, annealer.best_values
    for index in range(annealer.state.ranked):
        criterion = annealer.energy.ranking[index]
        floor = criterion.enough
        difference = max(values[criterion.value], floor) - max(best[criterion.value], floor)
        if difference > 0:
            return
        if difference < 0:
            _keep_as_best(annealer)
            return


@inline_kernel
def _keep_as_best(annealer: Annealer) -> None:
    for index in range(VALUE_COUNT):
        annealer.best_values[index] = annealer.measures.values[index]
    for index in range(len(annealer.best_order)):
        annealer.best_order[index] = annealer.listing.order[index]
        annealer.best_modes[index] = annealer.listing.choices[index].mode
    for job in range(len(annealer.best_slips)):
        annealer.best_slips[job] = annealer.measures.slips[job]


@kernel
def _review(shop: ShopArrays, annealer: Annealer) -> None:
    """Renew what drifts: the list's order by time, the penalties, and the costly operations."""
    state, listing, measures = annealer.state, annealer.listing, annealer.measures
    state.since_review = 0
    _sort_by_start(listing, annealer.mover)
    measure(shop, listing, measures)
    _keep_if_best(annealer)
    _save_times(annealer, 0, len(listing.order))
    for term in annealer.energy.terms:
        if not term.is_limit:
            term.aim = int(_AIM * annealer.best_values[term.value])
        elif measures.values[term.value] > term.cap:
            term.weight = min(term.weight * _PENALTY_STEP, term.heaviest)
        else:
            term.weight = max(term.weight / _PENALTY_STEP, term.lightest)
    state.energy = energy_of(shop, listing, measures, annealer.energy)
    state.costly_count = find_costly(shop, listing, measures, annealer.energy, annealer.costly)


@inline_kernel
def _sort_by_start(listing: Listing, mover: Mover) -> None:
    """Keep neighbours in the list close in time. An insertion sort, as little is out of place."""
    order, choices = listing.order, listing.choices
    for rank in range(len(order)):
        operation, place = order[rank], np.uint64(rank)
        start = listing.ends[operation] - choices[operation].duration
        while place:
            earlier = order[place - np.uint64(1)]
            if listing.ends[earlier] - choices[earlier].duration <= start:
                break
            order[place] = earlier
            place -= np.uint64(1)
        order[place] = operation
    for rank in range(len(order)):
        mover.accepted_order[rank] = order[rank]
        choices[order[rank]].rank = rank
