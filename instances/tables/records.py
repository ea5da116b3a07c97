"""A record's fields as the cells of a row, and back."""

from collections.abc import Collection, Iterable, Mapping
from functools import cache
from typing import Any, TypeAlias

from ..calendar import Calendar
from ..dates import date_of_time
from ..errors import InputError, unknown
from ..field_table import ROLES, Kind, defaults, noun, required
from ..numbers import to_json
from .cells import name_cell, names_cells
from .choices import column_flag
from .columns import BY_NAME, NUMBERS, Layout, columns_of
from .table import Row, Table

Entries: TypeAlias = dict[str, Any]  # one row's cells, by column


class RecordReader:
    """The columns of a table that belong to one class. `known` has the names to refer to."""

    def __init__(
        self, table: Table, record: type, known: Mapping[type, Collection[str]] | None = None
    ) -> None:
        self._record, self._known, self._layout = record, known or {}, table.layout
        columns = {heading: table.layout.column(heading) for heading in table.columns}
        self._columns = {h: column for h, column in columns.items() if column.record is record}
        self._needed = [h for h, c in self._columns.items() if c.field in required(record)]
        self._recased: dict[str, str] = {}
        self.readers = {h: table.values.reader(column.kind) for h, column in self._columns.items()}

    def read(self, row: Row, skipping: Collection[str] = ()) -> dict[str, Any]:
        """The fields of a record that stands on one row."""
        values = {}
        for heading in (*self._needed, *row.cells):
            if heading in self.readers and heading not in values and heading not in skipping:
                values[heading] = row.need(heading, self.readers[heading])
        return self.fields(values, row)

    def fields(self, values: Entries, row: Row) -> dict[str, Any]:
        """Values by column, as values by field."""
        fields: dict[str, Any] = {}
        for heading, value in values.items():
            kind, _, _, field, of = self._layout.column(heading)
            if kind not in BY_NAME:
                fields[field] = value
                continue
            name = heading.partition(":")[2]
            if of and of in self._known:
                name = name if name in self._known[of] else self._in_listed_case(heading, of)
                self.require_known(row, heading, of, name)
            fields.setdefault(field, {})[name] = value
        return fields

    def _in_listed_case(self, heading: str, kind: type) -> str:
        """A header may be in any case, as long as it can mean only one name."""
        if heading not in self._recased:
            name = heading.partition(":")[2]
            listed = [other for other in self._known[kind] if other.casefold() == name.casefold()]
            twins = [other for other in self._columns if other.casefold() == heading.casefold()]
            self._recased[heading] = listed[0] if len(listed) == len(twins) == 1 else name
        return self._recased[heading]

    def require_known(self, row: Row, heading: str, kind: type, name: str) -> None:
        if name not in self._known[kind]:
            cause, match = unknown(noun(kind), name, self._known[kind]).cause, row.table.matches
            if row.table.is_foreign and heading == "shift" and self._known[kind]:
                words = f"{match[heading].heading} ({name}={next(iter(self._known[kind]))})"
                flag = column_flag(f"{self._layout.name}.{heading}", words)
                raise row.error(f"{cause}; say which is meant, as in {flag}", heading)
            raise row.error(f"{cause} (a workbook's sheet '{noun(kind)}s' lists them)", heading)

    def build(self, row: Row, fields: Mapping[str, Any]) -> Any:
        try:
            return self._record(**fields)
        except InputError as error:
            heading = error.place if error.place in self._columns else ""
            raise (row.error(error.cause, heading) if heading else row.error(str(error))) from None


def cell_of(kind: Kind, value: Any, calendar: Calendar | None = None) -> object:
    if kind in ROLES:
        return (calendar and date_of_time(calendar, value, ROLES[kind])) or to_json(value)
    if kind in NUMBERS:
        return to_json(value)
    if kind == "flag":
        return "yes" if value else "no"
    return ", ".join(names_cells(value)) if kind == "names" else name_cell(value)


def cells_of(record: Any, calendar: Calendar | None = None) -> Entries:
    """Defaults are left out, as in JSON."""
    cells: Entries = {}
    for heading, kind, field, default in _written(record.__class__):
        if (value := getattr(record, field)) is default or value == default:
            continue
        if kind == "amounts":
            cells |= {f"{heading}: {name_cell(name)}": to_json(n) for name, n in value.items()}
        elif kind == "texts":
            cells |= {f"{heading}: {name_cell(name)}": name_cell(t) for name, t in value.items()}
        else:
            cells[heading] = cell_of(kind, value, calendar)
    return cells


@cache
def _written(record: type) -> list[tuple[str, Kind, str, object]]:
    return [(h, c.kind, c.field, defaults(record)[c.field]) for h, c in columns_of(record).items()]


def used_columns(layout: Layout, rows: Iterable[Entries]) -> list[str]:
    used = dict.fromkeys(column for row in rows for column in row)
    known = [column for column in layout.columns if column in used or column in layout.required]
    return [*known, *(column for column in used if column not in layout.columns)]
