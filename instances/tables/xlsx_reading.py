"""A workbook's sheets as cells. Work and memory follow what it holds, not what it declares."""

from functools import cache, partial

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ..errors import InputError, located
from ..limits import ROWS, SHEETS, VALUES
from .sheets import MOST_COLUMNS, UNCOMPUTED, Book, Cell, Cells, Sheet, error_cell
from .xlsx_package import Attributes, Package, refusing_damage
from .xlsx_rows import RowFeeder
from .xlsx_values import NumberFormat, iso_cell, number_cell, number_format, text_cell

_TRUE = ("1", "true")
_DIGITS = "0123456789"
_GENERAL = NumberFormat()
# Built-in formats of East Asian editions, which openpyxl does not list.
_FORMATS = {
    **dict.fromkeys((*range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys(range(32, 36), "h:mm"),
    **BUILTIN_FORMATS,
}


def read_workbook(content: bytes) -> Book:
    with refusing_damage():
        return _Workbook(Package(content)).sheets


class _Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.epoch = WINDOWS_EPOCH
        self.awaits_computing = False
        self.sheets: Book = {}
        self._rows = self._values = 0
        main = dict(package.links("").values())["officeDocument"]
        if not main.lower().startswith("xl/"):
            raise InputError("it is an office document, but no workbook")
        links = package.links(main)
        for tag, attributes in package.elements(main, "sheet", "workbookPr", "calcPr"):
            if attributes.get("date1904") in _TRUE:
                self.epoch = MAC_EPOCH
            if attributes.get("fullCalcOnLoad") in _TRUE:
                self.awaits_computing = True
            if tag == "sheet":
                (link,) = (value for key, value in attributes.items() if key.endswith(":id"))
                kind, part = links[link]
                if kind == "worksheet":
                    name = attributes["name"]
                    is_hidden = attributes.get("state", "visible") != "visible"
                    self.sheets[name] = cache(partial(self._sheet, name, part, is_hidden))
                    SHEETS.require(len(self.sheets))
        parts = dict(links.values())
        self.styles = self._styles(parts["styles"]) if "styles" in parts else {}
        self.strings = self._strings(parts["sharedStrings"]) if "sharedStrings" in parts else []

    def count(self, rows: int, values: int) -> None:
        self._rows += rows
        self._values += values
        ROWS.require(self._rows)
        VALUES.require(self._values)

    def _styles(self, part: str) -> dict[str, NumberFormat]:
        codes, styles, section = dict(_FORMATS), [], ""
        sections = ("numFmts", "cellStyleXfs", "cellXfs", "dxfs")
        for tag, attributes in self.package.elements(part, "numFmt", "xf", *sections):
            if tag in sections:
                section = tag
            elif section == "numFmts":
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif section == "cellXfs":
                styles.append(int(attributes.get("numFmtId", 0)))
        formats = {key: number_format(codes.get(key, "")) for key in set(styles)}
        return {str(index): formats[key] for index, key in enumerate(styles)}

    def _strings(self, part: str) -> list[str]:
        strings: list[str] = []
        runs: list[str] = []

        def closed(tag: str, text: str) -> None:
            if tag == "si":
                strings.append(text_cell("".join(runs)))
                runs.clear()
                VALUES.require(len(strings))
            else:
                _collect(runs, tag, text)

        self.package.stream(part, lambda _tag, _attributes: None, closed)
        return strings

    def _sheet(self, name: str, part: str, is_hidden: bool) -> Sheet:
        reader = _SheetReader(self, Sheet(name, is_hidden=is_hidden))
        with located(reader.sheet.place()), refusing_damage():
            self.package.stream(part, reader.opened, reader.closed, partial(RowFeeder, reader))
            reader.fill_merged_cells()
        return reader.sheet


def _collect(runs: list[str], tag: str, text: str) -> None:
    if tag in ("t", "v"):
        runs.append(text)
    elif tag == "rPh":
        runs.pop()  # a guide to pronunciation is no part of the text


class _SheetReader:
    def __init__(self, book: _Workbook, sheet: Sheet) -> None:
        self.sheet = sheet
        self._book = book
        self._merged: list[str] = []
        self._row = self._column = self.rows_closed = 0
        self.cells: Cells = {}
        self._attributes: Attributes = {}
        self._runs: list[str] = []
        self._formula = self.is_hidden = False

    def opened(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            letters = attributes.get("r", "").rstrip(_DIGITS)
            self._column = column_index_from_string(letters) if letters else self._column + 1
            self._attributes, self._runs, self._formula = attributes, [], False
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._column, self.cells, self.is_hidden = 0, {}, attributes.get("hidden") in _TRUE
        elif tag == "is":
            self._runs.clear()  # some programs store the text as a value too
        elif tag == "f":
            self._formula = True
        elif tag == "mergeCell":
            self._merged.append(attributes["ref"])
            self._book.count(rows=1, values=0)

    def closed(self, tag: str, text: str) -> None:
        if tag == "c":
            if (self._runs or self._formula) and (cell := self._cell()) != "":
                self.cells[self._column - 1] = cell
                self._require_few_columns(self.cells)
        elif tag != "row":
            if tag != "v" or not self._runs:
                _collect(self._runs, tag, text)
        else:
            self.rows_closed += 1
            self.add_row(self._row, dict(self.cells), self.is_hidden)

    def add_row(self, number: int, cells: Cells, is_hidden: bool) -> None:
        self._row = number
        if cells:
            self._require_few_columns(cells)
            if (earlier := self.sheet.rows.setdefault(number, cells)) is not cells:
                earlier.update(cells)
            self._book.count(rows=1, values=len(cells))
            if is_hidden:
                self.sheet.hidden_rows.add(number)

    def _require_few_columns(self, cells: Cells) -> None:
        if len(cells) > MOST_COLUMNS:
            raise InputError(f"row {self._row} has more columns than a sheet can")

    def _cell(self) -> Cell:
        book, kind, stored = self._book, self._attributes.get("t", "n"), "".join(self._runs)
        if self._formula:
            # Programs that cannot compute leave the value out, or store 0 and ask for computing.
            missing = not self._runs or (not stored and kind != "str")
            if missing or (book.awaits_computing and stored == "0"):
                return UNCOMPUTED
        if not stored or kind in ("inlineStr", "str"):
            return text_cell(stored)
        if kind == "s":
            return book.strings[int(stored)]
        if kind == "b":
            return "TRUE" if stored in _TRUE else "FALSE"
        if kind == "e":
            return error_cell(stored)
        style = book.styles.get(self._attributes.get("s", "0"), _GENERAL)
        return iso_cell(stored, style) if kind == "d" else number_cell(stored, style, book.epoch)

    def fill_merged_cells(self) -> None:
        self.sheet.rows = dict(sorted(self.sheet.rows.items()))
        corners = map(range_boundaries, self._merged)
        ranges = ((left - 1, top, end) for left, top, _, end in corners if left and top and end)
        self._book.count(rows=0, values=self.sheet.fill_merged(ranges))
