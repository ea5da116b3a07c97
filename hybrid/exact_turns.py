"""When CP-SAT gets cores from the search, and for how long."""

from __future__ import annotations

from threading import Event
from typing import TYPE_CHECKING

from ..validation.run import Run

if TYPE_CHECKING:
    from ..models.cp.solving import CpSession


class ExactTurns:
    def __init__(self, run: Run) -> None:
        self.run = run
        self._session: CpSession | None = None

    def take_turn(self, worker: int) -> None:
        run = self.run
        if worker or run.done or run.elapsed < 0.2 or (run.best and len(run.shop.operations) > 120):
            return
        from ..models.cp.solving import CpSession

        self._session = self._session or CpSession(run)
        self._session.attempt(run.time_left, 1)
