"""The past as facts: the rows of a schedule that say what has happened, whatever was planned."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from graphlib import TopologicalSorter

from ...instances.numbers import Number
from ...instances.precedence import predecessors_on, routes_of
from ...instances.problem import Job, Problem
from ...instances.rota import ALWAYS, FOREVER, Rota
from ...instances.rules import has_changeovers
from ...instances.schedule import FINISHED, RUNNING, Schedule, ScheduledOperation
from ...instances.tables.progress import Report
from ...runs.changes import rows_by_operation
from ...validation.entry import Entry, Key
from ...validation.timetable import Timetable

Rows = dict[Key, ScheduledOperation]


def facts_of(
    problem: Problem,
    old: Schedule,
    now: Number,
    reports: Iterable[Report] | None,
    redo: Collection[Key],
) -> Rows:
    """Without `reports`, the old schedule has been kept until now. Earlier facts stay facts."""
    old_rows = rows_by_operation(old)
    facts = {
        key: row if row.reported else replace(row, reported=RUNNING)
        for key, row in old_rows.items()
        if key not in redo and (row.reported or (reports is None and row.start < now))
    }
    counts: dict[Key, Number] = {}
    for report in reports or ():
        if (key := (report.job, report.operation)) not in redo:
            facts[key] = _reported(report, old_rows.get(key), now)
            counts |= {} if report.pieces_done is None else {key: report.pieces_done}
    for key, entry in Timetable(problem, Schedule([*facts.values()])).entries.items():
        row = replace(
            facts[key], family=entry.operation.family if has_changeovers(problem) else None
        )
        if row.reported == RUNNING:
            row = _running(row, entry, now, counts.get(key), may_be_done=reports is None)
        facts[key] = row
    for job in problem.jobs:
        facts |= _implied(job, facts, old_rows)
    return _with_few_departed(problem, facts, now)


def _reported(report: Report, old: ScheduledOperation | None, now: Number) -> ScheduledOperation:
    """What the report leaves open is as it was planned."""
    end, state = (now, RUNNING) if report.end is None else (report.end, FINISHED)
    row = ScheduledOperation(*report[:3], report.start, end, reported=state)
    is_there = old is not None and old.machine == row.machine
    return replace(
        row,
        mode=report.mode or (old.mode if old and is_there else None),
        staff=report.staff if report.staff is not None else old.staff if old else (),
        family=report.family or (old.family if old else None),
        work=old.work if old and is_there and state == RUNNING and old.start == row.start else None,
    )


def _running(
    row: ScheduledOperation, entry: Entry, now: Number, pieces: Number | None, may_be_done: bool
) -> ScheduledOperation:
    """With its end. It pauses for its machine's downtime, as it does for breaks."""
    mode, quantity = entry.mode, entry.job.quantity
    clock = Rota.of_periods(((*period, 0) for period in entry.machine.downtime), otherwise=1)
    for other in entry.hours.clocks if entry.hours else ():
        clock &= other
    work = entry.duration if row.work is None else row.work
    if pieces is not None:
        worked = clock.worked(now) - clock.worked(row.start)
        setup = 0 if pieces else max(0, mode.setup - worked)
        work = worked + setup + max(0, quantity - pieces) * mode.time
    if (end := clock.after(row.start, work)) == FOREVER:
        end = ALWAYS.after(now, work)
    if may_be_done and end <= now:
        return replace(row, end=end, reported=FINISHED, work=None)
    return replace(row, end=max(end, now), work=None if work == entry.duration else work)


def route_taken(job: Job, facts: Rows, planned: Collection[Key]) -> str | None:
    """That of the last step to have started on one, else the planned one."""
    routed = [(facts.get((job.id, op.id)), op) for op in job.operations if op.route]
    if started := [(row.start, op.route or "") for row, op in routed if row]:
        return max(started)[1]
    old = (op.route for _, op in routed if (job.id, op.id) in planned)
    return next(old, next(iter(routes_of(job)), None))


def _implied(job: Job, facts: Rows, old: Rows) -> Iterator[tuple[Key, ScheduledOperation]]:
    """A step is done if a later one has started: as planned, but no later than that."""
    done_by = {
        op.id: facts[key].start for op in job.operations if (key := (job.id, op.id)) in facts
    }
    if not 0 < len(done_by) < len(job.operations):
        return
    follows = predecessors_on(job, route_taken(job, facts, old))
    operations = {operation.id: operation for operation in job.operations}
    for name in reversed(list(TopologicalSorter(follows).static_order())):
        if name not in done_by:
            continue
        if (key := (job.id, name)) not in facts:
            operation, by = operations[name], done_by[name]
            row = old.get(key) or ScheduledOperation(*key, operation.modes[0].machine, by, by)
            done_by[name] = start = min(row.start, by)
            yield key, replace(row, start=start, end=min(row.end, by), reported=FINISHED)
        for earlier in follows[name]:
            done_by[earlier] = min(done_by.get(earlier, FOREVER), done_by[name])


def _with_few_departed(problem: Problem, facts: Rows, now: Number) -> Rows:
    """Of work that has left the problem, only a machine's last stays: it tells the setup."""
    known = {(job.id, operation.id) for job in problem.jobs for operation in job.operations}
    machines = {machine.id for machine in problem.machines}
    facts = {
        key: row if key in known else replace(row, end=min(row.end, now), reported=FINISHED)
        for key, row in facts.items()
        if row.machine in machines
    }
    last = {facts[key].machine: key for key in sorted(facts, key=lambda key: facts[key].end)}
    telling = {key for key in last.values() if facts[key].family and has_changeovers(problem)}
    return {key: row for key, row in facts.items() if key in known or key in telling}


def forgets_setups(problem: Problem, old: Schedule, now: Number) -> bool:
    """Whether started work has left the problem, and with it what a machine is set up for."""
    known = {(job.id, operation.id) for job in problem.jobs for operation in job.operations}
    started = (row for row in old.operations if row.start < now and row.family)
    return has_changeovers(problem) and any(
        (row.job, row.operation) not in known for row in started
    )
