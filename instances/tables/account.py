"""Tell the user how each heading was read, and what became of the others."""

import re
from collections.abc import Collection, Iterable, Iterator
from datetime import date

from ..errors import located, shown
from ..field_table import ROLES
from .carried import carried_columns
from .choices import column_flag
from .columns import LENGTHS
from .headers import Header, Match
from .lookalikes import left_out_column
from .sheets import column_letters
from .table import Table
from .units import LOT, words_of

_MOST_LISTED = 20
_WITH_UNITS = ("time", "lot_time", "setup")
_PRIORITY = re.compile(r"\bprio", re.IGNORECASE)
_OVER = re.compile(r"closed|cancel|complete|finished|done", re.IGNORECASE)
_FOR_ONE_PIECE = re.compile(r"cycle|unit|piece", re.IGNORECASE)


def question_columns(table: Table, expected: Collection[str] = ()) -> None:
    """Refuse a misspelt heading, and note those that could be read otherwise."""
    if not (header := table.header) or header.is_matrix:
        return
    carried, rivals = carried_columns(table), {match.index_ for _, match in header.rivals}
    absent = [name for name in table.layout.columns if name not in table.columns]
    absent = [name for name in absent if name not in header.closed]
    titles = []
    for index, heading in header.free().items():
        with located(table.sheet.place(header.row, column_letters(index))):
            title = left_out_column(heading, table.layout, absent, header.is_foreign)
        if index in carried and title != shown(heading) and index not in rivals:
            _note(table, f"the column {title} is only shown with the plan")
        elif index not in carried and heading not in expected:
            titles.append(title)
        if _PRIORITY.search(heading) and "tardiness_weight" in absent and index in carried:
            _note_priority(table, header, index)
        elif index in carried and index not in rivals:
            _question_carried(table, header, index)
    if titles:
        listed = ", ".join(titles[:_MOST_LISTED])
        _note(table, f"left out the column{'s' * (len(titles) > 1)} {listed}")
    for field, rival in dict(header.rivals[::-1]).items():
        chosen = table.matches.get(field)
        said = f"{shown(chosen.heading)} is read as {field}, not " if chosen else ""
        rest = "; to change that" if chosen else f" is not read; if it is the {field}"
        _note(table, f"{said}{shown(rival.heading)}{rest}, add {column_flag(field, rival.heading)}")


def _note(table: Table, text: str) -> None:
    table.context.notes.add(text, table.sheet.place())


def _question_carried(table: Table, header: Header, index: int) -> None:
    heading, words = header.headings[index], words_of(header.headings[index])
    if re.search(r"\b(qty|quantity|lot size)\b", words):
        field = "quantity" if "quantity" in table.layout.columns else "base_quantity"
        flag = column_flag(field, heading)
        _note(table, f"{shown(heading)} is not read; if it is the {field}, add {flag}")
    elif "status" in words.split():
        cells = {str(cells[index]) for cells in table.sheet.rows.values() if index in cells}
        if over := sorted(filter(_OVER.match, cells)):
            _note(table, f"rows whose {shown(heading)} is {shown(over[0])} are planned too")


def _note_priority(table: Table, header: Header, index: int) -> None:
    """Whether 1 comes before 2, and by how much, only the user knows."""
    rows = (cells for number, cells in table.sheet.rows.items() if number > header.row)
    words = list(dict.fromkeys(str(cells[index]) for cells in rows if index in cells))[:6]
    weights = ", ".join(f"{word}=1" for word in words)
    flag = column_flag("tardiness_weight", f"{header.headings[index]} ({weights})")
    text = f"{shown(header.headings[index])} does not count in the plan"
    if words:
        _note(table, f"{text}; to weigh each order's lateness, change the weights in {flag}")


def question_lots(steps: Table) -> None:
    """Another program's time may be for the lot, where ours is for one piece."""
    match = steps.matches["time"]
    is_said = match.unit.pieces or match.unit.is_rate or _FOR_ONE_PIECE.search(match.heading)
    if match.source == "usual" and not is_said and "base_quantity" not in steps.columns:
        flag = column_flag("time", f"{match.heading} (per lot)")
        _note(steps, f"{shown(match.heading)} is read as for one piece; if not, add {flag}")


def give_account(tables: Iterable[Table]) -> None:
    """A table that has just our own names needs none."""
    for table in tables:
        matches, notes = table.matches, table.context.notes
        is_plain = all(_is_literal(field, match) for field, match in matches.items())
        has_units = "time_unit" in matches or any(m.unit.name for m in matches.values())
        if carried_columns(table) or not is_plain or has_units:
            notes.headings += [f"  {table.sheet.place()}"] * bool(table.sheet.place())
            notes.headings += _lines(table)
            notes.guessed_headings |= any(match.source == "usual" for match in matches.values())


def _is_literal(field: str, match: Match) -> bool:
    return match.heading.replace(": ", ":") == field


def _lines(table: Table) -> Iterator[str]:
    if table.header and table.header.is_matrix:
        unit = list(table.matches.values())[-1].unit.text(table.context.unit)
        yield f"    a matrix, from the row's name to the column's, in {unit}"
        return
    by_column: dict[int, list[tuple[str, Match]]] = {}
    for field, match in sorted(table.matches.items(), key=lambda entry: entry[1].index_):
        by_column.setdefault(match.index_, []).append((field, match))
    rows = [
        (shown(read[0][1].heading)[1:-1], " and ".join(field for field, _ in read), *read[0])
        for read in by_column.values()
    ]
    plain = [row for row in rows if _is_literal(*row[2:]) and not _unit(table, *row[2:])]
    rows = [row for row in rows if row not in plain]
    widths = [max((len(row[place]) for row in rows), default=0) for place in (0, 1)]
    for heading, fields, field, match in rows:
        unit = _unit(table, field, match)
        yield f"    {heading:{widths[0]}}  as {fields:{widths[1]}}  {unit}".rstrip()
    if plain:
        yield f"    as they are named: {', '.join(heading for heading, *_ in plain)}"
    if others := [h for i, h in carried_columns(table).items() if i not in by_column]:
        yield f"    shown with the plan: {', '.join(map(shown, others))}"


def _unit(table: Table, field: str, match: Match) -> str:
    kind, unit = table.layout.column(field).kind, match.unit
    if any(isinstance(meant, date) for meant in table.translations.get(field, {}).values()):
        return "dates"
    if kind not in (*LENGTHS, *ROLES) or not table.cells_of(field):
        return ""
    if field in ("time", "lot_time") and "operation" in table.columns and not unit.pieces:
        unit = unit._replace(pieces=1 if field == "time" else LOT)
    has_units = {"time_unit", f"{field}_unit"} & table.columns.keys() and field in _WITH_UNITS
    return unit.text("the rows' unit" if has_units else table.context.unit)
