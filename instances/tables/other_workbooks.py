"""The sheets of .xls, .xlsb and .ods files, through calamine."""

import pickle
import re
import subprocess
import sys
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from typing import Any

from ..dates import rounded
from ..errors import InputError
from ..limits import ROWS, SHEETS, VALUES
from . import calamine_child
from .cells import SPREADSHEET_ERROR
from .notes import Notes
from .sheets import Book, Cell, Sheet, error_cell
from .xlsx_package import ENCRYPTED
from .xlsx_values import iso_length, plain_number

_SECOND = timedelta(seconds=1)
_LEAST_SECONDS, _BYTES_PER_SECOND = 20, 200_000
_ODS_LENGTH = re.compile(r"PT\d{1,7}H\d\dM\d\d(\.\d+)?S")
_UNSEEN = {
    "errors": "it has error cells such as #N/A, which this format gives as empty ones; "
    "save it as .xlsx to be told where they matter",
    "hidden rows": "it has hidden or filtered rows, which are read all the same",
}
_FAILURE = "the workbook is damaged, or has cells far outside its tables; save it as .xlsx"


def read_other_workbook(content: bytes, notes: Notes) -> Book:
    command = [sys.executable, "-P", calamine_child.__file__, str(VALUES.most)]
    seconds = _LEAST_SECONDS + len(content) / _BYTES_PER_SECOND
    try:
        child = subprocess.run(command, input=content, capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise InputError(_FAILURE) from None
    if child.returncode:
        raise InputError(_FAILURE)
    sheets, unseen = pickle.loads(child.stdout)
    for what in unseen:
        notes.add(_UNSEEN[what])
    if sheets == "encrypted":
        raise InputError(ENCRYPTED)
    VALUES.require(VALUES.most + (sheets == "too large"))
    SHEETS.require(len(sheets))
    ROWS.require(sum(len(sheet["rows"]) for sheet in sheets))
    return {sheet["name"]: cache(partial(_sheet, **sheet)) for sheet in sheets}


def _sheet(name: str, rows: dict[int, dict[int, Any]], hidden: bool, merged: list[Any]) -> Sheet:
    sheet = Sheet(name, is_hidden=hidden)
    for number, values in rows.items():
        if cells := {at: cell for at, value in values.items() if (cell := _cell(value)) != ""}:
            sheet.rows[number] = cells
    sheet.fill_merged((left, top + 1, bottom + 1) for (top, left), (bottom, _) in merged)
    return sheet


def _cell(value: str | float | date | time | timedelta) -> Cell:
    if isinstance(value, str):
        if _ODS_LENGTH.fullmatch(value):
            return iso_length(value) or timedelta()
        return error_cell(value) if SPREADSHEET_ERROR.fullmatch(value) else value.strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return plain_number(repr(value))
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return round(value / _SECOND) * _SECOND
    return rounded(value, _SECOND) if isinstance(value, datetime) else value
