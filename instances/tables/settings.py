"""The sheets that hold one setting on each row: the problem's own, and its calendar."""

import re
from collections.abc import Collection, Iterator
from functools import partial
from typing import Any

from ..errors import InputError, unknown
from ..objectives import objective_names
from .cells import read_names, read_text
from .columns import PROBLEM_SETTINGS
from .headers import plain_header, plain_name
from .sheets import Cell
from .table import Row, Table

_WORDS = re.compile(r"[^\W\d]+(?:[ -]+[^\W\d]+)*")
_DECIMAL_COMMA = re.compile(r"(?<![\d.])\d+,\d+")


def read_settings(table: Table) -> dict[str, Any]:
    """The problem's fields that the sheet gives."""
    fields: dict[str, Any] = {}
    for name, row in setting_rows(table, PROBLEM_SETTINGS, repeatable="objective"):
        if "value" not in row.cells:
            continue
        if name != "objective":
            fields[name] = row.need("value", table.reader(PROBLEM_SETTINGS[name].kind))
            continue
        names = [*fields.get(name, ()), *row.need("value", partial(_objectives, table))]
        try:
            fields[name] = objective_names(names)
        except InputError as error:
            raise row.error(error.cause, "value") from None
    return fields


def _objectives(table: Table, cell: Cell) -> list[str]:
    """A sum keeps its spacing, since its text is its name."""
    if isinstance(cell, str):
        cell = _DECIMAL_COMMA.sub(lambda factor: str(table.number(factor[0])), cell)
    return [_WORDS.sub(lambda words: plain_header(words[0]), level) for level in read_names(cell)]


def setting_rows(
    table: Table, known: Collection[str], repeatable: str = ""
) -> Iterator[tuple[str, Row]]:
    first: dict[str, int] = {}
    for row in table:
        if row.cells.keys() == {"meaning"}:
            continue
        name = plain_name(row.need("setting", read_text))
        if name not in known:
            raise row.error(unknown("setting", name, known).cause, "setting")
        if first.setdefault(name, row.number) != row.number and name != repeatable:
            raise row.error(f"{name!r} is already set in row {first[name]}", "setting")
        yield name, row
