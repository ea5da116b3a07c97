"""Find a table's header below any title, and tell its columns from misspelt and extra ones."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher
from itertools import islice

from ..errors import InputError, located, shown
from ..field_table import noun
from ..working_week import WEEKDAYS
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
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SHORT_DAYS = dict(zip(_DAY_NAMES, WEEKDAYS, strict=True))
# Planners' own titles are often one letter from these, as 'model' and 'pool' are. So a likeness
# to one of them is pointed out, but is no reason to refuse the file.
_EVERYDAY_WORDS = {
    *("mode", "staff", "cost", "needs", "shift", "skills", "tool", "crew"),
    *("shifts", "breaks", "levels", "overtime"),
    *("route", "materials", "receipts"),
}
_EXAMPLES = {"resource": "crew", "shift": "early", "material": "steel"}
_AFTER = "call it 'after_jobs' if it names jobs, or 'after_operations' if it names operations"


def plain_header(cell: Cell | None) -> str:
    if not isinstance(cell, str):
        return ""
    return _GAPS.sub("_", cell[:_LONGEST_HEADER].strip().strip('"\ufeff').strip().casefold())


def plain_name(cell: Cell | None) -> str:
    """The name of a column or a setting. A weekday may be written out."""
    name = plain_header(cell)
    return _SHORT_DAYS.get(name, name)


def left_out(kind: str, title: Cell, names: Collection[str]) -> str:
    """An unknown column or sheet, for a note. It is refused if it was meant for one of `names`."""
    if meant := _lookalike(title, (name for name in names if name not in _EVERYDAY_WORDS)):
        raise _misspelt(kind, title, meant)
    meant = _lookalike(title, names)
    return f"{shown(title)} (did you mean {meant!r}?)" if meant else shown(title)


def _misspelt(kind: str, title: Cell, meant: str) -> InputError:
    return InputError(
        f"unknown {kind} {shown(title)}; did you mean {shown(meant)}? "
        "If not, put # before its name to leave it out"
    )


def _lookalike(title: Cell, names: Iterable[str]) -> str | None:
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
    return best if best and scores[best] >= 0.8 else None


def _likeness(text: str, name: str) -> float:
    if abs(len(text) - len(name)) > 3:
        return 0
    # In a short word, one wrong letter or two swapped ones spoil the ratio.
    wrong = sum(map(str.__ne__, text, name)) if len(text) == len(name) else len(name)
    slip = wrong == 1 or (wrong == 2 and sorted(text) == sorted(name))
    return max(SequenceMatcher(None, text, name).ratio(), 0.8 * slip)


def header_row(sheet: Sheet, layout: Layout) -> int | None:
    """The first row with the most required columns, at least half, and then the most of others."""
    counts = {}
    for number, cells in islice(sheet.rows.items(), HEADER_ROWS):
        names = set(map(plain_name, cells.values()))
        counts[number] = (
            len(names.intersection(layout.required)),
            len(names & layout.columns.keys()),
        )
    best = max(counts, key=counts.__getitem__, default=None)
    return best if best is not None and 2 * counts[best][0] >= len(layout.required) else None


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
    titles = []
    for index, cell in extra.items():
        with located(sheet.place(row, column_letters(index))):
            titles.append(_left_out_column(cell, layout, absent))
    if extra:
        listed = ", ".join(titles[:20])
        notes.add(f"left out the column{'s' * (len(extra) > 1)} {listed}", sheet.place())
    return columns


def _column_name(cell: Cell, layout: Layout) -> str | None:
    if isinstance(cell, Fault):
        raise InputError(cell.cause)
    prefix, _, rest = str(cell).partition(":")
    if rest and plain_header(prefix) in layout.prefixes:
        return f"{plain_header(prefix)}:{read_name(rest.strip())}"
    return name if (name := plain_name(cell)) in layout.columns else None


def _left_out_column(cell: Cell, layout: Layout, absent: Collection[str]) -> str:
    header = plain_header(cell)
    if header.startswith("#"):
        return shown(cell)
    if layout is OPERATIONS and header == "after":
        raise InputError(f"unknown column {shown(cell)}; {_AFTER}")
    for prefix, column in layout.prefixes.items():
        if f"{header}_".startswith(f"{prefix}_"):
            kind = noun(column.of or object)
            advice = f"give each {kind} a column of its own, such as '{prefix}: {_EXAMPLES[kind]}'"
            if prefix in _EVERYDAY_WORDS:
                return f"{shown(cell)} ({advice})"
            raise InputError(f"unknown column {shown(cell)}; {advice}")
    start, _, name = str(cell).partition(":")
    if name and (meant := _lookalike(start, layout.prefixes.keys() - _EVERYDAY_WORDS)):
        raise _misspelt("column", cell, f"{meant}:{name}")
    # Nothing is lost with a misspelt one of these.
    candidates = [name for name in absent if name not in ("start_date", "end_date", "meaning")]
    return left_out("column", cell, candidates)
