"""Watch the processes that a command starts."""

import time

import psutil

from tests.support.commands import PATIENCE


def eventually(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def have_ended(processes):
    """An orphan stays a zombie where nothing reaps it, as in a container."""
    return all(map(_has_ended, processes))


def _has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
