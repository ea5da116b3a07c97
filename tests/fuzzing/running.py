"""Feed a reader damaged files, and tell a clear refusal from a fault."""

import signal
import traceback
import warnings
from collections.abc import Callable
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import NamedTuple

from shopwright import InputError
from shopwright.instances.tables.notes import InputWarning
from tests.fuzzing.bytewise import damaged

HANG_CPU_SECONDS = 10
LONGEST_MESSAGE = 3000


class Reader(NamedTuple):
    suffix: str
    samples: Callable  # (folder) -> the contents of valid files
    mutate: Callable  # (random, content) -> content
    read: Callable  # (path) -> what it holds
    use: Callable  # (what it holds, folder): asserts that it can be worked with


class Trial(NamedTuple):
    content: bytes
    accepted: bool
    fault: str | None


class Hang(BaseException):
    """Not an `Exception`, so that no handler in a reader or a library can swallow it."""


def trial(reader, samples, seed, folder):
    """The same seed always gives the same file."""
    random = Random(seed)
    content = random.choice(samples)
    chance = random.random()
    if chance < 0.9:
        content = reader.mutate(random, content)
    if chance > 0.8:
        content = damaged(random, content)
    path = Path(folder) / f"input{reader.suffix}"
    path.write_bytes(content)
    try:
        with _patience():
            return Trial(content, accepts(reader, path), None)
    except (Exception, Hang):
        return Trial(content, False, traceback.format_exc())


def accepts(reader, path):
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return _accepts(reader, path)


def _accepts(reader, path):
    message = None
    try:
        thing = reader.read(path)
    except InputError as error:
        message = str(error)
    if message is None:
        reader.use(thing, path.parent)
        return True
    assert message.startswith(f"{path}: "), f"the file is not named: {message}"
    assert len(message) <= LONGEST_MESSAGE, f"a long message: {message[:200]}"
    assert message.splitlines() == [message], f"not on one line: {message!r}"
    message.encode()
    return False


@contextmanager
def _patience():
    """Counts CPU time, so that a busy machine is not taken for a hang."""
    if not hasattr(signal, "setitimer"):
        yield
        return

    def give_up(*_):
        raise Hang(f"no answer after {HANG_CPU_SECONDS} CPU seconds")

    before = signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, HANG_CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
