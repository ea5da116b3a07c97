"""Which sheet of a workbook holds which table."""

from collections.abc import Collection, Mapping, Sequence

from ..errors import InputError, located, shown
from .cells import read_text
from .choices import assignment, column_flag
from .columns import (
    BOM,
    COLUMNS,
    HELP_SHEET,
    LAYOUTS,
    OPERATIONS,
    ORDERS,
    PROBLEM_LAYOUTS,
    PROGRESS,
    ROUTINGS,
    SCHEDULE,
    Layout,
    plain_header,
)
from .context import Context
from .headers import Header, find_header, no_header
from .lookalikes import left_out
from .matrices import matrix_header
from .sheets import Book, Sheet
from .table import Table
from .usual_names import sheet_meant

_SIDE_SHEETS = {layout.name for layout in PROBLEM_LAYOUTS} - {OPERATIONS.name}
_FOR_PEOPLE = ("needs", "uses:", "setup_uses:")


class _Shelf:
    """The sheets that no table has taken yet."""

    def __init__(self, book: Book, context: Context) -> None:
        self.book, self.context = book, context
        self.titles = list(book)
        self.tables: dict[str, Table] = {}
        self._assigned: dict[str, str] = {}

    def take_remembered_columns(self) -> None:
        """The sheet `columns` says what the flags do, which overrule it."""
        for title in [title for title in self.titles if plain_header(title) == COLUMNS.name]:
            if find_header(sheet := self.book[title](), COLUMNS, ()):
                self.titles.remove(title)
                table = Table(sheet, COLUMNS, Context(self.context.notes))
                table.require_columns(*COLUMNS.required)
                for row in reversed(list(table)):
                    place = table.place(row.number)
                    key, heading = row.need("field", read_text), row.get("heading", read_text)
                    with located(place):
                        self.context.assignments.insert(0, assignment(key, heading or ""))
                    self.context.assignments[0].place = place
        for given in self.context.assignments:
            if not given.field:
                found = given.find(dict(enumerate(self.titles))) if given.heading else None
                if given.heading and not found:
                    raise given.not_found(self.titles)
                self._assigned[given.sheet] = self.titles[found[0]] if found else ""
                given.is_used = True

    def header(self, title: str, layout: Layout) -> Header | None:
        sheet, context = self.book[title](), self.context
        found = find_header(sheet, layout, context.assignments, context.is_foreign)
        return found if found and found.share() == 1 else matrix_header(sheet, layout) or found

    def share(self, title: str, layout: Layout) -> tuple[float, float]:
        """Of the required columns: whether all are in our own words, and how many are there."""
        header = self.header(title, layout)
        return (header.has_our_columns, header.share()) if header else (0, 0)

    def named(self, layout: Layout, usual: bool = False) -> str | None:
        """The sheet that the user assigns, that has our name, or has a `usual` one and fits."""
        if layout.name in self._assigned:
            return self._assigned[layout.name] or None
        free = [title for title in self.titles if title not in self._assigned.values()]
        ours = [title for title in free if plain_header(title) == layout.name]
        if len(ours) > 1:
            raise InputError(f"the sheets {_listed(ours)} have the same name")
        others = (title for title in free if usual and sheet_meant(title) == layout.name)
        return ours[0] if ours else next((t for t in others if self.share(t, layout)[1] == 1), None)

    def is_assigned(self, layout: Layout) -> bool:
        return bool(self._assigned.get(layout.name))

    def best(self, layout: Layout, reserved: Collection[str]) -> str | None:
        """The sheet with the layout's name, the only sheet, or the one with the best header."""
        if (named := self.named(layout)) or len(self.titles) == 1:
            return named or self.titles[0]
        shares = {title: self.share(title, layout) for title in self.titles}
        # The changeovers of a machine have half of the operations' columns.
        fitting = {
            title: (*share, sheet_meant(title) == layout.name)
            for title, share in shares.items()
            if share[1] == 1 or (share[1] and plain_header(title) not in reserved)
        }
        most = max(fitting.values(), default=(0, 0, False))
        best = [title for title, share in fitting.items() if share == most]
        if len(best) > 1 and most[1] == 1:
            flag = column_flag(layout.name, best[0])
            raise InputError(
                f"the sheets {_listed(best)} all fit; call the one that is meant "
                f"{layout.name!r}, or add a flag such as {flag}"
            )
        return best[0] if best else None

    def take(self, title: str | None, layout: Layout) -> Table:
        """The table is empty where there is no such sheet."""
        if title is None:
            table = Table(Sheet(layout.name), layout, self.context)
        else:
            self.titles = [other for other in self.titles if other != title]
            table = Table(self.book[title](), layout, self.context, self.header(title, layout))
        self.tables[layout.name] = table
        return table

    def no_header(self, layout: Layout) -> InputError:
        sheets = [self.book[title]() for title in self.titles] or [Sheet("")]
        longest = max(sheets, key=lambda sheet: len(sheet.rows))
        return InputError(no_header(longest, layout, self.context.assignments), longest.place())


def problem_tables(book: Book, context: Context) -> dict[str, Table]:
    """A table for every layout. The work is in 'operations', or in 'orders' and 'routings'."""
    shelf = _Shelf(book, context)
    shelf.take_remembered_columns()
    steps = _take_work(shelf)
    takes_people = any(column.startswith(_FOR_PEOPLE) for column in steps.columns)
    for layout in LAYOUTS.values():
        if layout.name in _SIDE_SHEETS:
            usual = context.is_foreign and (takes_people or layout.name != "resources")
            shelf.take(shelf.named(layout, usual), layout)
        elif layout.name not in shelf.tables and layout not in (SCHEDULE, PROGRESS):
            shelf.take(None, layout)
    _require_assigned(shelf.tables, context)
    for table in shelf.tables.values():
        if table.header and not table.header.is_matrix:
            table.require_columns(*table.layout.required)
    absent = [name for name, table in shelf.tables.items() if not table.header]
    absent.remove(OPERATIONS.name if steps.layout is ROUTINGS else ROUTINGS.name)
    for title in shelf.titles:
        if plain_header(title) != HELP_SHEET and title[:1] != "#" and book[title]().rows:
            is_known = context.is_foreign and sheet_meant(title)
            text = left_out("sheet", title, () if is_known else absent, context.is_foreign)
            context.notes.add(f"left out the sheet {text}{_advice(title, steps, takes_people)}")
    return shelf.tables


def _take_work(shelf: _Shelf) -> Table:
    """Gives the table of the steps."""
    flat = shelf.best(OPERATIONS, _SIDE_SHEETS)
    share = shelf.share(flat, OPERATIONS)[1] if flat is not None else 0
    if share < 1 and len(shelf.titles) > 1:
        routings = shelf.named(ROUTINGS, usual=True) or shelf.best(ROUTINGS, _SIDE_SHEETS)
        if routings and (plain_header(routings) == "routings" or _has_products(shelf, routings)):
            return _take_routings(shelf, routings)
    if flat is None:
        raise shelf.no_header(OPERATIONS)
    if _own_share(shelf, flat, SCHEDULE) > max(share, 0.5):
        raise InputError("this is a schedule, but a problem is needed here")
    steps = shelf.take(flat, OPERATIONS)
    shelf.context.is_foreign = steps.is_foreign
    if steps.is_foreign or shelf.is_assigned(ORDERS):
        shelf.take(shelf.named(ORDERS, usual=True), ORDERS)
    return steps


def _has_products(shelf: _Shelf, title: str) -> bool:
    header = shelf.header(title, ROUTINGS)
    return bool(header and "product" in header.matches and header.share() > 0.5)


def _take_routings(shelf: _Shelf, title: str) -> Table:
    shelf.context.is_foreign = True
    steps = shelf.take(title, ROUTINGS)
    joined = ORDERS._replace(required=("job", "product"))
    shelf.take(shelf.named(BOM, usual=True), BOM)
    if (orders := shelf.named(joined, usual=True) or shelf.best(joined, _SIDE_SHEETS)) is None:
        raise shelf.no_header(joined)
    shelf.take(orders, joined)
    return steps


def _own_share(shelf: _Shelf, title: str, layout: Layout) -> float:
    header = shelf.header(title, layout)
    return header.share(("ours",)) if header else 0


def _require_assigned(tables: Mapping[str, Table], context: Context) -> None:
    """A command gives the same flags to its schedule, whose headings they may name."""
    overruled = {(given.sheet, given.field) for given in context.assignments if given.is_used}
    for given in context.assignments:
        if given.heading and (given.sheet, given.field) not in overruled:
            own = [t.header for t in tables.values() if t.header and given.applies_to(t.layout)]
            headings = dict.fromkeys(name for header in own for name in header.headings.values())
            error = given.not_found(headings)
            if not given.applies_to(SCHEDULE) and not given.applies_to(PROGRESS):
                raise error
            if own:
                context.notes.add(str(error))


def _advice(title: str, steps: Table, takes_people: bool) -> str:
    meant = sheet_meant(title)
    if meant == "resources" and not takes_people:
        flag = column_flag("needs", steps.matches["machine"].heading)
        return f", since no step needs a skill; if its skills name the machines, add {flag}"
    if meant and meant not in (ROUTINGS.name, BOM.name):
        return f"; to read it, add {column_flag(meant, title)}"
    return ""


def schedule_table(book: Book, context: Context) -> Table:
    shelf = _Shelf(book, context)
    if (title := shelf.best(SCHEDULE, reserved=())) is None:
        raise shelf.no_header(SCHEDULE)
    if _own_share(shelf, title, OPERATIONS) > shelf.share(title, SCHEDULE)[1]:
        raise InputError("this is a problem, but a schedule is needed here")
    return shelf.take(title, SCHEDULE)


def progress_table(book: Book, context: Context) -> Table:
    """In a plan's workbook, the other sheets hold the plan."""
    shelf = _Shelf(book, context)
    named = (title for title in book if plain_header(title) in (PROGRESS.name, "dispatch"))
    if (title := next(named, None) or shelf.best(PROGRESS, reserved=())) is None:
        raise shelf.no_header(PROGRESS)
    context.is_foreign = plain_header(title) != "dispatch"
    table = shelf.take(title, PROGRESS)
    if plain_header(title) == "dispatch" and "actual_start" not in table.columns:
        raise InputError("it is the plan, and lacks a column 'actual start'", table.sheet.place())
    table.require_columns(
        *PROGRESS.required[:3], *["start"] * ("actual_start" not in table.columns)
    )
    return table


def _listed(titles: Sequence[str]) -> str:
    return ", ".join(map(shown, titles[:5]))
