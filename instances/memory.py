"""Building and walking hundreds of thousands of small objects."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InputError

_MANY = 50_000  # new objects


@contextmanager
def collector_paused() -> Iterator[None]:
    """Records hold no cycles, yet the collector would search all of them again and again."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _MANY and not gc.get_freeze_count():
            # This makes them old at once. Otherwise each younger generation would search them.
            gc.freeze()
            gc.unfreeze()
        gc.enable()


@contextmanager
def reading_in_bulk() -> Iterator[None]:
    """For a reader: a file within the limits may still need more memory than the process has."""
    try:
        with collector_paused():
            yield
    except MemoryError as error:
        error.__traceback__ = None  # its frames hold what was read, and the message needs room
        raise InputError("too large to read in the memory that is available") from None
