"""Tell a problem file's layout by its content, and never guess between two readings."""

import re
from collections.abc import Callable
from functools import partial
from statistics import median_high

from ..errors import InputError, shown, unknown
from ..problem import Problem
from .birgin import read_birgin
from .documents import problem_from_document
from .fjsplib import read_fjsplib
from .job_shops import is_heading, read_or_library, read_taillard
from .json_text import parse_json
from .lines import Line, split_lines
from .projects import is_psplib, read_psplib
from .time_matrix import read_matrix

LAYOUTS = (
    *("json", "fjsplib", "fjsplib-zero", "or-library", "taillard", "matrix", "birgin"),
    "psplib",
)

# A brace on a later line is JSON too, with something above it that JSON's own error will name.
_JSON_START = re.compile(r"\A\s*\[|^[^\S\n]*\{", re.MULTILINE)

_READERS: dict[str, Callable[[list[Line], str], Problem]] = {
    "fjsplib": partial(read_fjsplib, first_machine=1),
    "fjsplib-zero": partial(read_fjsplib, first_machine=0),
    "or-library": read_or_library,
    "matrix": read_matrix,
    "birgin": read_birgin,
}


def parse_problem(text: str, name: str, layout: str | None, number: int | None) -> Problem:
    """`name` is for a problem whose file states none."""
    if layout is not None and layout not in LAYOUTS:
        raise unknown("layout", layout, LAYOUTS)
    if number is not None and (type(number) is not int or number < 1):
        raise InputError(f"--number must be a whole number from 1 up, found {shown(number)}")
    if layout == "json" or (layout is None and _JSON_START.search(text)):
        require_first(number)
        return problem_from_document(parse_json(text), name)
    if layout == "psplib" or (layout is None and is_psplib(text)):
        require_first(number)
        return read_psplib(text, name)
    lines = split_lines(text)
    if not lines:
        raise InputError("not a problem: it is neither a JSON object nor lines of numbers")
    if layout == "taillard" or (layout is None and any(is_heading(x, "Times") for x in lines)):
        return read_taillard(lines, name, number)
    require_first(number)
    if layout == "or-library":
        return read_or_library(lines, name, any_length=True)
    return _READERS[layout](lines, name) if layout else _only_reading(lines, name)


def require_first(number: int | None) -> None:
    if number not in (None, 1):
        raise InputError(f"there is no problem number {number}: the file holds one")


def _only_reading(lines: list[Line], name: str) -> Problem:
    readings: dict[str, Problem] = {}
    errors: dict[str, InputError] = {}
    for layout, reader in _READERS.items():
        if layout == "fjsplib-zero" and _base_only_renames(readings.get("fjsplib")):
            continue
        try:
            readings[layout] = reader(lines, name)
        except InputError as error:
            errors[layout] = error
    if not readings:
        layout = _likeliest_layout(lines, errors)
        raise InputError(f"{errors[layout].cause} (read as {layout})", errors[layout].place)
    problem, *others = readings.values()
    if any(other != problem for other in others):
        flags = " or ".join(f"--layout {layout}" for layout in readings)
        raise InputError(f"can be read as different problems; say which is meant with {flags}")
    return problem


def _base_only_renames(from_one: Problem | None) -> bool:
    """Without changeover matrices, counting machines from 0 gives the same shop."""
    return from_one is not None and from_one.jobs[0].operations[0].family is None


def _likeliest_layout(lines: list[Line], errors: dict[str, InputError]) -> str:
    """Judge a faulty file by the lengths of its lines, which one mistake hardly changes."""
    header, *rest = (line.words for line in lines)
    lengths = [len(words) for words in rest] or [0]
    if len(header) == 1 and lengths[0] == 1:
        return "matrix"
    if len(header) == 3 and (lengths[0] == 2 or lengths[1:3] == [2, 2]):
        return "birgin"
    if len(header) == 2 and _holds_pairs(header[1], median_high(lengths), max(lengths)):
        return "or-library"
    return max("fjsplib", "fjsplib-zero", key=lambda layout: _reach(errors[layout]))


def _holds_pairs(machine_count: str, *lengths: int) -> bool:
    return any(length % 2 == 0 and str(length // 2) == machine_count for length in lengths)


def _reach(error: InputError) -> tuple[int, float]:
    """How far a reader came. An error that names no number is about the end of its line."""
    line, _, number = error.place.removeprefix("line ").partition(", number ")
    return int(line), float(number or "inf")
