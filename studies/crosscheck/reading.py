"""The brute force's own reading of a problem, which shares no rule with the checker or a method."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import chain, product
from math import lcm
from typing import TypeAlias

from ...instances.numbers import Number
from ...instances.objectives import terms_of
from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.schedule import Schedule, ScheduledOperation
from .hours import Hours, shift_edges, week_and_last_holiday

Key: TypeAlias = tuple[str, str]  # the ids of a job and its operation
Ticks: TypeAlias = Sequence[int]  # in order


@dataclass(frozen=True, eq=False)
class Option:
    """An operation in one of its modes, with one choice of staff."""

    key: Key
    job: Job
    operation: Operation
    mode: Mode
    number: int  # of the mode, from 1
    staff: tuple[str, ...]
    machine: Machine
    duration: int
    setup: int
    uses: Counter[str]  # with the staff
    tools: frozenset[str]
    working: Ticks  # options with the same pauses share one object
    machine_working: Ticks

    def changing_over(self, start: int, changeover: int) -> Ticks:
        at = bisect_left(self.machine_working, start)
        return self.machine_working[at - changeover : at]


class Row:
    """An option from a start on. Only `Board` says whether it may be there."""

    def __init__(self, option: Option, start: int, changeover: int = 0) -> None:
        self.option, self.start = option, start
        at = bisect_left(option.working, start)
        self.work = option.working[at : at + option.duration]
        self.changeover = option.changing_over(start, changeover)
        self.begin = self.changeover[0] if self.changeover else start
        self.end = self.work[-1] + 1 if self.work else start

    @cached_property
    def turn(self) -> object:
        """Equal for the members of one load, and for no other rows."""
        machine = self.option.machine
        return (machine.id, self.start, self.end) if machine.batching and self.work else self

    @cached_property
    def setting_up(self) -> Ticks:
        return [*self.changeover, *self.work[: self.option.setup]]

    @cached_property
    def holds(self) -> dict[str, dict[int, Number]]:
        """How much of each resource, in each tick."""
        option = self.option
        holds: dict[str, dict[int, Number]] = defaultdict(dict)
        for name, used in option.uses.items():
            for tick in range(self.start, self.end) if name in option.tools else self.work:
                holds[name][tick] = used
        for name, amount in option.mode.setup_uses.items():
            for tick in self.setting_up if amount else ():
                holds[name][tick] = holds[name].get(tick, 0) + amount
        return dict(holds)


class Reading:
    """Times are counted in ticks: whole multiples of the problem's finest step."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        calendar = problem.calendar if problem.calendar and problem.calendar.shifts else None
        edges = shift_edges(calendar) if calendar else ()
        self.scale = lcm(*(time.denominator for time in (*_times(problem), *edges)))
        self.pays_earliness = any("earliness_tardiness" in terms_of(o) for o in problem.objective)
        self.resources = {resource.id: resource for resource in problem.resources}
        steps = [(job, operation) for job in problem.jobs for operation in job.operations]
        longest = max(self._duration(job, mode) for job, step in steps for mode in step.modes)
        changeover = self.ticks(max(_changeovers(problem), default=0))
        # Each operation adds at most a changeover, a transfer, a transport and its duration.
        latest = self.ticks(max(_times(problem)))
        self.horizon = 2 * latest + len(steps) * (3 * latest + longest)
        # From `_settled` on, no date makes anything wait, and the hours repeat within `_period`.
        self._settled, self._period = self.ticks(max(_dates(problem, self.pays_earliness))), 1
        if calendar:
            # At worst, one tick is worked in a week, and a fitting start is a week away.
            week, settled = map(self.ticks, week_and_last_holiday(calendar))
            self.horizon += settled + len(steps) * week * (1 + changeover + longest)
            self._settled, self._period = max(self._settled, settled), week
        # An altered schedule may be moved by its own length, or before 0.
        self._all_ticks = range(-self.horizon - 1, 2 * self.horizon + longest + 1)
        self.never = self._all_ticks.stop
        self.hours = Hours(problem, self.scale, self._all_ticks.stop)
        self._working = cache(self._ticks_outside)
        self.longest_changeover = cache(self._longest_changeover)
        self.move = cache(self._move)
        self.options = {(job.id, step.id): list(self._options_of(job, step)) for job, step in steps}

    def ticks(self, time: Number) -> int:
        return time.numerator * self.scale // time.denominator

    def schedule(self, rows: Iterable[Row]) -> Schedule:
        return Schedule([self._scheduled(row) for row in rows])

    def changeover(self, option: Option, previous: Option | None) -> int:
        machine, family = option.machine, option.operation.family
        set_up_for = previous.operation.family if previous else machine.initial_family
        if not works_in_turns(machine) or set_up_for is None or family is None:
            return 0
        common = self.problem.changeovers.get(set_up_for, {}).get(family, 0)
        return self.ticks(machine.changeovers.get(set_up_for, {}).get(family, common))

    def arrivals(self, row: Row, after: Option) -> tuple[int, int]:
        """Along an arc: when the first pieces arrive, and the first time that `after` may end."""
        before = row.option
        origin, target, job = before.machine, after.machine, before.job
        move = self.move(before, after)
        batch, all_there = job.transfer_batch or job.quantity, row.end + move
        in_batches = job is after.job and origin.plant == target.plant and batch < job.quantity
        if not in_batches or before.working is not after.working:
            return all_there, all_there
        first_batch = row.work[: before.setup + batch * self.ticks(before.mode.time)]
        first_there = (first_batch[-1] + 1 if first_batch else row.start) + move
        at, work = bisect_left(after.working, all_there), batch * self.ticks(after.mode.time)
        last_batch = after.working[at : at + work]
        return first_there, last_batch[-1] + 1 if last_batch else all_there

    def changed_over(self, option: Option, begin: int) -> int:
        """The option's last start whose changeover can have begun by `begin`."""
        at = bisect_left(option.machine_working, begin) + self.longest_changeover(option)
        return option.machine_working[at] if at < len(option.machine_working) else self.never

    def last_useful_start(self, rows: Iterable[Row], others: Sequence[Option]) -> int:
        """If the others all start later, they can all move earlier alike, and nothing is lost."""
        arrivals = (row.end + self.move(row.option, other) for row in rows for other in others)
        idle = max([self._settled, *arrivals]) + self._period
        return max(self.changed_over(option, idle) for option in others)

    def _longest_changeover(self, option: Option) -> int:
        options = chain(*self.options.values())
        ahead = [other for other in options if other.machine is option.machine]
        return max(self.changeover(option, other) for other in (None, *ahead))

    def _move(self, before: Option, after: Option) -> int:
        transport = self._transport(before.machine, after.machine)
        return self.ticks(before.operation.transfer_time + transport)

    def _transport(self, origin: Machine, target: Machine) -> Number:
        table = self.problem.transport
        by_plant = table.get(origin.plant or "", {}).get(target.plant or "", 0)
        return 0 if origin is target else table.get(origin.id, {}).get(target.id, by_plant)

    def _duration(self, job: Job, mode: Mode) -> int:
        return self.ticks(mode.setup + job.quantity * mode.time)

    def _ticks_outside(self, breaks: frozenset[int]) -> Ticks:
        return [t for t in self._all_ticks if t not in breaks] if breaks else self._all_ticks

    def _options_of(self, job: Job, operation: Operation) -> Iterator[Option]:
        machines = {machine.id: machine for machine in self.problem.machines}
        resources = self.problem.resources
        for number, mode in enumerate(operation.modes, 1):
            skilled = ([r.id for r in resources if skill in r.skills] for skill in mode.needs)
            for staff in {tuple(sorted(staff)): staff for staff in product(*skilled)}.values():
                uses = Counter(mode.uses) + Counter(staff)
                breaks = self.hours.of_machine[mode.machine]
                pauses = breaks.union(*(self.hours.of_resource[name] for name in uses))
                yield Option(
                    (job.id, operation.id),
                    job,
                    operation,
                    mode,
                    number,
                    staff,
                    machines[mode.machine],
                    self._duration(job, mode),
                    self.ticks(mode.setup),
                    uses,
                    frozenset(name for name in uses if self.resources[name].tool),
                    self._working(pauses),
                    self._working(breaks),
                )

    def _scheduled(self, row: Row) -> ScheduledOperation:
        option, machine = row.option, row.option.machine.id
        modes_there = sum(mode.machine == machine for mode in option.operation.modes)
        return ScheduledOperation(
            *option.key,
            machine,
            Fraction(row.start, self.scale),
            Fraction(row.end, self.scale),
            mode=option.number if modes_there > 1 else None,
            staff=option.staff,
        )


def works_in_turns(machine: Machine) -> bool:
    return machine.batching or machine.capacity == 1


def _changeovers(problem: Problem) -> Iterator[Number]:
    for table in (problem.changeovers, *(machine.changeovers for machine in problem.machines)):
        for row in table.values():
            yield from row.values()


def _dates(problem: Problem, with_due: bool) -> Iterator[Number]:
    """The moments that work may have to wait for."""
    shifts = problem.calendar.shifts.values() if problem.calendar else ()
    periods: list[Sequence[Number]] = [period for shift in shifts for period in shift.overtime]
    for machine in problem.machines:
        yield machine.ready
        periods += [*machine.downtime, *machine.breaks]
    for resource in problem.resources:
        periods += [*resource.breaks, *resource.levels]
    for period in periods:
        yield from period[:2]
    for material in problem.materials:
        yield from (time for time, _ in material.receipts)
    for job in problem.jobs:
        yield from (job.release, (job.due or 0) if with_due else 0)
        for step in job.operations:
            yield from (step.earliest_start or 0, step.fixed.start if step.fixed else 0)


def _times(problem: Problem) -> Iterator[Number]:
    yield from _dates(problem, with_due=True)
    yield from _changeovers(problem)
    for row in problem.transport.values():
        yield from row.values()
    yield from (machine.max_load or 0 for machine in problem.machines)
    for job in problem.jobs:
        yield job.deadline or 0
        for step in job.operations:
            yield from (step.transfer_time, step.latest_start or 0, step.max_wait or 0)
            for mode in step.modes:
                yield from (mode.time, mode.setup)
