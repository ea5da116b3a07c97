"""A machine changes over between the families of neighbouring operations."""

import numpy as np

from ...instances.shop import Shop
from ..compiling import helper, inline_kernel
from ..records import Integers
from .arrays import ShopArrays
from .board import Board
from .sequence import takes_turns

_LARGEST_DENSE_TABLE = 4_000_000


def changeover_tables(shop: Shop) -> tuple[Integers, Integers]:
    """The times and their keys. Table 0 is the problem's, and the others override it."""
    tables = [shop.changeovers, *(m.changeovers for m in shop.machines if m.changeovers)]
    if not any(any(table.values()) for table in tables):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    families = shop.family_count + 1
    keys = np.array(
        [
            (number * families + origin) * families + target
            for number, table in enumerate(tables)
            for origin, target in table
        ]
    )
    times = np.array([time for table in tables for time in table.values()])
    if _is_too_sparse(len(tables) * families**2, len(keys)):
        by_key = np.argsort(keys)
        return times[by_key], keys[by_key]
    common = np.zeros(families**2, np.int64)
    common[keys[: len(shop.changeovers)]] = times[: len(shop.changeovers)]
    dense = np.tile(common, len(tables))
    dense[keys] = times
    return dense, np.zeros(0, np.int64)


def _is_too_sparse(cells: int, entries: int) -> bool:
    return cells > max(_LARGEST_DENSE_TABLE, 4 * entries)


@inline_kernel
def next_changeover(shop: ShopArrays, board: Board, operation: int) -> int:
    """The operation's changeover, if it comes next on its machine."""
    choice = board.choices[operation]
    if not shop.has.changeovers or not takes_turns(shop.process, shop, choice.machine):
        return 0
    table, family = shop.machines[choice.machine].table, board.stations[choice.machine].family
    return changeover_time(shop, table, family, choice.family)


@inline_kernel
def changeover_time(shop: ShopArrays, table: int, family: int, next_family: int) -> int:
    """The changeover on a machine that runs one operation at a time and uses `table`."""
    if not shop.has.changeovers:
        return 0
    pair = family * shop.families + next_family
    key = table * shop.families * shop.families + pair
    if len(shop.changeover_keys) == 0:
        return int(shop.changeovers[np.uint64(key)])
    return _sparse_entry(shop.changeover_keys, shop.changeovers, key, pair)


@helper
def _sparse_entry(keys: Integers, times: Integers, own_key: int, common_key: int) -> int:
    for key in (own_key, common_key):
        low, high = 0, len(keys)
        while low < high:
            middle = (low + high) >> 1
            if keys[middle] < key:
                low = middle + 1
            else:
                high = middle
        if low < len(keys) and keys[low] == key:
            return int(times[low])
    return 0
