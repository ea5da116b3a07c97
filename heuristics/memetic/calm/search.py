"""Win back what the first objective lost, with few changes of machine or order."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from ....instances.shop import Plan
from ....instances.shop.old_plan import OldPlan
from ....runs.run import Run
from ...records import Table, table
from ...timing.arrays import FIRST_LEVEL, VIOLATION
from ..annealing.anchor import Berth
from ..annealing.search import Annealing, Cooling
from ..measuring import HoldingDecoder
from ..solution import Goal, Solution, levels_of
from ..warm_up import load_kernels
from .gaps import displaced, with_gaps_filled
from .repair import Repair
from .settling import settled

# A change must win back as much of the loss as if so many of them were to win back all of it.
CHANGES_PER_OPERATION, LEAST_CHANGES = 0.2, 30
# The first is cool, since what a warm search changes it is slow to change back.
COOLINGS = (Cooling(0.004, 0.0004), Cooling(0.03, 0.001), Cooling(0.1, 0.002))
STEPS_PER_PAIR, STEPS_PER_ITERATION = 300, 2_000  # a small problem is exhausted by the first
STEPS_PER_ROUND = 600  # for each operation
# Of the run's time, by when each step is over.
FILLED, SEARCHED = 0.4, 0.92


class _Found(NamedTuple):
    score: tuple[float, ...]
    solution: Solution


def calm_plan(run: Run, old: OldPlan, enough: int) -> Plan | None:
    """`enough` is the first objective's old value, below which nothing justifies a move."""
    load_kernels(run)
    began, seconds = run.elapsed, run.time_left

    def gone() -> float:
        return 1 if run.stopped or not run.time_left else (run.elapsed - began) / seconds

    repair = Repair(run.shop, old)
    repaired = with_gaps_filled(repair, lambda: gone() >= FILLED)
    if repaired.is_feasible and repaired.values[FIRST_LEVEL] <= enough:
        return repaired.to_plan()
    load_kernels(run, anneals=True)
    # A delay spreads. It may cost less to take out what is hit, and find it a gap.
    starts, limits = [(repaired, 0)], run.limits
    evicted = displaced(repair, _most_changes(old), lambda: gone() >= FILLED)
    if evicted is not None and evicted.any():
        moved = with_gaps_filled(repair, lambda: gone() >= FILLED, evicted)
        starts.append((moved, int(evicted.sum())))
    search, since = _Search(repair, starts, enough), gone()
    steps = STEPS_PER_PAIR * len(repaired.starts) ** 2
    steps = steps if limits.iterations is None else STEPS_PER_ITERATION * limits.iterations

    def work(worker: int) -> _Found:
        generator = np.random.default_rng([limits.seed, worker])
        share = max(1e-9, SEARCHED - since)
        longest = min(1, limits.workers / 2)  # so that both kinds of round are tried
        return search.run(generator, worker, steps, longest, lambda: (gone() - since) / share)

    with ThreadPoolExecutor(limits.workers) as pool:
        best = min(pool.map(work, range(limits.workers)), key=lambda each: each.score).solution
    if not best.is_feasible:
        return None
    return settled(repair, best, search.goal, lambda: gone() >= 1).to_plan()


def _most_changes(old: OldPlan) -> int:
    return max(LEAST_CHANGES, int(CHANGES_PER_OPERATION * len(old)))


class _Search:
    """`starts` have the most changes that each may have made."""

    def __init__(self, repair: Repair, starts: list[tuple[Solution, int]], enough: int) -> None:
        self._repair, self._berths = repair, _berths(repair)
        self.goal = Goal(levels_of(repair.shop), FIRST_LEVEL, enough=enough)
        losses = [start.values[FIRST_LEVEL] - enough for start, _ in starts]
        loss = min((loss for loss in losses if loss > 0), default=1)
        self._toll = loss / _most_changes(repair.old)
        self._starts = [self._scored(*start) for start in starts]

    def run(
        self,
        generator: np.random.Generator,
        first: int,
        steps: int,
        longest: float,
        hurry: Callable[[], float],
    ) -> _Found:
        """In rounds, since a small problem soon freezes. None takes over `longest` of the time.

        Every other one lets no work start earlier than planned. That can win less, but with shifts
        and people an earlier start can upset everything after it.
        """
        holder, work = HoldingDecoder(self._repair.arrays), np.zeros(len(self._repair.shop.modes))
        annealing = Annealing(holder.decoder, work, generator, self._berths)
        annealer, best = annealing.annealer, min(self._starts, key=lambda each: each.score)
        length = min(steps // 2, STEPS_PER_ROUND * len(best.solution.starts))
        for number in range(first, first + steps // length):
            start = (self._starts[0] if number % 4 == 3 else best).solution
            holder.hold(np.minimum(start.starts, self._repair.old_starts) * (number % 2 == 0))
            cooling = COOLINGS[number // 2 % len(COOLINGS)]
            annealing.begin(start.genes, self.goal, cooling)
            annealer.energy.terms["cap"][FIRST_LEVEL] = self.goal.enough
            annealer.state.anchor_weight = self._toll * annealer.energy.terms["weight"][FIRST_LEVEL]
            for _ in annealing.slices(cooling, length, _part_of(hurry, longest)):
                solution = holder.decoder.evaluate(annealing.present_genes(), self.goal)
                found = self._scored(solution, annealer.state.resequenced)
                best = found if found.score < best.score else best
            if hurry() >= 1 or best.score == (0, self.goal.enough):
                break
        return best

    def _scored(self, solution: Solution, resequenced: int) -> _Found:
        value = max(solution.values[FIRST_LEVEL], self.goal.enough)
        return _Found((solution.values[VIOLATION], value + self._toll * resequenced), solution)


def _part_of(hurry: Callable[[], float], share: float) -> Callable[[], float]:
    """The progress of a round that begins now."""
    began = hurry()
    share = min(share, 1 - began)
    return lambda: (hurry() - began) / share if share > 0 else 1


def _berths(repair: Repair) -> Table[Berth]:
    berths, shop = table(Berth, len(repair.old_starts)), repair.shop
    for turn, (operation, place) in enumerate(repair.old.items(), 1):
        if place.mode is not None:
            machine = shop.modes[place.mode].machine
            counts = shop.machines[machine].takes_turns
            berths[operation] = (turn * counts, True, place.mode, machine)
    return berths
