"""An operation joins its oven's last load if it fits and is there in time.

One that `holds` the load makes it wait instead. The oven's room is also a pool.
"""

from ..compiling import inline_kernel
from ..records import Indices
from .arrays import Process, ShopArrays
from .board import NOBODY, Board


@inline_kernel
def fits_last_load(process: Process | None, shop: ShopArrays, board: Board, operation: int) -> bool:
    if process is None:
        return False
    choice = board.choices[operation]
    station = board.stations[choice.machine]
    if not shop.machines[choice.machine].batching or station.last == NOBODY:
        return False
    room = shop.pool_capacities[process.first_machine_pool + choice.machine]
    return bool(
        station.family == choice.family
        and min(choice.duration, board.choices[station.last].duration) > 0
        and board.times[station.last].filled + process.modes[choice.mode].demand <= room
    )


@inline_kernel
def last_leader(board: Board, operation: int) -> int:
    """The first operation of the last load on this one's machine."""
    return board.times[board.stations[board.choices[operation].machine].last].leader


@inline_kernel
def has_joined(process: Process | None, board: Board, operation: int) -> bool:
    """Whether it shares a load that another operation began."""
    if process is None:
        return False
    return board.times[operation].leader != operation


@inline_kernel
def hold_as_loaded(process: Process | None, board: Board) -> None:
    """Make the present loads wait for their members, so that they outlast small delays."""
    if process is None:
        return
    for operation in range(len(board.order)):
        board.times[operation].holds |= has_joined(process, board, operation)


@inline_kernel
def copy_holds(process: Process | None, board: Board, holds: Indices) -> None:
    if process is None:
        return
    for operation in range(len(holds)):
        holds[operation] = board.times[operation].holds
