"""What a reproduction hands back."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...instances.formats.documents import to_plain
from ..tables import Table
from .verdicts import MEANINGS, words_of

MARKDOWN = "tables.md"


@dataclass(frozen=True, repr=False)
class Reproduction:
    """The outcome of `reproduce`. Of its `runs`, `reused` were saved already."""

    folder: Path
    runs: int
    reused: int
    failed: int
    notes: tuple[str, ...]
    _tables: Mapping[str, Table]

    @property
    def tables(self) -> dict[str, list[dict[str, Any]]]:
        """Each table by the name of its files, as rows that suit `pandas.DataFrame`."""
        return {
            name: [dict(zip(table.titles, to_plain(row), strict=True)) for row in table.values]
            for name, table in self._tables.items()
        }

    @property
    def verdicts(self) -> dict[str, int]:
        """How many rows of the tables have each verdict. One row may have two."""
        rows = (row for rows in self.tables.values() for row in rows)
        counts = Counter(word for row in rows for word in words_of(row.get("Verdict", "")))
        return {word: counts[word] for word in MEANINGS}

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright reproduce --json` prints."""
        counts = {"runs": self.runs, "reused": self.reused, "failed": self.failed}
        return {"verdicts": self.verdicts, "tables": self.tables, "notes": [*self.notes], **counts}

    def __repr__(self) -> str:
        return f"<Reproduction of {len(self._tables)} tables from {self.runs} runs>"


def judged_tables(reproduction: Reproduction) -> dict[str, Table]:
    return {
        name: table for name, table in reproduction._tables.items() if "Verdict" in table.titles
    }
