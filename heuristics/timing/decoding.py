"""A solution as a list: operations are placed in turn, each as early as every rule allows.

Any list that respects precedence gives a schedule. It may miss a limit, or lack material.
"""

from ..compiling import helper, inline_kernel
from .arrays import Process, ShopArrays
from .board import Board
from .materials import book_flows
from .mending import forget, hold_back, rank_to_redo
from .placing import clear, commit, earliest_start, occupy, take_back
from .pools import raise_floors, reaches_above_floor
from .precedence import supply
from .sequence import leave_machine, reset_stations
from .switching import switch_to_free
from .time_limits import is_pinned


@inline_kernel
def rewind(shop: ShopArrays, board: Board, rank: int, whole_pools: bool) -> None:
    """Bring machines and pools to their state before `rank`.

    Unless `whole_pools`, they leave out what no later operation can meet.
    """
    if shop.has.pools:
        _rewind_pools(shop, board, rank, whole_pools)
        return
    reset_stations(shop, board)
    for operation in board.order[:rank]:
        leave_machine(shop, board, operation)


@helper
def _rewind_pools(shop: ShopArrays, board: Board, rank: int, whole_pools: bool) -> None:
    clear(shop, board)
    board.cursor.origin = rank
    for operation in board.order[:rank]:
        leave_machine(shop, board, operation)
        book_flows(shop.process, shop, board, operation, 1)
        raise_floors(shop, board, operation)
    for operation in board.order[:rank]:
        if whole_pools or reaches_above_floor(shop, board, operation) or is_pinned(shop, operation):
            occupy(shop, board, operation)


@inline_kernel
def place(shop: ShopArrays, board: Board, first: int, stop: int, may_switch: bool) -> None:
    """Renew the times of the ranks from `first`, where machines and pools stand, until `stop`.

    With `may_switch`, an operation that would end later than it did goes to whoever is free.
    With a `Process`, earlier ranks may be renewed too: all from the cursor's `origin`.
    """
    if shop.has.obstacles or shop.has.links or may_switch:
        _place_in_turn(shop.process, shop, board, first, stop, may_switch)
    else:
        _place_chains(board, first, stop)


@helper
def _place_in_turn(
    process: Process | None, shop: ShopArrays, board: Board, first: int, stop: int, may_switch: bool
) -> None:
    if process is None:
        for operation in board.order[first:stop]:
            _renew_times(shop, board, operation, may_switch)
            commit(shop, board, operation)
        return
    for frontier in range(first, stop):
        forget(board.times[board.order[frontier]])
        rank = frontier
        while rank <= frontier:
            operation = board.order[rank]
            _renew_times(shop, board, operation, may_switch)
            earlier = rank_to_redo(process, shop, board, operation)
            if earlier == rank:
                commit(shop, board, operation)
                rank += 1
                continue
            if earlier < board.cursor.origin:
                _rewind_pools(shop, board, earlier, False)
            else:
                for placed in board.order[earlier:rank][::-1]:
                    take_back(process, shop, board, placed)
            hold_back(process, shop, board, operation, earlier, frontier)
            rank = earlier


@inline_kernel
def _renew_times(shop: ShopArrays, board: Board, operation: int, may_switch: bool) -> None:
    times, supplied = board.times[operation], supply(shop, board, operation)
    old_end = times.end
    earliest_start(shop, board, operation, supplied)
    if may_switch and times.end > old_end:
        switch_to_free(shop, board, operation, supplied)


@inline_kernel
def _place_chains(board: Board, first: int, stop: int) -> None:
    """The plain job shop's own pass."""
    choices, stations, times = board.choices, board.stations, board.times
    for operation in board.order[first:stop]:
        choice, own = choices[operation], times[operation]
        station = stations[choice.machine]
        start = own.start = max(station.free, times[choice.job_previous].end)
        station.free = own.end = start + choice.duration
