"""A setter is held during the changeover and the setup, and makes nothing pause."""

from ..compiling import inline_kernel
from .arrays import Hours, ShopArrays
from .board import Board, Times
from .clock import after_work, before_changeover

# When an operation holds a pool: from start to end, while it works, or as a setter.
THROUGHOUT, AT_WORK, IN_SETUP, IN_CHANGEOVER = range(4)


@inline_kernel
def setter_holding(hours: Hours, mode: int, number: int) -> tuple[int, int, int]:
    """Each setter counts as two holdings. Gives the pool, the amount and the phase."""
    use = hours.setters[hours.modes[mode].first_setter + (number >> 1)]
    return use.pool, use.amount, IN_SETUP + (number & 1)


@inline_kernel
def setup_time(hours: Hours | None, board: Board, operation: int) -> int:
    if hours is None:
        return 0
    return hours.modes[board.choices[operation].mode].setup


@inline_kernel
def setter_span(
    hours: Hours, shop: ShopArrays, board: Board, operation: int, times: Times, phase: int
) -> tuple[int, int]:
    if phase == IN_SETUP:
        setup = setup_time(hours, board, operation)
        return times.start, after_work(shop, board, operation, times.start, setup)
    if not times.changeover:
        return times.start, times.start
    return before_changeover(shop, board, operation, times.start), times.start
