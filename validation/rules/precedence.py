"""An operation waits for its pieces: the whole lot, or its first and last transfer batches."""

from collections.abc import Iterator
from itertools import product

from ...instances.numbers import Number
from ...instances.problem import Job, Machine, Problem
from ..limits import Limit
from ..timetable import Entry, Key, Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    problem, entries = timetable.problem, timetable.entries
    for source, target in _arcs(problem):
        if source in entries and target in entries:
            for limit in _arrivals(problem, entries[source], entries[target]):
                yield limit if limit.slack >= 0 else Violation("precedence", _too_early(limit))


def _arrivals(problem: Problem, feeder: Entry, entry: Entry) -> Iterator[Limit]:
    move = feeder.operation.transfer_time + _transport(problem, feeder.machine, entry.machine)
    same_plant = feeder.machine.plant == entry.machine.plant
    in_batches = entry.job is feeder.job and entry.batch < entry.job.quantity
    if in_batches and same_plant and entry.pauses_like(feeder):
        first = feeder.first_batch_end + move
        yield Limit(entry, "first_batch", entry.needs_pieces, first, feeder, move)
        yield Limit(entry, "last_batch", entry.last_batch_start, feeder.end + move, feeder, move)
    else:
        yield Limit(entry, "step", entry.needs_pieces, feeder.end + move, feeder, move)


def _too_early(limit: Limit) -> str:
    entry = limit.entry
    arrival = f"at {entry.when(limit.earliest)} from {limit.holder}"
    if limit.reason == "last_batch":
        need = f"needs its last batch at {entry.when(limit.moment)}"
        return f"{entry} {need}, before it arrives {arrival}"
    return f"{entry.begun_before(limit.earliest)} before its pieces arrive {arrival}"


def _arcs(problem: Problem) -> Iterator[tuple[Key, Key]]:
    """Worked out here, not taken from the graph that the solvers use."""
    first: dict[str, list[Key]] = {}
    last: dict[str, list[Key]] = {}
    feeders = {feeder for job in problem.jobs for feeder in job.after}
    for job in problem.jobs:
        arcs = dict.fromkeys(_arcs_within(job))
        yield from arcs
        if job.after or job.id in feeders:
            keys = [(job.id, operation.id) for operation in job.operations]
            sources, targets = {arc[0] for arc in arcs}, {arc[1] for arc in arcs}
            first[job.id] = [key for key in keys if key not in targets]
            last[job.id] = [key for key in keys if key not in sources]
    for job in problem.jobs:
        for feeder in dict.fromkeys(job.after):
            yield from product(last[feeder], first[job.id])


def _arcs_within(job: Job) -> Iterator[tuple[Key, Key]]:
    for place, operation in enumerate(job.operations):
        if operation.after is not None:
            yield from (((job.id, name), (job.id, operation.id)) for name in operation.after)
        elif place:
            yield (job.id, job.operations[place - 1].id), (job.id, operation.id)


def _transport(problem: Problem, origin: Machine, target: Machine) -> Number:
    if origin is target or not problem.transport:
        return 0
    from_machine = problem.transport.get(origin.id, {})
    if target.id in from_machine:
        return from_machine[target.id]
    if origin.plant is None or target.plant is None:
        return 0
    return problem.transport.get(origin.plant, {}).get(target.plant, 0)
