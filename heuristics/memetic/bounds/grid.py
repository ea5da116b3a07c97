"""The relaxation with time cut into periods, and every cost as a whole number.

A pool has one price in each period, and none after the last. An operation's starts are cut into
cells, which are as long as a period but count from its own earliest start. So rounding does not add
up along a route. Its last cell lies beyond the periods and never ends, so no schedule is left out.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...records import Integers, Table
from .relaxation import Hold, Relaxation, Step, Way

_ROOM = 2**61  # for all costs, and again for all prices: their sum fits in 64 bits
_PRICE_ROOM = 8  # at its highest price, a pool's supply is worth this many times the largest cost


@bundle
class Grid(NamedTuple):
    steps: Table[Step]
    feeders: Integers
    ways: Table[Way]
    holds: Table[Hold]
    capacities: Integers
    period: int  # ticks
    periods: int
    scale: int  # costs and prices are whole multiples of 1 / scale
    highest_prices: Integers  # by pool, for each tick and unit held
    shifts: Integers  # by way: its successor's cell is at least so much above its own
    first_cells: Integers  # by way, and one more
    costs: Integers  # by cell: the least that the objective charges for a start in it


def cells_of(relaxation: Relaxation, period: int, periods: int) -> Integers:
    """How many cells each way has."""
    earliest = relaxation.steps["earliest"][relaxation.ways["step"]]
    return np.asarray(np.maximum(0, periods - earliest // period) + 1)


def grid_of(relaxation: Relaxation, period: int, periods: int) -> Grid | None:
    """None if the numbers are too large to be exact."""
    _, steps, feeders, ways, holds, charges, capacities = relaxation
    span = period * periods
    # A pool's price is paid for at most its supply and all the work that could hold it.
    held_for = np.repeat(np.minimum(ways["duration"], span), ways["stop_hold"] - ways["first_hold"])
    work = np.bincount(holds["pool"], holds["amount"] * 1.0 * held_for, len(capacities))
    supply = capacities * float(span)
    highest_prices = (_ROOM / (len(capacities) * (supply + work))).astype(np.int64)
    headroom = _PRICE_ROOM * max(1, len(capacities)) * (1 + (work / supply).max(initial=0))
    scale = int(_ROOM / (headroom * max(1, _largest_cost(relaxation, span + period))))
    if not scale:
        return None
    earliest, cells = steps["earliest"][ways["step"]], cells_of(relaxation, period, periods)
    first_cells = np.concatenate([[0], np.cumsum(cells)])
    costs = np.repeat(ways["cost"], cells)

    counts = cells[charges["way"]]
    charge = np.repeat(np.asarray(charges), counts)
    cell = np.arange(len(charge)) - np.repeat(np.cumsum(counts) - counts, counts)
    over = earliest[charge["way"]] + cell * period - charge["target"]
    under = np.maximum(0, -over - (period - 1)) * (cell < cells[charge["way"]] - 1)
    least = charge["late"] * np.maximum(0, over) + charge["missed"] * (over > 0)
    np.add.at(costs, first_cells[charge["way"]] + cell, least + charge["early"] * under)

    waits = earliest + ways["lag"] - steps["earliest"][steps["successor"][ways["step"]]]
    return Grid(
        steps,
        feeders,
        ways,
        holds,
        capacities,
        period,
        periods,
        scale,
        highest_prices,
        waits // period,
        first_cells,
        costs * scale,
    )


def _largest_cost(relaxation: Relaxation, last_start: int) -> float:
    """No less than the sum of any one cell for each operation."""
    charges, ways = relaxation.charges, relaxation.ways
    targets = charges["target"] * 1.0
    over = np.maximum(0, max(last_start, relaxation.steps["earliest"].max()) - targets)
    most = charges["late"] * over + charges["early"] * np.maximum(0, targets) + charges["missed"]
    by_way = ways["cost"] + np.bincount(charges["way"], most, len(ways))
    return float(np.maximum.reduceat(by_way, relaxation.steps["first_mode"].astype(int)).sum())
