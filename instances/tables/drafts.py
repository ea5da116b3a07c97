"""A job or an operation while it is gathered from its rows."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError, shown, unknown
from ..limits import ARCS
from .cells import look_of, read_names
from .sheets import Cell
from .table import Row

_ADVICE = {"route": "; give it a name of its own on each route, or no route if it is on all"}


@dataclass(slots=True)
class Draft:
    """`parts` are its operations or modes, and `fields` its values by column."""

    row: Row
    parts: dict[Any, Any] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    stated_in: dict[str, Row] = field(default_factory=dict)
    after_rows: list[Row] = field(default_factory=list)
    machine_rows: dict[str, Row] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)  # only where the table has columns to carry

    def gather(self, row: Row, columns: Mapping[str, Callable[[Cell], object]], kind: str) -> None:
        """A field may be on any of the rows, or on several if they agree."""
        after = f"after_{kind}s"
        if after in row.cells:
            self.after_rows.append(row)
        for column, cell in row.cells.items():
            if column in columns and column != kind and column != after:
                value = row.need(column, columns[column])
                first = self.stated_in.setdefault(column, row)
                if self.fields.setdefault(column, value) != value:
                    table = first.table if first.table is not row.table else None
                    place = table.place(first.number) if table else f"row {first.number}"
                    raise row.error(
                        f"{shown(cell)} disagrees with {shown(first.cells[column])} in {place}, "
                        f"which is the same {kind}{_ADVICE.get(column, '')}",
                        column,
                    )


class Predecessors:
    """Reads the lists of those that a job or an operation follows, within the limit on arcs."""

    def __init__(self) -> None:
        self._arcs = 0

    def of(self, draft: Draft, known: Collection[str], kind: str) -> list[str] | None:
        """The lists of all its rows add up."""
        column = f"after_{kind}s"
        seen: set[str] = set()
        after: list[str] = []
        for row in {row.cells[column]: row for row in draft.after_rows}.values():
            names, whole = row.need(column, read_names), str(row.cells[column])
            if whole in known and not all(name in known for name in names):
                names = (whole,)  # a known name needs no quotes around its commas
            self._arcs += len(names)
            ARCS.require(self._arcs)
            for name in names:
                if name not in known:
                    raise row.error(unknown(kind, name, known).cause, column)
            if bool(names) != bool((first := draft.after_rows[0]).need(column, read_names)):
                raise row.error(f"it disagrees with row {first.number}: one says none", column)
            after += [name for name in names if name not in seen]
            seen.update(names)
        return after if draft.after_rows else None


def in_cycle(drafts: Mapping[str, Draft], cause: str, column: str) -> InputError:
    """The error at the first cell that the cycle runs through."""
    rows = [(name, draft.after_rows[0]) for name, draft in drafts.items() if draft.after_rows]
    for name, row in rows:
        if f" {shown(name)} ->" in cause:
            return row.error(cause, column)
    return InputError(cause, next(iter(drafts.values())).row.table.sheet.place())


def note_twins(rows: Mapping[str, Row], kind: str, column: str = "") -> None:
    """Point out names that a person would take for one: one of them is probably a slip."""
    first: dict[str, str] = {}
    for name, row in rows.items():
        if (twin := first.setdefault(look_of(name), name)) != name:
            text = f"{shown(name)} and {shown(twin)} are read as two different {kind}s"
            row.note(text, column or kind, topic=f"twin {kind}s")
