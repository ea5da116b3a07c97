"""The brute force's own reading of materials: it adds up all that has happened by a time."""

from collections.abc import Collection, Iterator

from ...instances.numbers import Number
from ...instances.problem import Material
from .reading import Option, Reading, Row


def is_short(reading: Reading, rows: Collection[Row], time: int) -> bool:
    materials = reading.problem.materials
    return any(_stock(reading, material, rows, time) < 0 for material in materials)


def first_supplied(reading: Reading, rows: Collection[Row], option: Option, first: int) -> int:
    """When the option can take what it needs, if no row starts after `first`; or past the end."""
    for material in reading.problem.materials:
        if needed := option.job.quantity * option.mode.consumes.get(material.id, 0):
            times = {max(first, time) for time, _ in _changes(reading, material, rows)} | {first}
            enough = (time for time in times if _stock(reading, material, rows, time) >= needed)
            first = min(enough, default=reading.never)
    return first


def _stock(reading: Reading, material: Material, rows: Collection[Row], time: int) -> Number:
    changes = _changes(reading, material, rows)
    return material.stock + sum(amount for at, amount in changes if at <= time)


def _changes(
    reading: Reading, material: Material, rows: Collection[Row]
) -> Iterator[tuple[int, Number]]:
    for time, amount in material.receipts:
        yield reading.ticks(time), amount
    for row in rows:
        mode, pieces = row.option.mode, row.option.job.quantity
        if taken := mode.consumes.get(material.id):
            yield row.start, -pieces * taken
        if made := mode.produces.get(material.id):
            yield row.end + reading.ticks(row.option.operation.transfer_time), pieces * made
