"""Pongcharoen, Khadwilard and Hicks' Tables 6 and 7 and main effects.

The company's problems are not printed, so the paper's tables and ours stand apart.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from ...instances.generators import generate
from ..page import Chart
from ..running.records import Record
from ..tables import Cell, Column, Marked, Table
from ..tuning.analysis import SIGNIFICANCE, Source
from ..tuning.design import FACTORS, METHOD, OPERATORS, TITLES
from ..tuning.experiment import Findings, analyse, design_tasks
from ..tuning.plots import main_effects
from ..tuning.writing import marked_p, source_title
from .bench import Bench, Exhibits
from .rows import STAND_INS, Row, on_stand_ins
from .verdicts import NOT_REPRODUCIBLE

_UNPRINTED = "The paper's figures, for a company's problems that it does not print."
_BOLD_P = f"A p of at most {SIGNIFICANCE} is bold."
_OPERATORS = [(factor, level) for factor in OPERATORS for level in sorted(FACTORS[factor], key=str)]

# One problem's cells, by the labels of their row.
_Cells = Mapping[tuple[Cell, ...], Sequence[Cell]]


@dataclass(frozen=True)
class _Experiment:
    size: str
    name: str
    records: Sequence[Record]
    default: Sequence[Record]

    @cached_property
    def findings(self) -> Findings:
        return analyse(self.records)


def exhibits(bench: Bench, paper: Mapping[str, Any]) -> Exhibits:
    ours, printed = [], paper["problems"]
    for entry in bench.some(printed):
        name, budget = entry["stand_in"], bench.budget
        problem = bench.stand_ins[name] = replace(generate(name), name=name)
        records = bench.order(design_tasks(problem, budget.design_seeds, budget.generations))
        ours.append(_Experiment(entry["name"], name, records, bench.default(problem)))
    costs = [Row([at.name, METHOD], ours=at.records, default=at.default) for at in ours]
    return {
        "best": partial(_printed_best, printed),
        "best-generated": partial(_our_best, ours),
        "costs-generated": partial(
            on_stand_ins,
            ("Problem", "Method"),
            costs,
            "The penalty costs of all the design's runs, on generated stand-ins",
        ),
        "table-6": partial(_printed_anova, printed),
        "table-6-generated": partial(_our_anova, ours),
        "table-7": partial(_printed_operators, printed),
        "table-7-generated": partial(_our_operators, ours),
        **{f"main-effects-{at.size}": partial(_chart, at) for at in ours},
    }


def _printed_best(printed: Sequence[Mapping[str, Any]]) -> Table:
    rows = [
        [at["name"], *(at["best"][name] for name in FACTORS), NOT_REPRODUCIBLE] for at in printed
    ]
    columns = ["Problem", *(TITLES[factor] for factor in FACTORS), "Verdict"]
    return Table(columns, rows, "Figures 6 and 7: the paper's best settings", _UNPRINTED)


def _our_best(ours: Sequence[_Experiment]) -> Table:
    rows = [[at.name, *map(at.findings.best.get, FACTORS)] for at in ours]
    columns = ["Problem", *(TITLES[factor] for factor in FACTORS)]
    return Table(columns, rows, "The best settings on generated stand-ins", STAND_INS)


def _printed_anova(printed: Sequence[Mapping[str, Any]]) -> Table:
    problems: dict[str, _Cells] = {
        at["name"]: {
            (TITLES[source],): [f, Marked(p, bold=p <= SIGNIFICANCE)]
            for source, (f, p) in at["table6"].items()
        }
        for at in printed
    }
    columns, caption = [Column("F", 2), Column("p", 3)], "Table 6: the paper's analysis of variance"
    return _side_by_side(["Source"], columns, problems, caption, f"{_UNPRINTED} {_BOLD_P}")


def _our_anova(ours: Sequence[_Experiment]) -> Table:
    def cells(sources: Sequence[Source]) -> _Cells:
        return {(source_title(at),): [at.df, at.f, marked_p(at)] for at in sources}

    problems = {at.size: cells(at.findings.anova) for at in ours}
    columns = [Column("DF"), Column("F", 2), Column("p", 3)]
    caption = "Table 6's analysis on generated stand-ins"
    return _side_by_side(["Source"], columns, problems, caption, f"{STAND_INS} {_BOLD_P}")


def _printed_operators(printed: Sequence[Mapping[str, Any]]) -> Table:
    problems = {at["name"]: at["table7"] for at in printed}
    return _operators(problems, "Table 7: the paper's operators", _UNPRINTED)


def _our_operators(ours: Sequence[_Experiment]) -> Table:
    problems = {
        at.size: {
            effect.level: (effect.mean, effect.sd, effect.rank) for effect in at.findings.effects
        }
        for at in ours
    }
    return _operators(problems, "Table 7's operators on generated stand-ins", STAND_INS)


def _operators(problems: Mapping[str, Mapping[Any, Any]], caption: str, note: str) -> Table:
    def cells(mean: float | None, sd: float | None, rank: int | None) -> list[Cell]:
        return [Marked(mean, bold=rank == 1), sd, rank]

    by_problem: dict[str, _Cells] = {
        size: {(TITLES[factor], level): cells(*figures[level]) for factor, level in _OPERATORS}
        for size, figures in problems.items()
    }
    columns = [Column("mean", 0), Column("SD", 0), Column("rank")]
    return _side_by_side(["Kind", "Operator"], columns, by_problem, caption, note)


def _side_by_side(
    labels: Sequence[str],
    columns: Sequence[Column],
    problems: Mapping[str, _Cells],
    caption: str,
    note: str,
) -> Table:
    """The same columns for each problem."""
    titles = [
        column._replace(title=f"{size.capitalize()} {column.title}")
        for size in problems
        for column in columns
    ]
    blank = [None] * len(columns)
    rows = [
        [*row, *(cell for cells in problems.values() for cell in cells.get(row, blank))]
        for row in dict.fromkeys(row for cells in problems.values() for row in cells)
    ]
    return Table([*labels, *titles], rows, caption, note, grouped=len(labels) > 1)


def _chart(experiment: _Experiment) -> Chart | None:
    if not experiment.findings.best:
        return None
    caption = f"Main effects on the generated stand-in {experiment.name}"
    return Chart(partial(main_effects, experiment.findings), caption)
