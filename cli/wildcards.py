"""Wildcards in file names, which the shells of Windows leave to the program."""

import os
from collections.abc import Iterable
from glob import glob


def expanded(names: Iterable[str]) -> list[str]:
    """Each pattern's matches in order. A file's own name, or a pattern without a match, stays."""
    return [match for name in names for match in _matches(name) or [name]]


def _matches(name: str) -> list[str]:
    if os.path.lexists(name):
        return []
    # Only * and ? are wildcards on Windows, where brackets are common in names.
    return sorted(glob(name.replace("[", "[[]"), recursive=True))  # noqa: PTH207 - may be absolute
