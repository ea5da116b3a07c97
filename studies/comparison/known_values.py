"""The table of best known values that `--bounds` names, and which row is a problem's."""

import csv
import filecmp
import io
import os
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ...instances.errors import InputError, located, shown
from ...instances.files import read_text
from ...instances.numbers import Number, exact
from ...instances.objectives import same_level, terms_of
from .entries import Entry

_NAME_COLUMNS = ("path", "problem")
_DECIMAL = re.compile(r"\+?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_NO_VALUE = ("", "-", "na", "n/a", "nan", "null", "none")


class Known(NamedTuple):
    """A row. Without an `objective` it holds for whichever is studied."""

    name: PurePosixPath
    objective: str
    lower: Number | None
    upper: Number | None
    file: Path
    line: int


def read_known_values(path: Path) -> list[Known]:
    with located(file=str(path)):
        known = []
        for line, cells in _rows(read_text(path)):
            with located(f"line {line}"):
                known.append(_known(cells, path, line))
        return known


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The rows below the header, which may follow a title and tells the separator."""
    for separator in ",;\t|":
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise InputError(f"not a CSV table: {error}", f"line {reader.line_num}") from None
        for at, (_, cells) in enumerate(rows):
            header = [cell.lower() for cell in cells]
            if "upper" in header and set(header) & set(_NAME_COLUMNS):
                return _below(header, rows[at + 1 :])
    raise InputError("expected a header with the columns 'upper', and 'problem' or 'path'")


def _below(
    header: list[str], rows: Sequence[tuple[int, list[str]]]
) -> Iterator[tuple[int, dict[str, str]]]:
    for column in (*_NAME_COLUMNS, "objective", "lower", "upper"):
        if header.count(column) > 1:
            raise InputError(f"the column {column!r} appears twice")
    for line, cells in rows:
        if any(cells[len(header) :]):
            cause = f"{len(cells)} cells, but the header has {len(header)}"
            raise InputError(cause, f"line {line}")
        if any(cells) and not cells[0].startswith("#"):
            yield line, dict(zip(header, cells, strict=False))


def _known(cells: dict[str, str], file: Path, line: int) -> Known:
    name = cells.get("path") or cells.get("problem")
    if not name:
        raise InputError("the problem's name is missing")
    objective = cells.get("objective", "").lower()
    if objective:
        terms_of(objective)
    lower, upper = (_number(cells.get(column, ""), column) for column in ("lower", "upper"))
    if lower is not None and upper is not None and lower > upper:
        raise InputError(f"lower, {cells['lower']}, is above upper, {cells['upper']}")
    return Known(PurePosixPath(name.replace("\\", "/")), objective, lower, upper, file, line)


def _number(text: str, column: str) -> Number | None:
    if text.lower() in _NO_VALUE:
        return None
    with located(column):
        if not _DECIMAL.fullmatch(text):
            raise InputError(f"expected a number from 0 up, such as 1250.5, found {shown(text)}")
        return exact(Decimal(text))


def rows_for(entry: Entry, table: Sequence[Known]) -> list[Known]:
    """The rows that fit the problem best. Several mean that they fit alike, but disagree."""
    level = entry.problem.objective[0]
    rows = [row for row in table if not row.objective or same_level(row.objective, level)]
    for fits in _ways_to_fit(entry):
        if found := {(row.lower, row.upper): row for row in rows if fits(row)}:
            return list(found.values())
    return []


def _ways_to_fit(entry: Entry) -> Iterator[Callable[[Known], bool]]:
    """From the surest to the loosest."""
    path = entry.path
    if path:
        yield lambda row: row.name.name == path.name and _names_copy(row, path)
        for depth in range(len(path.parts), 0, -1):
            yield partial(_names_end, path.parts[-depth:])
    yield lambda row: str(row.name) == entry.name
    # A name that had to be changed is shared with another problem, so it proves nothing.
    if entry.name == entry.problem.name:
        yield lambda row: row.name.stem == entry.name and not (path and _file_of(row))


def _file_of(row: Known) -> Path | None:
    file = row.file.parent / row.name
    return file if os.path.isfile(file) else None  # noqa: PTH113 - Path's raises on a long name


def _names_copy(row: Known, path: Path) -> bool:
    file = _file_of(row)
    try:
        return file is not None and filecmp.cmp(file, path, shallow=False)
    except OSError:
        return False


def _names_end(end: tuple[str, ...], row: Known) -> bool:
    """A row whose own file is there, and is no copy of this one, is another problem's."""
    return row.name.parts == end and not _file_of(row)
