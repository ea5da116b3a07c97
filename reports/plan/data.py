"""The plan as the page's scripts read it: tables by column, which refer to each other by row."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from ...instances.calendar import UNITS, Calendar, Shift
from ...instances.errors import InputError
from ...instances.numbers import Number
from ...instances.problem import Job, Operation
from ...instances.rota import ALWAYS
from ...instances.schedule import ScheduledOperation
from ...runs.changes import Changes
from ...validation.timetable import Timetable
from ..dispatch import from_families
from ..gantt_layout import assign_lanes, machine_lanes, time_span
from ..loads import (
    Load,
    attendance,
    machine_load,
    presence,
    resource_load,
    share_taken,
    working_span,
)
from ..orders import orders
from ..palette import PALETTE
from ..people import duties, setters_text, staff_text
from ..short_names import short_names
from ..working_time import Stretch, stretches
from .arrivals import arrivals, shortages
from .hours import Clocks, interruptions, resource_remark
from .process import blocked_table, loads_table, stocks_table, terms_table
from .waits import find_waits

Table = dict[str, Any]

_EPOCH = datetime(1970, 1, 1)


class PlanTables:
    """For a feasible schedule. Their size is linear: the scripts work out days and delays."""

    def __init__(self, timetable: Timetable, changes: Changes | None) -> None:
        self.timetable, self.problem, self.changes = timetable, timetable.problem, changes
        machines = self.problem.machines
        self.entries = [at for machine in machines for at in timetable.by_machine[machine.id]]
        self.operation_rows = {entry.key: row for row, entry in enumerate(self.entries)}
        self.order_rows = {job.id: row for row, job in enumerate(self.problem.jobs)}
        self.machine_rows = {machine.id: row for row, machine in enumerate(machines)}
        self.words: dict[str | None, int] = {None: 0}
        self.clocks = Clocks()
        # With dates, even a plain pool has a load by day.
        self.duties = duties(timetable, of_plain_pools=bool(self.problem.calendar))

    def all(self) -> Table:
        axis, span = time_span(self.timetable), working_span(self.timetable)
        calendar = self.problem.calendar
        any_late = any(order.late for order in orders(self.timetable))
        return {
            "axis": axis,
            "span": span,
            "palette": PALETTE,
            "calendar": calendar and _calendar(calendar, axis, self._named_times()),
            "machines": _columns(self._machines(span)),
            "orders": _columns(self._orders()),
            "operations": _columns(self._operations()),
            "orderDetails": self._details(self.problem.jobs),
            "stepDetails": self._details([entry.operation for entry in self.entries]),
            "interrupted": list(interruptions(self.entries)),
            "loads": list(loads_table(self.timetable, self.operation_rows)),
            "blocked": list(blocked_table(self.entries, self.operation_rows)),
            "terms": list(terms_table(self.entries)),
            "stocks": list(stocks_table(self.timetable, self.operation_rows)),
            "people": _columns(self._people(span)),
            "duties": _columns(self._duties()),
            "clocks": self.clocks.table(),
            "waits": _columns(self._waits()),
            "arrivals": _columns(self._arrivals()) if any_late else None,
            "shortages": list(self._shortages()) if any_late else [],
            "changes": self.changes and self._changes(self.changes),
            "words": list(self.words),
        }

    def _word(self, word: str | None) -> int:
        """Names that many rows repeat are stored once."""
        return self.words.setdefault(word, len(self.words))

    def _details(self, owners: Sequence[Job | Operation]) -> list[tuple[str, list[int]]]:
        """Each heading, with a word for each owner."""
        headings = dict.fromkeys(heading for owner in owners for heading in owner.details)
        return [(h, [self._word(owner.details.get(h)) for owner in owners]) for h in headings]

    def _machines(self, span: tuple[Number, Number]) -> Iterator[Table]:
        for machine in self.problem.machines:
            yield {
                "name": machine.id,
                "plant": machine.plant,
                "capacity": machine.capacity,
                "ready": machine.ready,
                "downtime": sorted((start, end) for start, end in machine.downtime if start < end),
                "clock": self.clocks.row_of(self.timetable.machine_clocks.get(machine.id, ALWAYS)),
                **_load(machine_load(self.timetable, machine, span)),
            }

    def _people(self, span: tuple[Number, Number]) -> Iterator[Table]:
        for name, own in self.duties.items():
            resource = self.timetable.resources[name]
            yield {
                "name": name,
                "remark": resource_remark(resource),
                "clock": self.clocks.row_of(attendance(self.timetable, resource)),
                "present": self.clocks.row_of(presence(self.timetable, resource)),
                **_load(resource_load(self.timetable, resource, own, span)),
            }

    def _duties(self) -> Iterator[Table]:
        for person, own in enumerate(self.duties.values()):
            lanes = assign_lanes(own)
            for duty in own:
                yield {
                    "person": person,
                    "op": self.operation_rows[duty.key],
                    "start": duty.start,
                    "end": duty.end,
                    "works": duty.works,
                    "sets": duty.sets,
                    "task": self._word(duty.task),
                    "lane": lanes[duty.key],
                }

    def _orders(self) -> Iterator[Table]:
        short = short_names([job.id for job in self.problem.jobs])
        for order in orders(self.timetable):
            job = order.job
            last = max(self.timetable.by_job[job.id], key=lambda entry: entry.available)
            yield {
                "name": job.id,
                "short": short[job.id],
                "quantity": job.quantity,
                "route": self._word(order.route),
                "release": job.release,
                "start": order.start,
                "completion": order.completion,
                "due": job.due,
                "deadline": job.deadline,
                "lateness": order.lateness,
                "last": self.operation_rows[last.key],
                "feeders": [self.order_rows[feeder] for feeder in job.after],
            }

    def _operations(self) -> Iterator[Table]:
        """Machine by machine, in the order of the dispatch lists."""
        families = from_families(self.timetable)
        lanes = {name: machine_lanes(on) for name, on in self.timetable.by_machine.items()}
        order_lanes = {name: assign_lanes(of) for name, of in self.timetable.by_job.items()}
        named = {"staff": staff_text, "setters": setters_text} if self.duties else {}
        shared = any(share_taken(work) != 1 for work in self.entries)
        for work in self.entries:
            yield {
                "order": self.order_rows[work.job.id],
                "name": self._word(work.operation.id),
                "machine": self.machine_rows[work.machine.id],
                "start": work.start,
                "end": work.end,
                "setup": work.mode.setup,
                "changeover": work.changeover,
                "family": self._word(work.operation.family),
                "fromFamily": self._word(families.get(work.key)),
                "pinned": int(work.operation.fixed is not None),
                "machineLane": lanes[work.machine.id][work.key],
                "orderLane": order_lanes[work.job.id][work.key],
                **({"share": round(float(share_taken(work)), 6)} if shared else {}),
                **{column: self._word(text(work) or None) for column, text in named.items()},
            }

    def _waits(self) -> Iterator[Table]:
        waits = find_waits(self.timetable, self.changes.now if self.changes else 0)
        blocking = any(wait.blocker for wait in waits.values())
        for key in self.operation_rows:
            wait = waits[key]
            blocker = self.operation_rows[wait.blocker.key] if wait.blocker else -1
            yield {
                "reason": self._word(wait.reason),
                "holder": self.operation_rows[wait.holder.key] if wait.holder else -1,
                "move": wait.move,
                "changeover": wait.changeover,
                "stalled": wait.stalled,
                "resource": self._word(wait.resource),
                **({"blocker": blocker} if blocking else {}),
            }

    def _arrivals(self) -> Iterator[Table]:
        found = arrivals(self.timetable)
        for time, feeder in map(found.__getitem__, self.operation_rows):
            yield {"time": time, "feeder": self.operation_rows[feeder.key] if feeder else -1}

    def _shortages(self) -> Iterator[tuple[int, Table]]:
        for key, limit in shortages(self.timetable).items():
            yield self.operation_rows[key], {"material": limit.resource, "until": limit.earliest}

    def _changes(self, changes: Changes) -> Table:
        def row_of(row: ScheduledOperation) -> int:
            return self.operation_rows[row.job, row.operation]

        return {
            "now": changes.now,
            "moved": [(row_of(new), old.machine, old.start) for old, new in changes.moved],
            "resequenced": [row_of(row) for row in changes.resequenced],
            "added": [row_of(row) for row in changes.added],
            "removed": [(at.job, at.operation, at.machine, at.start) for at in changes.removed],
            "newlyLate": [self.order_rows[job] for job in changes.newly_late],
        }

    def _named_times(self) -> Iterator[tuple[Number | None, bool]]:
        """The times that may lie off the axis, each with whether something ends then."""
        for job in self.problem.jobs:
            yield from ((job.release, False), (job.due, True), (job.deadline, True))
        for machine in self.problem.machines:
            yield machine.ready, False
            for start, end in machine.downtime:
                yield from ((start, False), (end, True))
        for entry in self.entries:
            yield from (
                (at, False)
                for at in (entry.operation.earliest_start, entry.operation.latest_start)
                if at is not None
            )
        for material in self.problem.materials:
            yield from ((time, False) for time, _ in material.receipts)
        if changes := self.changes:
            yield changes.now, False
            yield from ((old.start, False) for old, _ in changes.moved)
            yield from ((old.start, False) for old in changes.removed)


def _load(load: Load) -> Table:
    shown = ("available", "percent", "busy", "changeovers", "blocked")
    return {name: getattr(load, name) for name in shown}


def _columns(rows: Iterable[Table]) -> Table | None:
    listed = list(rows)
    return {name: [row[name] for row in listed] for name in listed[0]} if listed else None


def _calendar(
    calendar: Calendar, axis: tuple[float, float], named: Iterable[tuple[Number | None, bool]]
) -> Table:
    """The axis's stretches and a moment for each time beyond them, so scripts need no shifts."""
    worked = _joined(stretches(calendar, *axis), UNITS[calendar.unit])
    distant = []
    for time, ending in dict.fromkeys(named):
        if worked and time is not None and not worked[0].start < time < worked[-1].end:
            with suppress(InputError):
                moment = calendar.moment_at(time, ending=ending)
                distant.append((time, ending, _milliseconds(moment - _EPOCH)))
    return {
        "unit": _milliseconds(UNITS[calendar.unit]),
        "unbroken": calendar.hours == Shift().hours,
        "stretches": [(at.start, at.end, _milliseconds(at.moment - _EPOCH)) for at in worked],
        "distant": distant,
    }


def _joined(worked: Iterable[Stretch], unit: timedelta) -> list[Stretch]:
    """Where time runs on through midnight, the scripts make the cut themselves."""
    joined: list[Stretch] = []
    for stretch in worked:
        if joined and stretch.moment.time() == _EPOCH.time():
            start, _, moment = joined[-1]
            between = _milliseconds(stretch.moment - moment)
            if between == (stretch.start - start) * _milliseconds(unit):
                joined[-1] = Stretch(start, stretch.end, moment)
                continue
        joined.append(stretch)
    return joined


def _milliseconds(duration: timedelta) -> int:
    return duration // timedelta(milliseconds=1)
