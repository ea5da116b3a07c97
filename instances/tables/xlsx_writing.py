"""Write a workbook row by row, in one style. Text is never taken for a formula."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from functools import cache, lru_cache
from io import BytesIO
from typing import Any, NamedTuple

import openpyxl
from openpyxl.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from ..errors import located
from ..files import FilePath, replacing
from ..limits import Limit
from .sheets import MOST_COLUMNS, column_letters
from .xlsx_rows import save_with_rows, stored

_SHEET_ROWS = Limit(1_048_576, "rows for one sheet")
_SHEET_COLUMNS = Limit(MOST_COLUMNS, "columns for one sheet")
_MOST_PAGE_BREAKS = 1_023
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


def fitting_width(name: str, values: Iterable[object], least: int = 0) -> int:
    """A width that shows the header and the values, up to a point."""
    lengths = (len(str(value)) + 2 * isinstance(value, date) for value in values if value)
    return min(60, max(least, len(name) + 4, max(lengths, default=0) + 2))


class Workbook:
    """openpyxl writes the frame: styles, headers and print settings. The rows are added to it."""

    def __init__(self) -> None:
        self.frame = openpyxl.Workbook()
        self.frame.remove(self.frame.worksheets[0])
        self.frame.properties.creator = "Shopwright"
        self.rows: list[list[bytes]] = []


@contextmanager
def new_workbook(path: FilePath) -> Iterator[Workbook]:
    workbook, frame = Workbook(), BytesIO()
    with located(file=str(path)), replacing(path) as draft:
        yield workbook
        workbook.frame.save(frame)
        save_with_rows(frame, workbook.rows, draft)


class SheetWriter:
    """Text must be printable, as `name_cell` makes it."""

    def __init__(self, workbook: Workbook, title: str, headings: Sequence[Heading]) -> None:
        _SHEET_COLUMNS.require(len(headings))
        sheet: Any = workbook.frame.create_sheet(title)
        self._sheet = sheet
        self._headings = headings
        self._letters = [column_letters(index) for index in range(len(headings))]
        self._style_id = cache(self._new_style_id)
        self._cell = lru_cache(maxsize=100_000)(self._new_cell)
        self._lines: list[bytes] = []
        self.rows = 0
        workbook.rows.append(self._lines)
        for index, heading in enumerate(headings):
            column = sheet.column_dimensions[column_letters(index)]
            column.width, column.alignment = heading.width, _alignment(heading)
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
        self.rows = 1
        for column, heading in enumerate(self._headings):
            cell = self._styled(
                self._sheet.cell(1, column + 1, heading.name), heading.style, column
            )
            if heading.note:
                height = 40 + 20 * (len(heading.note) // 36)
                cell.comment = Comment(heading.note, "Shopwright", height=height, width=300)

    def add(self, values: Sequence[object], style: str | Sequence[str] = "") -> None:
        """`style` is one for the row, or one for each cell."""
        self.rows = row = self.rows + 1
        _SHEET_ROWS.require(row, self._sheet.title)
        styles = [style] * len(values) if isinstance(style, str) else style
        cells = [
            f'<c r="{self._letters[at]}{row}"{self._cell(value, styles[at], at)}'
            for at, value in enumerate(values)
            if value is not None or styles[at]
        ]
        self._lines.append(f'<row r="{row}">{"".join(cells)}</row>'.encode())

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

    def _new_cell(self, value: object, style: str, column: int) -> str:
        content, number_format = stored(value)
        return f' s="{self._style_id(style, column, number_format)}"{content}'

    def _new_style_id(self, style: str, column: int, number_format: str) -> int:
        cell = self._styled(Cell(self._sheet, 1, 1), style, column)
        cell.number_format = number_format
        return cell.style_id

    def _styled(self, cell: Cell, style: str, column: int) -> Cell:
        for name, setting in _STYLES[style].items():
            setattr(cell, name, setting)
        cell.alignment = _alignment(self._headings[column])
        return cell


def _alignment(heading: Heading) -> Alignment:
    return Alignment(heading.align, "center", indent=1)
