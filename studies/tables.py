"""One table as CSV, Markdown, LaTeX or lines for a terminal. Users' text stays text in each."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..instances.files import write_text
from ..instances.numbers import to_json, to_text
from ..instances.tables.cells import csv_text

Value: TypeAlias = str | int | float | Fraction | None

_NOTHING = "\N{EN DASH}"
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
# An underscore inside a word, as in flow_time, is no emphasis.
_MARKDOWN_SIGNS = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
_LATEX_SIGNS = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {sign: f"{{{sign}}}" for sign in "[]*"}  # after \\ they would be read as its arguments
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        _NOTHING: "--",
    }
)


class Marked(NamedTuple):
    """A value in bold, or with a sign such as `*` after it. CSV holds the value alone."""

    value: Value
    bold: bool = False
    sign: str = ""


Cell: TypeAlias = Value | Marked


class Column(NamedTuple):
    """Numbers are shown with `decimals`, or as they are. With `percent`, 0.05 is shown as 5%."""

    title: str
    decimals: int | None = None
    percent: bool = False


class Shown(NamedTuple):
    text: str
    bold: bool


@dataclass(frozen=True)
class Table:
    """With `grouped`, people see the first column's value once for each stretch of equal ones."""

    columns: Sequence[Column | str]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    note: str = ""
    grouped: bool = False

    @property
    def titles(self) -> list[str]:
        return [_one_line(_column(column).title) for column in self.columns]

    @property
    def values(self) -> list[list[Value]]:
        return [[_marked(cell).value for cell in row] for row in self.rows]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it is aligned right: it holds a number, or no text."""
        values, places = self.values, range(len(self.columns))
        return [{type(row[at]) for row in values} - {type(None)} != {str} for at in places]

    @property
    def group_starts(self) -> list[int]:
        rows = self.rows if self.grouped else ()
        return [at for at in range(1, len(rows)) if rows[at][0] != rows[at - 1][0]]

    def shown_rows(self) -> list[list[Shown]]:
        columns, starts = list(map(_column, self.columns)), {0, *self.group_starts}
        rows = [[_shown(*pair) for pair in zip(row, columns, strict=True)] for row in self.rows]
        for at, row in enumerate(rows):
            if self.grouped and at not in starts:
                row[0] = Shown("", False)
        return rows


def write_table(table: Table, stem: Path, for_programs: Table | None = None) -> None:
    """Write `stem`.md, .tex and .csv. The last holds the table `for_programs`, if there is one."""
    write_text(f"{stem}.csv", to_csv(for_programs or table))
    write_text(f"{stem}.md", to_markdown(table))
    write_text(f"{stem}.tex", to_latex(table))


def plain_table(rows: Sequence[Mapping[str, Cell]]) -> Table:
    return Table(list(rows[0]), [list(row.values()) for row in rows])


def to_csv(table: Table) -> str:
    """For programs: numbers in full, a share as a fraction, and nothing for a missing value."""
    text = io.StringIO()
    rows: list[Sequence[Value]] = [table.titles, *table.values]
    csv.writer(text).writerows(map(_csv_value, row) for row in rows)
    return text.getvalue()


def to_markdown(table: Table) -> str:
    rows = [
        list(map(_markdown, table.titles)),
        ["--:" if numeric else "---" for numeric in table.numeric],
        *(
            [f"**{_markdown(text)}**" if bold else _markdown(text) for text, bold in row]
            for row in table.shown_rows()
        ),
    ]
    body = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return "\n\n".join(filter(None, (_markdown(table.caption), body, _markdown(table.note)))) + "\n"


def to_latex(table: Table) -> str:
    """A `tabular` to `\\input`, for the package booktabs. The caption and note are comments."""
    lines = [f"% {_one_line(text)}" for text in (table.caption, table.note) if text]
    alignment = "".join("r" if numeric else "l" for numeric in table.numeric)
    lines += [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule"]
    lines += [" & ".join(map(_latex, table.titles)) + r" \\", r"\midrule"]
    starts = set(table.group_starts)
    for at, row in enumerate(table.shown_rows()):
        cells = [rf"\textbf{{{_latex(text)}}}" if bold else _latex(text) for text, bold in row]
        lines += [r"\midrule"] * (at in starts) + [" & ".join(cells) + r" \\"]
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}", ""])


def to_lines(table: Table) -> list[str]:
    """Aligned columns for a terminal, without the caption and the note."""
    rows = [table.titles, *([cell.text for cell in row] for row in table.shown_rows())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligners = [str.rjust if numeric else str.ljust for numeric in table.numeric]
    return [
        "  ".join(
            align(text.replace(_NOTHING, "-"), width)
            for align, text, width in zip(aligners, row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]


def _column(column: Column | str) -> Column:
    return Column(column) if isinstance(column, str) else column


def _marked(cell: Cell) -> Marked:
    return cell if isinstance(cell, Marked) else Marked(cell)


def _shown(cell: Cell, column: Column) -> Shown:
    value, bold, sign = _marked(cell)
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return Shown(_NOTHING, False)
    text = _one_line(value) if isinstance(value, str) else _number_text(value, column)
    return Shown(text + sign, bold)


def _number_text(value: int | float | Fraction, column: Column) -> str:
    if column.percent:
        decimals = 2 if column.decimals is None else column.decimals
        # Only a closed gap reads as 0.
        if 0 < 100 * value < 10**-decimals:
            return f"<{10**-decimals:.{decimals}f}%"
        return f"{100 * float(value):.{decimals}f}%"
    if column.decimals is not None:
        return f"{float(value):.{column.decimals}f}"
    return f"{value:.6g}" if isinstance(value, float) else to_text(value)


def _csv_value(value: Value) -> object:
    if isinstance(value, str):
        return csv_text(value)
    if isinstance(value, float) and math.isnan(value):
        return None
    return to_json(value) if isinstance(value, Fraction) else value


def _one_line(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def _markdown(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", _one_line(text))


def _latex(text: str) -> str:
    return text.translate(_LATEX_SIGNS)
