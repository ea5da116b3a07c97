"""Find a table's header below any title, and the field that each heading stands for.

The user's word comes first, then our own names, then the usual ones of other programs.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ..errors import InputError, located, shown
from ..field_table import ROLES
from .cells import read_name
from .choices import Assignment, column_flag
from .columns import NUMBERS, Layout, plain_header, plain_name
from .lookalikes import is_refused_variant
from .moments import looks_like_a_date
from .sheets import MOST_COLUMNS, Cell, Fault, Sheet, column_letters
from .units import LOT, PLAIN, Unit, whole_unit, words_of
from .usual_names import DESCRIPTION, heading_unit, likeness, precedence

HEADER_ROWS = 100  # the header is among this many rows that are not empty

_WIDEST = 200  # columns in which the usual names are looked for
_SAMPLE = 1_000  # rows that show whether a column holds what its name suggests
_STAND_INS = {"operation": "sequence", "time": "lot_time"}
_MOST_LISTED = 30


class Match(NamedTuple):
    index_: int
    heading: str
    source: Literal["ours", "usual", "user"]
    unit: Unit = PLAIN
    words: Mapping[str, str] = {}  # what the user says that its words mean


class Header:
    """One row, taken as the header. Unless `is_foreign`, one in our words is read by them alone."""

    def __init__(
        self,
        sheet: Sheet,
        row: int,
        layout: Layout,
        assignments: Sequence[Assignment],
        is_foreign: bool = False,
    ) -> None:
        self.sheet, self.row, self.layout = sheet, row, layout
        self.cells = dict(sorted(sheet.rows[row].items()))
        self.headings = {i: str(c) for i, c in self.cells.items() if not isinstance(c, Fault)}
        self.matches: dict[str, Match] = {}
        self.used: list[Assignment] = []
        self.rivals: list[tuple[str, Match]] = []  # headings that suit a field and did not get it
        self._twice: dict[int, str] = {}
        self.closed: set[str] = set()  # the fields that the user has settled
        self.is_matrix = False
        self._assign(assignments)
        self._match_ours()
        self.has_our_columns = self.share(("ours",)) == 1
        self.is_foreign = is_foreign or not self.has_our_columns or self._has_variants()
        self._match_usual(self.free(), self.layout.columns, applies=self.is_foreign)
        self._fill_required()

    def share(self, sources: Collection[str] = ("ours", "usual", "user")) -> float:
        """Of the required columns."""
        if self.is_matrix:
            return 1
        found = {
            field.removesuffix("_date")
            for field, match in self.matches.items()
            if match.source in sources
        }
        return len(found.intersection(self.layout.required)) / len(self.layout.required)

    def free(self) -> dict[int, str]:
        taken = {match.index_ for match in self.matches.values()}
        return {index: heading for index, heading in self.headings.items() if index not in taken}

    def take_as_matrix(self, corner: Match) -> None:
        self.is_matrix, self.matches, self._twice = True, {"from": corner}, {}

    def require_sound(self) -> None:
        if len(self.cells) > MOST_COLUMNS:
            cause = f"too many columns; the limit is {MOST_COLUMNS:,}"
            raise InputError(cause, self.sheet.place(self.row))
        for index, cell in self.cells.items():
            with located(self.sheet.place(self.row, column_letters(index))):
                if isinstance(cell, Fault):
                    raise InputError(cell.cause)
                self._own_name(str(cell))
                if index in self._twice:
                    raise InputError(f"the column {shown(self._twice[index])} appears twice")

    def advice(self, missing: Sequence[str]) -> str:
        listed = ", ".join(map(shown, islice(self.headings.values(), _MOST_LISTED)))
        flags = " ".join(column_flag(field, "HEADING") for field in missing)
        return f"has the headings {listed}; say which is meant with {flags}"

    def _assign(self, assignments: Sequence[Assignment]) -> None:
        """A later one overrules an earlier one."""
        for given in reversed(assignments):
            if not given.applies_to(self.layout) or given.field in self.closed:
                continue
            if given.heading and (found := given.find(self.headings)):
                index, (unit, words) = found
                unit = unit.or_else(heading_unit(self.headings[index]))
                unit = unit._replace(is_rate=unit.is_rate or given.is_rate)
                self.matches[given.field] = Match(index, self.headings[index], "user", unit, words)
            elif given.heading:
                continue
            self.closed.add(given.field)
            self.used.append(given)

    def _match_ours(self) -> None:
        for index, heading in self.free().items():
            try:
                field = self._own_name(heading)
            except InputError:  # told by `require_sound`, if this row is the header
                continue
            if field is None or field in self.closed:
                continue
            if field in self.matches:
                self._twice[index] = field
            elif field != "sequence" or any(map(_is_number, self._sample(index))):
                self.matches[field] = Match(index, heading, "ours")

    def _own_name(self, heading: str) -> str | None:
        prefix, _, rest = heading.partition(":")
        if rest and plain_header(prefix) in self.layout.prefixes:
            return f"{plain_header(prefix)}:{read_name(rest.strip())}"
        return name if (name := plain_name(heading)) in self.layout.columns else None

    def _has_variants(self) -> bool:
        """Such as 'Qty' or 'Due date' beside our own names."""
        return any(
            is_refused_variant(match.heading, field)
            for _, field, match in self._candidates(self.free(), self.layout.columns)
        )

    def _candidates(
        self, headings: Mapping[int, str], fields: Collection[str]
    ) -> Iterator[tuple[tuple[int, int, int], str, Match]]:
        for field in [name for name in fields if name not in {*self.matches, *self.closed}]:
            kind = self.layout.columns[field].kind
            for index, heading in islice(headings.items(), _WIDEST):
                found = None if heading.startswith("#") else likeness(heading, field, kind)
                # A description need not be unique, so a step's number names it better.
                if not found or (found.form == DESCRIPTION and self._has_numbers(headings)):
                    continue
                if self._holds(index, field, kind):
                    order = (found.rank, precedence(field), index)
                    yield order, field, Match(index, heading, "usual", found.unit)

    def _has_numbers(self, headings: Mapping[int, str]) -> bool:
        fields = self.layout.columns.keys() & {"sequence"}
        return "sequence" in self.matches or any(self._candidates(headings, fields))

    def _match_usual(
        self, headings: Mapping[int, str], fields: Collection[str], applies: bool
    ) -> None:
        taken, losers = set(), []
        for _, field, match in sorted(self._candidates(headings, fields)):
            if applies and field not in self.matches and match.index_ not in taken:
                self.matches[field] = match
                taken.add(match.index_)
            else:
                losers.append((field, match))
        self.rivals += [(field, match) for field, match in losers if match.index_ not in taken]

    def _fill_required(self) -> None:
        """A column that the user gave to one field may still be the only one for another."""
        for field, other in _STAND_INS.items():
            if field in self.layout.required and field not in self.matches:
                if field == "operation" and other in self.matches:
                    self.matches[field] = self.matches[other]
                elif match := self.matches.pop(other, None):
                    self.matches[field] = match._replace(unit=match.unit._replace(pieces=LOT))
        given = {m.index_: m.heading for m in self.matches.values() if m.source == "user"}
        self._match_usual(given, self.layout.required, applies=True)

    def _sample(self, index: int) -> list[Cell]:
        below = (cells for number, cells in self.sheet.rows.items() if number > self.row)
        found = (cells[index] for cells in islice(below, _SAMPLE) if index in cells)
        return [cell for cell in found if cell != self.cells[index]]

    def _holds(self, index: int, field: str, kind: str) -> bool:
        """Whether the cells bear the heading out: a 'Delivery' may be a date, or a number."""
        if field in self.layout.required or kind not in (*NUMBERS, *ROLES, "unit"):
            return True
        cells = self._sample(index)
        if field == "sequence":
            return bool(cells) and all(map(_is_number, cells))
        if kind == "unit":
            return bool(cells) and all((whole_unit(str(c)) or PLAIN).name for c in cells)
        words = words_of(self.headings[index])
        if kind in ROLES and field.replace("_", " ") not in words and "date" not in words:
            return any(map(looks_like_a_date, cells))
        return kind in ROLES or not cells or any(str(cell)[0] in "0123456789.," for cell in cells)


def _is_number(cell: Cell) -> bool:
    return str(cell).replace(".", "", 1).isdecimal()


def find_header(
    sheet: Sheet, layout: Layout, assignments: Sequence[Assignment], is_foreign: bool = False
) -> Header | None:
    """The first row with the most required columns, at least half, and then the most of others."""
    best, most = None, (False, 0.5, -1)
    for row, cells in islice(sheet.rows.items(), HEADER_ROWS):
        if most[0] and not any(plain_name(cell) in layout.required for cell in cells.values()):
            continue
        header = Header(sheet, row, layout, assignments, is_foreign)
        if (score := (header.has_our_columns, header.share(), len(header.matches))) > most:
            best, most = header, score
    return best


def no_header(sheet: Sheet, layout: Layout, assignments: Sequence[Assignment] = ()) -> str:
    """With the row that looks most like one."""
    cause = f"found no header row with the columns {', '.join(layout.required)}"
    counts = {
        row: sum(isinstance(cell, str) and not cell[0].isdigit() for cell in cells.values())
        for row, cells in islice(sheet.rows.items(), HEADER_ROWS)
    }
    row = max(counts, key=counts.__getitem__, default=None)
    if row is None or counts[row] < max(2, len(layout.required) - 1):
        return cause
    header = Header(sheet, row, layout, assignments)
    missing = [field for field in layout.required if field not in header.matches]
    return f"{cause}; row {row} {header.advice(missing)}"
