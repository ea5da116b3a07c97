"""A problem as plain FJSPLIB, and what it would lose on the way."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from ..errors import shown
from ..graphs import routing_graph
from ..numbers import to_text
from ..problem import Job, Machine, Operation, Problem, TimeTable


def format_fjsplib(problem: Problem) -> str:
    """Machines count from 1, and each time is the whole lot's, with its setup."""
    numbers = {machine.id: number for number, machine in enumerate(problem.machines, 1)}
    modes = [len(operation.modes) for job in problem.jobs for operation in job.operations]
    lines = [f"{len(problem.jobs)} {len(numbers)} {sum(modes) / len(modes):.2f}"]
    for job in problem.jobs:
        words = [len(job.operations), *_job_words(job, numbers)]
        lines.append(" ".join(map(str, words)))
    return "\n".join(lines) + "\n"


def _job_words(job: Job, numbers: dict[str, int]) -> Iterator[int | str]:
    for operation in _in_running_order(job):
        yield len(operation.modes)
        for mode in operation.modes:
            yield from (numbers[mode.machine], to_text(mode.setup + job.quantity * mode.time))


def _in_running_order(job: Job) -> list[Operation]:
    listed = {operation.id: place for place, operation in enumerate(job.operations)}
    names = nx.lexicographical_topological_sort(routing_graph(job), key=listed.get)
    return [job.operations[listed[name]] for name in names]


def rules_beyond_fjsplib(problem: Problem) -> list[str]:
    """Each rule that FJSPLIB has no place for, with the first part of the problem that has it."""
    first: dict[str, str] = {}
    for place, rules in _rules_by_part(problem):
        for rule, present in rules.items():
            if present:
                first.setdefault(rule, f"{rule} ({place})" if place else rule)
    return list(first.values())


def _rules_by_part(problem: Problem) -> Iterator[tuple[str, dict[str, object]]]:
    yield ", ".join(problem.objective), {"objective": problem.objective != ("makespan",)}
    tables = {"transport": problem.transport, "changeovers": problem.changeovers}
    yield "", {rule: _has_times(table) for rule, table in tables.items()}
    for machine in problem.machines:
        yield f"machine {shown(machine.id)}", _machine_rules(machine)
    for job in problem.jobs:
        yield f"job {shown(job.id)}", _job_rules(job)


def _has_times(table: TimeTable) -> bool:
    return any(time for row in table.values() for time in row.values())


def _machine_rules(machine: Machine) -> dict[str, object]:
    return {
        "ready": machine.ready,
        "max_load": machine.max_load is not None,
        "capacity": machine.capacity != 1,
        "changeovers": _has_times(machine.changeovers),
        "downtime": machine.downtime,
    }


def _job_rules(job: Job) -> dict[str, object]:
    modes = [mode for operation in job.operations for mode in operation.modes]
    return {
        "transfer_batch": (job.transfer_batch or job.quantity) < job.quantity,
        "release": job.release,
        "deadline": job.deadline is not None,
        "due": job.due is not None,
        "after": job.after,
        "parallel operations": not _is_chain(job),
        "transfer_time": any(operation.transfer_time for operation in job.operations),
        "fixed": any(operation.fixed for operation in job.operations),
        "demand": any(mode.demand > 1 for mode in modes),
        "resources": any(used for mode in modes for used in mode.uses.values()),
    }


def _is_chain(job: Job) -> bool:
    graph = routing_graph(job)
    return all(graph.has_edge(*pair) for pair in pairwise(nx.topological_sort(graph)))
