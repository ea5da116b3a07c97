"""Each material's stock over time. The checker and the charts both read it."""

from collections import defaultdict
from typing import NamedTuple

from ..instances.numbers import Number
from .timetable import Entry, Timetable


class StockChange(NamedTuple):
    """All that happens to a material at one moment."""

    time: Number
    before: Number
    after: Number
    takers: list[Entry]
    makers: list[Entry]


def stock_changes(timetable: Timetable) -> dict[str, list[StockChange]]:
    """By material, in order of time."""
    materials = timetable.problem.materials
    events: dict[str, dict[Number, list[tuple[Number, Entry | None]]]] = {
        material.id: defaultdict(list) for material in materials
    }
    for material in materials:
        for time, amount in material.receipts:
            events[material.id][time].append((amount, None))
    for entry in timetable.entries.values() if materials else ():
        for name, amount in entry.mode.consumes.items():
            events[name][entry.start].append((-entry.job.quantity * amount, entry))
        for name, amount in entry.mode.produces.items():
            events[name][entry.available].append((entry.job.quantity * amount, entry))
    changes: dict[str, list[StockChange]] = {material.id: [] for material in materials}
    for material in materials:
        stock = material.stock
        for time, together in sorted(events[material.id].items()):
            before, stock = stock, stock + sum(amount for amount, _ in together)
            takers = [entry for amount, entry in together if entry and amount < 0]
            if stock < 0 and takers and all(taker.reported for taker in takers):
                stock = 0  # the floor found what the books lack
            makers = [entry for amount, entry in together if entry and amount > 0]
            changes[material.id].append(StockChange(time, before, stock, takers, makers))
    return changes
