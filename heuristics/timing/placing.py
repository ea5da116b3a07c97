"""Find an operation's earliest start under all rules, and commit it, for every heuristic."""

from ..compiling import inline_kernel
from .arrays import ShopArrays
from .board import Board
from .changeovers import next_changeover
from .clock import after_changeover, after_work, before_changeover, before_work
from .downtime import CLEAR, downtime_met
from .pools import empty_pools, hold, pool_floor, raise_floors, shortage
from .sequence import leave_machine, machine_ready, reset_stations
from .time_limits import is_pinned


@inline_kernel
def clear(shop: ShopArrays, board: Board) -> None:
    """Take everything off the board. Pinned operations keep their share of the pools."""
    reset_stations(shop, board)
    if shop.has.pools:
        empty_pools(board)
        for operation in shop.pinned:
            _reserve(shop, board, operation, 1)


@inline_kernel
def earliest_start(
    shop: ShopArrays, board: Board, operation: int, arrival: int, not_before: int
) -> int:
    """Write the operation's times as the next on its machine, and give its start.

    `arrival` and `not_before` are its `supply`. Nothing else changes until `commit`.
    """
    choice, times = board.choices[operation], board.times[operation]
    times.changeover = next_changeover(shop, board, operation)
    start = max(not_before, machine_ready(shop, board, operation, arrival))
    if not shop.has.obstacles:
        times.start, times.end = start, after_work(shop, board, operation, start, choice.duration)
        return start
    if is_pinned(shop, operation):
        start = max(start, shop.operations[operation].pinned_start)
        _reserve(shop, board, operation, -1)
    else:
        start = max(start, pool_floor(shop, board, operation))
    times.start = -1
    while times.start != start:
        times.start, times.end = start, after_work(shop, board, operation, start, choice.duration)
        start = _way_round(shop, board, operation)[1]
    if is_pinned(shop, operation):
        _reserve(shop, board, operation, 1)
    return start


@inline_kernel
def latest_start(shop: ShopArrays, board: Board, operation: int, not_after: int) -> None:
    """Put off an operation that holds nothing for now, as far as downtime and pools allow."""
    times, duration = board.times[operation], board.choices[operation].duration
    earliest, start = times.start, not_after
    times.start = -1
    while times.start != start:
        times.start, times.end = start, after_work(shop, board, operation, start, duration)
        if shop.has.obstacles:
            start = max(earliest, _way_round(shop, board, operation)[0])


@inline_kernel
def commit(shop: ShopArrays, board: Board, operation: int) -> None:
    """Leave machine and pools as the operation does, at the times that it has."""
    leave_machine(shop, board, operation)
    if shop.has.pools:
        raise_floors(shop, board, operation)
        occupy(shop, board, operation)


@inline_kernel
def occupy(shop: ShopArrays, board: Board, operation: int) -> None:
    if is_pinned(shop, operation):
        _reserve(shop, board, operation, -1)
    hold(shop, board, operation, board.times[operation].start, board.times[operation].end, 1)


@inline_kernel
def withdraw(shop: ShopArrays, board: Board, operation: int) -> None:
    """Give back what an operation that is not pinned holds."""
    hold(shop, board, operation, board.times[operation].start, board.times[operation].end, -1)


@inline_kernel
def _way_round(shop: ShopArrays, board: Board, operation: int) -> tuple[int, int]:
    """The starts before and after what is in the operation's way; its own twice, if nothing is."""
    choice, times = board.choices[operation], board.times[operation]
    end_by, start_from = shortage(shop, board, operation, times.start, times.end)
    begin = before_changeover(shop, board, operation, times.start)
    period = downtime_met(shop, choice.machine, begin, times.end)
    if period != CLEAR:
        down = shop.downtime[period]
        end_by = min(end_by, down.start)
        start_from = max(start_from, after_changeover(shop, board, operation, down.end))
    return before_work(shop, board, operation, end_by, choice.duration), start_from


@inline_kernel
def _reserve(shop: ShopArrays, board: Board, operation: int, sign: int) -> None:
    start = shop.operations[operation].pinned_start
    end = after_work(shop, board, operation, start, board.choices[operation].duration)
    hold(shop, board, operation, start, end, sign)
