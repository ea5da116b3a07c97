"""The sheets with a period on each row: downtime, breaks, levels and overtime; and receipts."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, TypeAlias

from ..dated_periods import loses_time
from ..errors import unknown
from ..field_table import PERIOD_PARTS, Kind
from .cells import read_name
from .columns import PERIOD_FIELDS
from .moments import read_date
from .table import Row, Table

Records: TypeAlias = dict[str, dict[str, Any]]  # each one's fields, by its id

OUTSIDE_HOURS = (
    "reaches outside the calendar's own hours; leave the weekdays on the sheet 'calendar' empty, "
    "so that its time never stops"
)


def add_periods(table: Table, owners: Mapping[str, Records]) -> None:
    """Give each row's period to the one of `owners` that it names."""
    field = table.layout.name
    kind, word = PERIOD_FIELDS[field].kind, field.rstrip("s")
    readers, calendar = _readers(table, kind), table.context.calendar
    possible = [name for name in table.layout.columns if name in owners]
    columns = [name for name in possible if name in table.columns] or possible
    levels = []
    for row in table:
        for column in [name for name in columns if name in row.cells] or columns:
            name = row.known(column, column, owners[column])
            start, end, *more = (row.need(heading, read) for heading, read in readers.items())
            if end < start:
                raise row.error(f"the {word} ends before it starts", "to")
            if kind == "overtime" and calendar:
                given = row.get("from", read_date) or start, row.get("to", read_date) or end
                if loses_time(calendar, *given):
                    raise row.error(f"the overtime {OUTSIDE_HOURS}", "to")
            if start == end and calendar:
                row.note(f"the {word} covers no working time", "to", topic=f"empty {word}")
            if kind == "levels" and start < end:
                levels.append((name, start, end, row))
            owners[column][name].setdefault(field, []).append((start, end, *more))
    _refuse_overlaps(levels)


def add_receipts(table: Table, materials: Records) -> None:
    readers = _readers(table, "receipts")
    for row in table:
        if (name := row.need("material", read_name)) not in materials:
            cause = unknown("material", name, materials).cause
            raise row.error(f"{cause} (the sheet 'materials' lists them)", "material")
        receipt = tuple(row.need(heading, read) for heading, read in readers.items())
        materials[name].setdefault("receipts", []).append(receipt)


def _readers(table: Table, kind: Kind) -> dict[str, Any]:
    return {heading: table.values.reader(part) for heading, part in PERIOD_PARTS[kind].items()}


def _refuse_overlaps(levels: list[tuple[str, Any, Any, Row]]) -> None:
    in_order = sorted(levels, key=lambda level: level[:3])
    for (name, _, end, earlier), (next_name, start, _, row) in pairwise(in_order):
        if name == next_name and start < end:
            raise row.error(f"the level overlaps that of row {earlier.number}", "from")
