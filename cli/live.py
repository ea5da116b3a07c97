"""The line on standard error that shows how a run is going."""

import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..instances.formats.documents import problem_to_document
from ..instances.problem import Problem
from ..reports.wording import progress_text
from ..runs.result import ContradictionError, Progress
from .console import remark

_NEWS_EVERY = 1.0
_SIGN_OF_LIFE_EVERY = 30.0


@contextmanager
def searching(problem: Problem, quiet: bool) -> Iterator[Callable[[Progress], None] | None]:
    """Show progress, and add the problem to any contradiction's evidence, to reproduce it."""
    try:
        with live_progress(quiet) as progress:
            yield progress
    except ContradictionError as error:
        error.evidence["problem"] = problem_to_document(problem)
        raise


@contextmanager
def live_progress(quiet: bool = False) -> Iterator[Callable[[Progress], None] | None]:
    """A `progress` function: one line that changes on a terminal, occasional lines elsewhere."""
    if quiet:
        yield None
    elif not sys.stderr.isatty() or os.environ.get("TERM") == "dumb":
        yield ProgressLog(remark)
    else:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        # The run's clock stands still during compiling, and something must show that it is alive.
        spinner, console = Spinner("line"), Console(stderr=True)

        def redraw(progress: Progress) -> None:
            spinner.update(text=Text(progress_text(progress)))
            line.refresh()

        with Live(
            spinner, console=console, auto_refresh=False, transient=True, redirect_stdout=False
        ) as line:
            yield redraw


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
