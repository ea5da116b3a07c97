"""The table that most results take: the paper, its method, the default method and the proof."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from statistics import median

from ...instances.formats.reading import read, read_schedule
from ...instances.numbers import simplest, to_text
from ...validation.checker import check
from ..running.records import Record
from ..tables import Cell, Marked, Table
from .verdicts import Values, judge, proven_values, values_of

STAND_INS = "Generated problems: their values cannot be held against the paper's figures."

_RESULTS = ("Our best", "Median", "Reached", "Default", "Optimum")


@dataclass(frozen=True)
class Row:
    """`labels` fill the first columns. `proofs` are further runs whose bounds apply."""

    labels: Sequence[Cell]
    _: KW_ONLY
    printed: Values = ()
    ours: Sequence[Record]
    default: Sequence[Record]
    proofs: Sequence[Sequence[Record]] = ()


def beside_paper(labels: Sequence[str], rows: Sequence[Row], caption: str, note: str = "") -> Table:
    columns = [*labels, "Paper", *_RESULTS, "Verdict"]
    return Table(columns, list(map(_judged, rows)), caption, note, grouped=True)


def _judged(row: Row) -> list[Cell]:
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
    values = tuple(verification.objectives[key] for key in problem.objective[: len(printed)])
    verdict = judge(printed, problem, [values], default)
    cells = [name, _cell(printed), _cell(values), *_default_and_optimum(default[0], len(printed))]
    columns = ["Problem", "Paper", "Checker", "Default", "Optimum", "Verdict"]
    return Table(columns, [[*cells, verdict]], "The worked example's schedule")


def _best_and_median(ours: Sequence[Values]) -> list[Cell]:
    if not ours:
        return [None, None]
    return [_cell(min(ours)), simplest(median(Fraction(values[0]) for values in ours))]


def _default_and_optimum(record: Record, depth: int) -> list[Cell]:
    found = values_of([record], record.task.problem.objective[:depth])
    is_proven = len(proven_values(record)) >= depth
    return [Marked(_cell(found[0]), bold=is_proven) if found else None, optimum(record, depth)]


def optimum(record: Record, depth: int) -> Cell:
    """The proven values of the first objectives, then the bound on the next."""
    proven = proven_values(record)[:depth]
    if len(proven) == depth or not record.bounds:
        return _cell(proven)
    bound = record.bounds[record.task.problem.objective[len(proven)]]
    return " / ".join([*map(to_text, proven), f"\N{GREATER-THAN OR EQUAL TO} {to_text(bound)}"])


def _cell(values: Values) -> str | int | Fraction | None:
    return values[0] if len(values) == 1 else " / ".join(map(to_text, values)) or None
