"""Anneal a very large shop by sweeps. Short trials find the heat that suits it."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from ...records import Reals
from ...timing.arrays import BY_JOB, ShopArrays
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Goal, Solution
from ..strategy import parts_of
from .frontier import Frontier
from .setting_up import new_frontier
from .steps import sweep

SWEEPS_FROM = 3000  # operations; below, the population has the time to converge
SHARE_OF_TRIAL = 0.045  # of the sweeps' time, for each heat that is tried
_LEAST_COOLING = 0.7  # a trial that ends sooner says nothing about its heat
_SECONDS_PER_OPERATION = 100e-9  # in one sweep
_MOST_ROUNDS = 100_000  # there and back; a longer run is better spent on several members
_ROUNDS_PER_DECODING = 40  # decoding and reporting a solution cost about as much as five
# What a move pays for each tick of added work. The makespan of a large shop is mostly its load.
_WORK_WEIGHT, _WORK_WEIGHT_IN_SUM = 4.0, 1.0


class Heat(NamedTuple):
    """The first and the last of each, in mean durations."""

    widths: tuple[float, float]
    temperatures: tuple[float, float]


class Outcome(NamedTuple):
    best: Solution
    value: float  # the least that the sweeps came to after leaving the start
    cooled: float  # how far the annealing got, from 0 to 1


# The first keeps the start's shape, and the last melts it, which pays only if it can form again.
_HEATS = (
    Heat((0.2, 0.1), (0.15, 0.03)),
    Heat((1.0, 0.1), (0.22, 0.02)),
    Heat((2.0, 0.15), (0.5, 0.03)),
    Heat((4.0, 0.2), (1.0, 0.04)),
)


def suits_sweeps(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the shop is very large, its times are longest paths, and only late jobs cost."""
    is_by_job = all(part.counts == BY_JOB for part in parts_of(shop, goal.focus))
    has = shop.has
    has_more = goal.caps or shop.hours or has.pools or has.windows or has.earliness
    return bool(len(shop.operations) >= SWEEPS_FROM and is_by_job and not has_more)


class Sweeps:
    def __init__(self, decoder: Decoder, mode_work: Reals, generator: np.random.Generator) -> None:
        self.shop = decoder.shop
        self._decoder = decoder
        self._mode_work = mode_work
        self._generator = generator

    def improve(self, best: Solution, goal: Goal, pace: Pace) -> Iterator[Solution]:
        """Yields the best after each slice, and ends early if no trial matches the start."""
        to_match, least, chosen = best.values[goal.focus], np.inf, _HEATS[0]
        share_left = 1.0
        for heat in _HEATS:
            # Where CP-SAT borrows the worker in mid-trial, that trial has no time left to cool.
            for _ in range(2):
                best, value, cooled = yield from self._anneal(
                    best, goal, heat, pace.part(SHARE_OF_TRIAL)
                )
                share_left -= SHARE_OF_TRIAL
                if best.values[goal.focus] <= goal.enough or pace.hurry() >= 1:
                    return
                if cooled >= _LEAST_COOLING:
                    break
            if value > least:
                break
            least, chosen = value, heat
        if least <= to_match:
            yield from self._anneal(best, goal, chosen, pace.part(share_left))

    def _anneal(
        self, best: Solution, goal: Goal, heat: Heat, pace: Pace
    ) -> Generator[Solution, None, Outcome]:
        shop, is_sum = self.shop, any(part.is_sum for part in parts_of(self.shop, goal.focus))
        frontier = new_frontier(shop, best.genes, goal.focus, self._mode_work, self._generator)
        state, unit = (
            frontier.state,
            max(1.0, float(shop.modes["duration"][best.genes.modes].mean())),
        )
        state.work_weight = _WORK_WEIGHT_IN_SUM if is_sum else _WORK_WEIGHT
        _cool(frontier, heat, unit, 0)
        sweep(shop, frontier, 1, False)  # the jobs' deliveries follow from their completions
        state.best_value, waited = np.inf, 0
        round_seconds = 2 * _SECONDS_PER_OPERATION * len(shop.operations)
        for progress, rounds in pace.slices(round_seconds, _MOST_ROUNDS):
            _cool(frontier, heat, unit, progress)
            sweep(shop, frontier, 2 * rounds, True)
            waited += rounds
            value = state.best_value
            is_due = waited >= _ROUNDS_PER_DECODING or value <= goal.enough
            if is_due and value < best.values[goal.focus]:
                best, waited = self._better(best, frontier, goal), 0
            yield best
            if best.values[goal.focus] <= goal.enough:
                break
        best = self._better(best, frontier, goal)
        yield best
        return Outcome(best, state.best_value, progress)

    def _better(self, best: Solution, frontier: Frontier, goal: Goal) -> Solution:
        order, modes = frontier.best_order.copy(), frontier.best_modes.copy()
        found = self._decoder.evaluate(best.genes._replace(order=order, modes=modes), goal)
        return min(found, best, key=lambda solution: goal.rank(solution.values))


def _cool(frontier: Frontier, heat: Heat, unit: float, progress: float) -> None:
    width, temperature = (unit * first * (last / first) ** progress for first, last in heat)
    state = frontier.state
    state.width, state.bend, state.temperature = width, 1 / (4 * width), temperature
