"""A bill of materials: each order gets a job for each component that is made here."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from ..errors import shown
from ..limits import Limit
from ..numbers import Number, exact
from ..precedence import find_cycle
from .cells import read_name
from .sheets import Cell
from .table import Row, Table

_LEVELS = Limit(30, "levels in the bill of materials")
_ENTRIES = Limit(500_000, "entries in the expanded bill of materials")


class Lot(NamedTuple):
    name: str
    product: str
    pieces: Number
    feeders: tuple[str, ...]
    is_component: bool


class Components:
    """`made` are the products that have a routing."""

    def __init__(self, table: Table, made: Collection[str]) -> None:
        self._table, self._made, self._entries = table, made, 0
        self._parts: dict[str, dict[str, Number]] = {}
        self._rows: dict[tuple[str, str], Row] = {}
        self._expanded: set[str] = set()
        product = None
        for row in table:
            if product is None or "product" in row.cells:
                product = row.need("product", read_name)
            parts, part = self._parts.setdefault(product, {}), row.need("component", read_name)
            each = row.need("quantity", self._each) if "quantity" in row.cells else 1
            parts[part] = parts.get(part, 0) + each
            self._rows.setdefault((product, part), row)
        follows = {
            name: [p for p in parts if p in self._parts] for name, parts in self._parts.items()
        }
        if cycle := find_cycle(follows):
            cause = f"{shown(cycle[0])} is a component of itself"
            raise self._rows[cycle[0], cycle[-1]].error(cause, "component")

    def _each(self, cell: Cell) -> Number:
        """It may have any decimals, since a lot is rounded up to whole pieces."""
        number = exact(self._table.values.pieces(cell))
        return number if number >= 0 else self._table.values.amount(cell)

    def lots(self, name: str, product: str, pieces: Number, level: int = 0) -> Iterator[Lot]:
        """The order's own lot comes last, and each component before what it goes into."""
        feeders = []
        for part, needed in self._needs(product, pieces, level).items():
            feeders.append(f"{name}/{part}")
            self._expanded.add(part)
            yield from self.lots(feeders[-1], part, math.ceil(needed), level + 1)
        yield Lot(name, product, pieces, tuple(feeders), level > 0)

    def _needs(self, product: str, pieces: Number, level: int) -> dict[str, Number]:
        """A component without a routing is bought, or only stands for its own components."""
        needs: dict[str, Number] = {}
        for part, each in self._parts.get(product, {}).items():
            row, self._entries = self._rows[product, part], self._entries + 1
            _LEVELS.require(level + 1, row.table.place(row.number))
            _ENTRIES.require(self._entries, row.table.place(None))
            if part in self._made:
                within: Mapping[str, Number] = {part: pieces * each}
            elif not (within := self._needs(part, pieces * each, level + 1)):
                text = f"components without a routing, such as {shown(part)}, are taken to be there"
                row.note(text, "component", topic="bought components")
            needs |= {name: needs.get(name, 0) + more for name, more in within.items() if more}
        return needs

    def note_ordered(self, orders: Mapping[str, Row]) -> None:
        """`orders` are by product. Another program may have ordered the components already."""
        for product, row in orders.items():
            if product in self._expanded:
                text = f"{shown(product)} is made for this order, and again as a component"
                row.note(
                    f"{text}; if not meant, add --column bom=", "product", "ordered components"
                )
