"""The papers' result tables, computed anew."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from typing import Any

from ...instances.errors import InputError, located, shown, unknown
from ...instances.extras import require_extra
from ...instances.fields import flag
from ...instances.files import FilePath, require_writable
from ...instances.formats.documents import to_plain
from ..running.records import Record
from ..running.runner import make_folder
from ..tables import Marked, Table
from ..tuning.tune import checked_seeds
from .budget import FULL, QUICK
from .verdicts import MEANINGS, words_of

PAGE = "index.html"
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
        return {name: _plain_rows(table) for name, table in self._tables.items()}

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


def published() -> dict[str, Any]:
    """The papers' own figures, by paper."""
    return tomllib.loads(files(__package__).joinpath("published.toml").read_text(encoding="utf-8"))


def reproduce(
    papers: str | Iterable[str] | None = None,
    *,
    quick: bool = False,
    seeds: int | None = None,
    cluster: str | None = None,
    processes: int | None = None,
    out: FilePath = "reproduction",
    progress_bar: bool = False,
) -> Reproduction:
    """Compute the papers' result tables anew, judge each figure, and write the tables and the page.

    Runs that the folder `out` holds already are not made again.

    Args:
        papers: Some of "zhang-gen", "kim-gen", "pongcharoen" and "yun-kim"; all unless given.
        quick: A trial of the machinery, with the smallest problems and hardly any search.
        seeds: The runs for every row, in place of the numbers that fit a few minutes.
        cluster: A Dask scheduler's address. Without one, this computer makes the runs.
        processes: The most runs at a time; as many as there are cores for unless given.
        out: The folder for the runs, the tables and the page.
        progress_bar: Show a bar on standard error.
    """
    require_extra("studies", "distributed", "scipy", "statsmodels")
    from .bench import Bench
    from .writing import write_reproduction

    chosen = _chosen(papers)
    with located("quick"):
        budget = QUICK if flag(quick) else FULL
    bench = Bench(budget if seeds is None else budget.with_seeds(checked_seeds(seeds)))
    planned = {
        name: import_module(f".{name.replace('-', '_')}", __package__).exhibits(bench, paper)
        for name, paper in chosen.items()
    }
    folder = make_folder(out)
    for name in (PAGE, MARKDOWN):
        require_writable(folder / name)
    records, fronts = bench.run(folder, cluster, processes, progress_bar)
    exhibits = {
        paper: {f"{paper}-{name}": make() for name, make in makers.items()}
        for paper, makers in planned.items()
    }
    made = {name: exhibit for group in exhibits.values() for name, exhibit in group.items()}
    failed = [record for record in records if record.status in ("failed", "refused")]
    reproduction = Reproduction(
        folder,
        runs=len(records) + len(fronts),
        reused=sum(run.reused for runs in (records, fronts) for run in runs),
        failed=len(failed),
        notes=_notes(quick, failed),
        _tables={name: table for name, table in made.items() if isinstance(table, Table)},
    )
    write_reproduction(reproduction, {chosen[at]["title"]: exhibits[at] for at in chosen}, bench)
    return reproduction


def _chosen(papers: str | Iterable[str] | None) -> dict[str, Any]:
    known = published()
    if not isinstance(papers, Iterable | None):
        raise InputError(f"expected papers' names, found {shown(papers)}", "papers")
    names = [papers] if isinstance(papers, str) else list(papers or known)
    for name in names:
        if name not in list(known):
            raise unknown("paper", name, known)
    return {name: paper for name, paper in known.items() if name in names}


def _notes(quick: bool, failed: Sequence[Record]) -> tuple[str, ...]:
    notes = []
    if quick:
        notes.append(
            "This is a quick trial: the smallest problems only, and each search cut to a few "
            "generations. It says nothing of how well the papers' methods do."
        )
    if failed:
        notes.append(
            f"{len(failed)} of the runs failed and are left out; reproducing again in the same "
            f"folder retries them. The first cause: {failed[0].message}"
        )
    return tuple(notes)


def _plain_rows(table: Table) -> list[dict[str, Any]]:
    return [
        {
            title: to_plain(cell.value if isinstance(cell, Marked) else cell)
            for title, cell in zip(table.titles, row, strict=True)
        }
        for row in table.rows
    ]
