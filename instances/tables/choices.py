"""What the user says about a table: which heading is which field, and how values are meant."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from shlex import quote
from typing import NamedTuple

from ..errors import InputError, located, shown, unknown
from ..fields import table_of, text
from .cells import look_of
from .columns import ALL_SETTINGS, LAYOUTS, Layout, plain_name
from .units import PLAIN, Unit, whole_unit

_REMARK = re.compile(r"(.*\S)\s*\(([^()]*)\)")
_ENTRIES = re.compile(r"[;,](?=[^=;,]*=)")


@dataclass(frozen=True)
class Choices:
    """The flags `--column`, `--setting` and `--encoding`."""

    columns: Mapping[str, str] | None = None
    settings: Mapping[str, object] | None = None
    encoding: str | None = None

    def assignments(self) -> list["Assignment"]:
        with located("--column"):
            return [assignment(*entry) for entry in table_of(text)(self.columns or {}).items()]

    def setting_texts(self) -> dict[str, str]:
        with located("--setting"):
            given = table_of(str)(self.settings or {})
            for name in given:
                if plain_name(name) not in ALL_SETTINGS:
                    raise unknown("setting", name, ALL_SETTINGS)
        return {plain_name(name): value.strip() for name, value in given.items()}


NO_CHOICES = Choices()


class Remark(NamedTuple):
    """What stands in brackets after a heading: its unit, or what its words mean."""

    unit: Unit = PLAIN
    words: Mapping[str, str] = {}  # by their look


@dataclass
class Assignment:
    """`field` is a column's name, on one `sheet` or on any; with none, the sheet is assigned."""

    sheet: str
    field: str
    heading: str  # empty if it is to stay unread
    is_rate: bool = False
    place: str = "--column"
    is_used: bool = False

    def applies_to(self, layout: Layout) -> bool:
        return self.sheet in ("", layout.name) and layout.has(self.field)

    def find(self, headings: Mapping[int, str]) -> tuple[int, Remark] | None:
        """The heading's column. Brackets are a remark only if no heading has them."""
        parts = _REMARK.fullmatch(self.heading)
        for name, remark in [(self.heading, ""), *([(parts[1], parts[2])] if parts else [])]:
            for look in (str, look_of):
                for index, heading in headings.items():
                    if look(heading) == look(name):
                        return index, self._remark(remark)
        return None

    def _remark(self, remark: str) -> Remark:
        if "=" in remark:
            entries = (entry.partition("=") for entry in _ENTRIES.split(remark))
            return Remark(words={look_of(word): value.strip() for word, _, value in entries})
        if remark and whole_unit(remark) is None:
            cause = f"expected a unit such as (min), or (High=3, Low=1), found {shown(remark)}"
            raise InputError(cause, self.place)
        return Remark(whole_unit(remark) or PLAIN)

    def not_found(self, headings: Collection[str]) -> InputError:
        kind = "heading" if self.field else "sheet"
        return InputError(unknown(kind, self.heading, headings).cause, self.place)


def assignment(key: str, heading: str) -> Assignment:
    """From a key such as 'time', 'machines.shift', 'uses: crew', or a sheet's name."""
    name, colon, subject = key.partition(":")
    sheet, _, name = plain_name(name).rpartition(".")
    if not sheet and name in LAYOUTS:
        return Assignment(name, "", heading.strip())
    if sheet and sheet not in LAYOUTS:
        raise unknown("sheet", sheet, LAYOUTS)
    layouts = [LAYOUTS[sheet]] if sheet else list(LAYOUTS.values())
    column = "time" if name == "rate" else f"{name}{colon}{subject.strip()}"
    if not any(layout.has(column) for layout in layouts):
        raise unknown("field", key, dict.fromkeys(c for each in layouts for c in each.columns))
    return Assignment(sheet, column, heading.strip(), is_rate=name == "rate")


def column_flag(field: str, heading: str) -> str:
    """As it can be typed. Double quotes serve on Windows too."""
    word = f"{field}={heading[:100]}"
    if quote(word) == word or re.search(r'["$`\\!]', word):
        return f"--column {quote(word)}"
    return f'--column "{word}"'
