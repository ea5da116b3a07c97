"""The two layouts of classic job shops: OR-Library's and Taillard's."""

from ..errors import InputError, shown
from ..numbers import Number
from ..problem import Problem
from .lines import Cursor, Line
from .numbered import Route, take_machine, to_problem


def read_or_library(lines: list[Line], name: str, *, any_length: bool = False) -> Problem:
    """Without `any_length` each job has as many operations as there are machines."""
    cursor = Cursor(lines)
    job_count, machine_count = cursor.job_count(), cursor.machine_count()
    cursor.end_line("the header")
    routes = []
    for _ in cursor.each_line(job_count, "job"):
        route = []
        while cursor.words_left:
            route.append({take_machine(cursor, machine_count, 0): cursor.time()})
            cursor.count_operation()
        if len(route) != machine_count and not any_length:
            raise cursor.line.error(
                f"the job has {len(route)} operations for {machine_count} machines; "
                "if that is meant, give --layout or-library"
            )
        routes.append(route)
    cursor.end_file(f"the {job_count} jobs that its header declares")
    return to_problem(machine_count, routes, name)


def is_heading(line: Line, heading: str) -> bool:
    return len(line.text) == len(heading) and line.text.casefold() == heading.casefold()


def read_taillard(lines: list[Line], name: str, number: int | None) -> Problem:
    """Read the whole file, and give the problem that `number` picks, counting from 1."""
    cursor = Cursor(lines)
    shops = [_take_shop(cursor)]
    while line := cursor.following:
        if line.is_title:
            cursor.next_line("a title")
        cursor.next_line("a problem's header")
        shops.append(_take_shop(cursor))
    if number is None and len(shops) > 1:
        raise InputError(f"holds {len(shops)} problems; pick one with --number 1 to {len(shops)}")
    if number is not None and number > len(shops):
        raise InputError(f"there is no problem number {number}: the file holds {len(shops)}")
    machine_count, routes = shops[(number or 1) - 1]
    return to_problem(machine_count, routes, f"{name}-{number}" if len(shops) > 1 else name)


def _take_shop(cursor: Cursor) -> tuple[int, list[Route]]:
    # The rest of the header holds seeds and bounds, which are no part of the problem.
    job_count, machine_count = cursor.job_count(), cursor.machine_count()
    _take_heading(cursor, "Times")
    times = [
        [_take_time(cursor) for _ in range(machine_count)]
        for _ in cursor.each_line(job_count, "the times of job")
    ]
    _take_heading(cursor, "Machines")
    return machine_count, [
        [{take_machine(cursor, machine_count, 1): time} for time in times[job]]
        for job in cursor.each_line(job_count, "the machines of job")
    ]


def _take_time(cursor: Cursor) -> Number:
    cursor.count_operation()
    return cursor.time()


def _take_heading(cursor: Cursor, heading: str) -> None:
    cursor.next_line(f"the line {heading!r}")
    if not is_heading(cursor.line, heading):
        found = shown(cursor.line.text)
        raise cursor.line.error(f"expected the line {heading!r}, found {found}")
