"""A study's progress on standard error: a bar on a terminal, and occasional lines elsewhere."""

import math
import sys
import time
from contextlib import suppress

from rich.console import Console
from rich.progress import BarColumn, Progress, TimeElapsedColumn, TimeRemainingColumn

_BAR_WIDTH = 15  # leaves room for the counts and a remark
_SECONDS_BETWEEN_LINES = 15
_STARTING = "loading or compiling"


class ProgressBar:
    def __init__(self, total: int, done: int, shown: bool) -> None:
        self._shown = shown and sys.stderr is not None
        console = Console(stderr=True, force_jupyter=False)  # a notebook's bar would need widgets
        self._live = self._shown and sys.stderr.isatty() and console.is_interactive
        self._bar = Progress(
            BarColumn(_BAR_WIDTH),
            "{task.description}",
            console=console,
            auto_refresh=False,
            speed_estimate_period=math.inf,
            redirect_stdout=False,
            disable=not self._live,
        )
        self._id = self._bar.add_task("", total=total, completed=done)
        self._bar.advance(self._id, 0)  # the speed counts from now
        self._before, self._remark, self._printed_at = done, _STARTING, time.monotonic()
        self._bar.start()

    def advance(self) -> None:
        self._bar.advance(self._id)
        self.tell("")

    def tell(self, remark: str) -> None:
        (task,) = self._bar.tasks
        remark = remark or (_STARTING if task.completed == self._before else "")
        is_news = remark not in ("", _STARTING, self._remark)
        self._remark = remark
        due = time.monotonic() - self._printed_at >= _SECONDS_BETWEEN_LINES
        times = f"{TimeElapsedColumn()(task)} gone, {TimeRemainingColumn()(task)} left"
        line = f"{task.completed}/{task.total} runs, {times}" + (remark and f", {remark}")
        with suppress(OSError):  # nobody reads any more
            self._bar.update(self._id, description=line, refresh=True)
            if self._shown and not self._live and (is_news or due or task.finished):
                self._printed_at = time.monotonic()
                print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._live:
            with suppress(OSError):
                self._bar.stop()
