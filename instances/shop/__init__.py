"""The problem as every solver sees it: numbered parts and whole numbers.

Times are in ticks, `ticks_per_unit` to each of the problem's time units. Objective values are in
whole multiples of `Shop.unit(objective)`. The checker never uses this module.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..numbers import Number, simplest
from ..objectives import OBJECTIVES, Objective
from ..problem import Problem
from ..schedule import Schedule, ScheduledOperation

NO_FAMILY = -1


class ShopMode(NamedTuple):
    operation: int
    machine: int
    duration: int
    first_batch: int  # from the start until the first transfer batch is made
    last_batch: int  # the time that the last transfer batch takes
    demand: int  # 0 where the duration is 0
    uses: tuple[tuple[int, int], ...]  # (resource, amount above 0); none where the duration is 0


class ShopOperation(NamedTuple):
    id: str
    job: int
    modes: range  # only those that can be chosen: they fit, and a pin allows them
    predecessors: tuple[int, ...]
    successors: tuple[int, ...]
    family: int
    transfer_time: int
    release: int  # its job's, or later in a plan that is under way
    fixed_start: int | None


class ShopJob(NamedTuple):
    id: str
    operations: range
    last_operations: tuple[int, ...]  # one of these completes the job
    in_batches: bool  # its operations may overlap within a plant
    release: int
    deadline: int | None
    due: int | None
    tardiness_weight: int  # both weights are 0 without a due date
    earliness_weight: int


class ShopMachine(NamedTuple):
    id: str
    plant: int
    ready: int
    max_load: int | None
    capacity: int  # in the units of `ShopMode.demand`
    one_at_a_time: bool
    initial_family: int
    downtime: tuple[tuple[int, int], ...]  # in order, none empty, none overlapping
    changeovers: Mapping[tuple[int, int], int]  # its own entries; ask `Shop.changeover`


def merged_periods(periods: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(periods):
        # Periods that only touch stay apart: an operation of duration 0 fits between them.
        if merged and start < merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return tuple(merged)


class Plan(NamedTuple):
    """A solver's schedule. `modes` and `starts` are by operation.

    `order` lists all operations. Where operations of duration 0 share a machine and a time, they
    run in that order.
    """

    modes: Sequence[int]
    starts: Sequence[int]
    order: Sequence[int]


@dataclass(frozen=True, eq=False, repr=False)
class Shop:
    """Made by `index_problem`. Every operation's number is above its predecessors'."""

    problem: Problem
    ticks_per_unit: int
    weights_per_unit: int
    machines: tuple[ShopMachine, ...]
    jobs: tuple[ShopJob, ...]
    operations: tuple[ShopOperation, ...]
    modes: tuple[ShopMode, ...]
    resource_capacities: tuple[int, ...]
    family_count: int
    changeovers: Mapping[tuple[int, int], int]
    machine_transport: Mapping[tuple[int, int], int]
    plant_transport: Mapping[tuple[int, int], int]
    horizon: int  # if there is a schedule, an optimal one completes by then
    now: int = 0  # before this, only pinned operations run

    @property
    def objectives(self) -> Sequence[str]:
        return self.problem.objective

    @property
    def changeovers_attached(self) -> bool:
        return self.problem.changeovers_attached

    @property
    def waiting_helps(self) -> bool:
        return any(OBJECTIVES[name].waiting_helps for name in self.objectives)

    @property
    def reach(self) -> int:
        """The horizon or the last due date, whichever is later."""
        return max([self.horizon, *(job.due or 0 for job in self.jobs)])

    def changeover(self, machine: int, family: int, next_family: int) -> int:
        station = self.machines[machine]
        if not station.one_at_a_time:
            return 0
        pair = (family, next_family)
        return station.changeovers.get(pair, self.changeovers.get(pair, 0))

    def transport(self, origin: int, target: int) -> int:
        if origin == target:
            return 0
        plants = (self.machines[origin].plant, self.machines[target].plant)
        return self.machine_transport.get((origin, target), self.plant_transport.get(plants, 0))

    def lags(self, before: ShopMode, after: ShopMode) -> tuple[int, int]:
        """The least start-to-start times along a precedence arc: `(arrival, pace)`.

        The first pieces come after `arrival`, and an attached changeover adds to that. `pace`
        keeps the last batch from being needed before it has come.
        """
        operation = self.operations[before.operation]
        move = operation.transfer_time + self.transport(before.machine, after.machine)
        whole_lot = before.duration + move
        if (
            self.jobs[operation.job].in_batches
            and operation.job == self.operations[after.operation].job
            and self.machines[before.machine].plant == self.machines[after.machine].plant
        ):
            return before.first_batch + move, whole_lot + after.last_batch - after.duration
        return whole_lot, whole_lot

    def unit(self, objective: str) -> Fraction:
        """What 1 of a solver's value is worth in the problem's own terms."""
        tick = Fraction(1, self.ticks_per_unit)
        if OBJECTIVES[objective].weighted:
            return tick / self.weights_per_unit / self.problem.penalty_period
        return tick

    def time(self, ticks: int) -> Number:
        return ticks if self.ticks_per_unit == 1 else simplest(Fraction(ticks, self.ticks_per_unit))

    def ends(self, plan: Plan) -> list[int]:
        pairs = zip(plan.starts, plan.modes, strict=True)
        return [start + self.modes[mode].duration for start, mode in pairs]

    def completions(self, plan: Plan) -> list[int]:
        ends = self.ends(plan)
        return [
            max(ends[last] + self.operations[last].transfer_time for last in job.last_operations)
            for job in self.jobs
        ]

    def values(self, plan: Plan) -> tuple[int, ...]:
        """The plan's objective values, in priority order."""
        completions = self.completions(plan)
        return tuple(self._value(OBJECTIVES[name], plan, completions) for name in self.objectives)

    def _value(self, objective: Objective, plan: Plan, completions: list[int]) -> int:
        if objective.of_job:
            pairs = zip(map(objective.of_job, self.jobs), completions, strict=True)
            costs = [cost.at(completion) for cost, completion in pairs]
        else:
            assert objective.of_mode
            costs = [0] * len(self.machines)
            for mode in map(self.modes.__getitem__, plan.modes):
                costs[mode.machine] += objective.of_mode(mode)
        return sum(costs) if objective.is_sum else max(costs)

    def to_schedule(self, plan: Plan) -> Schedule:
        """Rows in the user's names and units, by start time."""
        rows, ends = [], self.ends(plan)
        for index in sorted(plan.order, key=plan.starts.__getitem__):
            operation, mode = self.operations[index], self.modes[plan.modes[index]]
            rows.append(
                ScheduledOperation(
                    self.jobs[operation.job].id,
                    operation.id,
                    self.machines[mode.machine].id,
                    self.time(plan.starts[index]),
                    self.time(ends[index]),
                )
            )
        return Schedule(rows)

    def mode_on(self, operation: int, machine_id: str) -> int | None:
        modes = self.operations[operation].modes
        return next(
            (m for m in modes if self.machines[self.modes[m].machine].id == machine_id), None
        )

    def to_plan(self, schedule: Schedule) -> Plan:
        """The inverse of `to_schedule`, for a feasible schedule whose times are whole ticks."""
        numbers = {(self.jobs[op.job].id, op.id): index for index, op in enumerate(self.operations)}
        modes, starts, order = [0] * len(numbers), [0] * len(numbers), []
        for row in sorted(schedule.operations, key=lambda row: (row.start, row.end)):
            index = numbers[row.job, row.operation]
            mode = self.mode_on(index, row.machine)
            assert mode is not None
            modes[index] = mode
            starts[index] = int(row.start * self.ticks_per_unit)
            order.append(index)
        return Plan(modes, starts, order)
