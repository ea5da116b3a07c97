"""Tell a table from any other file, by its content. A folder's files are the sheets of one book."""

from functools import cache, partial
from pathlib import Path

from ..errors import InputError, located, shown
from ..files import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, read_bytes
from ..limits import FILE_BYTES, VALUES, Limit
from .columns import LAYOUTS, Layout
from .context import Context
from .csv_files import likeliest_delimiter, read_csv
from .encodings import table_text
from .notes import Notes
from .sheets import Book, Sheet
from .xlsx_package import is_workbook, is_xlsx

_FILES = Limit(100, "tables in the folder")
_NO_WORKBOOK = "not a workbook; open it in a spreadsheet, and save it as .xlsx or .csv"


def open_book(content: bytes, path: Path, layout: Layout, context: Context) -> Book | None:
    """The file's sheets, or None if it is no table. Its extension only chooses the message."""
    if is_workbook(content):
        return _workbook(content, context.notes)
    if content[:1000].lstrip().startswith(b"{"):
        return None
    suffix, text_notes = path.suffix.lower(), Notes()
    try:
        text = table_text(content, context.choices.encoding, text_notes)
    except InputError:
        if suffix in WORKBOOK_SUFFIXES and content:
            raise InputError(_NO_WORKBOOK) from None
        raise
    opening = text[:1000].lstrip()[:1]
    if opening == "{" or (opening == "[" and suffix not in TEXT_SUFFIXES):
        return None
    layouts = [layout, LAYOUTS["schedule" if layout.name == "operations" else "operations"]]
    delimiter, share = likeliest_delimiter(text, layouts, context.assignments)
    # A benchmark file may mention jobs and machines in its title.
    if suffix in TEXT_SUFFIXES or share > 0.7 or (context.choices.columns and share):
        context.notes.by_topic |= text_notes.by_topic
        sheet = read_csv(text, delimiter)
        return {sheet.name: lambda: sheet}
    if suffix in WORKBOOK_SUFFIXES:
        raise InputError(_NO_WORKBOOK)
    return None


def _workbook(content: bytes, notes: Notes) -> Book:
    """The readers are slow to import."""
    if is_xlsx(content):
        from .xlsx_reading import read_workbook

        return read_workbook(content)
    from .other_workbooks import read_other_workbook

    return read_other_workbook(content, notes)


def open_folder(folder: Path, context: Context) -> Book:
    """Each text table is the sheet of its name, and each workbook adds all of its sheets."""
    book: Book = {}
    files: dict[str, str] = {}
    values: list[int] = []
    size = 0
    for path in _tables_in(folder):
        content = read_bytes(path)
        FILE_BYTES.require(size := size + len(content))
        with located(path.name):
            if is_workbook(content):
                sheets = _workbook(content, context.notes)
            else:
                sheets = {path.stem: partial(_text_sheet, content, context, path.name)}
        for title in sheets:
            if (first := files.setdefault(title.casefold(), path.name)) != path.name:
                raise InputError(f"{first} and {path.name} both hold the sheet {shown(title)}")
            book[title] = cache(partial(_sheet_in, path.name, sheets, title, values))
    if not book:
        raise InputError("the folder holds no CSV file or workbook")
    return book


def _tables_in(folder: Path) -> list[Path]:
    """Without hidden files, and the marks that a spreadsheet leaves beside an open one."""
    try:
        paths = [
            path
            for path in sorted(folder.iterdir())
            if path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
            and not path.name.startswith((".", "~$", "#"))
            and path.is_file()
        ]
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    _FILES.require(len(paths))
    return paths


def _text_sheet(content: bytes, context: Context, file: str) -> Sheet:
    notes = Notes()
    text = table_text(content, context.choices.encoding, notes) if content.strip() else ""
    for note in notes.by_topic.values():
        context.notes.add(note, file)
    return read_csv(text, likeliest_delimiter(text, LAYOUTS.values(), context.assignments)[0])


def _sheet_in(file: str, sheets: Book, title: str, values: list[int]) -> Sheet:
    with located(file):
        sheet = sheets[title]()
    values.append(sum(map(len, sheet.rows.values())))
    VALUES.require(sum(values))
    sheet.file = file
    return sheet
