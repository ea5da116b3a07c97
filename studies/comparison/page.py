"""A comparison's HTML page."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ...instances.numbers import to_text
from ...reports.wording import counted, size_text
from ..page import Chart, Section, write_page
from ..running.records import Record
from ..tables import Table
from . import charts
from .significance import LEVEL, PROBLEMS_TO_GENERALISE, PairedTest, pairs_are_problems
from .standings import Standing
from .tables import later_objectives_table, methods_table, summary_table, targets_table, tests_table

_MOST_PANELS = 30


def write_comparison_page(
    path: Path, standings: Sequence[Standing], tests: Sequence[PairedTest], notes: Sequence[str]
) -> None:
    records = [record for standing in standings for record in standing.records]
    methods = list(standings[0].runs)
    solved = [standing for standing in standings if standing.best is not None]
    sections = [Section("Notes", notes)] if notes else []
    sections += [
        Section("Methods", [methods_table(standings)]),
        Section("Results", [summary_table(standings)]),
    ]
    if (later := later_objectives_table(standings)).rows:
        sections.append(Section("Later objectives", [later]))
    if solved:
        looks = charts.method_looks(methods)
        sections += [_convergence(solved, looks), _time_to_target(solved, looks)]
        if tests:
            sections += [_profile(solved, looks), _tests(standings, tests)]
    sections.append(_set_up(standings, records))
    proven = sum(standing.is_optimal(standing.best) for standing in standings)
    figures = {
        "Runs": f"{len(records):,}",
        "Checked schedules": f"{sum(record.value is not None for record in records):,}",
        "Proven optima": f"{proven} of {len(standings)}",
        "Seconds of search": f"{sum(record.seconds for record in records):,.1f}",
    }
    title = f"{counted(len(methods), 'method')} on {counted(len(standings), 'problem')}"
    seeds = counted(len(standings[0].runs[methods[0]]), "seed")
    summary = f"{', '.join(methods)}, each with {seeds}. {_limits_text(records[0])}"
    write_page(path, title, summary, sections, figures)


def _limits_text(record: Record) -> str:
    task = record.task
    limits = [f"{task.time_limit:g} s"] if task.time_limit not in (None, math.inf) else []
    limits += [counted(task.iterations, "iteration")] if task.iterations is not None else []
    limit = f"at most {' and '.join(limits)}" if limits else "its method's own limit"
    return f"A run has {counted(task.workers, 'core')} and {limit}."


def _convergence(standings: Sequence[Standing], looks: charts.Looks) -> Section:
    text = (
        "Each line is the median over the seeds of the best value so far, and its band goes from "
        "the best seed to the worst. A run that has ended keeps its last value."
    )
    if len(standings) > _MOST_PANELS:
        text += f" These are the first {_MOST_PANELS} problems; each run's file holds its history."
    draw = partial(charts.convergence_chart, standings[:_MOST_PANELS], looks)
    return Section("Convergence", [text, Chart(draw, "Best value over time, for each problem")])


def _time_to_target(standings: Sequence[Standing], looks: charts.Looks) -> Section:
    tolerance = standings[0].tolerance
    margin = f"{to_text(tolerance * 100)}% above " if tolerance else ""
    text = f"A problem's target is {margin}the best value that is known or that any run found."
    chart = Chart(partial(charts.target_chart, standings, looks), "Runs at the target, over time")
    return Section("Time to target", [text, chart, targets_table(standings)])


def _profile(standings: Sequence[Standing], looks: charts.Looks) -> Section:
    text = (
        "For each problem and seed, a method's value is held against the best of all methods. At "
        "0% a line shows how often the method is best or tied; higher is better. A run without a "
        "schedule, or above a best value of 0, is never within reach. Equal lines are drawn side "
        "by side."
    )
    chart = Chart(partial(charts.profile_chart, standings, looks), "Performance profile")
    return Section("Performance profile", [text, chart])


def _tests(standings: Sequence[Standing], tests: Sequence[PairedTest]) -> Section:
    if pairs_are_problems(standings):
        pairs = "Each problem is one pair, averaged over its seeds."
    else:
        pairs = (
            f"With fewer than {PROBLEMS_TO_GENERALISE} problems, each problem and seed is one "
            "pair, so a verdict holds for these problems and says nothing of others."
        )
    text = (
        "Wilcoxon's two-sided signed-rank test on the relative differences in value, with Holm's "
        f"correction, at the {LEVEL:.0%} level. Ties are left out. {pairs}"
    )
    return Section("Paired tests", [text, tests_table(tests)])


def _set_up(standings: Sequence[Standing], records: Sequence[Record]) -> Section:
    problems = [
        [at.name, size_text(at.entry.problem), ", ".join(at.entry.problem.objective)]
        for at in standings
    ]
    tables = [Table(["Problem", "Size", "Objectives"], problems)]
    parameters = [
        [method, ", ".join(f"{name} {value}" for name, value in own.items())]
        for method, runs in standings[0].runs.items()
        if (own := runs[0].task.settings()["parameters"])
    ]
    if parameters:
        note = "The limit on iterations takes the place of the generations."
        shown = note if records[0].task.iterations is not None else ""
        tables.append(Table(["Method", "Parameters"], parameters, note=shown))
    versions = Counter(
        ", ".join(map(" ".join, record.versions.items())) for record in records if record.versions
    )
    tables.append(Table(["Versions", "Runs"], list(versions.items())))
    return Section("Set-up", tables)
