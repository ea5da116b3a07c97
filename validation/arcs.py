"""Who feeds whom in a schedule. Worked out here, not taken from the graph that the solvers use."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from ..instances.numbers import Number
from ..instances.problem import Job, Machine, Operation, Problem
from .entry import Entry, Key

Runs = Callable[[Job, Operation], bool]


class Arc(NamedTuple):
    feeder: Entry
    entry: Entry
    move: Number  # the feeder's transfer time, and the transport


def arcs_between(problem: Problem, entries: Mapping[Key, Entry], runs: Runs) -> Iterator[Arc]:
    for source, target in arc_keys(problem, runs):
        if (feeder := entries.get(source)) and (entry := entries.get(target)):
            moving = transport(problem, feeder.machine, entry.machine)
            yield Arc(feeder, entry, feeder.operation.transfer_time + moving)


def arc_keys(problem: Problem, runs: Runs) -> Iterator[tuple[Key, Key]]:
    """Between the operations that are run."""
    first: dict[str, list[Key]] = {}
    last: dict[str, list[Key]] = {}
    feeders = {feeder for job in problem.jobs for feeder in job.after}
    for job in problem.jobs:
        arcs = dict.fromkeys(_arcs_within(job, runs))
        yield from arcs
        if job.after or job.id in feeders:
            keys = [(job.id, operation.id) for operation in job.operations if runs(job, operation)]
            sources, targets = {arc[0] for arc in arcs}, {arc[1] for arc in arcs}
            first[job.id] = [key for key in keys if key not in targets]
            last[job.id] = [key for key in keys if key not in sources]
    for job in problem.jobs:
        for feeder in dict.fromkeys(job.after):
            yield from product(last[feeder], first[job.id])


def _arcs_within(job: Job, runs: Runs) -> Iterator[tuple[Key, Key]]:
    follows: dict[str, Sequence[str]] = {}
    for place, operation in enumerate(job.operations):
        listed_before = [job.operations[place - 1].id] if place else []
        follows[operation.id] = listed_before if operation.after is None else operation.after
    skipped = {op.id for op in job.operations if op.route and not runs(job, op)}
    for name, earlier in follows.items():
        found, passed = list(earlier) if name not in skipped else [], set()
        for other in found:  # it grows, as precedence passes through what is not run
            if other not in skipped:
                yield (job.id, other), (job.id, name)
            elif other not in passed:
                passed.add(other)
                found += follows[other]


def transport(problem: Problem, origin: Machine, target: Machine) -> Number:
    if origin is target or not problem.transport:
        return 0
    from_machine = problem.transport.get(origin.id, {})
    if target.id in from_machine:
        return from_machine[target.id]
    if origin.plant is None or target.plant is None:
        return 0
    return problem.transport.get(origin.plant, {}).get(target.plant, 0)
