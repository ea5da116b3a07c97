"""A machine's work may be capped. Modes decide that, so an excess counts as a violation."""

from ..compiling import inline_kernel
from .arrays import ShopArrays
from .board import Board


@inline_kernel
def overload(shop: ShopArrays, board: Board) -> int:
    excess = 0
    for machine in range(len(shop.machines)):
        excess += max(0, board.stations[machine].load - shop.machines[machine].max_load)
    return excess


@inline_kernel
def overflow(shop: ShopArrays, mode: int, load: int) -> int:
    """How much of the mode's duration finds no room beside `load` on its machine."""
    room = max(0, shop.machines[shop.modes[mode].machine].max_load - load)
    return max(0, shop.modes[mode].duration - room)
