"""Units of time as headings and cells give them: (h), min/pc, 120 pcs/h, 4 hours per lot."""

import re
from functools import lru_cache
from typing import NamedTuple

LOT = -1

_NAMES = {
    "second": "s|secs?|seconds?",
    "minute": "m|mins?|minutes?",
    "hour": "h|hrs?|hours?",
    "calendar day": "cal(?:endar)? (?:d|days?)",
    "day": "(?:work(?:ing)? ?)?(?:d|days?)",
}
_TIME = "|".join(_NAMES.values())
_PIECES = "pcs?|pce|pieces?|units?|parts?|items?|ea|each"
_ENDING = re.compile(
    rf"(?:^| )(?:(?:(?:{_PIECES}) )?per (?P<rate>{_TIME})|(?:in )?(?P<time>{_TIME})"
    rf"|per (?P<lot>lot|batch|order|job)|per (?:(?P<many>[1-9]\d{{0,5}})(?: ?(?:{_PIECES}))?"
    rf"|(?P<one>{_PIECES}))|{_PIECES})$"
)
_HUMPS = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")
_MEASURE = re.compile(r"([+-]?[\d.,][\d.,' \u00a0]*+)((?:[^\W\d]|/).*)")
_SUMMAND = re.compile(r"(?<=[a-z])\.? ?(?=\d+ ?[ms])")
_LONGEST = 100


class Unit(NamedTuple):
    name: str = ""  # of the time; empty for the problem's own
    pieces: int = 0  # that one value is for, or `LOT`; 0 if not said
    is_rate: bool = False  # the value is pieces for each unit of time

    def or_else(self, other: "Unit") -> "Unit":
        is_rate = self.is_rate or (other.is_rate and not self.name and not self.pieces)
        return Unit(self.name or other.name, self.pieces or other.pieces, is_rate)

    def text(self, plain: str) -> str:
        name = self.name or plain
        if self.is_rate:
            return f"pieces per {name}"
        each = {0: "", 1: " per piece", LOT: " per lot"}.get(self.pieces)
        return f"{name}s{f' per {self.pieces} pieces' if each is None else each}"


PLAIN = Unit()


def words_of(text: str) -> str:
    """In small letters between single spaces: 'RunTime (min/pc)' is 'run time min per pc'."""
    spaced = _HUMPS.sub(" ", text[:_LONGEST]).casefold().replace("/", " per ")
    return " ".join(_WORD.findall(spaced))


def split_unit(words: str) -> tuple[str, Unit]:
    """The words before the unit, and the unit."""
    unit = PLAIN
    while found := _ENDING.search(words):
        time = found["rate"] or found["time"] or ""
        if time and unit.name:
            break
        name = next((name for name, forms in _NAMES.items() if re.fullmatch(forms, time)), "")
        pieces = LOT if found["lot"] else int(found["many"] or bool(found["one"]))
        unit = Unit(unit.name or name, unit.pieces or pieces, unit.is_rate or bool(found["rate"]))
        words = words[: found.start()]
    return words, unit


@lru_cache(maxsize=1024)
def whole_unit(text: str) -> Unit | None:
    """The unit, if the text is nothing else."""
    rest, unit = split_unit(words := words_of(text))
    return unit if words and not rest else None


def measures(text: str) -> list[tuple[str, Unit]]:
    """The numbers of '1.5 h' or '1 h 30 min', each with its unit. Other text has none."""
    found = []
    for part in _SUMMAND.split(text) if len(text) <= _LONGEST else ():
        if not (measure := _MEASURE.fullmatch(part)) or (unit := whole_unit(measure[2])) is None:
            return []
        found.append((measure[1].strip(), unit))
    return found
