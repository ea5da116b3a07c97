"""Which sheet of a workbook holds which table."""

from collections.abc import Sequence

from ..errors import InputError, shown
from .columns import HELP_SHEET, OPERATIONS, PROBLEM_LAYOUTS, SCHEDULE, Layout
from .headers import header_row, left_out, no_header, plain_header
from .notes import Notes
from .sheets import Book, Sheet
from .table import Table


def problem_tables(book: Book, notes: Notes) -> dict[str, Table]:
    """A table for every layout. It is empty where the workbook has no such sheet."""
    layouts = {layout.name: layout for layout in PROBLEM_LAYOUTS}
    main = _main_sheet(book, OPERATIONS, reserved=list(layouts))
    if _holds(book[main](), SCHEDULE) > _holds(book[main](), OPERATIONS):
        raise InputError("this is a schedule, but a problem is needed here")
    titles = {OPERATIONS.name: main}
    others = [title for title in book if title != main and plain_header(title) != HELP_SHEET]
    for title in others:
        name = plain_header(title)
        if name in layouts and titles.setdefault(name, title) != title:
            raise InputError(f"the sheets {_listed([titles[name], title])} have the same name")
    absent = [name for name in layouts if name not in titles]
    for title in others:
        if title not in titles.values() and not title.startswith("#") and book[title]().rows:
            notes.add(f"left out the sheet {left_out('sheet', title, absent)}")
    tables = {}
    for name, layout in layouts.items():
        tables[name] = Table(book[titles[name]]() if name in titles else Sheet(name), layout, notes)
        tables[name].require_columns(*layout.required)
    return tables


def schedule_table(book: Book, notes: Notes) -> Table:
    sheet = book[_main_sheet(book, SCHEDULE, reserved=())]()
    if _holds(sheet, OPERATIONS) > _holds(sheet, SCHEDULE):
        raise InputError("this is a problem, but a schedule is needed here")
    return Table(sheet, SCHEDULE, notes)


def _main_sheet(book: Book, layout: Layout, reserved: Sequence[str]) -> str:
    """The sheet with the layout's name, the only sheet, or else the one with the best header."""
    named = [title for title in book if plain_header(title) == layout.name]
    if named or len(book) == 1:
        return (named or list(book))[0]
    shares = {title: _holds(book[title](), layout) for title in book}
    # The changeovers of a machine have half of the operations' columns.
    fitting = {
        title: share
        for title, share in shares.items()
        if share == 1 or plain_header(title) not in reserved
    }
    most = max(fitting.values(), default=0)
    best = [title for title, share in fitting.items() if share == most > 0]
    if not best:
        raise InputError(f"{no_header(layout)} on any sheet")
    if len(best) > 1 and most == 1:
        raise InputError(
            f"the sheets {_listed(best)} all fit; call the one that is meant {layout.name!r}"
        )
    return best[0]


def _holds(sheet: Sheet, layout: Layout) -> float:
    """The share of the required columns that the sheet's header has."""
    if (row := header_row(sheet, layout)) is None:
        return 0
    headers = {plain_header(cell).removesuffix("_date") for cell in sheet.rows[row].values()}
    return len(headers.intersection(layout.required)) / len(layout.required)


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(map(shown, titles[:5]))
