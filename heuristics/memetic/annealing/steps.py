"""The annealing's steps: change the list at random, and keep the change or take it back.

The temperature is steered so that a set share of the worsening moves is accepted. That share means
the same on every problem, which a temperature does not.
"""

import math
from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel, kernel
from ...randomness import RandomState, random_below, random_fraction
from ...records import Indices, Integers, Reals, Table, record, table
from ...timing.arrays import ShopArrays
from ...timing.batching import copy_holds, hold_as_loaded
from ...timing.board import Board, Times, new_times, set_mode
from ...timing.decoding import place, rewind
from ...timing.mending import lowest_renewed, may_matter_later, untouched_before
from ..measuring import Decoder, measure_all, measure_placed
from ..settings import (
    LOOKAHEAD,
    LOOKAHEAD_GROWTH,
    MOST_LOOKAHEAD,
    ODDS_OF_ANY_OPERATION,
    ODDS_OF_NO_SWITCHING,
    OPERATIONS_PER_REVIEW_STEP,
    REVIEW_STEPS,
    STEERING,
)
from ..solution import Genes, plain_genes
from ..waiting import Waiting
from .anchor import Anchor, Berth, go_back, new_anchor, resequenced
from .costly import find_costly
from .energy import Energy, energy_of, new_energy, review_energy
from .holding import change_lateness
from .moves import (
    Mover,
    begin_change,
    change_at_random,
    keep_change,
    new_mover,
    sort_by_start,
    undo_change,
)
from .process_moves import change_process


class State:
    costly_count: int
    since_review: int
    ranked: int  # how many criteria there are
    held_job: int
    old_lateness: int
    typical_duration: int
    energy: float
    temperature: float
    acceptance: float
    work_weight: float
    resequenced: int
    anchor_weight: float  # what each of those costs


@bundle
class Annealer(NamedTuple):
    state: State
    board: Board
    waiting: Waiting
    energy: Energy
    mover: Mover
    anchor: Anchor
    mode_work: Reals
    costly: Indices
    accepted: Table[Times]
    accepted_staff: Indices
    accepted_modes: Indices
    best_values: Integers
    best: Genes


def new_annealer(
    decoder: Decoder, mode_work: Reals, random: RandomState, berths: Table[Berth] | None = None
) -> Annealer:
    shop, board, state = decoder.shop, decoder.board, record(State)
    state.typical_duration = min(max(1, int(shop.modes["duration"].mean())), 2**30)
    return Annealer(
        state=state,
        board=board,
        waiting=decoder.waiting,
        energy=new_energy(shop, board),
        mover=new_mover(shop, random),
        anchor=new_anchor(table(Berth, 0) if berths is None else berths, len(shop.machines)),
        mode_work=mode_work,
        costly=np.zeros(2 * len(board.order), np.uint32),
        accepted=new_times(shop, len(board.order)),
        accepted_staff=board.staff.copy(),
        accepted_modes=board.order.copy(),
        best_values=board.values.copy(),
        best=plain_genes(shop, board.order.copy(), board.order.copy()),
    )


@kernel
def annealing_steps(shop: ShopArrays, annealer: Annealer, steps: int) -> None:
    state, board, mover = annealer.state, annealer.board, annealer.mover
    for _ in range(steps):
        state.since_review += 1
        if state.since_review > REVIEW_STEPS + len(board.order) // OPERATIONS_PER_REVIEW_STEP:
            _review(shop, annealer)
        if not _propose(shop, annealer):
            continue
        strays = resequenced(annealer.anchor, board) if state.anchor_weight else 0
        toll = state.work_weight * _added_work(annealer)
        toll += state.anchor_weight * (strays - state.resequenced)
        luck = -state.temperature * math.log(random_fraction(mover.random))
        energy, stop = _try_out(shop, annealer, state.energy - toll + luck)
        if energy > state.energy - toll + luck:
            state.temperature *= 1 + STEERING * state.acceptance
            _restore_times(shop, annealer, mover.change.low, stop)
            undo_change(shop, board, mover)
            board.lateness[state.held_job] = state.old_lateness
            continue
        if energy + toll > state.energy:
            state.temperature *= 1 - STEERING
        state.energy, state.resequenced = energy, strays
        keep_change(board, mover)
        _accept_times(shop, annealer, mover.change.low, stop)


@inline_kernel
def _added_work(annealer: Annealer) -> float:
    added = 0.0
    for index in range(annealer.mover.change.reassigned):
        reassignment = annealer.mover.reassignments[index]
        mode = annealer.board.choices[reassignment.operation].mode
        added += annealer.mode_work[mode] - annealer.mode_work[reassignment.old_mode]
    return added


@inline_kernel
def _try_out(shop: ShopArrays, annealer: Annealer, allowed: float) -> tuple[float, int]:
    """The energy after the change, and the rank up to which the times were renewed.

    Most changes are refused. So the decoding looks ever farther past the change, and gives up once
    the delay that it sees there, carried to the end, would cost more than is `allowed`. It also
    ends where the change has died out.
    """
    board, waiting, change = annealer.board, annealer.waiting, annealer.mover.change
    size, lookahead = len(board.order), min(LOOKAHEAD + len(shop.machines), MOST_LOOKAHEAD)
    change.low = untouched_before(shop.process, board, change.low)
    rewind(shop, board, change.low, waiting.passes.pushes != 0)
    has_choices = len(shop.twins) > 0 or board.staff.shape[1] > 0
    may_switch = has_choices and random_below(annealer.mover.random, ODDS_OF_NO_SWITCHING) > 0
    first, stop = change.low, max(change.low, change.high)
    while True:
        stop, drift = stop + lookahead, 0
        if waiting.passes.pushes or stop + lookahead > size:
            stop = size
        place(shop, board, first, stop, may_switch)
        change.low = lowest_renewed(shop.process, board, change.low)
        if stop < size:
            drift = _hopeful_drift(annealer, stop - lookahead // 2, stop)
        measure_placed(shop, board, waiting, stop, drift)
        energy = energy_of(shop, board, annealer.energy)
        if stop == size and _beats_best(annealer):
            _keep_as_best(shop, annealer)
        if stop == size or energy > allowed:
            return energy, stop
        if not drift and _has_died_out(shop, annealer, stop) and not _beats_best(annealer):
            return energy, stop
        first, lookahead = stop, LOOKAHEAD_GROWTH * lookahead


@inline_kernel
def _has_died_out(shop: ShopArrays, annealer: Annealer, stop: int) -> bool:
    """Whether every job, machine and pool has moved on from the operations that changed."""
    board, mover = annealer.board, annealer.mover
    last_change, ranks = 0, (mover.change.low, stop)
    if may_matter_later(shop.process, board, annealer.accepted, ranks, mover.change.reassigned):
        return False
    for operation in board.order[mover.change.low : stop][::-1]:
        end, old_end = board.times[operation].end, annealer.accepted[operation].end
        if end != old_end or board.choices[operation].rank <= mover.change.high:
            task, last_change = shop.operations[operation], max(last_change, end, old_end)
            is_last = board.stations[board.choices[operation].machine].free <= max(end, old_end)
            for position in range(task.first_out, task.stop_out):
                is_last |= board.choices[shop.arcs[shop.arcs_out[position]].target].rank >= stop
            if is_last and end != old_end:
                return False
    for index in range(mover.change.reassigned):
        moved = mover.reassignments[index]
        old_end = annealer.accepted[moved.operation].end
        for mode in (moved.old_mode, board.choices[moved.operation].mode):
            if board.stations[shop.modes[mode].machine].free <= old_end:
                return False
    now = annealer.accepted[board.order[stop]].start
    return not len(board.profiles) or last_change <= now - board.profiles[0].backfill


@inline_kernel
def _hopeful_drift(annealer: Annealer, first: int, stop: int) -> int:
    """The mean change of these ranks' ends, erring on the early side."""
    total = 0
    for operation in annealer.board.order[first:stop]:
        total += annealer.board.times[operation].end - annealer.accepted[operation].end
    mean = total / (stop - first)
    return math.floor(mean - abs(mean) / 2)


@inline_kernel
def _propose(shop: ShopArrays, annealer: Annealer) -> bool:
    """Change the solution at random, and say whether anything did change."""
    state, mover, board = annealer.state, annealer.mover, annealer.board
    begin_change(mover)
    operation = random_below(mover.random, len(shop.operations))
    job = state.held_job = shop.operations[operation].job
    state.old_lateness = board.lateness[job]
    if state.anchor_weight and go_back(shop, annealer.anchor, board, mover):
        return mover.change.low < len(shop.operations)
    if change_lateness(shop, board, annealer.waiting, mover, job, state.typical_duration):
        return bool(board.lateness[job] != state.old_lateness)
    if state.costly_count and random_below(mover.random, ODDS_OF_ANY_OPERATION):
        operation = int(np.int64(annealer.costly[random_below(mover.random, state.costly_count)]))
    if not change_process(shop.process, shop, board, mover, operation):
        change_at_random(shop, board, mover, operation)
    return mover.change.low < len(shop.operations)


@inline_kernel
def _accept_times(shop: ShopArrays, annealer: Annealer, first: int, stop: int) -> None:
    board, times, accepted = annealer.board, annealer.board.times, annealer.accepted
    for operation in board.order[first:stop]:
        accepted[operation] = times[operation]
    if board.staff.shape[1] or len(shop.twins):
        for operation in board.order[first:stop]:
            _copy_row(board.staff, annealer.accepted_staff, operation)
            annealer.accepted_modes[operation] = board.choices[operation].mode


@inline_kernel
def _restore_times(shop: ShopArrays, annealer: Annealer, first: int, stop: int) -> None:
    board, times, accepted = annealer.board, annealer.board.times, annealer.accepted
    for operation in board.order[first:stop]:
        times[operation] = accepted[operation]
    if board.staff.shape[1] or len(shop.twins):
        for operation in board.order[first:stop]:
            _copy_row(annealer.accepted_staff, board.staff, operation)
            if board.choices[operation].mode != annealer.accepted_modes[operation]:
                set_mode(shop, board, operation, annealer.accepted_modes[operation])


@inline_kernel
def _copy_row(source: Indices, target: Indices, row: int) -> None:
    for column in range(source.shape[1]):
        target[row, column] = source[row, column]


@inline_kernel
def _beats_best(annealer: Annealer) -> bool:
    values, best = annealer.board.values, annealer.best_values
    for index in range(annealer.state.ranked):
        criterion = annealer.energy.ranking[index]
        floor = criterion.enough
        difference = max(values[criterion.value], floor) - max(best[criterion.value], floor)
        if difference:
            return bool(difference < 0)
    return False


@inline_kernel
def _keep_as_best(shop: ShopArrays, annealer: Annealer) -> None:
    board, best = annealer.board, annealer.best
    for index in range(len(board.values)):
        annealer.best_values[index] = board.values[index]
    for index in range(len(best.order)):
        best.order[index], best.modes[index] = board.order[index], board.choices[index].mode
        _copy_row(board.staff, best.staff, index)
    for job in range(len(best.lateness)):
        best.lateness[job] = board.lateness[job]
    copy_holds(shop.process, board, best.holds)


@helper
def _review(shop: ShopArrays, annealer: Annealer) -> None:
    """Renew what drifts: the list's order by time, the penalties, and the costly operations."""
    state, board = annealer.state, annealer.board
    state.since_review = 0
    _sort_by_start(shop, annealer)
    if _beats_best(annealer):
        _keep_as_best(shop, annealer)
    hold_as_loaded(shop.process, board)
    _accept_times(shop, annealer, 0, len(board.order))
    review_energy(shop, board, annealer.energy, annealer.best_values)
    state.energy = energy_of(shop, board, annealer.energy)
    state.resequenced = resequenced(annealer.anchor, board)
    state.costly_count = find_costly(shop, board, annealer.energy, annealer.costly)


@inline_kernel
def _sort_by_start(shop: ShopArrays, annealer: Annealer) -> None:
    """Keep neighbours in the list close in time. With pools, that can make a schedule worse."""
    board, mover, before = annealer.board, annealer.mover, math.inf
    if shop.has.pools:
        measure_all(shop, board, annealer.waiting)
        before = energy_of(shop, board, annealer.energy)
    sort_by_start(shop, board, mover)
    measure_all(shop, board, annealer.waiting)
    if energy_of(shop, board, annealer.energy) > before + annealer.state.temperature:
        undo_change(shop, board, mover)
        measure_all(shop, board, annealer.waiting)
    keep_change(board, mover)
