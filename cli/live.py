"""The line on standard error that shows how a run is going."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..reports.wording import progress_text
from ..runs.result import Progress
from .console import emit, remark

_CLEAR_LINE = "\r\x1b[K"
_SPINNER = "|/-\\"
_NEWS_EVERY = 1.0
_SIGN_OF_LIFE_EVERY = 30.0


@contextmanager
def live_progress(quiet: bool = False) -> Iterator[Callable[[Progress], None] | None]:
    """A `progress` function: one line that changes on a terminal, occasional lines elsewhere."""
    if quiet or sys.stderr is None:
        yield None
    elif sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        try:
            yield _redraw
        finally:
            emit(sys.stderr, _CLEAR_LINE)
    else:
        yield ProgressLog(remark)


def _redraw(progress: Progress) -> None:
    # A line that wraps could not be erased. Some terminals report a width of 0.
    try:
        width = os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return
    # The run's clock stands still during compiling, and something must show that it is alive.
    spinner = _SPINNER[int(time.monotonic() * 8) % len(_SPINNER)]
    emit(sys.stderr, f"\r{spinner}{progress_text(progress)[: width - 2]}\x1b[K")


class ProgressLog:
    """Tells of a first schedule or a new activity at once, and of other news ever more rarely."""

    def __init__(self, tell: Callable[[str], None]) -> None:
        self._tell = tell
        self._told = Progress(-math.inf, {}, {})

    def __call__(self, now: Progress) -> None:
        told = self._told
        urgent = (now.objectives and not told.objectives) or now.activity not in ("", told.activity)
        news = (now.objectives, now.bounds) != (told.objectives, told.bounds)
        pause = max(_NEWS_EVERY, told.seconds / 10) if news else _SIGN_OF_LIFE_EVERY
        if urgent or now.seconds - told.seconds >= pause:
            self._tell(progress_text(now))
            self._told = now
