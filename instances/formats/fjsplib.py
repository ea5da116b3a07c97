"""FJSPLIB: a line for each job, and perhaps a changeover matrix for each machine."""

import re

from ..errors import shown
from ..problem import Problem
from .changeover_matrices import with_changeovers
from .lines import Cursor, Line
from .numbered import take_modes, to_problem

_MEAN_MODES = re.compile(r"\d+([.,]\d*)?")


def read_fjsplib(lines: list[Line], name: str, first_machine: int) -> Problem:
    cursor = Cursor(lines)
    job_count, machine_count = cursor.job_count(), cursor.machine_count()
    if cursor.words_left and not _MEAN_MODES.fullmatch(mean := cursor.word("the mean")):
        raise cursor.line.error(f"expected the mean number of modes, found {shown(mean)}")
    cursor.end_line("the header")
    routes = [
        [take_modes(cursor, machine_count, first_machine) for _ in range(cursor.operation_count())]
        for _ in cursor.each_line(job_count, "job")
    ]
    problem = to_problem(machine_count, routes, name)
    return with_changeovers(problem, cursor, row) if (row := cursor.following) else problem
