"""The brute force's own reading of a problem, which shares no rule with the checker or a method."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import lcm
from typing import NamedTuple, TypeAlias

from ...instances.graphs import precedence_graph
from ...instances.numbers import Number
from ...instances.problem import Job, Machine, Mode, Operation, Problem
from ...instances.schedule import Schedule, ScheduledOperation

Key: TypeAlias = tuple[str, str]  # the ids of a job and its operation


class Option(NamedTuple):
    """An operation on one of its machines."""

    key: Key
    job: Job
    operation: Operation
    mode: Mode
    machine: Machine
    duration: int


class Row(NamedTuple):
    option: Option
    start: int
    end: int
    changeover: int


class Reading:
    """Times are counted in ticks: whole multiples of the problem's finest step."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.scale = lcm(*(time.denominator for time in _times(problem)))
        graph = precedence_graph(problem)
        self.before = {key: list(graph.predecessors(key)) for key in graph}
        self.after = {key: list(graph.successors(key)) for key in graph}
        self.options = {
            (job.id, operation.id): list(self._options_of(job, operation))
            for job in problem.jobs
            for operation in job.operations
        }
        self.capacities = {resource.id: resource.capacity for resource in problem.resources}
        longest = max(option.duration for options in self.options.values() for option in options)
        # Each operation adds at most a changeover, a transfer, a transport and its duration.
        latest = self.ticks(max(_times(problem)))
        self.horizon = 2 * latest + len(self.options) * (3 * latest + longest)

    def ticks(self, time: Number) -> int:
        return time.numerator * self.scale // time.denominator

    def schedule(self, rows: Iterable[Row]) -> Schedule:
        return Schedule(
            [
                ScheduledOperation(
                    *row.option.key,
                    row.option.machine.id,
                    Fraction(row.start, self.scale),
                    Fraction(row.end, self.scale),
                )
                for row in rows
            ]
        )

    def changeover(self, option: Option, previous: Option | None) -> int:
        machine, family = option.machine, option.operation.family
        set_up_for = previous.operation.family if previous else machine.initial_family
        if machine.capacity > 1 or set_up_for is None or family is None:
            return 0
        common = self.problem.changeovers.get(set_up_for, {}).get(family, 0)
        return self.ticks(machine.changeovers.get(set_up_for, {}).get(family, common))

    def lag(self, before: Option, after: Option, changeover: int) -> int:
        """The least time between the starts along an arc, given the later one's changeover."""
        origin, target, job = before.machine, after.machine, before.job
        move = self.ticks(before.operation.transfer_time + self._transport(origin, target))
        wait = changeover if self.problem.changeovers_attached else 0
        batch = job.transfer_batch or job.quantity
        if job is not after.job or origin.plant != target.plant or batch >= job.quantity:
            return before.duration + move + wait
        first_batch = self.ticks(before.mode.setup) + batch * self.ticks(before.mode.time)
        until_last_batch = after.duration - batch * self.ticks(after.mode.time)
        return max(first_batch + move + wait, before.duration + move - until_last_batch)

    def _transport(self, origin: Machine, target: Machine) -> Number:
        table = self.problem.transport
        by_plant = table.get(origin.plant or "", {}).get(target.plant or "", 0)
        return 0 if origin is target else table.get(origin.id, {}).get(target.id, by_plant)

    def _options_of(self, job: Job, operation: Operation) -> Iterator[Option]:
        machines = {machine.id: machine for machine in self.problem.machines}
        for mode in operation.modes:
            duration = self.ticks(mode.setup + job.quantity * mode.time)
            key = (job.id, operation.id)
            yield Option(key, job, operation, mode, machines[mode.machine], duration)


def _times(problem: Problem) -> Iterator[Number]:
    own_changeovers = (machine.changeovers for machine in problem.machines)
    for table in (problem.transport, problem.changeovers, *own_changeovers):
        for row in table.values():
            yield from row.values()
    for machine in problem.machines:
        yield from (machine.ready, machine.max_load or 0)
        for period in machine.downtime:
            yield from period
    for job in problem.jobs:
        yield from (job.release, job.deadline or 0, job.due or 0)
        for operation in job.operations:
            yield from (operation.transfer_time, operation.fixed.start if operation.fixed else 0)
            for mode in operation.modes:
                yield from (mode.time, mode.setup)
