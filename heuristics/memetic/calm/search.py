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
from ..measuring import Decoder
from ..solution import Goal, Solution, levels_of
from ..warm_up import load_kernels
from .gaps import with_gaps_filled
from .repair import Repair
from .settling import settled

# A change must win back as much of the loss as if so many of them were to win back all of it.
CHANGES_PER_OPERATION, LEAST_CHANGES = 0.2, 30
COOLING = Cooling(0.004, 0.0004)  # cool: what a warm search changes, it seldom changes back
STEPS_PER_PAIR, STEPS_PER_ITERATION = 300, 2_000  # a small problem is exhausted by the first
STEPS_PER_ROUND = 5_000  # for each operation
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
    best = with_gaps_filled(repair, lambda: gone() >= FILLED)
    if not best.is_feasible or best.values[FIRST_LEVEL] > enough:
        search = _Search(repair, best, enough)
        limits, since = run.limits, gone()
        steps = STEPS_PER_PAIR * len(best.starts) ** 2
        steps = steps if limits.iterations is None else STEPS_PER_ITERATION * limits.iterations

        def work(seed: np.random.SeedSequence) -> _Found:
            return search.run(seed, steps, lambda: (gone() - since) / max(1e-9, SEARCHED - since))

        with ThreadPoolExecutor(limits.workers) as pool:
            found = pool.map(work, np.random.SeedSequence(limits.seed).spawn(limits.workers))
            better = min(found, key=lambda each: each.score).solution
        if better is not best and better.is_feasible:
            best = settled(repair, better, search.goal, lambda: gone() >= 1)
    return best.to_plan() if best.is_feasible else None


class _Search:
    def __init__(self, repair: Repair, start: Solution, enough: int) -> None:
        self._arrays, self._start, self._berths = repair.arrays, start, _berths(repair)
        self.goal = Goal(levels_of(repair.shop), FIRST_LEVEL, enough=enough)
        loss = max(1, start.values[FIRST_LEVEL] - enough)
        self._toll = loss / max(LEAST_CHANGES, CHANGES_PER_OPERATION * len(repair.old))

    def run(self, seed: np.random.SeedSequence, steps: int, hurry: Callable[[], float]) -> _Found:
        """In rounds that each go on from the best, since a small problem soon freezes."""
        decoder, work = Decoder(self._arrays), np.zeros(len(self._arrays.modes))
        annealing = Annealing(decoder, work, np.random.default_rng(seed), self._berths)
        annealer, best = annealing.annealer, self._scored(self._start, 0)
        length = min(steps, STEPS_PER_ROUND * len(self._start.starts))
        for number in range(steps // length):
            annealing.begin(
                (self._start if number % 2 else best.solution).genes, self.goal, COOLING
            )
            annealer.energy.terms["cap"][FIRST_LEVEL] = self.goal.enough
            annealer.state.anchor_weight = self._toll * annealer.energy.terms["weight"][FIRST_LEVEL]
            for _ in annealing.slices(COOLING, length, hurry):
                solution = decoder.evaluate(annealing.present_genes(), self.goal)
                found = self._scored(solution, annealer.state.resequenced)
                best = found if found.score < best.score else best
            if hurry() >= 1 or best.score == (0, self.goal.enough):
                break
        return best

    def _scored(self, solution: Solution, resequenced: int) -> _Found:
        value = max(solution.values[FIRST_LEVEL], self.goal.enough)
        return _Found((solution.values[VIOLATION], value + self._toll * resequenced), solution)


def _berths(repair: Repair) -> Table[Berth]:
    berths, shop = table(Berth, len(repair.old_starts)), repair.shop
    for turn, (operation, place) in enumerate(repair.old.items(), 1):
        if place.mode is not None:
            machine = shop.modes[place.mode].machine
            counts = shop.machines[machine].takes_turns
            berths[operation] = (turn * counts, True, place.mode, machine)
    return berths
