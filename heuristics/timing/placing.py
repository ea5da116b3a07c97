"""Find an operation's earliest start under all rules, and commit it, for every heuristic."""

from ..compiling import helper, inline_kernel
from .arrays import Process, ShopArrays
from .batching import fits_last_load, last_leader
from .board import Board
from .changeovers import next_changeover
from .clock import after_changeover, after_work, before_changeover, run_from, run_until
from .downtime import CLEAR, downtime_met
from .materials import book_flows, material_ready, reset_stocks
from .pools import hold, is_stranded, lower_floors, pool_floor, raise_floors, shortage
from .precedence import supply
from .profiles import empty_pools
from .routes import is_run, pass_over
from .sequence import give_turn_back, leave_machine, machine_ready, reset_stations
from .setters import IN_CHANGEOVER, IN_SETUP, setup_time
from .staff import choose_staff, has_needs, is_staffed, take_fallback_staff
from .time_limits import held_until, is_pinned

_IN_DOWNTIME = -1  # a phase: from the changeover's beginning to the end


@inline_kernel
def clear(shop: ShopArrays, board: Board) -> None:
    """Take everything off the board. Pinned operations keep their share of the pools."""
    reset_stations(shop, board)
    if shop.has.pools:
        empty_pools(board)
        reset_stocks(shop.process, board)
        for operation in shop.pinned:
            choose_staff(
                shop.hours, shop, board, operation, shop.operations[operation].pinned_start, True
            )
            _reserve(shop, board, operation, 1)


@inline_kernel
def earliest_start(
    shop: ShopArrays, board: Board, operation: int, supplied: tuple[int, int]
) -> int:
    """Write the operation's times as the next on its machine, and give its start.

    `supplied` is its `supply`. Open places in its staff are filled. Nothing else changes until
    `commit`.
    """
    return _start_in_process(shop.process, shop, board, operation, supplied)


@inline_kernel
def _start_in_process(
    process: Process | None,
    shop: ShopArrays,
    board: Board,
    operation: int,
    supplied: tuple[int, int],
) -> int:
    times = board.times[operation]
    if process is None:
        times.changeover = next_changeover(shop, board, operation)
        return _start_from(shop, board, operation, supplied)
    return _start_or_join(process, shop, board, operation, supplied)


@helper
def _start_or_join(
    process: Process, shop: ShopArrays, board: Board, operation: int, supplied: tuple[int, int]
) -> int:
    times = board.times[operation]
    ready, times.missed = material_ready(process, board, operation)
    times.leader, times.load_start = operation, 0
    if not is_run(process, board, operation):
        pass_over(shop, board, operation)
        return times.start
    ready = max(ready, supplied[1], times.floor, held_until(process, shop, board, operation))
    if fits_last_load(process, shop, board, operation):
        leader = times.leader = last_leader(board, operation)
        load = board.times[leader]
        is_alike = board.choices[leader].duration == board.choices[operation].duration
        may_hold = times.holds != 0 and is_alike and not is_pinned(shop, leader)
        if may_hold or ready <= load.start:
            times.changeover = load.changeover
            _start_apart(shop, board, operation, (supplied[0], max(ready, load.start)))
            if times.start == load.start and times.end == load.end:
                return times.start
            times.load_start = times.start if may_hold and times.start > load.start else 0
    times.leader, times.changeover = operation, next_changeover(shop, board, operation)
    return _start_apart(shop, board, operation, (supplied[0], ready))


@helper
def _start_apart(shop: ShopArrays, board: Board, operation: int, supplied: tuple[int, int]) -> int:
    """Compiled once, where `_start_from` is compiled into each caller."""
    return _start_from(shop, board, operation, supplied)


@inline_kernel
def _start_from(shop: ShopArrays, board: Board, operation: int, supplied: tuple[int, int]) -> int:
    times, pinned = board.times[operation], is_pinned(shop, operation)
    start = max(supplied[1], machine_ready(shop, board, operation, supplied[0]))
    if not shop.has.obstacles:
        times.start, times.end = start, start + board.choices[operation].duration
        return start
    if pinned:
        start = max(start, shop.operations[operation].pinned_start)
        _reserve(shop, board, operation, -1)
    if not is_staffed(shop.hours, board, operation):
        choose_staff(shop.hours, shop, board, operation, start, True)
    _first_room(shop, board, operation, start)
    if times.end > shop.horizon and has_needs(shop.hours, board, operation) and not pinned:
        take_fallback_staff(shop.hours, board, operation)
        _first_room(shop, board, operation, start)
    if pinned:
        _reserve(shop, board, operation, 1)
    return times.start


@helper
def _first_room(shop: ShopArrays, board: Board, operation: int, start: int) -> None:
    times = board.times[operation]
    if shop.has.batches and has_needs(shop.hours, board, operation):
        arrival, earliest = supply(shop, board, operation)
        start = max(start, earliest, machine_ready(shop, board, operation, arrival))
    if not is_pinned(shop, operation):
        start = max(start, pool_floor(shop, board, operation))
    first_try = start
    while True:
        times.start, times.end = run_from(shop, board, operation, start)
        phase, _, start = _obstacle(shop, board, operation)
        if not start:
            return
        if phase in (IN_CHANGEOVER, _IN_DOWNTIME):
            start = after_changeover(shop, board, operation, start)
        if is_stranded(shop.hours, shop, board, operation, first_try):
            start = max(start, shop.horizon)


@inline_kernel
def latest_start(shop: ShopArrays, board: Board, operation: int, end: int) -> None:
    """Put off an operation that holds nothing for now, as far as it can go and end by `end`."""
    times, duration = board.times[operation], board.choices[operation].duration
    earliest = times.start
    while True:
        times.start = max(earliest, run_until(shop, board, operation, end))
        times.end = after_work(shop, board, operation, times.start, duration)
        if times.start == earliest or not shop.has.obstacles:
            return
        phase, first, last = _obstacle(shop, board, operation)
        if not last:
            return
        end = first
        if phase >= IN_SETUP:  # only the setup need be over by then
            rest = duration - setup_time(shop.hours, board, operation)
            end = min(after_work(shop, board, operation, first, rest), times.end - 1)


@helper
def _obstacle(shop: ShopArrays, board: Board, operation: int) -> tuple[int, int, int]:
    """As `shortage`, but downtime counts too."""
    times = board.times[operation]
    if shop.has.downtime:
        begin = before_changeover(shop, board, operation, times.start)
        period = downtime_met(shop, board.choices[operation].machine, begin, times.end)
        if period != CLEAR:
            return _IN_DOWNTIME, shop.downtime[period].start, shop.downtime[period].end
    return shortage(shop, board, operation)


@inline_kernel
def commit(shop: ShopArrays, board: Board, operation: int) -> None:
    """Leave machine and pools as the operation does, at the times that it has."""
    leave_machine(shop, board, operation)
    if shop.has.pools:
        raise_floors(shop, board, operation)
        occupy(shop, board, operation)
        book_flows(shop.process, shop, board, operation, 1)


@inline_kernel
def take_back(process: Process, shop: ShopArrays, board: Board, operation: int) -> None:
    """Undo the last `commit`."""
    give_turn_back(process, shop, board, operation)
    book_flows(process, shop, board, operation, -1)
    withdraw(shop, board, operation)
    if is_pinned(shop, operation):
        _reserve(shop, board, operation, 1)
    else:
        lower_floors(shop, board, operation)


@inline_kernel
def occupy(shop: ShopArrays, board: Board, operation: int) -> None:
    if is_pinned(shop, operation):
        _reserve(shop, board, operation, -1)
    hold(shop, board, operation, board.times[operation], 1)


@inline_kernel
def withdraw(shop: ShopArrays, board: Board, operation: int) -> None:
    """Give back what an operation that is not pinned holds."""
    hold(shop, board, operation, board.times[operation], -1)


@helper
def _reserve(shop: ShopArrays, board: Board, operation: int, sign: int) -> None:
    times = board.times[len(board.times) - 1]
    pinned_start = shop.operations[operation].pinned_start
    times.start, times.end = run_from(shop, board, operation, pinned_start)
    hold(shop, board, operation, times, sign)
