"""What the text layouts share: they have no names, so every part is numbered from 1."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TypeAlias

from ..numbers import Number
from ..problem import Job, Machine, Mode, Operation, Problem
from .lines import Cursor

Times: TypeAlias = dict[int, Number]  # one operation's time on each machine, counted from 0
Route: TypeAlias = Sequence[Times]


def job_id(index: int) -> str:
    return f"J{index + 1}"


def operation_id(index: int) -> str:
    return f"O{index + 1}"


def machine_id(index: int) -> str:
    return f"M{index + 1}"


def to_modes(times: Times) -> list[Mode]:
    return [_mode(machine, time) for machine, time in times.items()]


@lru_cache(maxsize=2**15)  # a large file repeats few pairs, and equal modes can be one object
def _mode(machine: int, time: Number) -> Mode:
    return Mode(machine_id(machine), time)


def to_machines(count: int) -> list[Machine]:
    return [Machine(machine_id(index)) for index in range(count)]


def to_problem(machine_count: int, routes: Sequence[Route], name: str) -> Problem:
    jobs = [
        Job(job_id(job), [Operation(operation_id(n), to_modes(op)) for n, op in enumerate(route)])
        for job, route in enumerate(routes)
    ]
    return Problem(to_machines(machine_count), jobs, name=name)


def take_machine(cursor: Cursor, machine_count: int, first: int) -> int:
    return cursor.whole("a machine", first, first + machine_count - 1) - first


def take_modes(cursor: Cursor, machine_count: int, first: int) -> Times:
    """The number of modes, then that many pairs of a machine and a time."""
    times: Times = {}
    for _ in range(cursor.whole("an operation's number of modes", 1, machine_count)):
        machine = take_machine(cursor, machine_count, first)
        if machine in times:
            raise cursor.line.error(f"an operation lists machine {machine + first} twice")
        times[machine] = cursor.time()
    cursor.count_operation(len(times))
    return times
