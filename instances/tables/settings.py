"""The sheets that hold one setting on each row: the problem's own, and its calendar."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import Any

from ..errors import InputError, shown, unknown
from ..objectives import objective_names
from .cells import read_flag, read_names, read_text
from .columns import PROBLEM_SETTINGS, READING_SETTINGS, SETTINGS, plain_header, plain_name
from .context import Context
from .moments import ORDERS
from .sheets import Cell, Cells, Sheet
from .table import Row, Table

_WORDS = re.compile(r"[^\W\d]+(?:[ -]+[^\W\d]+)*")
_DECIMAL_COMMA = re.compile(r"(?<![\d.])\d+,\d+")
_KNOWN = (*PROBLEM_SETTINGS, *READING_SETTINGS)
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def settle_reading(table: Table) -> None:
    """Give the table's context the settings that say how to read."""
    readers = {
        "date_order": partial(_one_of, {order: order for order in ORDERS}),
        "decimal_mark": partial(_one_of, _MARKS),
    }
    for name, row in setting_rows(table, _KNOWN, repeatable="objective"):
        if name in READING_SETTINGS:
            setattr(table.context, name, row.get("value", readers.get(name, read_flag)))


def _one_of(choices: Mapping[str, str], cell: Cell) -> str:
    if (word := plain_header(cell).removesuffix("_first")) not in choices:
        raise InputError(
            f"expected {' or '.join(filter(str.isalpha, choices))}, found {shown(cell)}"
        )
    return choices[word]


def read_settings(table: Table) -> dict[str, Any]:
    """The problem's fields that the sheet gives."""
    fields: dict[str, Any] = {}
    for name, row in setting_rows(table, _KNOWN, repeatable="objective"):
        if "value" not in row.cells or name in READING_SETTINGS:
            continue
        if name != "objective":
            fields[name] = row.need("value", row.table.values.reader(PROBLEM_SETTINGS[name].kind))
            continue
        names = [*fields.get(name, ()), *row.need("value", partial(_objectives, row.table))]
        try:
            fields[name] = objective_names(names)
        except InputError as error:
            raise row.error(error.cause, "value") from None
    return fields


def _objectives(table: Table, cell: Cell) -> list[str]:
    """A sum keeps its spacing, since its text is its name."""
    if isinstance(cell, str):
        cell = _DECIMAL_COMMA.sub(lambda factor: str(table.values.number(factor[0])), cell)
    return [_WORDS.sub(lambda words: plain_header(words[0]), level) for level in read_names(cell)]


def setting_rows(
    table: Table, known: Collection[str], repeatable: str = ""
) -> Iterator[tuple[str, Row]]:
    """A flag takes the place of the sheet's rows of that name."""
    flags = table.context.choices.setting_texts()
    first: dict[str, int] = {}
    for row in table:
        if row.cells.keys() == {"meaning"}:
            continue
        name = plain_name(row.need("setting", read_text))
        if name not in known:
            raise row.error(unknown("setting", name, known).cause, "setting")
        if first.setdefault(name, row.number) != row.number and name != repeatable:
            raise row.error(f"{name!r} is already set in row {first[name]}", "setting")
        if name not in flags:
            yield name, row
    for name, value in flags.items():
        if name in known:
            yield name, _flag_row(name, value, table.context)


def _flag_row(name: str, value: str, context: Context) -> Row:
    header: Cells = dict(enumerate(SETTINGS.required))
    table = Table(Sheet("", {1: header}, ",", file=f"--setting {name}"), SETTINGS, context)
    return Row(table, 2, {"value": value} if value else {})
