"""The errors that Shopwright raises on purpose."""

import reprlib
from bisect import bisect
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

_LONGEST_SHOWN = 60
_MOST_COMPARED = 500


class InputError(ValueError):
    """A file, a problem or an argument is wrong. The message names file, place and cause."""

    cause: str
    place: str
    file: str

    def __init__(self, cause: str, place: str = "", file: str = "") -> None:
        super().__init__(cause, place, file)
        self.cause = cause
        self.place = place
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.cause) if part)

    def within(self, place: str = "", file: str = "") -> "InputError":
        """The same error, seen from an enclosing place or file."""
        places = ", ".join(part for part in (place, self.place) if part)
        return InputError(self.cause, places, self.file or file)


class InputWarning(UserWarning):
    """A file was read or written, but a part was left out, or a meaning or a name was assumed."""


class SolverError(RuntimeError):
    """A solver failed or contradicted the checker, so its answer cannot be trusted.

    After a contradiction, `evidence` holds what shows it, fit for a JSON file.
    """

    evidence: dict[str, Any]

    def __init__(self, message: str, evidence: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.evidence = evidence or {}


@contextmanager
def located(place: str = "", file: str = "") -> Iterator[None]:
    """Add an enclosing place or file to any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise error.within(place, file) from None


def shown(value: object) -> str:
    """A user's value as a message quotes it: on one line, and short."""
    try:
        if isinstance(value, str):
            text = repr(value[:_LONGEST_SHOWN])
        else:
            text = reprlib.repr(value) if isinstance(value, list | dict) else str(value)
    except ValueError:  # Python declines to print an integer of thousands of digits
        return "a huge number"
    return text if len(text) <= _LONGEST_SHOWN else f"{text[: _LONGEST_SHOWN - 3]}..."


def unknown(kind: str, name: object, known: Iterable[str], place: str = "") -> InputError:
    """The error for a name that is not one of `known`, with the nearest that is."""
    names = list(known)
    nearest = _nearest(name[:100] if isinstance(name, str) else shown(name), names)
    if nearest:
        advice = f"; did you mean {shown(nearest[0])}?"
    elif 0 < len(names) <= 16:
        advice = f"; choose from {', '.join(map(shown, names))}"
    else:
        advice = ""
    return InputError(f"unknown {kind} {shown(name)}{advice}", place)


def _nearest(name: str, names: list[str]) -> list[str]:
    if len(names) > _MOST_COMPARED:
        # Comparing is slow, so in a long list only the name's alphabetical neighbours take part.
        names = sorted(names, key=str.casefold)
        first = max(0, bisect(names, name.casefold(), key=str.casefold) - _MOST_COMPARED // 2)
        names = names[first : first + _MOST_COMPARED]
    return get_close_matches(name, names, n=1)
