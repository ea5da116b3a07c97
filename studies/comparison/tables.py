"""A comparison's rows for programs, and its tables for people."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from statistics import fmean, mean, median, stdev
from typing import Any

from ...instances.formats.documents import to_plain
from ...instances.numbers import Number, simplest
from ...instances.objectives import OBJECTIVES
from ...reports.wording import counted, values_text
from ..running.records import Record
from ..tables import Cell, Column, Marked, Table
from .significance import PairedTest
from .standings import Standing, gap, values_of

Row = dict[str, Any]


def run_rows(standings: Sequence[Standing]) -> list[Row]:
    levels = [level for at in standings for level in at.entry.problem.objective]
    objectives = list(dict.fromkeys([*OBJECTIVES, *levels]))
    return [
        to_plain(_run_row(standing, record, objectives))
        for standing in standings
        for record in standing.records
    ]


def _run_row(standing: Standing, record: Record, objectives: Sequence[str]) -> Row:
    return {
        "problem": standing.name,
        "method": record.task.method_name,
        "seed": record.task.seed,
        "value": record.value,
        "bound": standing.bound,
        "gap": gap(record.value, standing.bound),
        "seconds": record.seconds,
        "objective": standing.objective,
        "status": record.status,
        "optimal": standing.is_optimal(record.value),
        "own_bound": record.bound,
        "best_known": standing.best_known,
        "gap_to_best_known": gap(record.value, standing.best_known),
        "target": standing.target,
        "seconds_to_target": standing.seconds_to_target(record),
        **{name: record.objectives.get(name) for name in objectives},
        "message": record.message,
        "file": str(record.path),
    }


def summary_rows(standings: Sequence[Standing]) -> list[Row]:
    """A row for each problem and method, with exact numbers."""
    return [_summary_row(standing, method) for standing in standings for method in standing.runs]


def _summary_row(standing: Standing, method: str) -> Row:
    records = standing.runs[method]
    values = values_of(records)
    average = simplest(mean(map(Fraction, values))) if values else None
    times = [time for time in map(standing.seconds_to_target, records) if time is not None]
    made = [record.seconds for record in records if record.status not in ("refused", "failed")]
    return {
        "problem": standing.name,
        "method": method,
        "objective": standing.objective,
        "runs": len(records),
        "schedules": len(values),
        "optimal": sum(map(standing.is_optimal, values)),
        "proved": sum(run.value is not None and run.value == run.bound for run in records),
        "best": min(values, default=None),
        "mean": average,
        "sd": float(stdev(map(Fraction, values))) if len(values) > 1 else None,
        "worst": max(values, default=None),
        "bound": standing.bound,
        "gap": gap(average, standing.bound),
        "best_known": standing.best_known,
        "gap_to_best_known": gap(average, standing.best_known),
        "seconds": fmean(made) if made else None,
        "reached_target": len(times),
        "seconds_to_target": median(times) if times else None,
        "remark": _remark(records),
    }


def _remark(records: Sequence[Record]) -> str:
    words = {"unknown": "no schedule"}
    lacking = Counter(words.get(run.status, run.status) for run in records if run.value is None)
    return ", ".join(
        word if times == len(records) else f"{word}: {times}" for word, times in lacking.items()
    )


def summary_table(standings: Sequence[Standing]) -> Table:
    rows = summary_rows(standings)
    columns = {
        "problem": Column("Problem"),
        "objective": Column("Objective"),
        "method": Column("Method"),
        "best": Column("Best"),
        "mean": Column("Mean", _decimals([row["mean"] for row in rows])),
        "sd": Column("SD", _decimals([row["mean"] for row in rows])),
        "worst": Column("Worst"),
        "bound": Column("Bound"),
        "gap": Column("Gap to bound", percent=True),
        "best_known": Column("Best known"),
        "gap_to_best_known": Column("Gap to known", percent=True),
        "optimal": Column("Optimal"),
        "seconds": Column("Seconds", 2),
        "remark": Column("Remark"),
    }
    objectives = list(dict.fromkeys(standing.objective for standing in standings))
    if len(objectives) == 1:
        del columns["objective"]
    if all(standing.best_known is None for standing in standings):
        del columns["best_known"], columns["gap_to_best_known"]
    if not any(row["remark"] for row in rows):
        del columns["remark"]
    cells = [
        _for_people(row, standing) for standing in standings for row in summary_rows([standing])
    ]
    several = any(len(standing.entry.problem.objective) > 1 for standing in standings)
    return Table(
        list(columns.values()),
        [[row[key] for key in columns] for row in cells],
        caption=f"{', '.join(objectives)}, over {counted(rows[0]['runs'], 'seed')}"
        + " (each problem's first objective only)" * several,
        note="* Proven optimal. Bound: the best that any run proved. "
        "Gap: mean / reference - 1."
        + " There is none above a reference of 0."
        * any(row["bound"] == 0 for row in rows),
        grouped=True,
    )


def _decimals(means: Sequence[Number | None]) -> int:
    return 3 if any(value and value < 10 for value in means) else 1


def _for_people(row: Row, standing: Standing) -> dict[str, Cell]:
    """A problem's best value is bold, and so is the best mean among those over all seeds."""
    samples = [
        found for runs in standing.runs.values() if len(found := values_of(runs)) == len(runs)
    ]
    least = min((mean(map(Fraction, sample)) for sample in samples), default=None)
    star = "*" * standing.is_optimal(row["best"])
    return row | {
        "best": Marked(row["best"], row["best"] == standing.best, star),
        "mean": Marked(row["mean"], row["mean"] == least and not row["remark"]),
        "optimal": _share(row["optimal"], row["runs"]),
    }


def _share(some: int, of: int) -> Marked:
    return Marked(some, sign=f"/{of}")


def methods_table(standings: Sequence[Standing]) -> Table:
    rows = summary_rows(standings)
    gaps = {"gap": "Mean gap to bound"}
    if any(standing.best_known is not None for standing in standings):
        gaps["gap_to_best_known"] = "Mean gap to known"
    by_method = {name: [row for row in rows if row["method"] == name] for name in standings[0].runs}
    shared = {key: _problems_in_common(rows, key) for key in gaps}

    def cells(method: str, own: Sequence[Row]) -> Iterator[Cell]:
        yield method
        for key in ("schedules", "reached_target", "optimal", "proved"):
            yield _share(sum(row[key] for row in own), sum(row["runs"] for row in own))
        for key in gaps:
            found = [row[key] for row in own if row["problem"] in shared[key]]
            yield fmean(found) if found and None not in found else None

    sizes = dict.fromkeys(counted(len(problems), "problem") for problems in shared.values())
    return Table(
        ["Method", "Schedules", "Reached target", "Optimal", "Proved it"]
        + [Column(title, percent=True) for title in gaps.values()],
        [list(cells(method, own)) for method, own in by_method.items()],
        note="Optimal: the value equals a bound that some run proved. Proved it: the run itself "
        f"did. A column's mean gaps cover the same problems for all: {' and '.join(sizes)}.",
    )


def _problems_in_common(rows: Sequence[Row], key: str) -> set[str]:
    """A mean over only the problems that a method could solve would flatter it."""
    methods = {row["method"] for row in rows if row[key] is not None}
    lacking = {row["problem"] for row in rows if row["method"] in methods and row[key] is None}
    return {row["problem"] for row in rows} - lacking if methods else set()


def later_objectives_table(standings: Sequence[Standing]) -> Table:
    """For problems with several objectives: each method's best run, in their priority order."""
    rows: list[list[Cell]] = []
    for standing in standings:
        names = standing.entry.problem.objective
        for method, records in standing.runs.items() if len(names) > 1 else ():
            if found := [record for record in records if record.objectives]:
                best = min(found, key=lambda run: [run.objectives[name] for name in names])
                values = values_text({name: best.objectives[name] for name in names})
                proofs = sum(record.status == "optimal" for record in records)
                rows.append([standing.name, method, values, _share(proofs, len(records))])
    return Table(["Problem", "Method", "Best run", "Proved all optimal"], rows, grouped=True)


def targets_table(standings: Sequence[Standing]) -> Table:
    def cell(row: Row) -> Cell:
        some = f" ({row['reached_target']}/{row['runs']})" * (row["reached_target"] < row["runs"])
        return Marked(row["seconds_to_target"], sign=some)

    return Table(
        ["Problem", "Target", *(Column(method, 3) for method in standings[0].runs)],
        [[at.name, at.target, *map(cell, summary_rows([at]))] for at in standings],
        note="Median seconds of the runs that reached the target; in brackets, how many did, if "
        "not all. A dash means that none did.",
    )


def tests_table(tests: Sequence[PairedTest]) -> Table:
    def cells(test: PairedTest) -> list[Cell]:
        chances = [None if p is None else float(f"{p:.3g}") for p in (test.p, test.adjusted_p)]
        return [*test[:5], *chances, Marked(test.verdict, test.verdict.endswith("is better"))]

    return Table(
        ["Method", "Against", "Wins", "Ties", "Losses", "p", "Holm's p", "Verdict"],
        list(map(cells, tests)),
        grouped=True,
    )
