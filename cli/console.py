"""What a command hands back: text, a JSON document and an exit code."""

import errno
import io
import os
import re
import sys
from collections.abc import Iterable
from enum import IntEnum
from typing import Any, Protocol, TextIO

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


class ExitCode(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    NO_ANSWER = 3
    FAULT = 4
    INTERRUPTED = 130


class Documented(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


def say(text: str) -> None:
    """Print a line on standard output."""
    sys.stdout.write(_printable(text) + "\n")


def remark(text: str) -> None:
    """Print a line on standard error."""
    sys.stderr.write(_printable(text) + "\n")


def print_json(document: object) -> None:
    from ..instances.formats.json_text import format_json

    if isinstance(sys.stdout, Outlet):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
    sys.stdout.write(format_json(document))


def table(rows: Iterable[Iterable[str]], indent: str = "") -> list[str]:
    """Lines of aligned columns."""
    cells = [list(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [indent + "  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


class Outlet(io.TextIOWrapper):
    """A standard stream that writes any text at once and in full, or else keeps the `failure`.

    A failure stops nothing, so files are still saved. A reader that has gone is no failure.
    """

    failure: OSError | None = None

    def __init__(self, stream: TextIO | None) -> None:
        binary: Any = stream.buffer if stream else io.FileIO(os.devnull, "w")
        # Unbuffered, as with PYTHONUNBUFFERED, a write may take only some bytes and not fail.
        whole = io.BufferedWriter(binary) if isinstance(binary, io.RawIOBase) else binary
        super().__init__(whole, stream.encoding if stream else None, "backslashreplace", "\n")

    def write(self, text: str) -> int:
        try:
            super().write(text)
            self.flush()
        except OSError as error:
            # What is left in the buffer would fail again when Python exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
            self.failure = None if _reader_has_gone(error) else error
        return len(text)


def _reader_has_gone(error: OSError) -> bool:
    """Windows calls writing to a closed pipe an invalid argument."""
    is_windows = sys.platform == "win32"
    return isinstance(error, BrokenPipeError) or (is_windows and error.errno == errno.EINVAL)


def _printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return _CONTROL_CHARACTERS.sub(lambda found: ascii(found[0])[1:-1], text)
