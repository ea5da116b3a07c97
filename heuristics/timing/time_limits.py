"""Deadlines and pins. Placing early cannot keep them, so a miss counts as a violation."""

from ..compiling import inline_kernel
from .arrays import NOT_PINNED, ShopArrays
from .board import Board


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
    return missed
