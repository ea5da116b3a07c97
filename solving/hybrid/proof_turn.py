"""One turn of CP-SAT on the whole model, which goes on for as long as the gap is closing."""

from collections.abc import Callable

from ...heuristics.memetic.bounds.pricing import SOURCE as LAGRANGIAN
from ...runs.run import Run

_WIDE_GAP = 0.12  # of the best value; a proof is then far off
_IMPATIENCE = 0.3  # the share of its turn in which a wide gap must begin to close
_CLOSING = 0.75  # a turn goes on if its second half left no more than this of the gap
_AGE_FOR_A_RESTART = (0.3, 1.5)  # seconds; an older attempt has learnt too much to throw away


def open_gap(run: Run) -> tuple[int, int] | None:
    """The first unproved objective's best value, and its distance from the bound.

    The Lagrangian bound is left out: it says nothing of how near CP-SAT is to a proof.
    """
    best, level = run.best, run.open_level
    if best is None or level is None:
        return None
    proofs = (proof for proof in run.proofs if proof.level == level and proof.covers(best.values))
    bound = max((proof.bound for proof in proofs if proof.source != LAGRANGIAN), default=0)
    return best.values[level], best.values[level] - bound


def is_wide_open(run: Run) -> bool:
    value, gap = open_gap(run) or (0, 0)
    return gap > _WIDE_GAP * value


class ProofTurn:
    def __init__(self, run: Run, seconds: float, *, is_impatient: bool) -> None:
        self.run = run
        self._planned = seconds
        self._first_look = (
            max(_IMPATIENCE * seconds, min(seconds, 1.0)) if is_impatient else seconds
        )
        self._begin()

    def _begin(self) -> None:
        self._level, self._began = self.run.open_level, self.run.elapsed
        self._next_look = self._first_look
        self._gap_at_half_time: int | None = None

    def is_over(self) -> bool:
        if self.run.open_level != self._level:
            self._begin()  # a proof earns a whole turn on the next objective
        age = self.run.elapsed - self._began
        _, gap = open_gap(self.run) or (0, 0)
        if self._gap_at_half_time is None and age >= self._next_look / 2:
            self._gap_at_half_time = gap
        if age < self._next_look:
            return False
        is_closing = 0 < gap <= _CLOSING * (self._gap_at_half_time or 0)
        if is_closing or (age < self._planned and not is_wide_open(self.run)):
            self._next_look, self._gap_at_half_time = 2 * age, gap
            if not is_closing:
                self._next_look = min(self._next_look, self._planned)
        return age >= self._next_look

    def new_attempt(self) -> Callable[[], bool]:
        """Says when to break off: a young attempt starts again from the search's better plan."""
        run, began, levels = self.run, self.run.elapsed, (self.run.open_level or 0) + 1
        cut_off = run.best.values[:levels] if run.best else None
        youngest, oldest = _AGE_FOR_A_RESTART

        def should_break_off() -> bool:
            best = run.best
            is_stale = best and best.source != "cp-sat" and best.values[:levels] != cut_off
            return self.is_over() or bool(is_stale and youngest < run.elapsed - began < oldest)

        return should_break_off
