"""A machine of capacity 1 runs one operation after another, from when it is ready."""

from ..compiling import inline_kernel
from .arrays import ShopArrays
from .board import Board
from .clock import after_changeover


@inline_kernel
def reset_stations(shop: ShopArrays, board: Board) -> None:
    for machine in range(len(shop.machines)):
        board.stations[machine].free = shop.machines[machine].ready
        board.stations[machine].family = shop.machines[machine].initial_family


@inline_kernel
def machine_ready(shop: ShopArrays, board: Board, operation: int, arrival: int) -> int:
    """When the machine has changed over for the operation, whose pieces come at `arrival`."""
    free = board.stations[board.choices[operation].machine].free
    return after_changeover(shop, board, operation, max(free, arrival) if shop.attached else free)


@inline_kernel
def leave_machine(shop: ShopArrays, board: Board, operation: int) -> None:
    choice = board.choices[operation]
    if not shop.has.pools or shop.machines[choice.machine].one_at_a_time:
        station = board.stations[choice.machine]
        station.free, station.family = board.times[operation].end, choice.family
