"""Better prices, by steps along a running mean of the excess demand, on ever finer grids."""

from collections.abc import Iterator

import numpy as np

from ...compiling import inline_kernel, kernel
from ...records import Reals, record
from .cheapest import Market, bound_at_prices, market_for
from .grid import Grid, cells_of, grid_of
from .relaxation import Relaxation

FIRST_PERIODS = 32  # coarse prices settle quickly, and are a good start for finer ones
MOST_CELLS = 1_000_000  # one round then fills a slice
ROUNDS_PER_STAGE = 120  # four times as many add about 0.1% of the best value
SECONDS_PER_CELL = 1e-8

_SECONDS_PER_SLICE = 0.01
_SECONDS_PER_GRID = 3e-4
_FIRST_STRIDE = 3.0  # of the step that would close the gap if the bound were linear
_DECAY_PER_ROUND = 0.1 ** (1 / ROUNDS_PER_STAGE)
_DECAY_PER_STAGE = 0.7
_WEIGHT_OF_NEWS = 0.1  # in the running mean, which damps the jobs' rush to the cheapest period
_LEAST_GAIN = 0.002  # of the best value; a stage that adds less is the last
_PERIODS_PER_DURATION = 8  # a coarser grid may show no gain only because it is coarse


class _Climb:
    bound: int  # the best on this grid, times its scale
    stride: float


class Ascent:
    """Its owner keeps `aim` and `horizon` at the best schedule's cost and last end.

    They only guide the search for prices: the bound holds whatever they are.
    """

    def __init__(self, relaxation: Relaxation, aim: int, horizon: int) -> None:
        self.relaxation = relaxation
        self.aim, self.horizon = aim, horizon
        self.bound = 0

    def slices(self) -> Iterator[float]:
        """Raise the bound until it stalls. Yields the seconds that each slice should have taken."""
        relaxation = self.relaxation
        period = 1 << ((self._periods(1) - 1) // FIRST_PERIODS).bit_length()
        fine_enough = relaxation.ways["duration"].mean() / _PERIODS_PER_DURATION
        tariff = np.zeros((2, len(relaxation.capacities), 1))
        stride = _FIRST_STRIDE
        while self._fits(period) and (grid := grid_of(relaxation, period, self._periods(period))):
            before, tariff = self.bound, _resized(tariff, grid.periods)
            yield from self._stage(grid, tariff, stride)
            can_refine = period > 1 and self._fits(period // 2)
            has_stalled = self.bound - before <= _LEAST_GAIN * self.aim
            if has_stalled and (period <= fine_enough or not can_refine):
                return
            if can_refine:
                period, tariff = period // 2, np.repeat(tariff, 2, axis=2)
            stride *= _DECAY_PER_STAGE

    def _stage(self, grid: Grid, tariff: Reals, stride: float) -> Iterator[float]:
        market, climb = market_for(grid), record(_Climb)
        climb.stride = stride
        per_round = SECONDS_PER_CELL * self._size(grid.period, grid.periods)
        per_slice = max(1, int(_SECONDS_PER_SLICE / per_round))
        yield _SECONDS_PER_GRID + per_round
        for done in range(0, ROUNDS_PER_STAGE, per_slice):
            rounds = min(per_slice, ROUNDS_PER_STAGE - done)
            _ascend(grid, market, climb, tariff[0], tariff[1], float(self.aim), rounds)
            self.bound = max(self.bound, -(-int(climb.bound) // grid.scale))
            yield rounds * per_round
            if self.bound >= self.aim:
                return

    def _periods(self, period: int) -> int:
        return max(1, -((self.relaxation.origin - self.horizon) // period))

    def _size(self, period: int, periods: int) -> int:
        """The cells, once for each pool that they hold, and the prices."""
        ways, pools = self.relaxation.ways, len(self.relaxation.capacities)
        holds = np.maximum(1, ways["stop_hold"] - ways["first_hold"])
        return int((cells_of(self.relaxation, period, periods) * holds).sum()) + pools * periods

    def _fits(self, period: int) -> bool:
        return self._size(period, self._periods(period)) <= MOST_CELLS


def _resized(tariff: Reals, periods: int) -> Reals:
    resized = np.zeros((*tariff.shape[:2], periods))
    resized[..., : tariff.shape[2]] = tariff[..., :periods]
    return resized


@kernel
def _ascend(
    grid: Grid, market: Market, climb: _Climb, rates: Reals, excess: Reals, aim: float, rounds: int
) -> None:
    """`rates` are what a tick of each whole pool costs. Each round makes them whole prices."""
    for _ in range(rounds):
        for pool in range(len(rates)):
            per_unit, highest = grid.scale / grid.capacities[pool], grid.highest_prices[pool]
            for period in range(grid.periods):
                price = rates[pool, period] * per_unit
                market.prices[pool, period] = int(price) if price < highest else highest
        climb.bound = max(climb.bound, bound_at_prices(grid, market))
        slope = _note_excess(grid, market, rates, excess)
        step = climb.stride * max(0.0, aim - climb.bound / grid.scale) / slope if slope else 0.0
        for pool in range(len(rates)):
            for period in range(grid.periods):
                rates[pool, period] = max(0.0, rates[pool, period] + step * excess[pool, period])
        climb.stride *= _DECAY_PER_ROUND


@inline_kernel
def _note_excess(grid: Grid, market: Market, rates: Reals, excess: Reals) -> float:
    """Returns how fast the bound rises along this round's excess."""
    slope = 0.0
    for pool in range(len(rates)):
        for period in range(grid.periods):
            news = market.demand[pool, period] - 1
            excess[pool, period] += _WEIGHT_OF_NEWS * (news - excess[pool, period])
            if rates[pool, period] > 0 or news > 0:
                slope += news * news * grid.period
    return slope
