"""The papers' result tables, computed anew."""

import tomllib
from collections.abc import Iterable, Sequence
from importlib import import_module
from importlib.resources import files
from typing import Any

from ...instances.errors import InputError, located, shown, unknown
from ...instances.extras import require_extra
from ...instances.fields import flag
from ...instances.files import FilePath
from ..running.records import Record
from ..running.runner import PAGE, make_folder
from ..tables import Table
from ..tuning.tune import checked_seeds
from .budget import FULL, QUICK
from .outcome import MARKDOWN, Reproduction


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
    folder = make_folder(out, PAGE, MARKDOWN)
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
