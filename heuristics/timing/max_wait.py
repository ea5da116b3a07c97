"""Pieces may wait only so long for an operation. Where it comes too late, they are made later."""

from ..compiling import inline_kernel
from .arrays import Arc, Process, ShopArrays
from .board import Board
from .precedence import move_along


@inline_kernel
def wait_excess(process: Process, shop: ShopArrays, board: Board, arc: Arc) -> int:
    """How much later the arc's source would have to end."""
    arrival = board.times[arc.source].end + move_along(shop, board, arc)
    return max(0, board.times[arc.target].start - arrival - process.operations[arc.target].max_wait)
