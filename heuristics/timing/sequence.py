"""A machine of capacity 1 runs one operation after another, from when it is ready."""

from ..compiling import inline_kernel
from .arrays import Process, ShopArrays
from .batching import has_joined
from .board import NOBODY, Board
from .clock import after_changeover


@inline_kernel
def reset_stations(shop: ShopArrays, board: Board) -> None:
    for machine in range(len(shop.machines)):
        board.stations[machine].free = shop.machines[machine].ready
        board.stations[machine].last = NOBODY
        board.stations[machine].family = shop.machines[machine].initial_family


@inline_kernel
def machine_ready(shop: ShopArrays, board: Board, operation: int, arrival: int) -> int:
    """When the machine has changed over for the operation, whose pieces come at `arrival`."""
    free = board.stations[board.choices[operation].machine].free
    if has_joined(shop.process, board, operation):
        free = 0
    return after_changeover(shop, board, operation, max(free, arrival) if shop.attached else free)


@inline_kernel
def takes_turns(process: Process | None, shop: ShopArrays, machine: int) -> bool:
    if process is None:
        return shop.machines[machine].one_at_a_time != 0
    return (shop.machines[machine].one_at_a_time | shop.machines[machine].batching) != 0


@inline_kernel
def leave_machine(shop: ShopArrays, board: Board, operation: int) -> None:
    choice = board.choices[operation]
    if not shop.has.pools or takes_turns(shop.process, shop, choice.machine):
        station = board.stations[choice.machine]
        station.free, station.family = _take_turn(shop.process, board, operation), choice.family


@inline_kernel
def _take_turn(process: Process | None, board: Board, operation: int) -> int:
    """Gives the time at which the machine is free, and notes what `give_turn_back` needs."""
    choice, times = board.choices[operation], board.times[operation]
    if process is None:
        return times.end
    station = board.stations[choice.machine]
    times.previous, times.free_before, station.last = station.last, station.free, operation
    times.filled = process.modes[choice.mode].demand
    if has_joined(process, board, operation):
        times.filled += board.times[times.previous].filled
    return max(station.free, times.end, times.stay)


@inline_kernel
def give_turn_back(process: Process, shop: ShopArrays, board: Board, operation: int) -> None:
    machine, times = board.choices[operation].machine, board.times[operation]
    if takes_turns(process, shop, machine):
        station = board.stations[machine]
        station.last, station.free = times.previous, times.free_before
        station.family = shop.machines[machine].initial_family
        if station.last != NOBODY:
            station.family = board.choices[station.last].family
