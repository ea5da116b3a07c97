"""When CP-SAT borrows cores from the search, and for how long.

The whole model and its freed parts are each owed a share of one worker's time. The shares fall
with the problem's size, and rise with what they have brought.
"""

import math
from threading import Event

import numpy as np

from ...models.cp.first_plan import offer_first_plan
from ...models.cp.neighbourhoods import improve_part
from ...models.cp.size import LARGEST_MODEL, model_size
from ...models.cp.solving import CpSession
from ...runs.run import Run
from .proof_turn import ProofTurn, is_wide_open

_SMALL = 90  # operations up to which CP-SAT is owed all of a core
_WORKERS_PER_CORE_LENT = 3
_SHORTEST_TURN = 0.4  # seconds
_SECONDS_PER_VARIABLE = 2e-4  # what CP-SAT needs before it can say anything
_SECONDS_OF_COMPILING = 10  # about the least that an empty cache takes


def work_while_compiling(run: Run) -> None:
    """A first schedule and perhaps a proof, from models that can load before the search does."""
    largest = _SECONDS_OF_COMPILING / _SECONDS_PER_VARIABLE
    if run.best is None and len(run.shop.modes) <= largest:
        offer_first_plan(run)
    if run.done or model_size(run.shop) > largest:
        return
    # Where a proof is far off, the compilers have better use for the cores.
    is_needed = run.best is None or len(run.shop.operations) <= _SMALL
    session = CpSession(run)
    turn = ProofTurn(
        run, math.inf if is_needed else _SECONDS_OF_COMPILING, is_impatient=not is_needed
    )
    while not (session.spent or turn.is_over()):
        session.attempt(math.inf, run.limits.workers, turn.new_attempt())


class ExactTurns:
    def __init__(self, run: Run) -> None:
        self.run = run
        smallness = min(1.0, _SMALL / len(run.shop.operations)) ** 3
        self._whole = _WholeModel(run, smallness)
        self._parts = _Parts(run, smallness)
        self._cores_lent = 0
        self._cores_returned = Event()

    def take_turn(self, worker: int) -> None:
        """Called by each worker between slices of its search. The first one runs CP-SAT."""
        if worker > 0:
            if worker < self._cores_lent:
                self._cores_returned.wait()
        elif self._whole.is_due():
            self._cores_returned.clear()
            self._cores_lent = self._whole.cores_deserved()
            try:
                self._whole.take_turn(self._cores_lent)
            finally:
                self._cores_lent = 0
                self._cores_returned.set()
        elif self._parts.is_due():
            self._parts.take_turn()


class _WholeModel:
    """Turns that double in length, since each attempt at a proof starts afresh."""

    _LEAST_SHARE = 0.08
    _SHARE_WHILE_WIDE_OPEN = 0.35
    _LONGEST_FIRST_TURN = 20.0

    def __init__(self, run: Run, smallness: float) -> None:
        self.run = run
        self._share = max(self._LEAST_SHARE, smallness * min(1, run.limits.workers / 2))
        self._turn = min(self._share * run.time_left, self._LONGEST_FIRST_TURN)
        self._shortest = _SHORTEST_TURN * (1 - smallness)
        # The search goes first, because a good schedule narrows every time window of the model.
        self._next_at = run.elapsed + min(0.1 * run.time_left, len(run.shop.operations) / 400)
        self._session: CpSession | None = None
        self._too_large = False

    def is_due(self) -> bool:
        run = self.run
        if run.done or self._too_large or (self._session and self._session.spent):
            return False
        if run.limits.iterations is not None:
            return run.best is None or len(run.shop.operations) <= _SMALL
        shortest = max(self._shortest, _SECONDS_PER_VARIABLE * len(run.shop.modes))
        return run.elapsed >= self._next_at and (run.best is None or self._turn >= shortest)

    def cores_deserved(self) -> int:
        workers = self.run.limits.workers
        if self.run.limits.iterations is not None or self._search_is_exhausted():
            return workers
        return max(1, workers // _WORKERS_PER_CORE_LENT)

    def take_turn(self, cores: int) -> None:
        run, began = self.run, self.run.elapsed
        if not (session := self._session or self._open_session()):
            return
        if run.limits.iterations is not None:
            session.attempt(run.time_left, cores)
            return
        is_needed = run.best is None or self._search_is_exhausted()
        turn = ProofTurn(run, max(self._turn, self._shortest), is_impatient=not is_needed)
        while not (session.spent or turn.is_over()):
            session.attempt(run.time_left, cores, turn.new_attempt())
        share = 0.8 if is_needed else self._share
        if not is_needed and is_wide_open(run):
            share = min(share, self._SHARE_WHILE_WIDE_OPEN)
        self._next_at = began + (run.elapsed - began) / share
        self._turn *= 2

    def _open_session(self) -> CpSession | None:
        size = model_size(self.run.shop)
        is_too_slow = self.run.best is not None and size * _SECONDS_PER_VARIABLE > self._turn
        self._too_large = size > LARGEST_MODEL or is_too_slow
        self._session = None if self._too_large else CpSession(self.run)
        return self._session

    def _search_is_exhausted(self) -> bool:
        """Whether so long has passed without a better plan that only a proof is left to find."""
        run = self.run
        values = run.now.values
        found_at = next((moment.seconds for moment in run.history if moment.values == values), 0)
        return run.elapsed > 3 * found_at + len(run.shop.operations) ** 2 / 150


class _Parts:
    """Large neighbourhood search on the best plan, with parts as large as it can finish."""

    _LEAST_SHARE = 0.03
    _MOST_OPERATIONS = 2000  # beyond, building the model of a part takes longer than solving it
    _SECONDS_PER_PART = 0.15
    _REFUND = 1.0  # seconds that it earns with each better plan

    def __init__(self, run: Run, smallness: float) -> None:
        self.run = run
        self._share = max(self._LEAST_SHARE, smallness * min(2, run.limits.workers) / 6)
        self._spent = _SHORTEST_TURN * (1 - smallness)
        self._size = 15.0
        self._generator = np.random.default_rng(run.limits.seed)

    def is_due(self) -> bool:
        run = self.run
        return (
            run.best is not None
            and run.limits.iterations is None
            and len(run.shop.operations) <= self._MOST_OPERATIONS
            and self._spent + self._SECONDS_PER_PART < self._share * run.elapsed
        )

    def take_turn(self) -> None:
        run, began, before = self.run, self.run.elapsed, self.run.best
        finished = improve_part(run, self._generator, round(self._size), self._SECONDS_PER_PART)
        self._size = max(4, min(self._size * (1.1 if finished else 0.85), len(run.shop.operations)))
        self._spent += run.elapsed - began
        if run.best and run.best is not before and run.best.source == "cp-sat":
            self._spent = max(self._spent, self._share * run.elapsed) - self._REFUND
