"""CSV files: read as people save them, and written so that a spreadsheet opens them safely."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date
from io import StringIO
from itertools import islice
from sys import intern

from ..dates import iso_text
from ..errors import InputError
from ..files import FilePath, write_text
from ..limits import ROWS, VALUES, Limit
from .cells import SPREADSHEET_ERROR, csv_text, quoted, without_csv_guard
from .choices import Assignment
from .columns import Layout
from .headers import HEADER_ROWS, find_header
from .sheets import Cell, Sheet, error_cell

_DELIMITERS = ",;\t|"
_HEAD_LENGTH = 200_000
_LINE = re.compile(r"[^\r\n]++(?:\r\n?|\n)?|\r\n?|\n")
_LINE_LENGTH = Limit(1_000_000, "characters in a line")
_FORCED_TEXT = re.compile(r'="(.+)"')  # how exports keep a spreadsheet from making 007 a number


def likeliest_delimiter(
    text: str, layouts: Collection[Layout], assignments: Sequence[Assignment]
) -> tuple[str, float]:
    """The one that shows the best header, else the commonest; and its share of required columns."""
    lines = (line for line in text[:_HEAD_LENGTH].splitlines() if line.strip(_DELIMITERS + " "))
    head, scores = list(islice(lines, HEADER_ROWS)), {}
    for delimiter in _DELIMITERS:
        rows = {n: dict(_cells(line.split(delimiter))) for n, line in enumerate(head)}
        sheet = Sheet("", {n: cells for n, cells in rows.items() if len(cells) > 1})
        headers = filter(None, (find_header(sheet, layout, assignments) for layout in layouts))
        best = max(((len(header.matches), header.share()) for header in headers), default=(0, 0))
        scores[delimiter] = (best[0], sum(delimiter in line for line in head), best[1])
    # Commas also stand in numbers and lists, so with no header to tell they come last.
    delimiter = max(_DELIMITERS[::-1], key=scores.__getitem__)
    return delimiter if scores[delimiter][1] else ",", scores[delimiter][2]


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
