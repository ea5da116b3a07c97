"""Find a table's header below any title, and tell its columns from misspelt and extra ones."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from itertools import islice

from ..errors import InputError, located, shown
from ..problem import Resource
from .cells import read_name
from .columns import OPERATIONS, Layout
from .notes import Notes
from .sheets import MOST_COLUMNS, Cell, Fault, Sheet, column_letters

HEADER_ROWS = 100  # the header is among this many rows that are not empty

_LONGEST_HEADER = 100
_GAPS = re.compile(r"[\s_-]+")
# Words that leave a header's meaning as it is: "due date", "setup (min)".
_FILLERS = {
    *("date", "dates", "day", "time", "times", "id", "no", "nr", "number", "name"),
    *("of", "in", "by"),
    *("at", "per", "pcs", "piece", "pieces", "h", "hours", "min", "mins", "minutes", "s", "sec"),
}
_OTHER_WORDS = {
    **dict.fromkeys(("qty", "lot_size", "pieces", "order_quantity", "order_qty"), "quantity"),
    **dict.fromkeys(("duration", "processing_time", "run_time", "cycle_time"), "time"),
    **dict.fromkeys(("predecessor", "predecessors"), "after_operations"),
    **dict.fromkeys(("order", "job_id"), "job"),
    **dict.fromkeys(("step", "task"), "operation"),
    "delivery_date": "due",
    "fixed": "fixed_start",
    "id": "machine",
}
_AFTER = "call it 'after_jobs' if it names jobs, or 'after_operations' if it names operations"


def plain_header(cell: Cell | None) -> str:
    if not isinstance(cell, str):
        return ""
    return _GAPS.sub("_", cell[:_LONGEST_HEADER].strip().strip('"\ufeff').strip().casefold())


def refuse_lookalike(kind: str, title: Cell, names: Iterable[str]) -> None:
    """Refuse the title of a column or a sheet if it was probably meant to be one of `names`."""
    words = re.findall(r"[^\W_]+", plain_header(title))
    whole = "".join(words)
    cores = {whole, "".join(word for word in words if word not in _FILLERS)}
    cores |= {whole.removesuffix(word) for word in ("date", "time")}
    scores = {}
    for name in names:
        parts = name.split("_")
        worded = set(parts) <= set(words) <= {*parts, *_FILLERS}
        exact = worded or _OTHER_WORDS.get("_".join(words)) == name
        scores[name] = 2 if exact else max(_likeness(core, "".join(parts)) for core in cores)
    best = max(scores, key=scores.__getitem__, default=None)
    if best and scores[best] >= 0.8:
        raise InputError(
            f"unknown {kind} {shown(title)}; did you mean {best!r}? "
            "If not, put # before its name to leave it out"
        )


def _likeness(text: str, name: str) -> float:
    if abs(len(text) - len(name)) > 3:
        return 0
    # In a short word, one wrong letter or two swapped ones spoil the ratio.
    wrong = sum(map(str.__ne__, text, name)) if len(text) == len(name) else len(name)
    slip = wrong == 1 or (wrong == 2 and sorted(text) == sorted(name))
    return max(SequenceMatcher(None, text, name).ratio(), 0.8 * slip)


def header_row(sheet: Sheet, layout: Layout) -> int | None:
    """The first row that has the most of the required columns, and at least half of them."""
    counts = {
        number: len(set(layout.required).intersection(map(plain_header, cells.values())))
        for number, cells in islice(sheet.rows.items(), HEADER_ROWS)
    }
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best is not None and 2 * counts[best] >= len(layout.required) else None


def no_header(layout: Layout) -> str:
    return f"found no header row with the columns {', '.join(layout.required)}"


def match_columns(sheet: Sheet, row: int, layout: Layout, notes: Notes) -> dict[str, int]:
    """Where each known column is."""
    if len(sheet.rows[row]) > MOST_COLUMNS:
        raise InputError(f"too many columns; the limit is {MOST_COLUMNS:,}", sheet.place(row))
    columns: dict[str, int] = {}
    extra: dict[int, Cell] = {}
    for index, cell in sorted(sheet.rows[row].items()):
        with located(sheet.place(row, column_letters(index))):
            if (name := _column_name(cell, layout)) is None:
                extra[index] = cell
            elif columns.setdefault(name, index) != index:
                raise InputError(f"the column {shown(name)} appears twice")
    absent = [name for name in layout.columns if name not in columns]
    for index, cell in extra.items():
        with located(sheet.place(row, column_letters(index))):
            _refuse_misspelt(cell, layout, absent)
    if extra:
        listed = ", ".join(shown(cell) for cell in islice(extra.values(), 20))
        notes.add(f"left out the column{'s' * (len(extra) > 1)} {listed}", sheet.place())
    return columns


def _column_name(cell: Cell, layout: Layout) -> str | None:
    if isinstance(cell, Fault):
        raise InputError(cell.cause)
    prefix, _, rest = str(cell).partition(":")
    if rest and plain_header(prefix) in layout.prefixes:
        return f"{plain_header(prefix)}:{read_name(rest.strip())}"
    return name if (name := plain_header(cell)) in layout.columns else None


def _refuse_misspelt(cell: Cell, layout: Layout, absent: Collection[str]) -> None:
    header = plain_header(cell)
    if header.startswith("#"):
        return
    if layout is OPERATIONS and header == "after":
        raise InputError(f"unknown column {shown(cell)}; {_AFTER}")
    for prefix, column in layout.prefixes.items():
        if f"{header}_".startswith(f"{prefix}_"):
            kind, example = ("resource", "crew") if column.of is Resource else ("name", "name")
            advice = f"give each {kind} a column of its own, such as '{prefix}: {example}'"
            raise InputError(f"unknown column {shown(cell)}; {advice}")
    # A schedule needs no optional column, so nothing is lost with a misspelt one.
    candidates = [name for name in absent if name not in ("start_date", "end_date", "meaning")]
    refuse_lookalike("column", cell, candidates)
