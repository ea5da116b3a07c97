"""The benchmark's tables and its chart of gap against time."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from matplotlib.figure import Figure

from .peers import PEER

_CANNOT_STATE = "cannot state it"


class Measurement(NamedTuple):
    problem: str
    solver: str
    limit: float
    seed: int
    value: float | None
    proven: bool
    seconds: float | None
    bound: float | None = None
    stated: bool = True  # otherwise the solver cannot state the problem, and did not run


Column = tuple[str, float]  # a solver and its time limit


def _grouped(runs: Iterable[Measurement]) -> dict[Column, dict[str, list[Measurement]]]:
    columns: dict[Column, dict[str, list[Measurement]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        columns[run.solver, run.limit][run.problem].append(run)
    return dict(sorted(columns.items(), key=lambda column: column[0][1]))


def _mean_value(runs: list[Measurement]) -> float | None:
    values = [run.value for run in runs if run.value is not None]
    return mean(values) if runs and len(values) == len(runs) else None


def _gaps(column: Mapping[str, list[Measurement]], best_known: Mapping[str, float]) -> list[float]:
    """In per cent, for the problems that have a best known value and a schedule in every run."""
    means = {problem: _mean_value(runs) for problem, runs in column.items()}
    return [
        100 * (value / best_known[problem] - 1)
        for problem, value in means.items()
        if value is not None and best_known.get(problem)
    ]


def _number(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f}".removesuffix(".0")


def table(runs: list[Measurement], best_known: Mapping[str, float]) -> str:
    """Markdown: mean values over the seeds, with `*` where every run proved its value optimal."""
    columns = _grouped(runs)
    lines = [
        ["Problem", "Best known", *(f"{solver} {limit:g} s" for solver, limit in columns)],
        ["---", *["---:"] * (len(columns) + 1)],
    ]
    for problem in dict.fromkeys(run.problem for run in runs):
        known = _number(best_known[problem]) if problem in best_known else ""
        cells = [column.get(problem, []) for column in columns.values()]
        lines.append([Path(problem).stem, known, *map(_cell, cells)])
    gaps, overshoots = [], []
    for (_, limit), column in columns.items():
        found = _gaps(column, best_known)
        note = "" if len(found) == len(column) else f" (of {len(found)})"
        gaps.append(f"**{mean(found):.2f}%**{note}" if found else "")
        times = [run.seconds for cell in column.values() for run in cell if run.seconds]
        overshoots.append(f"{max(0, max(times) - limit):.2f} s" if times else "")
    lines += [["**Mean gap**", "", *gaps], ["Longest overshoot", "", *overshoots]]
    return _markdown(lines)


def _markdown(lines: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _cell(runs: list[Measurement]) -> str:
    if not all(run.stated for run in runs):
        return _CANNOT_STATE
    return _number(_mean_value(runs)) + "*" * all(run.proven for run in runs) if runs else ""


def class_table(
    runs: list[Measurement], best_known: Mapping[str, float], classes: Mapping[str, list[str]]
) -> str:
    """Markdown: each class's mean gaps, and how far our bounds are below the best known values."""
    columns = _grouped(runs)
    titles = {(solver, limit): f"{solver} {limit:g} s" for solver, limit in columns}
    bounded = [
        key
        for key, column in columns.items()
        if key[0] != PEER and any(run.bound is not None for cell in column.values() for run in cell)
    ]
    lines = [
        ["Class", "Problems", *titles.values(), *(f"Bound of {titles[key]}" for key in bounded)],
        ["---", *["---:"] * (1 + len(columns) + len(bounded))],
    ]
    for name, problems in classes.items():
        parts = {
            key: {problem: column[problem] for problem in problems if problem in column}
            for key, column in columns.items()
        }
        gaps = (_class_gap(part, best_known) for part in parts.values())
        bounds = (_class_bound(parts[key], best_known) for key in bounded)
        lines.append([f"`{name}`", str(len(problems)), *gaps, *bounds])
    return _markdown(lines)


def _class_gap(part: Mapping[str, list[Measurement]], best_known: Mapping[str, float]) -> str:
    stated = [runs for runs in part.values() if all(run.stated for run in runs)]
    if part and not stated:
        return _CANNOT_STATE
    gaps, unsolved = _gaps(part, best_known), sum(_mean_value(runs) is None for runs in stated)
    remarks = [
        f"{mean(gaps):.2f}%" if gaps else "",
        f"no schedule for {unsolved}" if unsolved else "",
        f"cannot state {len(part) - len(stated)}" if len(stated) < len(part) else "",
    ]
    return ", ".join(filter(None, remarks))


def _class_bound(part: Mapping[str, list[Measurement]], best_known: Mapping[str, float]) -> str:
    bounds = {name: [run._replace(value=run.bound) for run in runs] for name, runs in part.items()}
    gaps = _gaps(bounds, best_known)
    note = "" if len(gaps) == len(part) else f" (of {len(gaps)})"
    return f"{0 - mean(gaps):.1f}% below{note}" if gaps else ""


def chart(runs: list[Measurement], best_known: Mapping[str, float]) -> Figure:
    curves: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for (solver, limit), column in _grouped(runs).items():
        if gaps := _gaps(column, best_known):
            curves[solver].append((limit, mean(gaps)))
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for solver, points in curves.items():
        axes.plot(*zip(*points, strict=True), marker="o", markersize=5, label=solver)
    limits = sorted({run.limit for run in runs})
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=0.2, linscale=0.3)
    axes.minorticks_off()
    axes.set_xticks(limits, [f"{limit:g} s" for limit in limits])
    marks = [0, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]
    axes.set_yticks(marks, [f"{mark:g}%" for mark in marks])
    axes.set(xlabel="time limit", ylabel="mean gap to the best known value")
    means = [gap for points in curves.values() for _, gap in points]
    axes.set_ylim(min(0, 1.3 * min(means, default=0)), 1.3 * max([1, *means]))
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(frameon=False, loc="outside right center")
    return figure
