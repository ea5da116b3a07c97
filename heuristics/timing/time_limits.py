"""Deadlines, pins and latest starts. Placing early cannot keep them, so a miss is a violation."""

from ..compiling import inline_kernel
from .arrays import NOT_PINNED, Process, ShopArrays
from .board import Board
from .clock import lasting_until
from .routes import is_run
from .staff import is_staffed


@inline_kernel
def is_pinned(shop: ShopArrays, operation: int) -> bool:
    return shop.operations[operation].pinned_start != NOT_PINNED


@inline_kernel
def time_missed(shop: ShopArrays, board: Board) -> int:
    missed = 0
    if shop.has.windows:
        for job in range(len(shop.jobs)):
            missed += max(0, board.completions[job] - shop.jobs[job].deadline)
        for operation in shop.pinned:
            missed += board.times[operation].start - shop.operations[operation].pinned_start
    for operation in range(len(board.order)):
        missed += _missed_in_process(shop.process, board, operation)
    return missed


@inline_kernel
def misses_limit(shop: ShopArrays, board: Board, operation: int) -> bool:
    is_after_pin = board.times[operation].start > shop.operations[operation].pinned_start
    misses_pin = is_pinned(shop, operation) and is_after_pin
    return misses_pin or _missed_in_process(shop.process, board, operation) > 0


@inline_kernel
def _missed_in_process(process: Process | None, board: Board, operation: int) -> int:
    if process is None:
        return 0
    return board.times[operation].missed


@inline_kernel
def held_until(process: Process, shop: ShopArrays, board: Board, operation: int) -> int:
    """Where earliness costs, a last operation waits for its due date, or less by `lateness`."""
    task = shop.operations[operation]
    if board.cursor.held_costs < 0 or not task.is_last or is_pinned(shop, operation):
        return 0
    job, cost = shop.jobs[task.job], shop.job_costs[board.cursor.held_costs + task.job]
    for last in shop.last_operations[job.first_last : job.stop_last]:
        if board.choices[last].rank > board.choices[operation].rank and is_run(
            process, board, last
        ):
            return 0
    end = min(cost.target + min(0, board.lateness[task.job]), job.deadline) - task.transfer_time
    if not cost.early or end <= 0:
        return 0
    if is_staffed(shop.hours, board, operation):
        return lasting_until(shop, board, operation, end)
    return end - board.choices[operation].duration
