"""A flexible job shop as a matrix, with a row for each operation and a column for each machine."""

from itertools import islice

from ..problem import Problem
from .lines import Cursor, Line
from .numbered import Times, to_problem


def read_matrix(lines: list[Line], name: str) -> Problem:
    cursor = Cursor(lines)
    job_count = cursor.job_count()
    cursor.end_line("the number of jobs")
    cursor.next_line("the number of machines")
    machine_count = cursor.machine_count()
    cursor.end_line("the number of machines")
    cursor.next_line("each job's number of operations")
    lengths = [cursor.operation_count() for _ in range(job_count)]
    cursor.end_line(f"the lengths of {job_count} jobs")
    rows = [_take_row(cursor, machine_count) for _ in cursor.each_line(sum(lengths), "operation")]
    cursor.end_file(f"its {len(rows)} operations")
    in_turn = iter(rows)
    return to_problem(machine_count, [list(islice(in_turn, length)) for length in lengths], name)


def _take_row(cursor: Cursor, machine_count: int) -> Times:
    times = {machine: time for machine in range(machine_count) if (time := cursor.time())}
    if not times:
        raise cursor.line.error("no machine can run this operation: all its times are 0")
    cursor.count_operation(len(times))
    return times
