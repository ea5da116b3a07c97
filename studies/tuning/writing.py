"""A tuning's tables, and its page."""

from collections.abc import Sequence
from functools import partial

from ...instances.files import write_text
from ...reports.wording import counted
from ..page import Block, Chart, Code, Section, write_page
from ..running.runner import PAGE
from ..tables import Cell, Column, Marked, Table, plain_table, to_csv, write_table
from .analysis import SIGNIFICANCE, Source
from .design import FACTORS, TITLES
from .experiment import Findings
from .outcome import Row, Tuning
from .plots import CAPTION, main_effects


def anova_table(rows: Sequence[Row]) -> Table:
    sources = [Source(**row) for row in rows]
    return Table(
        ["Source", "DF", Column("Sum of squares", 1), Column("F", 2), Column("p", 3)],
        [
            [source_title(source), source.df, source.sum_of_squares, source.f, marked_p(source)]
            for source in sources
        ],
        note=f"A p of at most {SIGNIFICANCE} is bold: that factor's levels differ beyond chance.",
    )


def source_title(source: Source) -> str:
    return TITLES.get(source.source, source.source.capitalize())


def marked_p(source: Source) -> Cell:
    return Marked(source.p, bold=source.significant)


def effects_table(rows: Sequence[Row]) -> Table:
    order = list(FACTORS)
    ranked = sorted(rows, key=lambda row: (order.index(row["factor"]), row["rank"] or len(rows)))
    return Table(
        ["Factor", "Level", "Runs", Column("Mean", 2), Column("SD", 2), "Rank"],
        [
            [
                TITLES[row["factor"]],
                Marked(str(row["level"]), bold=row["rank"] == 1),
                *(row[name] for name in ("runs", "mean", "sd", "rank")),
            ]
            for row in ranked
        ],
        grouped=True,
    )


def advice(rows: Sequence[Row]) -> str:
    """Which of the best levels can be trusted."""
    tested = [Source(**row) for row in rows if row["source"] in FACTORS and row["p"] is not None]
    clear = [source_title(source).lower() for source in tested if source.significant]
    if not tested:
        return "No factor could be tested."
    if not clear:
        return f"No factor is significant at {SIGNIFICANCE:.0%}: the best levels may be chance."
    others = "" if len(clear) == len(FACTORS) else " The other best levels may be chance."
    return f"Significant at {SIGNIFICANCE:.0%}: {', '.join(clear)}.{others}"


def write_tuning(tuning: Tuning, findings: Findings) -> None:
    folder = tuning.folder
    write_text(folder / "runs.csv", to_csv(plain_table(tuning.runs)))
    write_table(anova_table(tuning.anova), folder / "anova")
    write_table(effects_table(tuning.effects), folder / "effects")
    seeds = len({row["seed"] for row in tuning.runs})
    write_page(
        folder / PAGE,
        f"Tuning {tuning.method} on {tuning.problem.name}",
        f"{len(tuning.runs)} runs: {len(tuning.runs) // seeds} settings with "
        f"{counted(seeds, 'seed')} each, judged by {tuning.objective}.",
        _sections(tuning, findings),
        {name.replace("_", " ").capitalize(): str(at) for name, at in tuning.parameters.items()},
    )


def _sections(tuning: Tuning, findings: Findings) -> list[Section]:
    if not tuning.parameters:
        return [Section("No run found a schedule", tuning.notes)]
    best: list[Block] = [
        *tuning.notes,
        f"Each factor is at its best level. {advice(tuning.anova)}",
        Code(tuning.command),
    ]
    chart = Chart(partial(main_effects, findings), "The mean at each level of the five factors")
    return [
        Section("Best settings", best),
        Section("Main effects", [CAPTION, chart]),
        Section("Analysis of variance", [anova_table(tuning.anova)]),
        Section("Levels by rank", [effects_table(tuning.effects)]),
    ]
