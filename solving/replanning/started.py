"""The work of an old schedule that has started, and where it clashes with the changed problem."""

import shlex
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial

import networkx as nx

from ...instances.dates import time_text
from ...instances.errors import InputError, shown
from ...instances.numbers import Number, to_text
from ...instances.problem import Fixed, Job, Operation, Problem
from ...instances.schedule import Schedule, ScheduledOperation
from ...runs.changes import rows_by_operation
from ...validation.checker import check
from ...validation.timetable import Entry, Timetable, Violation
from .waiting import NO_JOB, arcs_under_way, awaited, decided_routes

Key = tuple[str, str]

_ANOTHER_TIME = (
    "If it really started at another time, pin it there (fixed); "
    "if it has not started, give it to --redo."
)
_ADVICE = {
    "mode": "Keep that machine among its modes, with the mode it ran in, or give it to --redo.",
    "staff": "Name who did it in the old schedule, and leave them the skill, or give it to --redo.",
    "pause": "Leave the hours as they were for work that has started, or give it to --redo.",
    "setter": "Leave the setter's hours as they were until it is set up, or give it to --redo.",
    "resource": "Leave enough of it for the work that has started, or give some of that to --redo.",
    "deadline": "Move the deadline, or make it a due date.",
    "max_load": "Raise the max_load, which counts the work that is done too.",
    "ready": "Leave 'ready' as it was; a machine that is out from now on has a downtime.",
    "release": "Leave the release as it was, or give the operation to --redo.",
    "downtime": "End the downtime sooner, or give the operation to --redo.",
    "earliest_start": "Leave the earliest_start as it was, or give the operation to --redo.",
    "latest_start": "Leave the latest_start as it was for work that has started.",
    "max_wait": "Raise the max_wait, or give both operations to --redo.",
    "blocking": "If the lot was set aside, take 'blocking' off it, or give the next to --redo.",
    "batching": "Give the members of a load one time and one family, or give some to --redo.",
    "material": (
        "The stock is that of time 0, before any work took from it: leave it and the past "
        "receipts as they were, or give the operation to --redo."
    ),
}


class StartedWork:
    """A planner's own pin overrules the old schedule, and `redo` takes a start back.

    A pin leaves the mode and the staff open. So in `pinned_problem`, work that stays has only the
    mode that it began in, and work that has started `uses` its staff by name.
    """

    def __init__(
        self,
        problem: Problem,
        old: Schedule,
        now: Number,
        redo: Collection[Key],
        pinned_facts: Collection[Key] | None = None,
    ) -> None:
        """With `pinned_facts`, nothing else has started."""
        self.problem, self.now, self._facts = problem, now, pinned_facts
        self._at = partial(time_text, problem.calendar)
        old_rows = rows_by_operation(old)
        self._redone = [row for key, row in old_rows.items() if key in redo and row.start < now]
        rows = {
            (job.id, operation.id): _row_now(job, operation, old_rows.get((job.id, operation.id)))
            for job in problem.jobs
            for operation in job.operations
            if (job.id, operation.id) not in redo
        }
        # The old order stays, since it decides between operations of duration 0.
        self._rows = {key: row for key in old_rows | rows if (row := rows.get(key))}
        placed = Timetable(problem, Schedule([*self._rows.values()])).entries
        self._rows |= {key: _completed(entry) for key, entry in placed.items()}
        self._started = {key for key, row in self._rows.items() if row.start < now}
        for job in problem.jobs:
            routes = decided_routes(job, self._started)
            for operation in job.operations if routes else ():
                if operation.route and operation.route not in routes:
                    self._rows.pop((job.id, operation.id), None)
        self._arcs = arcs_under_way(problem, self._rows, self._started)
        self._timetable = Timetable(problem, Schedule([*self._rows.values()]))

    def clashes(self) -> list[str]:
        """For each reason why the started work cannot stay: what it is, and what can be done."""
        if self._facts is not None:
            return [
                f"{_name(key)} is pinned to {self._at(self._rows[key].start)}, but has not been "
                "reported. Report its start, or move its pin."
                for key in sorted(self._started.difference(self._facts))
            ]
        return [*self._interruptions(), *self._second_routes()] or [
            *self._missing_predecessors(),
            *(
                f"{violation.message}. {_ADVICE.get(violation.rule, _ANOTHER_TIME)}"
                for violation in self._violations(self._started)
            ),
        ]

    @cached_property
    def _staying(self) -> set[Key]:
        return self._started | self._changeovers_under_way()

    def pinned_problem(self) -> Problem:
        def pinned(job: Job, operation: Operation) -> Operation:
            if (key := (job.id, operation.id)) not in self._staying:
                return operation
            entry = self._timetable.entries[key]
            mode = entry.mode
            if key in self._started and mode.needs:
                mode = replace(mode, needs=(), uses=entry.resources)
            return replace(operation, modes=[mode], fixed=Fixed(mode.machine, entry.start))

        jobs = [
            replace(job, operations=[pinned(job, operation) for operation in job.operations])
            for job in self.problem.jobs
        ]
        return replace(self.problem, jobs=jobs)

    def for_pinned_problem(self, schedule: Schedule) -> Schedule:
        """A feasible schedule of the planner's problem, in the terms of the pinned one."""
        rows = rows_by_operation(schedule)
        for key, entry in Timetable(self.problem, schedule).entries.items():
            if key in self._staying:
                kept, has_started = self._timetable.entries[key], key in self._started
                has_other_staff = has_started and entry.staff != kept.staff
                if entry.machine is kept.machine and (entry.mode != kept.mode or has_other_staff):
                    raise InputError(f"{entry} is under way, and must keep its mode and its staff")
                rows[key] = replace(rows[key], mode=None, staff=() if has_started else entry.staff)
        return Schedule([*rows.values()])

    def for_own_problem(self, schedule: Schedule) -> Schedule:
        """A schedule of the pinned problem, with the modes and the staff named again."""
        rows = rows_by_operation(schedule)
        for key in self._staying:
            row, kept = rows[key], self._rows[key]
            rows[key] = replace(row, mode=kept.mode, staff=row.staff or kept.staff)
        return replace(schedule, operations=[*rows.values()])

    def put_back(self) -> Iterator[str]:
        """A note on the material of work that is done again, which may well be scrap."""
        for key, entry in Timetable(self.problem, Schedule(self._redone)).entries.items():
            taken = [
                f"{to_text(entry.job.quantity * amount)} of {shown(material)}"
                for material, amount in entry.mode.consumes.items()
                if amount
            ]
            if taken:
                yield (
                    f"{_name(key)} had taken {' and '.join(taken)}, which counts as put back; "
                    "if it is lost, take it off the stock or the receipt that it came from"
                )

    def _interruptions(self) -> Iterator[str]:
        for key, entry in self._timetable.entries.items():
            stops = (
                down
                for down, up in entry.machine.downtime
                if entry.start < down < min(up, entry.end)
            )
            if key in self._started and (down := min(stops, default=None)) is not None:
                end = self._at(entry.end, ending=True)
                yield (
                    f"{_name(key)} started on {entry.machine.id} at {self._at(entry.start)}, and "
                    f"is still running when the machine goes down at {self._at(down)}. "
                    f"To let it finish, begin the downtime at {end}. "
                    "To let it pause and go on afterwards, add --calm. "
                    f"To do it again from its beginning, add {_redo(key)}"
                )

    def _second_routes(self) -> Iterator[str]:
        for job in self.problem.jobs:
            routes = decided_routes(job, self._started)
            if len(routes) > 1 and not self._started.isdisjoint(routes.values()):
                facts = " and ".join(
                    f"{_name(key)} {'has started' if key in self._started else 'is pinned'} "
                    f"on the route {shown(route)}"
                    for route, key in routes.items()
                )
                yield (
                    f"{facts}, but a job runs only one. To give up a route, "
                    "remove its pins and give its started work to --redo."
                )

    def _missing_predecessors(self) -> Iterator[str]:
        for before, after in self._arcs:
            if after in self._started and before not in self._started:
                yield (
                    f"{_name(after)} started at {self._at(self._rows[after].start)}, but must "
                    f"follow {_name(before)}, which has not started. If that is done, pin it "
                    f"where it ran (fixed); if not, add {_redo(after)}"
                )

    def _violations(self, keys: Collection[Key]) -> list[Violation]:
        rows = Schedule([row for key, row in self._rows.items() if key in keys])
        return [fault for fault in check(self.problem, rows).violations if fault.rule != "missing"]

    def _changeovers_under_way(self) -> set[Key]:
        """Operations whose changeover has begun, and that can still start as planned."""
        candidates = [
            key
            for key, entry in self._timetable.entries.items()
            if entry.begin < self.now <= entry.start
        ]
        if not candidates:
            return set()
        awaits = awaited(self._timetable, self._arcs)
        awaits.remove_nodes_from(self._started)
        if self._can_go_ahead(candidates, awaits):
            return set(candidates)
        staying: list[Key] = []
        for key in candidates:
            if self._can_go_ahead([*staying, key], awaits):
                staying.append(key)
        return set(staying)

    def _can_go_ahead(self, keys: list[Key], awaits: "nx.DiGraph[Key]") -> bool:
        """Whether these, and all that they wait for, can run as in the old schedule."""
        needed = {key for layer in nx.bfs_layers(awaits, keys) for key in layer if key[0] != NO_JOB}
        return needed <= self._rows.keys() and not self._violations(self._started | needed)


def _row_now(
    job: Job, operation: Operation, old: ScheduledOperation | None
) -> ScheduledOperation | None:
    """Where the operation is planned, with as much of its old row as still applies."""
    place = operation.fixed or old
    if place is None:
        return None
    row = old or ScheduledOperation(job.id, operation.id, place.machine, place.start, place.start)
    modes = {n: mode for n, mode in enumerate(operation.modes, 1) if mode.machine == place.machine}
    return replace(
        row,
        machine=place.machine,
        start=place.start,
        end=place.start + row.end - row.start,
        mode=row.mode if len(modes) > 1 and row.mode in modes else None,
        staff=row.staff if any(mode.needs for mode in modes.values()) else (),
    )


def _completed(entry: Entry) -> ScheduledOperation:
    """Its row, with the end that the changed problem's times and hours give it."""
    stretches = entry.hours.work_from(entry.start, entry.duration) if entry.hours else ()
    end = stretches[-1][1] if stretches else entry.start + entry.duration
    modes, machine = entry.operation.modes, entry.machine.id
    is_ambiguous = sum(mode.machine == machine for mode in modes) > 1
    place = next(n for n, mode in enumerate(modes, 1) if mode is entry.mode)
    row = ScheduledOperation(*entry.key, machine, entry.start, end, staff=entry.staff)
    return replace(row, mode=place) if is_ambiguous else row


def work_in_the_past(pinned: Problem, schedule: Schedule, now: Number) -> str | None:
    """The checker holds the pins. This holds all other work to `now`."""
    for entries in Timetable(pinned, schedule).by_machine.values():
        is_set_up_for_pin = False
        pinned_loads = {(e.leader or e).key for e in entries if e.operation.fixed}
        for entry in reversed(entries):
            is_set_up_for_pin |= (entry.leader or entry).key in pinned_loads
            needs_now = entry.start if is_set_up_for_pin else entry.begin
            if not entry.operation.fixed and needs_now < now:
                return f"{entry} begins before {time_text(pinned.calendar, now)}, which is now"
    return None


def cut_off_work(
    problem: Problem, removed: Iterable[ScheduledOperation], now: Number
) -> Iterator[str]:
    """A row also goes when its job takes another route, but only `redo` lets a running one go."""
    known = {(job.id, operation.id) for job in problem.jobs for operation in job.operations}
    for row in removed:
        if row.start < now < row.end and (row.job, row.operation) not in known:
            yield (
                f"{row.job}/{row.operation} is running but is no longer in the problem, "
                f"so {shown(row.machine)} counts as free"
            )


def _name(key: Key) -> str:
    return "/".join(key)


def _redo(key: Key) -> str:
    return f"--redo {shlex.quote(_name(key))}"
