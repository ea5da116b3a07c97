"""Hold a PSPLIB file against its own header, and put it into the one form that `psplib` reads.

That package skips lines by position and ignores every stated count, so it would misread damage.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from .. import limits
from ..errors import InputError, shown
from ..precedence import find_cycle
from .lines import Cursor, Line

_RULE = re.compile(r"\*+|-+")
_COUNTS = {
    "projects": "projects",
    "jobs(incl.supersource/sink)": "jobs",
    "-renewable": "renewable resources",
    "-nonrenewable": "nonrenewable resources",
    "-doublyconstrained": "doubly constrained resources",
}
_PROJECT, _ARCS = "PROJECT INFORMATION", "PRECEDENCE RELATIONS"
_MODES, _AMOUNTS = "REQUESTS/DURATIONS", "RESOURCE AVAILABILITIES"
_MOST = limits.LARGEST_NUMBER


class ProjectText(NamedTuple):
    text: str
    release: int


def vetted(lines: list[Line]) -> ProjectText:
    content = [line for line in lines if not _RULE.fullmatch(line.text)]
    if not content:
        raise InputError("not a problem: the file holds no project")
    # A line before the first, so that every line is reached in the same way.
    cursor = Cursor([Line(content[0].number, ""), *content])
    jobs, resources = _header(cursor)
    release = _release(cursor, jobs) if _is_heading(cursor.following, _PROJECT) else 0
    arcs = _arcs(cursor, jobs)
    modes = _modes(cursor, [row[1] for row in arcs], resources)
    amounts = _amounts(cursor, resources)
    cursor.end_file("the resources' availabilities")
    if lines[-1] is content[-1]:  # without it, the last number could have lost digits
        raise cursor.line.error("the file ends here, but a closing line of asterisks should follow")
    kinds = [name[0] for name in resources]
    rows = [[_ARCS], "-", *arcs, "*", [_MODES], "-", "-", *modes, "*", [_AMOUNTS], kinds, amounts]
    return ProjectText("\n".join(" ".join(map(str, row)) for row in rows), release)


def _squeezed(text: str) -> str:
    return "".join(text.split()).casefold()


def _is_heading(line: Line | None, heading: str) -> bool:
    return line is not None and _squeezed(line.text).removesuffix(":") == _squeezed(heading)


def _header(cursor: Cursor) -> tuple[int, list[str]]:
    """The number of jobs, and the resources' names."""
    stated: dict[str, Line] = {}
    while not any(_is_heading(cursor.following, heading) for heading in (_PROJECT, _ARCS)):
        cursor.next_line(f"the heading {_ARCS}")
        label, _, value = cursor.line.text.partition(":")
        if _squeezed(label).startswith("jobnr"):
            raise cursor.line.error(f"the heading {_ARCS} is missing above this line")
        if what := _COUNTS.get(_squeezed(label)):
            if what in stated:
                raise cursor.line.error(f"the number of {what} is stated twice")
            stated[what] = Line(cursor.line.number, value)

    def count(what: str, least: int, most: int, letter: str = "") -> int:
        if what not in stated:
            raise cursor.line.error(f"the header ends here, but lacks the number of {what}")
        value = Cursor([stated[what]._replace(text=stated[what].text.removesuffix(letter))])
        number = value.whole(f"the number of {what}", least, most)
        value.end_line(f"the number of {what}")
        return number

    if "projects" in stated and count("projects", 1, _MOST) > 1:
        raise stated["projects"].error("a file of several projects cannot be read")
    if (both := "doubly constrained resources") in stated and count(both, 0, _MOST, "D"):
        raise stated[both].error(
            f"{both} cannot be read; state each as a renewable and a nonrenewable one"
        )
    jobs = count("jobs", 1, limits.OPERATIONS.most)
    renewable = count("renewable resources", 0, limits.RESOURCES.most, "R")
    others = count("nonrenewable resources", 0 if renewable else 1, limits.MATERIALS.most, "N")
    return jobs, [*(f"R{n + 1}" for n in range(renewable)), *(f"N{n + 1}" for n in range(others))]


def _open_section(cursor: Cursor, heading: str, first_title: str = "") -> None:
    """Step to the titles of the section's columns."""
    cursor.next_line(f"the heading {heading}")
    if not _is_heading(cursor.line, heading):
        raise cursor.line.error(f"expected the heading {heading}, found {shown(cursor.line.text)}")
    cursor.next_line("the columns' titles")
    if not _squeezed(cursor.line.text).startswith(first_title):
        found = shown(cursor.line.text)
        raise cursor.line.error(f"expected the columns' titles, from {first_title}, found {found}")


def _require_titles(line: Line, titles: str, resources: list[str]) -> None:
    if _squeezed(titles) != _squeezed("".join(resources)):
        expected = shown(" ".join(resources))
        raise line.error(f"by the header the resources are {expected}, found {shown(titles)}")


def _require_number(cursor: Cursor, kind: str, expected: int, of: str = "") -> None:
    what = f"{kind} {expected}{of}"
    if (found := cursor.whole(what, 0, _MOST)) != expected:
        raise cursor.line.error(f"expected {what}, found {kind} {found}")


def _release(cursor: Cursor, jobs: int) -> int:
    _open_section(cursor, _PROJECT, "pronr")
    cursor.next_line("the project's figures")
    _require_number(cursor, "project", 1)
    if (own := cursor.whole("the project's number of jobs", 0, _MOST)) != jobs - 2:
        raise cursor.line.error(
            f"the project has {own} jobs, but the header states {jobs} with the source and the sink"
        )
    release = cursor.whole("the release date", 0, _MOST)
    for what in ("the due date", "the tardiness cost", "the MPM time"):
        cursor.time(what)
    cursor.end_line("the project")
    return release


def _arcs(cursor: Cursor, jobs: int) -> list[list[int]]:
    """For each job: its number, its numbers of modes and of successors, and those."""
    _open_section(cursor, _ARCS, "jobnr")
    rows, lines, arcs = [], {}, 0
    for index in cursor.each_line(jobs, "job"):
        _require_number(cursor, "job", job := index + 1)
        modes = cursor.whole("the number of modes", 1, limits.MODES.most)
        cursor.count_operation(modes)
        count = cursor.whole("the number of successors", 0, jobs - 1)
        limits.ARCS.require(arcs := arcs + count, f"line {cursor.line.number}")
        successors = [cursor.whole("a successor", 1, jobs) for _ in range(count)]
        if len(set(successors)) < count:
            raise cursor.line.error(f"job {job} lists a successor twice")
        rows.append([job, modes, count, *successors])
        lines[job] = cursor.line
    follows: dict[int, list[int]] = {job: [] for job in lines}
    for job, _, _, *successors in rows:
        for successor in successors:
            follows[successor].append(job)
    if cycle := find_cycle(follows):
        closed = [*cycle, cycle[0]]
        backwards = next(before for before, after in pairwise(closed) if after <= before)
        members = shown(" -> ".join(map(str, closed)))
        raise lines[backwards].error(f"a successor closes a cycle of jobs: {members}")
    return rows


def _modes(cursor: Cursor, counts: list[int], resources: list[str]) -> list[list[int]]:
    """For each mode: its duration and its requests."""
    _open_section(cursor, _MODES, "jobnr")
    _require_titles(cursor.line, " ".join(cursor.line.words[3:]), resources)
    columns = ["the duration", *(f"the request for {name}" for name in resources)]
    rows = []
    for job, count in enumerate(counts, 1):
        for mode in range(1, count + 1):
            cursor.next_line(what := f"mode {mode} of job {job}")
            if mode == 1:
                _require_number(cursor, "job", job)
            elif cursor.words_left == len(columns) + 2:
                raise cursor.line.error(
                    f"expected {what}, but the line has a number too many, as a job's first has"
                )
            _require_number(cursor, "mode", mode, f" of job {job}")
            rows.append([cursor.whole(column, 0, _MOST) for column in columns])
            cursor.end_line(what)
    return rows


def _amounts(cursor: Cursor, resources: list[str]) -> list[int]:
    _open_section(cursor, _AMOUNTS)
    _require_titles(cursor.line, " ".join(cursor.line.words), resources)
    cursor.next_line("the availabilities")
    amounts = [cursor.whole(f"the availability of {name}", 0, _MOST) for name in resources]
    cursor.end_line("the availabilities")
    return amounts
