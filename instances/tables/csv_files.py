"""CSV files: read as people save them, and written so that a spreadsheet opens them safely."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date
from io import StringIO
from itertools import islice
from sys import intern

from ..dates import iso_text
from ..errors import InputError
from ..files import FilePath, decoded, write_text
from ..limits import ROWS, VALUES, Limit
from .cells import SPREADSHEET_ERROR, csv_text, quoted, without_csv_guard
from .columns import OPERATIONS, SCHEDULE
from .headers import HEADER_ROWS, plain_header
from .notes import Notes
from .sheets import Cell, Sheet, error_cell

_DELIMITERS = ",;\t|"
_HEADERS = {*OPERATIONS.required, *SCHEDULE.required}
_HEAD_LENGTH = 200_000
_LINE = re.compile(r"[^\r\n]++(?:\r\n?|\n)?|\r\n?|\n")
_LINE_LENGTH = Limit(1_000_000, "characters in a line")
_FORCED_TEXT = re.compile(r'="(.+)"')  # how exports keep a spreadsheet from making 007 a number


def table_text(content: bytes, notes: Notes) -> str:
    """The file's text, also in the encodings that spreadsheets save without naming them."""
    head = content[:100]
    if not head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high_bytes.count(0) > len(head) // 4:
                with suppress(UnicodeDecodeError):
                    return content.decode(encoding)
    try:
        return decoded(content)
    except InputError:
        if content.startswith(codecs.BOM_UTF8) or not content.strip() or 0 in head:
            raise
        with suppress(UnicodeDecodeError):
            text = content.decode("cp1252")
            notes.add("not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8")
            return text
        raise


def header_delimiter(text: str, least: int) -> str | None:
    """The delimiter of the line with the most required columns, if it has `least` of them."""
    best, most = None, least - 1
    lines = (line for line in text[:_HEAD_LENGTH].splitlines() if line.strip(_DELIMITERS + " "))
    for line in islice(lines, HEADER_ROWS):
        for delimiter in _DELIMITERS:
            known = _HEADERS.intersection(map(plain_header, line.split(delimiter)))
            if len(known) > most:
                best, most = delimiter, len(known)
    return best


def read_csv(text: str, delimiter: str) -> Sheet:
    VALUES.require(text.count(delimiter) // 4)  # empty cells are cheap, but not free
    sheet, values, number = Sheet("", delimiter=delimiter), 0, 0
    try:
        for number, fields in enumerate(
            csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=True), 1
        ):
            ROWS.require(number)
            VALUES.require(values + len(fields) - fields.count(""))
            if cells := dict(_cells(fields)):
                sheet.rows[number] = cells
                if len(sheet.widths) < HEADER_ROWS:
                    sheet.widths[number] = len(fields)
                values += len(cells)
    except csv.Error as error:
        cause = "a quotation mark is not closed, or text follows the closing one"
        if "field limit" in str(error):
            cause = "a cell is too long, or its quotation mark is not closed"
        raise InputError(cause, sheet.place(number + 1)) from None
    return sheet


def _lines(text: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        _LINE_LENGTH.require(line.end() - line.start())
        yield line[0]


def _cells(fields: list[str]) -> Iterator[tuple[int, Cell]]:
    for column, field in enumerate(fields):
        if not (text := field.strip()):
            continue
        if text[0] in "#E" and SPREADSHEET_ERROR.fullmatch(text):
            yield column, error_cell(text)
        elif text[0] == "=" and (forced := _FORCED_TEXT.fullmatch(text)):
            yield column, forced[1]
        else:
            yield column, intern(without_csv_guard(text))


def write_csv(path: FilePath, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    """Text that is not plain ASCII gets a byte-order mark, without which Excel garbles it."""
    lines, table = StringIO(), [columns, *(map(row.get, columns) for row in rows)]
    csv.writer(lines, lineterminator="\n").writerows(map(_field, row) for row in table)
    text = lines.getvalue()
    write_text(path, text if text.isascii() else f"\ufeff{text}")


def _field(value: object) -> object:
    if isinstance(value, str):
        return quoted(value) if SPREADSHEET_ERROR.fullmatch(value) else csv_text(value)
    return iso_text(value) if isinstance(value, date) else value
