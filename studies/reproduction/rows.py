"""The table that most results take: the paper, its method, the default method and the proof."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from statistics import median

from ...instances.formats.reading import read, read_schedule
from ...instances.numbers import simplest, to_text
from ...validation.checker import check
from ..records import Record
from ..tables import Cell, Marked, Table
from .verdicts import NOT_REPRODUCIBLE, Values, judge, proven_values, values_of

STAND_INS = (
    "These problems are generated in the shapes of the paper's, which it does not print. "
    "Their values say nothing of the paper's figures."
)

_RESULTS = ("Our best", "Median", "Reached", "Default", "Optimum")


@dataclass(frozen=True)
class Row:
    """`labels` fill the first columns. A row for a problem that is not printed has no runs."""

    labels: Sequence[Cell]
    _: KW_ONLY
    printed: Values = ()
    ours: Sequence[Record] = ()
    default: Sequence[Record] = ()
    proofs: Sequence[Sequence[Record]] = ()


def beside_paper(labels: Sequence[str], rows: Sequence[Row], caption: str, note: str = "") -> Table:
    columns = [*labels, "Paper", *_RESULTS, "Verdict"]
    return Table(columns, list(map(_judged, rows)), caption, note, grouped=True)


def _judged(row: Row) -> list[Cell]:
    if not row.default:
        return [*row.labels, _cell(row.printed), *[None] * len(_RESULTS), NOT_REPRODUCIBLE]
    problem = row.default[0].task.problem
    ours = values_of(row.ours, problem.objective[: len(row.printed)])
    reached = f"{sum(values <= row.printed for values in ours)} of {len(row.ours)}"
    proofs = [record for records in row.proofs for record in records]
    return [
        *row.labels,
        _cell(row.printed),
        *_best_and_median(ours),
        reached,
        *_default_and_optimum(row.default[0], len(row.printed)),
        judge(row.printed, problem, ours, row.default, proofs),
    ]


def on_stand_ins(labels: Sequence[str], rows: Sequence[Row], caption: str, note: str = "") -> Table:
    """It has no column for the paper, whose figures belong to other problems."""
    columns = [*labels, "Runs", "Our best", "Median", "Default", "Optimum"]
    cells = [
        [
            *row.labels,
            len(row.ours),
            *_best_and_median(values_of(row.ours, row.default[0].task.problem.objective[:1])),
            *_default_and_optimum(row.default[0], 1),
        ]
        for row in rows
    ]
    return Table(columns, cells, caption, f"{STAND_INS} {note}".strip(), grouped=True)


def printed_schedule(name: str, printed: Values, default: Sequence[Record]) -> Table:
    """The paper's worked example, valued by the checker."""
    problem = read(name)
    verification = check(problem, read_schedule(name))
    values = tuple(verification.objectives[name] for name in problem.objective[: len(printed)])
    verdict = judge(printed, problem, [values], default)
    cells = [name, _cell(printed), _cell(values), *_default_and_optimum(default[0], len(printed))]
    columns = ["Problem", "Paper", "Checker", "Default", "Optimum", "Verdict"]
    return Table(columns, [[*cells, verdict]], "The worked example's schedule")


def _best_and_median(ours: Sequence[Values]) -> list[Cell]:
    if not ours:
        return [None, None]
    return [_cell(min(ours)), simplest(median(Fraction(values[0]) for values in ours))]


def _default_and_optimum(record: Record, depth: int) -> list[Cell]:
    names = record.task.problem.objective[:depth]
    found, proven = values_of([record], names), proven_values(record)[:depth]
    optimum = _cell(proven)
    if len(proven) < depth and record.bounds:
        bound = f"\N{GREATER-THAN OR EQUAL TO} {to_text(record.bounds[names[len(proven)]])}"
        optimum = " / ".join([*map(to_text, proven), bound])
    return [Marked(_cell(found[0]), bold=len(proven) == depth) if found else None, optimum]


def _cell(values: Values) -> str | int | Fraction | None:
    return values[0] if len(values) == 1 else " / ".join(map(to_text, values)) or None
