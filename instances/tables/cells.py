"""Users' names in cells: they stay text, and read back unchanged.

Readers trim cells, and spreadsheets change line breaks and control characters. A name that would
not survive this is written as JSON writes it, in double quotes.
"""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from unicodedata import normalize

from ..errors import InputError, shown
from ..fields import identifier
from .sheets import Cell

NO_NAMES = "none"
SPREADSHEET_ERROR = re.compile(
    r"#(N/A|NV|N/B|N/D|FEHLER|(REF|BEZUG|VALUE|WERT|VALEUR|VALORE?|NUM|ZAHL|NULL|DIV/0|SPILL|CALC)!"
    r"|(NAME|NOM|NAAM)\?|¡[A-Z/0]+!|####+)|Err:5\d\d"
)

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_LISTED = re.compile(rf"\s*+({_QUOTED})\s*+(?=[,;]|\Z)|([^,;\n]+)")
_SHORTENED = re.compile(r"\d[.,]\d+E\+\d\d+")
_LONGEST_NUMBER = 10**15
_LONGEST_LIST = 4_000  # well within a cell's 32,767 characters, even if every one is escaped
_FLAGS = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}


def csv_text(name: str) -> str:
    """The name, behind an apostrophe if a spreadsheet would otherwise run it as a formula."""
    return f"'{name}" if name.lstrip("'").startswith(_FORMULA_STARTS) else name


def without_csv_guard(text: str) -> str:
    return text[1:] if text.startswith("'") and csv_text(text) != text else text


def name_cell(name: str) -> str:
    """What to write so that `read_name` gives the name back."""
    plain = name and name.isprintable() and name == name.strip() and not name.startswith('"')
    return name if plain and not _SHORTENED.fullmatch(name) else quoted(name)


def names_cells(names: Iterable[str]) -> list[str]:
    """What to write for `read_names`: one cell, unless its text would be too long."""
    cells: list[list[str]] = [[]]
    length = 0
    for name in names:
        special = name.casefold() == NO_NAMES or "," in name or ";" in name
        entry = quoted(name) if special else name_cell(name)
        length += len(entry) + len(", ")
        if length > _LONGEST_LIST and cells[-1]:
            cells.append([])
            length = len(entry)
        cells[-1].append(entry)
    return [", ".join(entries) or NO_NAMES for entries in cells]


def quoted(name: str) -> str:
    text = json.dumps(name, ensure_ascii=False)
    return "".join(letter if letter.isprintable() else json.dumps(letter)[1:-1] for letter in text)


def read_text(cell: Cell) -> str:
    """A cell as text, even if the spreadsheet took it for a number."""
    advice = "format the column as text, and type it again"
    if isinstance(cell, date | timedelta):
        raise InputError(f"expected a name, found the date or time {cell}; {advice}")
    if isinstance(cell, int | Decimal):
        if abs(Decimal(cell)) >= _LONGEST_NUMBER:
            raise InputError(f"the name has become a number, and lost digits; {advice}")
        return f"{Decimal(cell):f}"
    text = str(cell)
    if _SHORTENED.fullmatch(text):
        raise InputError(f"the name has become the number {text}, and lost digits; {advice}")
    if text.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(text))
    return text


def read_name(cell: Cell) -> str:
    return identifier(read_text(cell))


def read_names(cell: Cell) -> tuple[str, ...]:
    """Names between commas, semicolons or line breaks."""
    if not isinstance(cell, str):
        return (read_name(cell),)
    if cell.casefold() == NO_NAMES:
        return ()
    entries = ((in_quotes or plain).strip() for in_quotes, plain in _LISTED.findall(cell))
    if names := tuple(read_name(entry) for entry in entries if entry):
        return names
    raise InputError(f"expected names, found {shown(cell)}")


def look_of(name: str) -> str:
    """The same for names that a person would take for one."""
    return "".join(normalize("NFKC", name).casefold().split()).rstrip(".")


def read_flag(cell: Cell) -> bool:
    if (flag := _FLAGS.get(str(cell).casefold())) is None:
        raise InputError(f"expected yes or no, found {shown(cell)}")
    return flag
