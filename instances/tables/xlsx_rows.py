"""Rows as a sheet's XML. openpyxl builds an object for each cell, which takes ten times as long."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from html import escape
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils.datetime import to_excel

from ..dates import iso_text
from .moments import FIRST_YEAR

TEXT = "@"

_LARGEST_EXACT = 10**15
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{1,4}_)")
_EMPTY_DATA = re.compile(rb"<sheetData\s*/>")
_DIMENSION = re.compile(rb"<dimension [^>]*>")  # optional, and wrong once there are more rows
_DATA_END = b"</sheetData>"


def stored(value: object) -> tuple[str, str]:
    """The end of a cell's element, and its format. What a spreadsheet would change is text."""
    if value is None:
        return "/>", "General"
    if isinstance(value, date):
        if value.year < FIRST_YEAR or (isinstance(value, datetime) and value.microsecond):
            return stored(iso_text(value))
        clock = " hh:mm" + ":ss" * bool(value.second) if isinstance(value, datetime) else ""
        days = to_excel(value)  # type: ignore[no-untyped-call]
        return f"><v>{days}</v></c>", f"ddd yyyy-mm-dd{clock}"
    if isinstance(value, int | float) and abs(value) < _LARGEST_EXACT:
        return f"><v>{value}</v></c>", "General"
    text = escape(_LOOKS_ESCAPED.sub("_x005F_", str(value)), quote=False)
    return f' t="inlineStr"><is><t>{text}</t></is></c>', TEXT


def save_with_rows(frame: BytesIO, rows: Sequence[Sequence[bytes]], path: Path) -> None:
    """Copy a workbook that has everything else, adding the rows of each sheet."""
    by_part = {f"xl/worksheets/sheet{at}.xml": lines for at, lines in enumerate(rows, 1)}
    with ZipFile(frame) as source, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=3) as target:
        for name in source.namelist():
            content = source.read(name)
            if name in by_part:
                content = _EMPTY_DATA.sub(b"<sheetData>" + _DATA_END, _DIMENSION.sub(b"", content))
                head, _, tail = content.partition(_DATA_END)
                content = b"".join((head, *by_part[name], _DATA_END, tail))
            with target.open(name, "w") as part:
                part.write(content)
