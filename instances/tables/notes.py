"""What a reader tells the user without refusing the file."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_MOST_NOTES = 20


class InputWarning(UserWarning):
    """A file was read, but a part of it was left out or a meaning was assumed."""


class Notes:
    """One note on each topic, at the first place where it came up."""

    def __init__(self) -> None:
        self.by_topic: dict[str, str] = {}

    def add(self, text: str, place: str = "", topic: str = "") -> None:
        if len(self.by_topic) < _MOST_NOTES:
            note = f"{place}: {text}" if place else text
            self.by_topic.setdefault(topic or note, note)


@contextmanager
def noting(file: str) -> Iterator[Notes]:
    """Notes are given only if the reading succeeds, so that a refusal stays one message."""
    notes = Notes()
    yield notes
    for note in notes.by_topic.values():
        warnings.warn(f"{file}: {note}", InputWarning, stacklevel=4)
