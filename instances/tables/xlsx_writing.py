"""Write a workbook row by row, in one style. Text is never taken for a formula."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from functools import cache
from io import BytesIO
from tempfile import TemporaryDirectory
from traceback import clear_frames
from typing import Any, NamedTuple

from xlsxwriter import Workbook as Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.worksheet import Worksheet

from ..dates import iso_text
from ..errors import located
from ..files import FilePath, replacing
from ..limits import Limit
from .moments import FIRST_YEAR
from .sheets import MOST_COLUMNS

TEXT = "@"

_SHEET_ROWS = Limit(1_048_576, "rows for one sheet")
_SHEET_COLUMNS = Limit(MOST_COLUMNS, "columns for one sheet")
_CELL_LENGTH = Limit(32_767, "characters for one cell")
_LARGEST_EXACT = 10**15
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{1,4}_)")
_DARK, _MID, _PALE, _GREY, _RED = "#1F3A5F", "#5B7494", "#D5DCE6", "#667085", "#B42318"
_RULED = {"bottom": 1, "bottom_color": _PALE}
_STYLES: Mapping[str, Mapping[str, Any]] = {
    "": {},
    "header": {"bold": True, "font_color": "white", "bg_color": _DARK},
    "optional": {"font_color": "white", "bg_color": _MID},
    "title": {"bold": True, "font_size": 16, "font_color": _DARK},
    "strong": {"bold": True},
    "quiet": {"font_color": _GREY},
    "ruled": _RULED,
    "leading": {"top": 2, "top_color": _DARK, **_RULED},
    "alert": {"bold": True, "font_color": _RED, **_RULED},
}


class Heading(NamedTuple):
    """A column. `format` also holds for its empty cells, which a planner will fill."""

    name: str
    width: float
    align: str = "left"
    note: str = ""
    format: str = "General"
    style: str = "header"


def fitting_width(name: str, values: Iterable[object], least: int = 0) -> int:
    """A width that shows the header and the values, up to a point."""
    lengths = (len(str(value)) + 2 * isinstance(value, date) for value in values if value)
    return min(60, max(least, len(name) + 4, max(lengths, default=0) + 2))


@contextmanager
def new_workbook(path: FilePath) -> Iterator[Workbook]:
    """Rows go to scratch files as they are added, so a long table takes no memory."""
    with (
        located(file=str(path)),
        replacing(path) as draft,
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        packed = BytesIO()
        workbook = Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
        workbook.set_properties({"author": "Shopwright"})
        yield workbook
        try:
            workbook.close()
        except FileCreateError as error:
            (failure,) = error.args
            clear_frames(failure.__traceback__)  # its open archive must end before `packed` does
            raise failure from None
        draft.write_bytes(packed.getbuffer())


class _Sheet(Worksheet):  # type: ignore[misc]
    @staticmethod
    def _escape_control_characters(text: str) -> str:
        # xlsxwriter misses the second of two escapes that share a mark, as in _x000D_x000A_.
        return _LOOKS_ESCAPED.sub("_x005F_", text)


class SheetWriter:
    """Text must be printable, as `name_cell` makes it."""

    def __init__(self, workbook: Workbook, title: str, headings: Sequence[Heading]) -> None:
        _SHEET_COLUMNS.require(len(headings))
        self._workbook, self._headings = workbook, headings
        self._sheet = sheet = workbook.add_worksheet(title, _Sheet)
        self._format = cache(self._new_format)
        self._page_breaks: list[int] = []
        self.rows = 0
        for at, heading in enumerate(headings):
            sheet.set_column(at, at, heading.width, self._format("", heading.align, heading.format))
        if sum(heading.width for heading in headings) > 100:
            sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.set_footer("&L&F: &A&R&P / &N")

    def hide_grid(self) -> None:
        self._sheet.hide_gridlines(2)  # on the screen as well as on paper

    def add_header(self, frozen_columns: int = 0) -> None:
        """The first row, which stays in view and is printed on every page."""
        self._sheet.freeze_panes(1, frozen_columns)
        self._sheet.repeat_rows(0)
        self._sheet.set_row(0, 22)
        self.add([each.name for each in self._headings], [each.style for each in self._headings])
        for at, heading in enumerate(self._headings):
            if heading.note:
                size = {"width": 300, "height": 40 + 20 * (len(heading.note) // 36)}
                self._sheet.write_comment(0, at, heading.note, {"author": "Shopwright", **size})

    def add(self, values: Sequence[object], style: str | Sequence[str] = "") -> None:
        """`style` is one for the row, or one for each cell."""
        _SHEET_ROWS.require(self.rows + 1, self._sheet.name)
        styles = [style] * len(values) if isinstance(style, str) else style
        for at, value in enumerate(values):
            if value is not None or styles[at]:
                write, stored, shown_as = self._stored(value)
                look = self._format(styles[at], self._headings[at].align, shown_as)
                write(self.rows, at, stored, look)
        self.rows += 1

    def break_page(self) -> None:
        self._page_breaks.append(self.rows)
        self._sheet.set_h_pagebreaks(self._page_breaks)

    def add_filter(self) -> None:
        self._sheet.autofilter(0, 0, self.rows - 1, len(self._headings) - 1)

    def offer(self, cells: str, choices: list[str] | str) -> None:
        """A drop-down of words, or of the values in a range. Other entries remain possible."""
        rule = {"validate": "list", "source": choices, "show_error": False}
        self._sheet.data_validation(cells, rule)

    def _stored(self, value: object) -> tuple[Any, object, str]:
        """The method, the value and its number format. What a spreadsheet would change is text."""
        if value is None:
            return self._sheet.write_blank, None, "General"
        if isinstance(value, int | float) and abs(value) < _LARGEST_EXACT:
            return self._sheet.write_number, value, "General"
        if isinstance(value, date):
            if value.year >= FIRST_YEAR and not getattr(value, "microsecond", 0):
                clock = " hh:mm" + ":ss" * bool(value.second) if isinstance(value, datetime) else ""
                return self._sheet.write_datetime, value, f"ddd yyyy-mm-dd{clock}"
            value = iso_text(value)
        _CELL_LENGTH.require(len(text := str(value)), self._sheet.name)
        return self._sheet.write_string, text, TEXT

    def _new_format(self, style: str, align: str, shown_as: str) -> Any:
        placing = {"align": align, "valign": "vcenter", "indent": 1, "num_format": shown_as}
        return self._workbook.add_format({**placing, **_STYLES[style]})
