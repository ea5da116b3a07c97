"""The rules that follow a job: durations, pins, release, deadline and precedence."""

from collections.abc import Iterator
from itertools import product

from ..instances.numbers import Number, to_text
from ..instances.problem import Job, Machine, Problem
from .timetable import Entry, Key, Timetable, Violation


def job_violations(timetable: Timetable) -> Iterator[Violation]:
    problem, entries = timetable.problem, timetable.entries
    for entry in entries.values():
        yield from _own_violations(problem, entry)
    for before, after in _arcs(problem):
        if before in entries and after in entries:
            yield from _arc_violations(problem, entries[before], entries[after])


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


def _own_violations(problem: Problem, entry: Entry) -> Iterator[Violation]:
    job, fixed = entry.job, entry.operation.fixed
    duration = entry.mode.setup + job.quantity * entry.mode.time
    if entry.end - entry.start != duration:
        lasts = to_text(entry.end - entry.start)
        yield Violation("duration", f"{entry} lasts {lasts}, but takes {to_text(duration)} there")
    if fixed and (fixed.machine, fixed.start) != (entry.machine.id, entry.start):
        pin = f"{fixed.machine} at {entry.when(fixed.start)}"
        yield Violation("fixed", f"{entry} is pinned to {pin}")
    if early := _begins_before(problem, entry, job.release):
        yield Violation("release", f"{early} before the job's release at {entry.when(job.release)}")
    if job.deadline is not None and entry.available > job.deadline:
        yield Violation(
            "deadline",
            f"{entry} completes at {entry.when(entry.available, ending=True)}, "
            f"after the job's deadline of {entry.when(job.deadline, ending=True)}",
        )


def _arc_violations(problem: Problem, before: Entry, after: Entry) -> Iterator[Violation]:
    move = before.operation.transfer_time + _transport(problem, before.machine, after.machine)
    job, batch = before.job, before.job.transfer_batch
    arrival = before.end + move
    if (
        after.job is job
        and before.machine.plant == after.machine.plant
        and batch is not None
        and batch < job.quantity
    ):
        last_batch_needed = after.end - batch * after.mode.time
        if last_batch_needed < arrival:
            yield Violation(
                "precedence",
                f"{after} needs its last batch at {after.when(last_batch_needed)}, "
                f"before it arrives at {after.when(arrival)} from {before}",
            )
        arrival = before.start + before.mode.setup + batch * before.mode.time + move
    if early := _begins_before(problem, after, arrival):
        message = f"{early} before its pieces arrive at {after.when(arrival)} from {before}"
        yield Violation("precedence", message)


def _begins_before(problem: Problem, entry: Entry, arrival: Number) -> str | None:
    """What begins too early for this arrival, as the start of a message."""
    if entry.start < arrival:
        return f"{entry} starts"
    if problem.changeovers_attached and entry.start - entry.changeover < arrival:
        begin = entry.when(entry.start - entry.changeover)
        return f"the changeover for {entry} begins at {begin},"
    return None


def _transport(problem: Problem, origin: Machine, target: Machine) -> Number:
    if origin is target or not problem.transport:
        return 0
    from_machine = problem.transport.get(origin.id, {})
    if target.id in from_machine:
        return from_machine[target.id]
    if origin.plant is None or target.plant is None:
        return 0
    return problem.transport.get(origin.plant, {}).get(target.plant, 0)
