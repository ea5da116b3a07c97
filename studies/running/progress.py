"""A study's progress on standard error: a bar on a terminal, and occasional lines elsewhere."""

import sys
import time
from contextlib import suppress
from shutil import get_terminal_size

from tqdm import tqdm

_SECONDS_BETWEEN_LINES = 15
_COUNTS = "{n_fmt}/{total_fmt} runs, {elapsed} gone, {remaining} left{postfix}"
_STARTING = "loading or compiling"


class ProgressBar:
    def __init__(self, total: int, done: int, shown: bool) -> None:
        self._shown = shown and sys.stderr is not None
        self._total, self._before, self._done = total, done, done
        self._began = self._printed_at = time.monotonic()
        self._remark = _STARTING
        live = self._shown and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        width = get_terminal_size().columns or 80
        layout = "{percentage:3.0f}% |{bar:15}| " + _COUNTS
        self._bar = (
            tqdm(
                total=total,
                initial=done,
                ncols=width - 1,
                nrows=2,
                smoothing=0,
                bar_format=layout,
                postfix=_STARTING,
            )
            if live
            else None
        )

    def advance(self) -> None:
        self._done += 1
        if self._bar is not None:
            self._bar.update()
        self.tell("")

    def tell(self, remark: str) -> None:
        remark = remark or (_STARTING if self._done == self._before else "")
        is_news = remark not in ("", _STARTING, self._remark)
        self._remark = remark
        due = time.monotonic() - self._printed_at >= _SECONDS_BETWEEN_LINES
        if self._bar is not None:
            self._bar.set_postfix_str(remark)
        elif self._shown and (is_news or due or self._done == self._total):
            self._print_line()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()

    def _print_line(self) -> None:
        self._printed_at = time.monotonic()
        line = tqdm.format_meter(
            self._done,
            self._total,
            self._printed_at - self._began,
            bar_format=_COUNTS,
            postfix=self._remark,
            initial=self._before,
        )
        with suppress(OSError):  # nobody reads any more
            print(line, file=sys.stderr, flush=True)
