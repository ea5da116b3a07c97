"""Where a later operation holds back an earlier one: raise that one's limits, and place again.

A list whose sequences contradict each other would go round for ever. So each operation has only so
many tries, and what it then still misses counts as a violation.
"""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import Table
from ..signs import signed
from .arrays import Process, ShopArrays
from .batching import last_leader
from .blocking import overstay
from .board import Board, Times
from .clock import lasting_until
from .max_wait import wait_excess
from .routes import is_run, is_void
from .time_limits import is_pinned

_TRIES = 96  # for each operation; one in a long chain is placed again for each link after it
_FIRST_TIME = 8  # what a try counts for while nothing later is placed: a circle shows there first
_HOLDING = 32  # and if it makes a load wait, which helps at once or never


def placings(shop: ShopArrays) -> int:
    """About how often a decoding places an operation: once more for each that it is linked to."""
    if not shop.process:
        return len(shop.operations)
    return int((np.bincount(shop.process.operations["group"]) ** 2).sum())


@inline_kernel
def forget(times: Times) -> None:
    times.floor = times.stay = times.tries = times.raised_at = 0


@inline_kernel
def untouched_before(process: Process | None, board: Board, rank: int) -> int:
    """The last rank up to `rank` before which nothing was held back by what follows it."""
    if process is None:
        return rank
    for earlier in range(rank - 1, -1, -1):
        if board.times[board.order[earlier]].raised_at >= rank:
            rank = earlier
    return rank


@inline_kernel
def lowest_renewed(process: Process | None, board: Board, rank: int) -> int:
    """After placing from `rank` on: the first rank that has new times."""
    if process is None:
        return rank
    return min(rank, board.cursor.origin)


@inline_kernel
def is_linked(process: Process | None) -> bool:
    if process is None:
        return False
    return process.has_links


@inline_kernel
def may_matter_later(
    process: Process | None, board: Board, old: Table[Times], ranks: tuple[int, int], new_modes: int
) -> bool:
    """Whether renewing these ranks can change later ones, though no machine's last end moved."""
    if process is None:
        return False
    matters = process.has_links or process.has_makers or min(new_modes, len(process.flows)) > 0
    for operation in board.order[ranks[0] : ranks[1]]:
        is_last = board.stations[board.choices[operation].machine].last == operation
        matters |= old[operation].raised_at >= ranks[1]
        matters |= is_last and board.times[operation].filled != old[operation].filled
    return matters


@helper
def rank_to_redo(process: Process, shop: ShopArrays, board: Board, operation: int) -> int:
    """After `earliest_start`: the first rank that has to wait for the operation, or its own.

    Notes what the operation misses if it stays as it is.
    """
    task, times = shop.operations[operation], board.times[operation]
    own = rank = signed(board.choices[operation].rank)
    if not is_run(process, board, operation):
        return own
    times.missed += max(0, times.start - process.operations[operation].latest_start)
    for index in range(task.first_in, task.stop_in if process.has_links else task.first_in):
        if not is_void(process, board, index):
            arc = shop.arcs[index]
            excess, stay = (
                wait_excess(process, shop, board, arc),
                overstay(process, shop, board, arc),
            )
            times.missed += excess + stay
            if stay or (excess and not is_pinned(shop, arc.source)):
                rank = min(rank, signed(board.choices[arc.source].rank))
    if times.tries >= _TRIES or times.start > shop.horizon:
        return own
    if times.load_start and times.tries < _TRIES - _HOLDING:
        return signed(board.choices[last_leader(board, operation)].rank)
    times.load_start = 0
    return rank


@helper
def hold_back(
    process: Process, shop: ShopArrays, board: Board, operation: int, rank: int, frontier: int
) -> None:
    """Raise the limits of those that are too early for it, now that `rank` on is off the board."""
    task, times = shop.operations[operation], board.times[operation]
    first, is_new = board.times[board.order[rank]], board.choices[operation].rank == frontier
    first.raised_at = frontier
    if times.load_start:
        first.floor = times.load_start
        times.tries += _HOLDING if is_new else 1
        return
    times.tries += _FIRST_TIME if is_new else 1
    for index in range(task.first_in, task.stop_in):
        if not is_void(process, board, index):
            arc = shop.arcs[index]
            source = board.times[arc.source]
            excess, stay = (
                wait_excess(process, shop, board, arc),
                overstay(process, shop, board, arc),
            )
            if stay:
                source.stay = max(source.end, source.stay) + stay
            if excess and not is_pinned(shop, arc.source):
                source.floor = lasting_until(shop, board, arc.source, source.end + excess)
