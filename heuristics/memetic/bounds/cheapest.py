"""Each tree's cheapest modes and starts at given prices, by dynamic programming.

A schedule holds no more of a pool than there is. So it costs at least what the trees pay, less the
price of all pools in all periods (Chen, Chu and Proth's Lagrangian relaxation).
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...records import Integers, Reals
from .grid import Grid
from .relaxation import NO_SUCCESSOR, Step

_NO_WAY = 2**63 - 1


@bundle
class Market(NamedTuple):
    prices: Integers  # (pool, period), and 0 for as far beyond as a start and a duration can reach
    paid: Integers  # (pool, period): the price of all ticks before the period
    demand: Reals  # (pool, period): the share of it that the cheapest plans hold
    least: Integers  # by cell: the cost of an operation and its feeders, if it starts by then
    chosen_cells: Integers  # by operation
    rows: Integers  # room for working


def market_for(grid: Grid) -> Market:
    pools, width = len(grid.capacities), 2 * grid.periods + 3
    return Market(
        np.zeros((pools, width), np.int64),
        np.zeros((pools, width), np.int64),
        np.zeros((pools, grid.periods)),
        np.zeros_like(grid.costs),
        np.zeros(len(grid.steps), np.int64),
        np.zeros((3, grid.periods + 1), np.int64),
    )


@helper
def bound_at_prices(grid: Grid, market: Market) -> int:
    """The bound times the grid's scale. It also fills in the demand."""
    total = 0
    for pool in range(len(grid.capacities)):
        paid = 0
        for period in range(market.prices.shape[1]):
            market.paid[pool, period] = paid
            paid += market.prices[pool, period] * grid.period
        for period in range(grid.periods):
            market.demand[pool, period] = 0
        total -= paid * grid.capacities[pool]
    for step in grid.steps:
        _price_step(grid, market, step)
    for index in range(len(grid.steps) - 1, -1, -1):
        total += _choose(grid, market, index)
    return total


@inline_kernel
def _cells(grid: Grid, way: int) -> int:
    return int(grid.first_cells[way + 1] - grid.first_cells[way])


@inline_kernel
def _corner(grid: Grid, earliest: int, duration: int, number: int) -> int:
    """One of four starts in the first cell. Between them, and so in any cell, rents are linear."""
    if number < 2:
        return earliest + number * (grid.period - 1)
    return earliest + (-earliest - (number - 2) * duration) % grid.period


@inline_kernel
def _priced_duration(grid: Grid, way: int) -> int:
    return min(grid.ways[way].duration, grid.period * grid.periods)


@helper
def _price_step(grid: Grid, market: Market, step: Step) -> None:
    fed, cheapest, rents = market.rows[0], market.rows[1], market.rows[2]
    cells = _cells(grid, step.first_mode)
    for cell in range(cells):
        fed[cell] = 0
    for position in range(step.first_feeder, step.stop_feeder):
        _price_feeder(grid, market, grid.steps[grid.feeders[position]], cells, cheapest)
        for cell in range(cells):
            fed[cell] += cheapest[cell]
    for way in range(np.int64(step.first_mode), np.int64(step.stop_mode)):
        duration = _priced_duration(grid, way)
        for cell in range(cells - 1):
            cheapest[cell] = _NO_WAY
        cheapest[cells - 1] = 0
        for corner in range(4 if grid.period > 1 else 1):
            _rents(grid, market, way, _corner(grid, step.earliest, duration, corner), cells - 1)
            for cell in range(cells - 1):
                cheapest[cell] = min(cheapest[cell], rents[cell])
        first, so_far = grid.first_cells[way], _NO_WAY
        costs, least = grid.costs[first:], market.least[first:]
        for cell in range(cells):
            so_far = min(so_far, costs[cell] + fed[cell] + cheapest[cell])
            least[cell] = so_far


@inline_kernel
def _price_feeder(grid: Grid, market: Market, feeder: Step, cells: int, cheapest: Integers) -> None:
    """The least that it costs, for each cell of its successor. Its fastest way suits them all."""
    for cell in range(cells):
        cheapest[cell] = _NO_WAY
    for way in range(np.int64(feeder.first_mode), np.int64(feeder.stop_mode)):
        shift = grid.shifts[way]
        first = min(max(0, shift), cells - 1)
        stop = max(first, min(cells - 1, _cells(grid, way) + shift))
        least = market.least[grid.first_cells[way] + max(0, -shift) :]
        bound, free = cheapest[first:stop], cheapest[stop:cells]
        for cell in range(len(bound)):
            bound[cell] = min(bound[cell], least[cell])
        for cell in range(len(free)):
            free[cell] = min(free[cell], market.least[grid.first_cells[way + 1] - 1])


@helper
def _rents(grid: Grid, market: Market, way: int, start: int, count: int) -> None:
    """Fill the last row with what the pools cost from `start`, and from whole periods later."""
    rents, end = market.rows[2], start + _priced_duration(grid, way)
    first, last = start // grid.period, end // grid.period
    before, into = start - first * grid.period, end - last * grid.period
    for cell in range(count):
        rents[cell] = 0
    for position in range(grid.ways[way].first_hold, grid.ways[way].stop_hold):
        pool, amount = grid.holds[position].pool, grid.holds[position].amount
        paid, prices = market.paid[pool], market.prices[pool]
        paid_first, paid_last = paid[first:], paid[last:]
        price_first, price_last = prices[first:], prices[last:]
        for cell in range(count):
            rent = paid_last[cell] - paid_first[cell]
            rents[cell] += amount * (rent + into * price_last[cell] - before * price_first[cell])


@inline_kernel
def _choose(grid: Grid, market: Market, index: int) -> int:
    """Place an operation before its successor. The last of a tree returns the tree's cost."""
    step = grid.steps[index]
    is_bound = step.successor != NO_SUCCESSOR and market.chosen_cells[step.successor] + 1 < _cells(
        grid, grid.steps[step.successor].first_mode
    )
    least, chosen, cell = _NO_WAY, 0, 0
    for way in range(np.int64(step.first_mode), np.int64(step.stop_mode)):
        last = _cells(grid, way) - 1
        if is_bound:
            last = min(last, market.chosen_cells[step.successor] - grid.shifts[way])
        if last >= 0 and market.least[grid.first_cells[way] + last] < least:
            least, chosen, cell = market.least[grid.first_cells[way] + last], way, last
    while cell and market.least[grid.first_cells[chosen] + cell - 1] == least:
        cell -= 1
    market.chosen_cells[index] = cell
    if cell < _cells(grid, chosen) - 1:
        _book(grid, market, chosen, step.earliest + cell * grid.period)
    return least if step.successor == NO_SUCCESSOR else 0


@inline_kernel
def _book(grid: Grid, market: Market, way: int, earliest: int) -> None:
    """Add to the demand, at the cheapest start of the cell that begins at `earliest`."""
    duration, start, least = _priced_duration(grid, way), earliest, _NO_WAY
    for corner in range(4 if grid.period > 1 else 0):
        trial = _corner(grid, earliest, duration, corner)
        _rents(grid, market, way, trial, int(np.int64(1)))  # a literal would compile it again
        if market.rows[2, 0] < least:
            start, least = trial, market.rows[2, 0]
    end = min(start + duration, grid.period * grid.periods)
    for position in range(grid.ways[way].first_hold, grid.ways[way].stop_hold):
        hold = grid.holds[position]
        share = hold.amount / (grid.capacities[hold.pool] * grid.period)
        for period in range(start // grid.period, -(-end // grid.period)):
            ticks = min(end, (period + 1) * grid.period) - max(start, period * grid.period)
            market.demand[hold.pool, period] += share * ticks
