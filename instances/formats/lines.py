"""The numbers of a benchmark text file, taken line by line, so that errors can name the line."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import dropwhile
from typing import NamedTuple

from .. import limits
from ..errors import InputError, shown
from ..numbers import Number, amount

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_NUMBER_START = re.compile(r"[+-]?\.?\d")
_DOS_END_OF_FILE = "\x1a"
_PIECE = 2**20


class Line(NamedTuple):
    number: int
    text: str  # its words would take many times the room

    @property
    def words(self) -> list[str]:
        return self.text.split()

    @property
    def is_title(self) -> bool:
        return not _NUMBER_START.match(self.text)

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"line {self.number}")


def split_lines(text: str) -> list[Line]:
    """The lines from the first that starts with a number, without comments and blank ones."""
    return list(dropwhile(lambda line: line.is_title, content_lines(text)))


def content_lines(text: str) -> list[Line]:
    text = text.removesuffix(_DOS_END_OF_FILE).replace("\r\n", "\n").replace("\r", "\n")
    limits.LINES.require(text.count("\n"))
    _require_few_words(text)
    contents = (line.partition("#")[0].strip() for line in text.split("\n"))
    return [Line(number, content) for number, content in enumerate(contents, 1) if content]


def _require_few_words(text: str) -> None:
    words = 0
    for start in range(0, len(text), _PIECE):
        words += len(text[start : start + _PIECE].split())
        limits.VALUES.require(words)


class Cursor:
    """Starts on the first line. Each `what` says in an error what was expected there."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._row = self._column = 0
        self._words = lines[0].words
        self._operations = self._modes = 0

    @property
    def line(self) -> Line:
        return self._lines[self._row]

    @property
    def following(self) -> Line | None:
        return self._lines[self._row + 1] if self._row + 1 < len(self._lines) else None

    @property
    def words_left(self) -> int:
        return len(self._words) - self._column

    def next_line(self, what: str) -> None:
        if self._row + 1 == len(self._lines):
            raise self.line.error(f"the file ends here, but {what} should follow")
        self._row += 1
        self._words = self.line.words
        self._column = 0

    def each_line(self, count: int, what: str) -> Iterator[int]:
        """Step through `count` lines, each of which must be used up."""
        for index in range(count):
            name = f"{what} {index + 1} of {count}"
            self.next_line(name)
            yield index
            self.end_line(name)

    def end_line(self, what: str) -> None:
        if extra := self.words_left:
            numbers = "one number" if extra == 1 else f"{extra} numbers"
            rest = " ".join(self._words[self._column : self._column + 40])
            raise self.line.error(f"{numbers} too many for {what}: {shown(rest)}")

    def end_file(self, what: str) -> None:
        if left := self.following:
            raise left.error(f"the file should end after {what}")

    def word(self, what: str) -> str:
        if self._column == len(self._words):
            raise self.line.error(f"the line ends too early: {what} is missing")
        self._column += 1
        return self._words[self._column - 1]

    def whole(self, what: str, least: int, most: int) -> int:
        value = self._number(what)
        if not least <= value <= most:
            raise self._error(f"{what} must be from {least} to {most:,}, found {shown(value)}")
        if value != int(value):
            raise self._error(f"{what} must be a whole number, found {shown(value)}")
        return int(value)

    def time(self, what: str = "a time") -> Number:
        value = self._number(what)
        try:
            return amount(value)
        except InputError as error:
            raise self._error(f"{what}: {error.cause}") from None

    def job_count(self) -> int:
        return self.whole("the number of jobs", 1, limits.OPERATIONS.most)

    def machine_count(self) -> int:
        return self.whole("the number of machines", 1, limits.MACHINES.most)

    def operation_count(self) -> int:
        return self.whole("the number of operations", 1, limits.OPERATIONS.most)

    def count_operation(self, modes: int = 1) -> None:
        """Readers call this for each operation, and so stop as soon as there are too many."""
        self._operations += 1
        self._modes += modes
        if self._operations > limits.OPERATIONS.most or self._modes > limits.MODES.most:
            limits.OPERATIONS.require(self._operations, f"line {self.line.number}")
            limits.MODES.require(self._modes, f"line {self.line.number}")

    def _number(self, what: str) -> int | Decimal:
        word = self.word(what)
        if len(word) < 19 and word.isascii() and word.isdigit():
            return int(word)
        if not _NUMBER.fullmatch(word):
            raise self._error(f"expected {what}, found {shown(word)}")
        return Decimal(word)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, f"line {self.line.number}, number {self._column}")
