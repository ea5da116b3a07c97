"""When the search lends a worker to the Lagrangian bound, and what that proves."""

from collections import deque
from collections.abc import Iterator
from threading import Lock

from ....instances.shop import Shop
from ....validation.bounds import least_value
from ..solution import levels_of
from ..strategy import parts_of
from ..team import Team
from .ascent import FIRST_PERIODS, ROUNDS_PER_STAGE, SECONDS_PER_CELL, Ascent
from .load_bounds import part_bound
from .relaxation import is_priced, relax

SOURCE = "lagrangian"

_SHARE = 0.06  # of one worker's time; a few hundred operations need no more than that of 10 s
_PACE = 0.25  # its share until that is spent: a bound is of most use early
_MOST_MODES = 30_000  # beyond, even the first grid is too large


class Pricing:
    def __init__(self, team: Team) -> None:
        self.team, self.run = team, team.run
        self._allowance = _SHARE * team.budget.seconds
        self._spent = 0.0
        self._lock = Lock()
        shop = self.run.shop
        first_stage = len(shop.modes) * FIRST_PERIODS * ROUNDS_PER_STAGE * SECONDS_PER_CELL
        can_pay = first_stage <= self._allowance and len(shop.modes) <= _MOST_MODES
        self._turns = deque(map(self._slices, levels_with_sums(shop) if can_pay else ()))

    def take_turn(self, _worker: int) -> None:
        """Called by each worker between slices of its search. The objectives take turns."""
        run = self.run
        if not self._lock.acquire(blocking=False):
            return
        try:
            while self._is_due():
                began, slices = run.elapsed, self._turns.popleft()
                if seconds := next(slices, 0):
                    self._turns.append(slices)
                if run.limits.iterations is None:
                    self._spent += run.elapsed - began
                    return
                self._spent += seconds  # the clock must not decide the result
        finally:
            self._lock.release()

    def _is_due(self) -> bool:
        owed = min(self._allowance, _PACE * self.team.progress * self.team.budget.seconds)
        return bool(self._turns and self.run.best and self._spent < owed and not self.run.done)

    def _slices(self, level: int) -> Iterator[float]:
        run, shop = self.run, self.run.shop
        if run.is_closed(level):
            return
        terms = shop.terms(shop.objectives[level])
        parts = parts_of(self.team.arrays, levels_of(shop)[level])
        rest = sum(
            term.weight
            * max(least_value(shop, term.objective), part_bound(shop, self.team.builder, part))
            for term, part in zip(terms, parts, strict=True)
            if not is_priced(term)
        )
        ascent = Ascent(relax(shop, [*filter(is_priced, terms)]), aim=0, horizon=0)
        slices, guide = ascent.slices(), None
        while run.best and not run.is_closed(level):
            if guide is not run.best:
                guide = run.best
                ascent.aim, ascent.horizon = guide.values[level] - rest, max(shop.ends(guide.plan))
            if not (seconds := next(slices, 0)):
                return
            run.prove(level, ascent.bound + rest, SOURCE)
            yield seconds


def levels_with_sums(shop: Shop) -> list[int]:
    return [
        level
        for level, name in enumerate(shop.objectives)
        if any(is_priced(term) and term.objective.of_job for term in shop.terms(name))
    ]
