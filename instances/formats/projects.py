"""The projects of PSPLIB and MMLIB, as one job on a machine with room for all its operations."""

from __future__ import annotations

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from ..errors import InputError
from ..problem import Job, Machine, Material, Mode, Operation, Problem, Resource
from .lines import content_lines
from .numbered import machine_id, operation_id
from .project_text import vetted

if TYPE_CHECKING:
    from psplib import ProjectInstance

# Any one is enough, so that a damaged file is still told what it lacks.
_MARKS = re.compile(
    r"(?:^|(?<=\r))[^\S\r\n]*+(?:file\swith\sbasedata\s*+:|jobs\s*+\(incl\.\s*+supersource"
    r"|PRECEDENCE\sRELATIONS:|REQUESTS/DURATIONS)",
    re.MULTILINE,
)


def is_psplib(text: str) -> bool:
    return _MARKS.search(text) is not None


def read_psplib(text: str, name: str) -> Problem:
    plain, release = vetted(content_lines(text))
    project = _parsed(plain)
    pools = [each.capacity for each in project.resources if each.renewable]
    stocks = [each.capacity for each in project.resources if not each.renewable]
    after: list[list[str]] = [[] for _ in project.activities]
    for index, activity in enumerate(project.activities):
        for successor in activity.successors:
            after[successor].append(operation_id(index))
    operations = [
        Operation(
            operation_id(index),
            [_mode(mode.duration, mode.demands, len(pools)) for mode in activity.modes],
            after=after[index],
        )
        for index, activity in enumerate(project.activities)
    ]
    return Problem(
        [Machine(machine_id(0), capacity=len(operations))],
        [Job("project", operations, release=release)],
        name=name,
        resources=[Resource(f"R{n}", capacity) for n, capacity in enumerate(pools, 1)],
        materials=[Material(f"N{n}", stock=stock) for n, stock in enumerate(stocks, 1)],
    )


def _parsed(text: str) -> ProjectInstance:
    from psplib import parse_psplib

    try:
        with TemporaryDirectory() as folder:  # the package takes nothing but a path
            (path := Path(folder, "project")).write_text(text, encoding="ascii")
            return parse_psplib(path)
    except OSError as error:
        raise InputError(f"reading it needs a temporary file: {error.strerror}") from None


def _mode(duration: int, requests: list[int], renewable: int) -> Mode:
    uses = {f"R{n}": amount for n, amount in enumerate(requests[:renewable], 1) if amount}
    consumes = {f"N{n}": amount for n, amount in enumerate(requests[renewable:], 1) if amount}
    return Mode(machine_id(0), duration, uses=uses, consumes=consumes)
