"""A job's route is in its modes: an operation that is not run has the mode that stands for that."""

from ..compiling import inline_kernel
from ..signs import signed
from .arrays import NO_ROUTE, Process, ShopArrays
from .board import Board


@inline_kernel
def is_run(process: Process | None, board: Board, operation: int) -> bool:
    if process is None:
        return True
    return board.choices[operation].machine != process.nowhere


@inline_kernel
def is_void(process: Process | None, board: Board, arc: int) -> bool:
    """Whether the chosen routes lack the arc."""
    if process is None:
        return False
    void = False
    for index in range(process.arcs[arc].first_unless, process.arcs[arc].stop_unless):
        void |= is_run(process, board, process.unless[index])
    return void


@inline_kernel
def real_modes(process: Process | None, shop: ShopArrays, board: Board, operation: int) -> int:
    """How many of its first modes it can take without a change of route."""
    modes = signed(shop.operations[operation].stop_mode - shop.operations[operation].first_mode)
    if process is None:
        return modes
    is_optional = process.operations[operation].route != NO_ROUTE
    return (modes - is_optional) * is_run(process, board, operation)


@inline_kernel
def pass_over(shop: ShopArrays, board: Board, operation: int) -> None:
    """Give an operation that is not run a time, so that a list by time still keeps every arc."""
    task, times = shop.operations[operation], board.times[operation]
    times.start = times.changeover = 0
    for index in range(task.first_in, task.stop_in):
        times.start = max(times.start, board.times[shop.arcs[index].source].start)
    times.end = times.start
