"""A blocking operation keeps its machine until its `stay`, when the lot has been taken over."""

from ..compiling import inline_kernel
from .arrays import Arc, Process, ShopArrays
from .board import Board
from .clock import before_changeover
from .precedence import move_along


@inline_kernel
def overstay(process: Process, shop: ShopArrays, board: Board, arc: Arc) -> int:
    """How much longer the arc's source would have to keep its machine."""
    if not process.operations[arc.source].blocking:
        return 0
    times, taken = board.times[arc.source], board.times[arc.target].start
    if board.choices[arc.source].machine == board.choices[arc.target].machine:
        taken = before_changeover(shop, board, arc.target, taken)
    return max(0, taken - move_along(shop, board, arc) - max(times.end, times.stay))
