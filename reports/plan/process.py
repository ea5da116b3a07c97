"""The page's tables of loads, blocked time, limits on starts, and stocks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...instances.numbers import Number
from ...validation.stocks import stock_changes
from ...validation.timetable import Entry, Key, Timetable
from ..turns import blocks, oven_loads, room_taken

Rows = Mapping[Key, int]


def loads_table(timetable: Timetable, rows: Rows) -> Iterator[dict[str, Any]]:
    for loads in oven_loads(timetable).values():
        for number, load in enumerate(loads, 1):
            members = [rows[entry.key] for entry in load]
            yield {"number": number, "members": members, "room": room_taken(load)}


def blocked_table(entries: Sequence[Entry], rows: Rows) -> Iterator[tuple[int, dict[str, Any]]]:
    for entry in entries:
        if entry.taker and blocks(entry):
            yield rows[entry.key], {"until": entry.leaves, "taker": rows[entry.taker.key]}


def terms_table(entries: Sequence[Entry]) -> Iterator[tuple[int, dict[str, Any]]]:
    """The rows that have limits on their start, or that take or make material."""
    for row, entry in enumerate(entries):
        operation, mode = entry.operation, entry.mode
        terms = {
            "earliest": operation.earliest_start,
            "latest": operation.latest_start,
            "maxWait": operation.max_wait,
            "consumes": _amounts(entry, mode.consumes),
            "produces": _amounts(entry, mode.produces),
        }
        if stated := {name: value for name, value in terms.items() if value is not None}:
            yield row, stated


def _amounts(entry: Entry, per_piece: Mapping[str, Number]) -> list[tuple[str, Number]] | None:
    return [(name, entry.job.quantity * each) for name, each in per_piece.items() if each] or None


def stocks_table(timetable: Timetable, rows: Rows) -> Iterator[dict[str, Any]]:
    """Each step is a time, the stock after it, and the operations that take or make some then."""
    changes = stock_changes(timetable)
    for material in timetable.problem.materials:
        received: dict[Number, Number] = {}
        for time, amount in material.receipts:
            received[time] = received.get(time, 0) + amount
        own = changes[material.id]
        yield {
            "name": material.id,
            "stock": material.stock,
            "made": sum(
                entry.job.quantity * entry.mode.produces[material.id]
                for at in own
                for entry in at.makers
            ),
            "taken": sum(
                entry.job.quantity * entry.mode.consumes[material.id]
                for at in own
                for entry in at.takers
            ),
            "firstTaken": next((at.time for at in own if at.takers), None),
            "receipts": sorted(receipt for receipt in received.items() if receipt[1]),
            "steps": [
                (at.time, at.after, [rows[entry.key] for entry in (*at.takers, *at.makers)])
                for at in own
            ],
        }
