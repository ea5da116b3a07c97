"""Which rules a method cannot honour."""

from collections import Counter
from collections.abc import Iterator

from ...instances.errors import InputError, shown
from ...instances.problem import Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import index_problem

_SINGLE_PASS = ("sap", "ddp")


def require_honoured(method: str, problem: Problem) -> None:
    for rule, place, reason in _obstacles(method, problem):
        raise InputError(
            f"{method} cannot honour the rule {rule!r}: {reason}; use the method 'hybrid'", place
        )


def fastest_modes(shop: Shop) -> list[int]:
    """Each operation's shortest mode; among equals, the one listed first."""
    durations = [mode.duration for mode in shop.modes]
    return [min(operation.modes, key=durations.__getitem__) for operation in shop.operations]


def _obstacles(method: str, problem: Problem) -> Iterator[tuple[str, str, str]]:
    one_pass = "it builds one schedule and never revises it"
    for job in problem.jobs:
        for operation in job.operations:
            if operation.fixed:
                place = f"job {shown(job.id)}, operation {shown(operation.id)}"
                yield "fixed", place, "its decoder starts every operation as early as possible"
        if method in _SINGLE_PASS and job.deadline is not None:
            yield "deadline", f"job {shown(job.id)}", one_pass
    capped = [machine.id for machine in problem.machines if machine.max_load is not None]
    if capped and method in _SINGLE_PASS:
        yield "max_load", f"machine {shown(capped[0])}", one_pass
    if capped and method == "moon-kim-gen":
        reason = "it takes each operation's fastest machine, which overloads this one"
        for name in _overloaded_by_fastest_modes(index_problem(problem)):
            yield "max_load", f"machine {shown(name)}", reason


def _overloaded_by_fastest_modes(shop: Shop) -> Iterator[str]:
    if not all(operation.modes for operation in shop.operations):
        return
    loads: Counter[int] = Counter()
    for mode in fastest_modes(shop):
        loads[shop.modes[mode].machine] += shop.modes[mode].duration
    for number, machine in enumerate(shop.machines):
        if machine.max_load is not None and loads[number] > machine.max_load:
            yield machine.id
