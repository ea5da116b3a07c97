"""Kim, Gen, Hwang and Yamazaki's So and Sp: the sizes of m-hGA's fronts."""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

from ...hybrid.running import with_objective
from ...instances.formats.reading import read
from ...reports.wording import counted
from ..tables import Cell, Column, Marked, Table
from .bench import Bench, Exhibits
from .fronts import FoundFront, surviving
from .verdicts import CONFIRMED, IMPOSSIBLE, NOT_REPRODUCED

_COLUMNS: Sequence[Column | str] = (
    "Problem",
    "Objectives",
    *(Column(title, 2) for title in ("Paper So", "Paper Sp", "Our So", "Our Sp")),
    Column("Sp / So", 0, percent=True),
    Column("Sp against default", 2),
    "Default's front",
    "Verdict",
)


class Trials(NamedTuple):
    """`printed` is the paper's row: its objectives, with So as `found` and Sp as `surviving`."""

    problem: str
    printed: Mapping[str, Any]
    ours: Sequence[FoundFront]
    default: Sequence[FoundFront]


def exhibits(bench: Bench, paper: Mapping[str, Any]) -> Exhibits:
    rows = []
    for name in bench.some(paper["problems"]):
        for printed in paper["fronts"]:
            problem = with_objective(read(name), printed["objective"])
            ours = bench.order_fronts(
                bench.paper_tasks(problem, "mhga", bench.budget.front_trials, {})
            )
            rows.append(
                Trials(name, printed, ours, bench.order_fronts([bench.default_task(problem)]))
            )
    return {"fronts": partial(_table, rows, paper["trials"])}


def _table(rows: Sequence[Trials], papers_trials: int) -> Table:
    note = (
        "So is the number of different trade-offs in a trial's front, and Sp the number of them "
        "that no trial's schedule dominates; against the default, its schedules count too. Ours "
        f"are means of {counted(len(rows[0].ours), 'trial')}, and the paper's of {papers_trials}. "
        "The default method's front is given by its size, in bold if it is proven complete."
    )
    return Table(_COLUMNS, list(map(front_row, rows)), "The fronts of mhga", note, grouped=True)


def front_row(trials: Trials) -> list[Cell]:
    printed, default = trials.printed, trials.default[0]
    pooled = {point for front in trials.ours for point in front.points}
    found = fmean(len(front.points) for front in trials.ours)
    kept, kept_against_default = (
        fmean(surviving(front.points, rivals) for front in trials.ours)
        for rivals in (pooled, pooled | default.points)
    )
    if default.complete and len(default.points) < printed["surviving"]:
        verdict = f"{IMPOSSIBLE}: the whole front has {counted(len(default.points), 'point')}"
    elif found >= printed["found"] and kept >= printed["surviving"]:
        verdict = CONFIRMED
    else:
        verdict = NOT_REPRODUCED
    return [
        trials.problem,
        ", ".join(printed["objective"]),
        *(printed["found"], printed["surviving"], found, kept),
        kept / found if found else None,
        kept_against_default,
        Marked(len(default.points), bold=default.complete),
        verdict,
    ]
