"""The problem as every solver sees it: numbered parts and whole numbers.

Times are in ticks, `ticks_per_unit` to each of the problem's time units. Objective values are in
whole multiples of `Shop.unit(objective)`. The checker never uses this module.
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple, TypeVar

from ..memory import collector_paused
from ..numbers import Number, simplest
from ..objectives import OBJECTIVES, Objective, terms_of
from ..problem import Problem
from ..rota import Rota
from ..rules import has_changeovers
from ..schedule import Schedule, ScheduledOperation
from .clocks import Clocks
from .parts import NO_FAMILY as NO_FAMILY
from .parts import ShopJob as ShopJob
from .parts import ShopMachine as ShopMachine
from .parts import ShopMaterial as ShopMaterial
from .parts import ShopMode as ShopMode
from .parts import ShopOperation as ShopOperation
from .parts import ShopResource as ShopResource
from .parts import Skill as Skill
from .parts import merged_periods as merged_periods

Value = TypeVar("Value")


class Term(NamedTuple):
    """One objective in a level, whose value is the sum of each `weight` times its term's."""

    weight: int
    name: str

    @property
    def objective(self) -> Objective:
        return OBJECTIVES[self.name]


class Plan(NamedTuple):
    """A solver's schedule. `modes` and `starts` are by operation.

    `order` lists all operations. Where operations of duration 0 share a machine and a time, they
    run in that order. One that is not run has its `skip` mode, and its start means nothing.
    """

    modes: Sequence[int]
    starts: Sequence[int]
    order: Sequence[int]
    staff: Sequence[Sequence[int]] = ()  # by operation, if any has needs: a resource for each

    def staff_of(self, operation: int) -> Sequence[int]:
        return self.staff[operation] if self.staff else ()


@dataclass(frozen=True, eq=False, repr=False)
class Shop:
    """Made by `index_problem`. Every operation's number is above its predecessors'."""

    problem: Problem
    ticks_per_unit: int
    weights_per_unit: int
    amounts_per_unit: int  # one person is this much of a resource
    costs_per_unit: int
    machines: tuple[ShopMachine, ...]
    jobs: tuple[ShopJob, ...]
    operations: tuple[ShopOperation, ...]
    modes: tuple[ShopMode, ...]
    resources: tuple[ShopResource, ...]
    skills: tuple[Skill, ...]
    clocks: Clocks
    family_count: int
    changeovers: Mapping[tuple[int, int], int]
    machine_transport: Mapping[tuple[int, int], int]
    plant_transport: Mapping[tuple[int, int], int]
    horizon: int  # if there is a schedule, an optimal one completes by then
    now: int = 0  # before this, only pinned operations run
    materials: tuple[ShopMaterial, ...] = ()  # those that can run short
    # The arcs that only some routes have. Each is void if one of these operations is run.
    unless: Mapping[tuple[int, int], tuple[int, ...]] = field(default_factory=dict)

    @property
    def objectives(self) -> Sequence[str]:
        return self.problem.objective

    @property
    def changeovers_attached(self) -> bool:
        return self.problem.changeovers_attached

    @cached_property
    def resource_capacities(self) -> tuple[int, ...]:
        """The most that there ever is of each."""
        return tuple(int(max(resource.capacity.values)) for resource in self.resources)

    @cached_property
    def pauses(self) -> bool:
        """Whether any machine or resource has a break."""
        return any(owner.clock for owners in (self.machines, self.resources) for owner in owners)

    @cached_property
    def has_links(self) -> bool:
        """Whether an operation's start can hold back one that precedes it, or that machine."""
        return any(op.blocking or op.max_wait is not None for op in self.operations)

    @cached_property
    def has_process(self) -> bool:
        """Whether more than precedence, order and room decides what runs, and when."""
        return (
            bool(self.materials)
            or self.has_links
            or any(machine.batching for machine in self.machines)
            or any(op.skip is not None or op.latest_start is not None for op in self.operations)
        )

    def by_operation(self, of_mode: Callable[[ShopMode], Value]) -> Iterator[list[Value]]:
        """For each operation, a value for each of its modes."""
        return map([*map(of_mode, self.modes)].__getitem__, self._mode_slices)

    @cached_property
    def _mode_slices(self) -> list[slice]:
        return [slice(op.modes.start, op.modes.stop) for op in self.operations]

    def runs(self, plan: Plan, operation: int) -> bool:
        return plan.modes[operation] != self.operations[operation].skip

    @property
    def waiting_helps(self) -> bool:
        return any(term.objective.waiting_helps for n in self.objectives for term in self.terms(n))

    def setup_room(self, resource: int) -> Rota:
        """Its capacity for `setup_uses`, which is none during its breaks."""
        owner = self.resources[resource]
        return owner.capacity.combined(self.clocks[owner.clock], operator.mul)

    def clock_number(self, mode: ShopMode, staff: Sequence[int] = ()) -> int:
        """Operations have the same pauses exactly if these numbers are equal."""
        if not staff:
            return mode.clock
        return self.clocks.shared([mode.clock, *(self.resources[person].clock for person in staff)])

    @property
    def reach(self) -> int:
        """The horizon or the last due date, whichever is later."""
        return max([self.horizon, *(job.due or 0 for job in self.jobs)])

    def changeover(self, machine: int, family: int, next_family: int) -> int:
        station = self.machines[machine]
        if not station.takes_turns:
            return 0
        pair = (family, next_family)
        return station.changeovers.get(pair, self.changeovers.get(pair, 0))

    def transport(self, origin: int, target: int) -> int:
        if origin == target:
            return 0
        plants = (self.machines[origin].plant, self.machines[target].plant)
        return self.machine_transport.get((origin, target), self.plant_transport.get(plants, 0))

    def move(self, before: ShopMode, after: ShopMode) -> int:
        """The time that pieces are under way along an arc."""
        transfer_time = self.operations[before.operation].transfer_time
        return transfer_time + self.transport(before.machine, after.machine)

    def lags(self, before: ShopMode, after: ShopMode) -> tuple[int, int]:
        """The least start-to-start times along a precedence arc: `(arrival, pace)`.

        The first pieces come after `arrival`, and an attached changeover adds to that. `pace`
        keeps the last batch from being needed before it has come. Neither counts any pause.
        """
        operation, move = self.operations[before.operation], self.move(before, after)
        whole_lot = before.duration + move
        if (
            self.jobs[operation.job].in_batches
            and operation.job == self.operations[after.operation].job
            and self.machines[before.machine].plant == self.machines[after.machine].plant
        ):
            return before.first_batch + move, whole_lot + after.last_batch - after.duration
        return whole_lot, whole_lot

    def unit(self, level: str) -> Fraction:
        """What 1 of a solver's value is worth in the problem's own terms."""
        worths = self._worths(level).values()
        return Fraction(gcd(*(w.numerator for w in worths)), lcm(*(w.denominator for w in worths)))

    def terms(self, level: str) -> list[Term]:
        unit = self.unit(level)
        return [Term(int(worth / unit), name) for name, worth in self._worths(level).items()]

    def _worths(self, level: str) -> dict[str, Fraction]:
        tick, weight = Fraction(1, self.ticks_per_unit), Fraction(1, self.weights_per_unit)
        units = {
            "time": tick,
            "weighted time": tick * weight / self.problem.penalty_period,
            "weight": weight,
            "cost": Fraction(1, self.costs_per_unit),
        }
        return {name: n * units[OBJECTIVES[name].unit] for name, n in terms_of(level).items()}

    def time(self, ticks: int) -> Number:
        return ticks if self.ticks_per_unit == 1 else simplest(Fraction(ticks, self.ticks_per_unit))

    def ends(self, plan: Plan) -> list[int]:
        pairs = zip(plan.starts, map(self.modes.__getitem__, plan.modes), strict=True)
        if not self.pauses:
            return [start + mode.duration for start, mode in pairs]
        return [
            int(self.clocks[self.clock_number(mode, plan.staff_of(n))].after(start, mode.duration))
            for n, (start, mode) in enumerate(pairs)
        ]

    def leaders_of(self, plan: Plan) -> list[int]:
        """For each operation, the one with the lowest number in its load: mostly itself."""
        loads: dict[tuple[int, int], int] = {}
        return [
            loads.setdefault((mode.machine, plan.starts[n]), n)
            if mode.duration and self.machines[mode.machine].batching
            else n
            for n, mode in enumerate(map(self.modes.__getitem__, plan.modes))
        ]

    def changeovers_of(self, plan: Plan) -> list[int]:
        """Each operation's changeover, which is that of its load."""
        leaders = self.leaders_of(plan)
        families = [machine.initial_family for machine in self.machines]
        changeovers = [0] * len(plan.modes)
        for n in sorted(plan.order, key=lambda n: (plan.starts[n], self._lasts(plan, n))):
            if leaders[n] == n:
                machine, family = self.modes[plan.modes[n]].machine, self.operations[n].family
                changeovers[n] = self.changeover(machine, families[machine], family)
                families[machine] = family
        return [changeovers[leader] for leader in leaders]

    def _lasts(self, plan: Plan, operation: int) -> bool:
        return self.modes[plan.modes[operation]].duration > 0

    def completions(self, plan: Plan) -> list[int]:
        steps = zip(self.operations, plan.modes, self.ends(plan), strict=True)
        available = [0 if mode == op.skip else end + op.transfer_time for op, mode, end in steps]
        return [max(map(available.__getitem__, job.last_operations)) for job in self.jobs]

    def values(self, plan: Plan) -> tuple[int, ...]:
        """The plan's objective values, in priority order."""
        completions = self.completions(plan)
        return tuple(
            sum(term.weight * self._value(term.objective, plan, completions) for term in terms)
            for terms in map(self.terms, self.objectives)
        )

    def _value(self, objective: Objective, plan: Plan, completions: list[int]) -> int:
        if objective.of_job:
            pairs = zip(map(objective.of_job, self.jobs), completions, strict=True)
            costs = [cost.at(completion) for cost, completion in pairs]
        elif objective.of_changeovers:
            changeovers = self.changeovers_of(plan)
            costs = [changeovers[leader] for leader in set(self.leaders_of(plan))]
        else:
            assert objective.of_mode
            costs = [0] * len(self.machines)
            for mode in map(self.modes.__getitem__, plan.modes):
                costs[mode.machine] += objective.of_mode(mode)
        return sum(costs) if objective.is_sum else max(costs)

    @collector_paused()
    def to_schedule(self, plan: Plan) -> Schedule:
        """Rows in the user's names and units, by start time."""
        rows, ends = [], self.ends(plan)
        for index in sorted(plan.order, key=plan.starts.__getitem__):
            operation, mode = self.operations[index], self.modes[plan.modes[index]]
            if plan.modes[index] == operation.skip:
                continue
            job_id, machine = self.jobs[operation.job].id, self.machines[mode.machine].id
            rows.append(
                ScheduledOperation(
                    job_id,
                    operation.id,
                    machine,
                    self.time(plan.starts[index]),
                    self.time(ends[index]),
                    mode=mode.place if (job_id, operation.id, machine) in self._ambiguous else None,
                    staff=[self.resources[person].id for person in plan.staff_of(index)],
                    family=self._families.get((job_id, operation.id)),
                )
            )
        return Schedule(rows)

    @cached_property
    def _families(self) -> dict[tuple[str, str], str | None]:
        jobs = self.problem.jobs if has_changeovers(self.problem) else ()
        return {(job.id, op.id): op.family for job in jobs for op in job.operations}

    @cached_property
    def _ambiguous(self) -> set[tuple[str, str, str]]:
        """The jobs, operations and machines that do not tell the mode."""
        return {
            (job.id, operation.id, machine)
            for job in self.problem.jobs
            for operation in job.operations
            if len({mode.machine for mode in operation.modes}) < len(operation.modes)
            for machine, modes in Counter(mode.machine for mode in operation.modes).items()
            if modes > 1
        }

    def mode_of(self, operation: int, row: ScheduledOperation) -> int | None:
        """The row's mode, if the operation can still run in it."""
        modes = self.operations[operation].modes
        there = [n for n in modes if self.machines[self.modes[n].machine].id == row.machine]
        return next((n for n in there if self.modes[n].place == row.mode), next(iter(there), None))

    def to_plan(self, schedule: Schedule) -> Plan:
        """The inverse of `to_schedule`, for a feasible schedule whose times are whole ticks."""
        numbers = {(self.jobs[op.job].id, op.id): index for index, op in enumerate(self.operations)}
        people = {resource.id: number for number, resource in enumerate(self.resources)}
        modes = [operation.skip or 0 for operation in self.operations]
        starts, order = [self.jobs[operation.job].release for operation in self.operations], []
        staff: list[Sequence[int]] = [()] * len(numbers)
        for row in sorted(schedule.operations, key=lambda row: (row.start, row.end)):
            index = numbers[row.job, row.operation]
            mode = self.mode_of(index, row)
            assert mode is not None
            modes[index], staff[index] = mode, [people[name] for name in row.staff]
            starts[index] = int(row.start * self.ticks_per_unit)
            order.append(index)
        order += sorted(set(numbers.values()).difference(order))
        return Plan(modes, starts, order, staff if any(staff) else ())
