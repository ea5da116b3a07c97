"""What a reader tells the user without refusing the file."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import InputWarning

HEADINGS_LOG = logging.getLogger("shopwright.headings")

_MOST_NOTES = 30


class Notes:
    """One note on each topic, at the first place where it came up, and how headings were read."""

    def __init__(self) -> None:
        self.by_topic: dict[str, str] = {}
        self.headings: list[str] = []
        self.guessed_headings = False

    def add(self, text: str, place: str = "", topic: str = "") -> None:
        if len(self.by_topic) < _MOST_NOTES:
            note = f"{place}: {text}" if place else text
            self.by_topic.setdefault(topic or note, note)


@contextmanager
def noting(file: str) -> Iterator[Notes]:
    """Notes are given only if the reading succeeds, so that a refusal stays one message."""
    notes = Notes()
    yield notes
    if notes.headings:
        level = logging.WARNING if notes.guessed_headings else logging.INFO
        HEADINGS_LOG.log(level, "\n".join([f"Read {file}:", *notes.headings]))
    for note in notes.by_topic.values():
        warnings.warn(f"{file}: {note}", InputWarning, stacklevel=5)
