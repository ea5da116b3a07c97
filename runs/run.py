"""One solve in progress: its limits, and the best plan and bounds that any method has found.

Every method is a function of a `Run`. It offers plans, states what it has proved, and returns when
the run is `done`. Several methods may share a run from different threads.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from threading import Event, RLock
from typing import NamedTuple

from ..instances.shop import Plan, Shop


@dataclass(frozen=True)
class Limits:
    seconds: float = math.inf
    iterations: int | None = None
    workers: int = 1
    seed: int = 0


class Incumbent(NamedTuple):
    values: tuple[int, ...]
    plan: Plan
    source: str


class Proof(NamedTuple):
    """No schedule is below `bound` in objective `level` while its earlier ones are within `caps`.

    `caps` has an entry for each earlier objective, or none if the bound always holds.
    """

    level: int
    bound: int
    caps: tuple[int, ...]
    source: str

    def covers(self, values: tuple[int, ...] | None) -> bool:
        if values is None:
            return not self.caps
        return all(value <= cap for value, cap in zip(values, self.caps, strict=False))


class Moment(NamedTuple):
    seconds: float
    values: tuple[int, ...] | None
    bounds: tuple[int, ...]


class Run:
    def __init__(
        self, shop: Shop, limits: Limits, parent: "Run | None" = None, began: float | None = None
    ) -> None:
        self.shop = shop
        self.limits = limits
        self.best: Incumbent | None = None
        self.recent: deque[Incumbent] = deque(maxlen=10)  # the latest bests, to seed populations
        self.infeasible_by: list[str] = []
        self.history: list[Moment] = []
        self.notes: list[str] = []
        self.activity = ""
        self._proofs: dict[tuple[int, tuple[int, ...], str], Proof] = {}
        self._bounds = (0,) * len(shop.objectives)
        self._parent = parent
        self._stopped = Event()
        self._lock = RLock()
        self._began = time.monotonic() if began is None else began
        self._paused_at: float | None = None

    def branch(self, limits: Limits, shop: Shop | None = None) -> "Run":
        """A run that shares no plan or bound with this one, but ends when this one does."""
        return Run(shop or self.shop, limits, parent=self)

    @property
    def elapsed(self) -> float:
        return (self._paused_at or time.monotonic()) - self._began

    @property
    def time_left(self) -> float:
        own = max(0.0, self.limits.seconds - self.elapsed)
        return min(own, self._parent.time_left) if self._parent else own

    @contextmanager
    def off_the_clock(self, activity: str) -> Iterator[None]:
        """Stop this clock and its parents' for start-up work, such as importing or compiling."""
        was_paused, before = self._paused_at is not None, self.activity
        paused_at = self._paused_at = self._paused_at or time.monotonic()
        self.activity = activity
        try:
            with self._parent.off_the_clock(activity) if self._parent else nullcontext():
                yield
        finally:
            self.activity = before
            if not was_paused:
                self._began += time.monotonic() - paused_at
                self._paused_at = None

    def stop(self) -> None:
        self._stopped.set()

    @property
    def stopped(self) -> bool:
        """Whether `stop` was called on this run itself."""
        return self._stopped.is_set()

    @property
    def done(self) -> bool:
        """Whether methods should return: stopped, out of time, or nothing is left to find."""
        return (
            self.stopped
            or self.elapsed >= self.limits.seconds
            or self.settled
            or (self._parent is not None and self._parent.done)
        )

    @property
    def settled(self) -> bool:
        return bool(self.infeasible_by) or self.open_level is None

    @property
    def open_level(self) -> int | None:
        """The first objective that is not yet proved optimal."""
        with self._lock:
            if self.best is None:
                return 0
            pairs = enumerate(zip(self.best.values, self._bounds, strict=True))
            return next((level for level, (value, bound) in pairs if value > bound), None)

    def is_closed(self, level: int) -> bool:
        _, values, bounds = self.now
        return values is not None and values[level] <= bounds[level]

    @property
    def bounds(self) -> tuple[int, ...]:
        """Each objective's best bound, given that the earlier ones are no worse than `best`."""
        return self._bounds

    @property
    def proofs(self) -> list[Proof]:
        with self._lock:
            return list(self._proofs.values())

    @property
    def now(self) -> Moment:
        with self._lock:
            return Moment(self.elapsed, self.best.values if self.best else None, self._bounds)

    def offer(self, plan: Plan, source: str, wins_tie: bool = False) -> bool:
        """Keep a feasible plan if it is the best so far, and say whether it was."""
        values = self.shop.values(plan)
        with self._lock:
            if self.best and (self.best.values, wins_tie) < (values, True):
                return False
            self.best = Incumbent(values, plan, source)
            self.recent.append(self.best)
            self._record()
            return True

    def prove(self, level: int, bound: int, source: str, caps: tuple[int, ...] = ()) -> None:
        with self._lock:
            known = self._proofs.get((level, caps, source))
            if known is None or known.bound < bound:
                self._proofs[level, caps, source] = Proof(level, bound, caps, source)
                self._record()

    def prove_infeasible(self, source: str) -> None:
        with self._lock:
            if source not in self.infeasible_by:
                self.infeasible_by.append(source)

    def learn(self, other: "Run") -> None:
        """Take the best plan and the bounds of another run on the same shop."""
        if other.best:
            self.offer(other.best.plan, other.best.source)
        for proof in other.proofs:
            self.prove(proof.level, proof.bound, proof.source, proof.caps)

    def absorb(self, branch: "Run") -> None:
        """Take over all that a finished branch has found."""
        self.learn(branch)
        for source in branch.infeasible_by:
            self.prove_infeasible(source)
        self.notes.extend(branch.notes)

    def _record(self) -> None:
        values = self.best.values if self.best else None
        bounds = [0] * len(self._bounds)
        for proof in self._proofs.values():
            if proof.covers(values):
                bounds[proof.level] = max(bounds[proof.level], proof.bound)
        self._bounds = tuple(bounds)
        if not self.history or self.history[-1][1:] != (values, self._bounds):
            self.history.append(self.now)


class Interlude(Run):
    """Work while the main run's clock stands still. What it finds goes to that run at once.

    It has no limits, and half of the workers.
    """

    def __init__(self, main: Run, is_over: Callable[[], bool]) -> None:
        workers = max(1, main.limits.workers // 2)
        super().__init__(main.shop, Limits(workers=workers, seed=main.limits.seed))
        self._main, self._is_over = main, is_over
        self.learn(main)

    @property
    def done(self) -> bool:
        return super().done or self._is_over()

    def offer(self, plan: Plan, source: str, wins_tie: bool = False) -> bool:
        self._main.offer(plan, source, wins_tie)
        return super().offer(plan, source, wins_tie)

    def prove(self, level: int, bound: int, source: str, caps: tuple[int, ...] = ()) -> None:
        self._main.prove(level, bound, source, caps)
        super().prove(level, bound, source, caps)

    def prove_infeasible(self, source: str) -> None:
        self._main.prove_infeasible(source)
        super().prove_infeasible(source)
