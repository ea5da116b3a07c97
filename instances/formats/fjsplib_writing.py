"""A problem as plain FJSPLIB, and what it would lose on the way."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import networkx as nx

from ..errors import shown
from ..graphs import routing_graph
from ..numbers import Number, to_text
from ..precedence import predecessors_on, routes_of
from ..problem import Job, Operation, Problem, TimeTable
from ..rules import fields_set

# The times hold these, or they mean nothing without another field that is reported.
_NO_LOSS = {"name", "calendar", "quantity", "setup", "plant", "resources"} | {
    *("family", "initial_family", "changeovers_attached"),
    *("tardiness_weight", "earliness_weight", "penalty_period"),
}
# These can be set and still ask for nothing, so their values decide.
_BY_VALUE = {"objective", "transport", "changeovers", "transfer_batch", "after", "demand", "uses"}
_BY_VALUE.add("capacity")  # a machine's is a rule, but an unused resource's is not


def format_fjsplib(problem: Problem) -> str:
    """Machines count from 1, and each time is the whole lot's, with its setup.

    Of several modes on one machine, the fastest stays. Of a job's routes, one stays.
    """
    jobs = list(map(_on_one_route, problem.jobs))
    numbers = {machine.id: number for number, machine in enumerate(problem.machines, 1)}
    modes = [len({m.machine for m in op.modes}) for job in jobs for op in job.operations]
    lines = [f"{len(problem.jobs)} {len(numbers)} {sum(modes) / len(modes):.2f}"]
    for job in jobs:
        words: list[int | str] = [len(job.operations)]
        for operation in _in_running_order(job):
            times: dict[str, Number] = {}
            for mode in operation.modes:
                time = mode.setup + job.quantity * mode.time
                times[mode.machine] = min(time, times.get(mode.machine, time))
            words.append(len(times))
            for machine, time in times.items():
                words += [numbers[machine], to_text(time)]
        lines.append(" ".join(map(str, words)))
    return "\n".join(lines) + "\n"


def _on_one_route(job: Job) -> Job:
    """A pin's route, or else the first. All of them in a chain would do the work several times."""
    if not (routes := routes_of(job)):
        return job
    route = next((op.route for op in job.operations if op.fixed and op.route), routes[0])
    follows = predecessors_on(job, route)
    kept = [replace(op, after=follows[op.id]) for op in job.operations if op.id in follows]
    return replace(job, operations=kept)


def _in_running_order(job: Job) -> list[Operation]:
    listed = {operation.id: place for place, operation in enumerate(job.operations)}
    names = nx.lexicographical_topological_sort(routing_graph(job), key=listed.get)
    return [job.operations[listed[name]] for name in names]


def rules_beyond_fjsplib(problem: Problem) -> list[str]:
    """Each rule that FJSPLIB has no place for, with the first part of the problem that has it."""
    first: dict[str, str] = {}
    for rule, place in sorted(_rules(problem), key=lambda found: found[1].startswith("job ")):
        first.setdefault(rule, f"{rule} ({place})" if place else rule)
    return list(first.values())


def _rules(problem: Problem) -> Iterator[tuple[str, str]]:
    if problem.objective != ("makespan",):
        yield "objective", ", ".join(problem.objective)
    tables = [("transport", "", problem.transport), ("changeovers", "", problem.changeovers)]
    tables += [("changeovers", f"machine {shown(m.id)}", m.changeovers) for m in problem.machines]
    yield from ((rule, place) for rule, place, table in tables if _has_times(table))
    yield from (("capacity", f"machine {shown(m.id)}") for m in problem.machines if m.capacity > 1)
    yield from fields_set(problem, skipping=_NO_LOSS | _BY_VALUE)
    for job in map(_on_one_route, problem.jobs):
        yield from ((rule, f"job {shown(job.id)}") for rule, has in _job_rules(job).items() if has)


def _has_times(table: TimeTable) -> bool:
    return any(time for row in table.values() for time in row.values())


def _job_rules(job: Job) -> dict[str, object]:
    modes = [mode for operation in job.operations for mode in operation.modes]
    return {
        "transfer_batch": (job.transfer_batch or job.quantity) < job.quantity,
        "after": job.after,
        "parallel operations": not _is_chain(job),
        "several modes on one machine": any(
            len({mode.machine for mode in op.modes}) < len(op.modes) for op in job.operations
        ),
        "demand": any(mode.demand > 1 for mode in modes),
        "resources": any(used for mode in modes for used in mode.uses.values()),
    }


def _is_chain(job: Job) -> bool:
    graph = routing_graph(job)
    return all(graph.has_edge(*pair) for pair in pairwise(nx.topological_sort(graph)))
