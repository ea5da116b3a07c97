"""The numbers of a benchmark text file, taken line by line, so that errors can name the line."""

import re
from collections.abc import Iterator
from decimal import Decimal
from io import StringIO
from itertools import dropwhile
from typing import NamedTuple

from ..errors import InputError, shown
from ..numbers import Number, amount

MOST_MACHINES = 10_000
MOST_OPERATIONS = 1_000_000

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_NUMBER_START = re.compile(r"[+-]?\.?\d")
_DOS_END_OF_FILE = "\x1a"


class Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def is_title(self) -> bool:
        return not _NUMBER_START.match(self.words[0])

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"line {self.number}")


def split_lines(text: str) -> list[Line]:
    """The lines from the first that starts with a number, without comments and blank ones."""
    numbered = enumerate(StringIO(text.removesuffix(_DOS_END_OF_FILE), newline=None), 1)
    lines = (Line(number, line.partition("#")[0].split()) for number, line in numbered)
    return list(dropwhile(lambda line: line.is_title, (line for line in lines if line.words)))


class Cursor:
    """Takes numbers in turn. Each `what` says in an error what was expected there."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._row = -1
        self._column = 0

    @property
    def line(self) -> Line:
        return self._lines[self._row]

    @property
    def lines_left(self) -> list[Line]:
        return self._lines[self._row + 1 :]

    @property
    def words_left(self) -> int:
        return len(self.line.words) - self._column

    def next_line(self, what: str) -> None:
        if self._row + 1 == len(self._lines):
            raise self.line.error(f"the file ends here, but {what} should follow")
        self._row += 1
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
            rest = " ".join(self.line.words[self._column :])
            raise self.line.error(f"{numbers} too many for {what}: {shown(rest)}")

    def end_file(self, what: str) -> None:
        if left := self.lines_left:
            raise left[0].error(f"the file should end after {what}")

    def word(self, what: str) -> str:
        words = self.line.words
        if self._column == len(words):
            raise self.line.error(f"the line ends too early: {what} is missing")
        self._column += 1
        return words[self._column - 1]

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
        return self.whole("the number of jobs", 1, MOST_OPERATIONS)

    def machine_count(self) -> int:
        return self.whole("the number of machines", 1, MOST_MACHINES)

    def operation_count(self) -> int:
        return self.whole("the number of operations", 1, MOST_OPERATIONS)

    def _number(self, what: str) -> int | Decimal:
        word = self.word(what)
        if len(word) < 19 and word.isascii() and word.isdigit():
            return int(word)
        if not _NUMBER.fullmatch(word):
            raise self._error(f"expected {what}, found {shown(word)}")
        return Decimal(word)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, f"line {self.line.number}, number {self._column}")
