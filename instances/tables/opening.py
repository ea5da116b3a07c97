"""Tell a table from any other file, by its content."""

from pathlib import Path

from ..errors import InputError
from .columns import Layout
from .csv_files import header_delimiter, read_csv, table_text
from .headers import no_header
from .notes import Notes
from .sheets import Book
from .xlsx_package import is_workbook

_TEXT_SUFFIXES = (".csv", ".tsv")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


def open_book(content: bytes, path: Path, layout: Layout, notes: Notes) -> Book | None:
    """The file's sheets, or None if it is no table. Its extension only chooses the message."""
    if is_workbook(content):
        from .xlsx_reading import read_workbook  # openpyxl is slow to import

        return read_workbook(content)
    if content[:1000].lstrip().startswith(b"{"):
        return None
    suffix, text_notes = path.suffix.lower(), Notes()
    try:
        text = table_text(content, text_notes)
    except InputError:
        if suffix in _WORKBOOK_SUFFIXES and content:
            raise InputError("not a workbook; save it as .xlsx or .csv") from None
        raise
    opening = text[:1000].lstrip()[:1]
    if opening == "{" or (opening == "[" and suffix not in _TEXT_SUFFIXES):
        return None
    # A benchmark file may mention jobs and machines in its title.
    if delimiter := header_delimiter(text, least=2 if suffix in _TEXT_SUFFIXES else 4):
        notes.by_topic |= text_notes.by_topic
        sheet = read_csv(text, delimiter)
        return {sheet.name: lambda: sheet}
    if suffix in _TEXT_SUFFIXES:
        raise InputError(no_header(layout))
    if suffix in _WORKBOOK_SUFFIXES:
        raise InputError("not a workbook; save it as .xlsx or .csv")
    return None
