"""How the command stops when it is told to, and how its process ends."""

import gc
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

# `timeout` and other launchers deliver one signal twice, and people press twice.
_SAME_REQUEST_SECONDS = 2.0

_deaf_until = 0.0


def stop_on_signals() -> None:
    """Treat SIGTERM as Ctrl-C, so that either keeps the best schedule."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)


def _interrupt(*_: object) -> None:
    global _deaf_until
    if time.monotonic() >= _deaf_until:
        _deaf_until = time.monotonic() + _SAME_REQUEST_SECONDS
        raise KeyboardInterrupt


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For saving a result: a request to stop comes too late, and would only lose the result."""
    global _deaf_until
    before, _deaf_until = _deaf_until, math.inf
    try:
        yield
    finally:
        _deaf_until = before


def end_process(code: int) -> NoReturn:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    if threading.active_count() == 1:
        gc.freeze()  # or Python's shutdown would search the solvers' modules for garbage
        sys.exit(code)
    # A method was left behind in native code, where Python's shutdown would hang or crash.
    os._exit(code)
