"""When CP-SAT borrows cores from the search, and for how long.

It is owed a share of one worker's time, which is all of it on small problems and little on large
ones, where it proves nothing. It keeps the core for as long as it is getting somewhere.
"""

from __future__ import annotations

from collections.abc import Callable
from threading import Event
from typing import TYPE_CHECKING

from ..validation.run import Run

if TYPE_CHECKING:
    from ..models.cp.solving import CpSession

_SMALL = 90  # operations up to which CP-SAT is owed all of a core
_LEAST_SHARE = 0.08
_SHORTEST_TURN = 0.4  # seconds; loading the solver takes about as long
_LONGEST_FIRST_TURN = 10.0
_SECONDS_PER_VARIABLE = 2e-4  # what CP-SAT needs before it can say anything
_WORKERS_PER_CORE_LENT = 3
_CLOSING = 0.75  # a turn goes on if its second half left no more than this of the gap


class ExactTurns:
    def __init__(self, run: Run) -> None:
        self.run = run
        size = len(run.shop.operations)
        self._share = max(_LEAST_SHARE, min(1.0, _SMALL / size) ** 3)
        if run.limits.workers == 1:
            self._share /= 2
        self._turn = min(self._share * run.time_left, _LONGEST_FIRST_TURN)
        # The search goes first, because a good schedule narrows every time window of the model.
        self._first_turn_at = run.elapsed + min(0.1 * run.time_left, size / 400)
        self._spent = 0.0
        self._session: CpSession | None = None
        self._too_large = False
        self._cores = max(1, run.limits.workers // _WORKERS_PER_CORE_LENT)
        self._cores_returned = Event()
        self._cores_returned.set()

    def take_turn(self, worker: int) -> None:
        """Called by each worker between slices of its search. The first one runs CP-SAT."""
        if worker == 0 and self._is_due():
            began = self.run.elapsed
            self._cores_returned.clear()
            try:
                self._attempt()
            finally:
                self._cores_returned.set()
            self._spent += self.run.elapsed - began
        elif worker < self._cores:
            self._cores_returned.wait()

    def _is_due(self) -> bool:
        run = self.run
        if run.done or self._too_large:
            return False
        if run.limits.iterations is not None:
            return run.best is None or len(run.shop.operations) <= _SMALL
        if run.elapsed < self._first_turn_at:
            return False
        if run.best is None:
            return self._spent <= run.elapsed / 2 or run.limits.workers > 1
        return self._spent <= self._share * run.elapsed and self._turn >= self._shortest_turn

    @property
    def _shortest_turn(self) -> float:
        if self._share == 1:
            return 0
        return max(_SHORTEST_TURN, _SECONDS_PER_VARIABLE * len(self.run.shop.modes))

    def _attempt(self) -> None:
        from ..models.cp.solving import LARGEST_MODEL, CpSession, model_size

        run = self.run
        if self._session is None:
            size = model_size(run.shop)
            affordable = self._turn / _SECONDS_PER_VARIABLE
            self._too_large = size > LARGEST_MODEL or (run.best is not None and size > affordable)
            if self._too_large:
                return
            self._session = CpSession(run)
        if run.limits.iterations is not None:
            self._session.attempt(run.time_left, run.limits.workers)
            return
        turn = _Turn(run, self._turn)
        while not (self._session.spent or turn.is_over()):
            self._session.attempt(run.time_left, self._cores, turn.new_attempt())
        self._turn *= 2


class _Turn:
    def __init__(self, run: Run, seconds: float) -> None:
        self.run = run
        self._seconds = seconds
        self._began = run.elapsed
        self._gap_at_half_time: int | None = None

    def is_over(self) -> bool:
        run = self.run
        age, level, best = run.elapsed - self._began, run.open_level, run.best
        if best is None or level is None:
            return age >= self._seconds
        gap = best.values[level] - run.bounds[level]
        if self._gap_at_half_time is None and age >= self._seconds / 2:
            self._gap_at_half_time = gap
        if age >= self._seconds and gap <= _CLOSING * (self._gap_at_half_time or 0):
            self._seconds, self._gap_at_half_time = 2 * age, gap
        return age >= self._seconds

    def new_attempt(self) -> Callable[[], bool]:
        """Says when to break off: a young attempt starts again from the search's better plan."""
        run, began, level = self.run, self.run.elapsed, self.run.open_level or 0
        cut_off = run.best.values[: level + 1] if run.best else None

        def should_break_off() -> bool:
            best = run.best
            is_stale = (
                best is not None and best.source != "cp-sat" and best.values[: level + 1] != cut_off
            )
            return self.is_over() or (is_stale and 0.3 < run.elapsed - began < 1.5)

        return should_break_off
