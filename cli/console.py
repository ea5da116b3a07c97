"""What a command hands back: text, a JSON document and an exit code."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TextIO

from ..instances.errors import InputError

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")

_failure_lists: list[list[InputError]] = []


class ExitCode(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    NO_ANSWER = 3
    FAULT = 4
    INTERRUPTED = 130


def say(text: str) -> None:
    """Print a line on standard output."""
    emit(sys.stdout, _printable(text) + "\n")


def remark(text: str) -> None:
    """Print a line on standard error."""
    emit(sys.stderr, _printable(text) + "\n")


def print_json(document: object) -> None:
    from ..instances.formats.json_text import format_json

    emit(sys.stdout, format_json(document), encoding="utf-8")


def table(rows: Iterable[Iterable[str]], indent: str = "") -> list[str]:
    """Lines of aligned columns."""
    cells = [list(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def emit(stream: TextIO | None, text: str, encoding: str | None = None) -> None:
    """Write whatever the stream's encoding. If nobody reads any more, carry on without them."""
    if stream is None:
        return
    try:
        stream.flush()
        stream.buffer.write(text.encode(encoding or stream.encoding, "backslashreplace"))
        stream.flush()
    except OSError as error:
        # What is left in the buffer would fail again when Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            failure = InputError(f"cannot be written: {error.strerror}", file="standard output")
            if not _failure_lists:
                raise failure from None
            _failure_lists[-1].append(failure)


@contextmanager
def collecting_failures(failures: list[InputError]) -> Iterator[None]:
    """Inside, standard output that cannot be written is added to the list and stops nothing."""
    _failure_lists.append(failures)
    try:
        yield
    finally:
        _failure_lists.pop()


def _printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(lambda found: ascii(found[0])[1:-1], text)
