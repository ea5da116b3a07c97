"""The errors that Shopwright raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """A file, a problem or an argument is wrong. The message names file, place and cause."""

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


class SolverError(RuntimeError):
    """A solver failed or contradicted the checker, so its answer cannot be trusted."""


@contextmanager
def located(place: str = "", file: str = "") -> Iterator[None]:
    """Add an enclosing place or file to any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise error.within(place, file) from None


def shown(value: object) -> str:
    """A user's value as a message quotes it: on one line, and short."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def unknown(kind: str, name: object, known: Iterable[str], place: str = "") -> InputError:
    """The error for a name that is not one of `known`, with the nearest that is."""
    names = list(known)
    nearest = get_close_matches(str(name)[:100], names, n=1)
    if nearest:
        advice = f"; did you mean {shown(nearest[0])}?"
    elif 0 < len(names) <= 16:
        advice = f"; choose from {', '.join(map(shown, names))}"
    else:
        advice = ""
    return InputError(f"unknown {kind} {shown(name)}{advice}", place)
