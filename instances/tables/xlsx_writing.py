"""Write a workbook row by row, in one style. Text is never taken for a formula."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from datetime import date, datetime
from functools import cache
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from ..dates import iso_text
from ..errors import InputError, located, shown
from ..files import FilePath, replacing
from ..limits import Limit
from .moments import FIRST_YEAR
from .sheets import MOST_COLUMNS, column_letters

TEXT = "@"
_SHEET_ROWS = Limit(1_048_576, "rows for one sheet")
_SHEET_COLUMNS = Limit(MOST_COLUMNS, "columns for one sheet")
_LONGEST_TEXT = 32_767
_LARGEST_EXACT = 10**15
_MOST_PAGE_BREAKS = 1_023
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{1,4}_)")
_DARK, _MID, _PALE, _GREY, _RED = "1F3A5F", "5B7494", "D5DCE6", "667085", "B42318"


def _font(**changes: Any) -> Font:
    return Font(**{"name": "Calibri", "size": 11, **changes})


_STYLES: Mapping[str, Mapping[str, Any]] = {
    "": {},
    "header": {"font": _font(bold=True, color="FFFFFF"), "fill": PatternFill("solid", _DARK)},
    "optional": {"font": _font(color="FFFFFF"), "fill": PatternFill("solid", _MID)},
    "title": {"font": _font(bold=True, size=16, color=_DARK)},
    "strong": {"font": _font(bold=True)},
    "quiet": {"font": _font(color=_GREY)},
    "ruled": {"border": Border(bottom=Side("thin", color=_PALE))},
    "leading": {"border": Border(top=Side("medium", _DARK), bottom=Side("thin", _PALE))},
    "alert": {"font": _font(bold=True, color=_RED), "border": Border(bottom=Side("thin", _PALE))},
}


class Heading(NamedTuple):
    """A column. `format` also holds for its empty cells, which a planner will fill."""

    name: str
    width: float
    align: str = "left"
    note: str = ""
    format: str = ""
    style: str = "header"
    wraps: bool = False


def fitting_width(name: str, values: Iterable[object], least: int = 0) -> int:
    """A width that shows the header and the values, up to a point."""
    lengths = (len(str(value)) + 2 * isinstance(value, date) for value in values if value)
    return min(60, max(least, len(name) + 4, max(lengths, default=0) + 2))


@contextmanager
def new_workbook(path: FilePath) -> Iterator[Workbook]:
    with located(file=str(path)), replacing(path) as draft:
        workbook = Workbook(write_only=True)
        workbook.properties.creator = "Shopwright"
        try:
            yield workbook
            workbook.save(draft)
        finally:
            # A sheet that is left open complains when it is collected.
            for sheet in workbook.worksheets:
                with suppress(Exception):
                    sheet.close()  # type: ignore[attr-defined]


class SheetWriter:
    def __init__(self, workbook: Workbook, title: str, headings: Sequence[Heading]) -> None:
        _SHEET_COLUMNS.require(len(headings))
        self._sheet: Any = workbook.create_sheet(title)
        self._headings = headings
        self._style = cache(self._new_style)
        self.rows = 0
        sheet = self._sheet
        for index, heading in enumerate(headings):
            column = sheet.column_dimensions[column_letters(index)]
            column.width, column.alignment = heading.width, self._alignment(heading)
            column.number_format = heading.format or "General"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.fitToHeight = 0
        wide = sum(heading.width for heading in headings) > 100
        sheet.page_setup.orientation = "landscape" if wide else "portrait"
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F: &A", "&P / &N"

    def hide_grid(self) -> None:
        self._sheet.sheet_view.showGridLines = False

    def add_header(self, frozen_columns: int = 0) -> None:
        """The first row, which stays in view and is printed on every page."""
        self._sheet.freeze_panes = f"{column_letters(frozen_columns)}2"
        self._sheet.print_title_rows = "1:1"
        self._sheet.row_dimensions[1].height = 22
        cells = [self._cell(each.name, each.style, at) for at, each in enumerate(self._headings)]
        for cell, heading in zip(cells, self._headings, strict=True):
            if heading.note:
                height = 40 + 20 * (len(heading.note) // 36)
                cell.comment = Comment(heading.note, "Shopwright", height=height, width=300)
        self._append(cells)

    def add(self, values: Sequence[object], style: str | Sequence[str] = "") -> None:
        """`style` is one for the row, or one for each cell."""
        styles = [style] * len(values) if isinstance(style, str) else style
        self._append(
            [
                None if value is None and not styles[at] else self._cell(value, styles[at], at)
                for at, value in enumerate(values)
            ]
        )

    def break_page(self) -> None:
        if len(self._sheet.row_breaks) < _MOST_PAGE_BREAKS:
            self._sheet.row_breaks.append(Break(id=self.rows))

    def add_filter(self) -> None:
        self._sheet.auto_filter.ref = f"A1:{column_letters(len(self._headings) - 1)}{self.rows}"

    def offer(self, cells: str, choices: Sequence[str] | str) -> None:
        """A drop-down of words, or of the values in a range. Other entries remain possible."""
        source = choices if isinstance(choices, str) else f'"{",".join(choices)}"'
        self._sheet.data_validations.append(
            DataValidation("list", source, allow_blank=True, sqref=cells)
        )

    def _append(self, cells: list[Any]) -> None:
        self.rows += 1
        _SHEET_ROWS.require(self.rows, f"sheet {self._sheet.title!r}")
        self._sheet.append(cells)

    def _cell(self, value: object, style: str, column: int) -> Any:
        cell: Any = WriteOnlyCell(self._sheet)
        value, number_format = _storable(value)
        if isinstance(value, str):
            cell.value = _LOOKS_ESCAPED.sub("_x005F_", value)
            cell.data_type = "s"
            if len(value) > _LONGEST_TEXT // 2 and len(cell.value) >= _LONGEST_TEXT:
                raise InputError(f"{shown(value)} is too long for a cell")
        else:
            cell.value = value
        # Setting fonts and fills cell by cell takes ten times as long as sharing them.
        cell._style = copy(self._style(style, column, number_format))
        return cell

    def _new_style(self, style: str, column: int, number_format: str) -> Any:
        cell: Any = WriteOnlyCell(self._sheet)
        for name, setting in _STYLES[style].items():
            setattr(cell, name, setting)
        cell.number_format = number_format
        cell.alignment = self._alignment(self._headings[column])
        return cell._style

    def _alignment(self, heading: Heading) -> Alignment:
        return Alignment(heading.align, "center", wrap_text=heading.wraps, indent=1)


def _storable(value: object) -> tuple[Any, str]:
    """The value and its format. What a spreadsheet would change is stored as text."""
    if isinstance(value, datetime) and value.year >= FIRST_YEAR and not value.microsecond:
        return value, "ddd yyyy-mm-dd hh:mm" + ":ss" * bool(value.second)
    if isinstance(value, date):
        as_cell = value.year >= FIRST_YEAR and not isinstance(value, datetime)
        return (value, "ddd yyyy-mm-dd") if as_cell else (iso_text(value), TEXT)
    if isinstance(value, int) and abs(value) >= _LARGEST_EXACT:
        return str(value), TEXT
    return value, TEXT if isinstance(value, str) else "General"
