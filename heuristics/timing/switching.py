"""Hand work to whoever is free: other staff, or a twin, which is another mode on its machine."""

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import Indices, Table
from .arrays import NO_TWIN, Mode, ShopArrays
from .board import Board, set_mode
from .placing import earliest_start
from .precedence import supply
from .sequence import machine_ready
from .staff import choose_staff, has_needs, open_places
from .time_limits import is_pinned


def twin_links(modes: Table[Mode], owners: Indices) -> Indices:
    """For each mode, its quickest twin and its next quickest. There are no rows without twins."""
    order = np.lexsort((modes["duration"], modes["machine"], owners))
    goes_on = (np.diff(owners[order]) == 0) & (np.diff(modes["machine"][order]) == 0)
    links = np.full((len(order) * goes_on.any(), 2), NO_TWIN, np.uint32)
    if goes_on.any():
        firsts = np.maximum.accumulate(np.arange(len(order)) * np.insert(~goes_on, 0, True))
        links[order, 0], links[order[:-1][goes_on], 1] = order[firsts], order[1:][goes_on]
    return links


@inline_kernel
def switch_to_free(
    shop: ShopArrays, board: Board, operation: int, supplied: tuple[int, int]
) -> None:
    """After `earliest_start`, change to what ends sooner, and write its times."""
    if is_pinned(shop, operation):
        return
    if has_needs(shop.hours, board, operation):
        start = max(supplied[1], machine_ready(shop, board, operation, supplied[0]))
        if choose_staff(shop.hours, shop, board, operation, start, False):
            earliest_start(shop, board, operation, supply(shop, board, operation))
    if len(shop.twins):
        _take_soonest_twin(shop, board, operation, supplied[1])


@helper
def _take_soonest_twin(shop: ShopArrays, board: Board, operation: int, ready: int) -> None:
    choice, times = board.choices[operation], board.times[operation]
    present = best = choice.mode
    end, twin = times.end, shop.twins[present, 0]
    soonest = max(ready, board.stations[choice.machine].free)
    while twin != NO_TWIN and soonest + shop.modes[twin].duration < end:
        if twin != present:
            _try(shop, board, operation, twin)
            if times.end < end:
                best, end = twin, times.end
        twin = shop.twins[twin, 1]
    if choice.mode != best:
        _try(shop, board, operation, best)


@helper
def _try(shop: ShopArrays, board: Board, operation: int, mode: int) -> None:
    set_mode(shop, board, operation, mode)
    open_places(board, operation)
    earliest_start(shop, board, operation, supply(shop, board, operation))
