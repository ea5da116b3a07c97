"""How one long local search spreads its cooling over the time that it has."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from .settings import COOLING_STAGES

_SLICE_SECONDS = 0.005
_LEAST_SHARE = 1e-9


class Pace(NamedTuple):
    seconds: float  # by the fixed costs of the steps, so that a seed gives the same run anywhere
    hurry: Callable[[], float]  # the share of its time that the clock says is gone

    def part(self, share: float) -> "Pace":
        """The pace of a search that begins now, and gets this share of the whole time."""
        began = self.hurry()
        length = max(min(share, 1 - began), _LEAST_SHARE)
        return Pace(share * self.seconds, lambda: (self.hurry() - began) / length)

    def slices(self, step_seconds: float, most_steps: int) -> Iterator[tuple[float, int]]:
        """For each slice: the progress so far, from 0 to 1, and the steps to take."""
        steps = 1 + int(min(self.seconds / step_seconds, most_steps))
        size = 1 + min(int(_SLICE_SECONDS / step_seconds), steps // COOLING_STAGES)
        for done in range(0, steps, size):
            progress = max(done / steps, self.hurry())
            if done and progress >= 1:
                return
            yield min(1, progress), size
