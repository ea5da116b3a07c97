"""Tell a misspelt sheet or column of ours from one that is the user's own."""

import re
from collections.abc import Collection, Iterable
from difflib import SequenceMatcher

from ..errors import InputError, shown
from ..field_table import noun
from .columns import OPERATIONS, Layout, plain_header
from .sheets import Cell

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
# Planners' own titles are often one letter from these, as 'model' and 'pool' are. So a likeness
# to one of them is pointed out, but is no reason to refuse the file.
_EVERYDAY_WORDS = {
    *("mode", "staff", "cost", "needs", "shift", "skills", "tool", "crew"),
    *("shifts", "breaks", "levels", "overtime"),
    *("route", "materials", "receipts"),
    *("sequence", "product", "group", "lot_time", "time_unit", "setup_unit", "days", "hours"),
    *("orders", "routings", "bom", "columns", "base_quantity"),
}
_EXAMPLES = {"resource": "crew", "shift": "early", "material": "steel"}
_AFTER = "call it 'after_jobs' if it names jobs, or 'after_operations' if it names operations"


def is_refused_variant(title: Cell, name: str) -> bool:
    """Whether the title is too like the name to be passed over."""
    return name not in _EVERYDAY_WORDS and _lookalike(title, [name]) is not None


def left_out(kind: str, title: Cell, names: Collection[str], is_foreign: bool) -> str:
    """An unknown column or sheet, for a note. Among our own names, a misspelt one is refused."""
    strict = () if is_foreign else (name for name in names if name not in _EVERYDAY_WORDS)
    if meant := _lookalike(title, strict):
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


def left_out_column(cell: Cell, layout: Layout, absent: Collection[str], is_foreign: bool) -> str:
    header = plain_header(cell)
    if header.startswith("#"):
        return shown(cell)
    if layout is OPERATIONS and header == "after":
        raise InputError(f"unknown column {shown(cell)}; {_AFTER}")
    for prefix, column in layout.prefixes.items():
        if column.of and f"{header}_".startswith(f"{prefix}_"):
            kind = noun(column.of)
            advice = f"give each {kind} a column of its own, such as '{prefix}: {_EXAMPLES[kind]}'"
            if is_foreign or prefix in _EVERYDAY_WORDS:
                return f"{shown(cell)} ({advice})"
            raise InputError(f"unknown column {shown(cell)}; {advice}")
    start, _, name = str(cell).partition(":")
    if name and (meant := _lookalike(start, layout.prefixes.keys() - _EVERYDAY_WORDS)):
        raise _misspelt("column", cell, f"{meant}:{name}")
    # Nothing is lost with a misspelt one of these.
    candidates = [name for name in absent if name not in ("start_date", "end_date", "meaning")]
    return left_out("column", cell, candidates, is_foreign)
