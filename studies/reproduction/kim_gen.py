"""Kim, Gen, Hwang and Yamazaki's So and Sp: the sizes of m-hGA's fronts."""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

from ...instances.formats.reading import read
from ...reports.wording import counted
from ...solving.running import with_objective
from ..running.records import Record
from ..tables import Cell, Column, Table
from .bench import Bench, Exhibits
from .fronts import FoundFront, surviving
from .rows import optimum
from .verdicts import CONFIRMED, IMPOSSIBLE, NOT_REPRODUCED, proven_values

_COLUMNS: Sequence[Column | str] = (
    "Problem",
    "Objectives",
    *(Column(title, 2) for title in ("Paper So", "Paper Sp", "Our So", "Our Sp")),
    Column("Sp with default", 2),
    "Default front",
    "Optimum",
    "Verdict",
)


class Trials(NamedTuple):
    """`printed` is the paper's row: its objectives, with So as `found` and Sp as `surviving`."""

    problem: str
    printed: Mapping[str, Any]
    ours: Sequence[FoundFront]
    default: Sequence[FoundFront]
    in_priority_order: Sequence[Record]


def exhibits(bench: Bench, paper: Mapping[str, Any]) -> Exhibits:
    rows = []
    for name in bench.some(paper["problems"]):
        for printed in paper["fronts"]:
            problem = with_objective(read(name), printed["objective"])
            ours = bench.order_fronts(
                bench.paper_tasks(problem, "mhga", bench.budget.front_trials, {})
            )
            default = bench.order_fronts([bench.default_task(problem)])
            rows.append(Trials(name, printed, ours, default, bench.default(problem)))
    return {"fronts": partial(_table, rows, paper["trials"])}


def _table(rows: Sequence[Trials], papers_trials: int) -> Table:
    note = (
        "So is the number of different trade-offs in a trial's front. Sp is the number of them "
        "that no trial's schedule dominates, and Sp with default lets the default method's front "
        f"compete too. Ours are means of {counted(len(rows[0].ours), 'trial')}, and the paper's "
        f"of {papers_trials}. Default front is that front's size. Optimum is in priority order."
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
    whole = _whole_front_size(default, trials.in_priority_order[0])
    if whole is not None and whole < printed["surviving"]:
        verdict = f"{IMPOSSIBLE}: the whole front has {counted(whole, 'point')}"
    elif found >= printed["found"] and kept >= printed["surviving"]:
        verdict = CONFIRMED
    else:
        verdict = NOT_REPRODUCED
    return [
        trials.problem,
        ", ".join(printed["objective"]),
        *(printed["found"], printed["surviving"], found, kept),
        kept_against_default,
        len(default.points),
        optimum(trials.in_priority_order[0], len(printed["objective"])),
        verdict,
    ]


def _whole_front_size(default: FoundFront, best: Record) -> int | None:
    """Known if the front is proven complete, or if one schedule is best in every objective."""
    if default.complete:
        return len(default.points)
    later = best.task.problem.objective[1:]
    is_ideal = proven_values(best) and not any(best.objectives[name] for name in later)
    return 1 if is_ideal else None
