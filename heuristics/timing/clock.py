"""The clock: the one place where work is added to a time, or taken from it."""

from ..compiling import inline_kernel
from .arrays import ShopArrays
from .board import Board


@inline_kernel
def after_work(shop: ShopArrays, board: Board, operation: int, time: int, work: int) -> int:
    """The first moment at which the operation has done so much work since `time`."""
    return time + work


@inline_kernel
def before_work(shop: ShopArrays, board: Board, operation: int, time: int, work: int) -> int:
    """The last moment from which the operation can do so much work by `time`."""
    return time - work


@inline_kernel
def after_changeover(shop: ShopArrays, board: Board, operation: int, begin: int) -> int:
    """When the operation's changeover ends, if it begins at `begin`."""
    return begin + board.times[operation].changeover


@inline_kernel
def before_changeover(shop: ShopArrays, board: Board, operation: int, start: int) -> int:
    """When the operation's changeover begins, if the operation starts at `start`."""
    return start - board.times[operation].changeover
