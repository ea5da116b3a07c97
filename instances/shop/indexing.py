"""Turn a `Problem` into the `Shop` that solvers work on."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import chain
from math import lcm
from operator import attrgetter

from ..errors import InputError, shown
from ..fields import EMPTY_TABLE
from ..hours import capacity_of, clock_of
from ..memory import collector_paused
from ..numbers import Number, to_text
from ..objectives import Objective
from ..problem import Job, Machine, Mode, Operation, Problem, TimeTable
from ..rota import Rota
from . import (
    NO_FAMILY,
    Shop,
    ShopJob,
    ShopMachine,
    ShopMode,
    ShopOperation,
    ShopResource,
    Skill,
    merged_periods,
)
from .clocks import Clocks
from .fitting import Fitting
from .horizon import horizon
from .materials import with_materials
from .ordering import ordering_of
from .past import closed_before
from .routes import with_routes

# Solvers report bounds as doubles, which hold whole numbers exactly up to here.
LARGEST_VALUE = 2**53

# Files hold decimals as doubles, which keep the last decimal place up to this many of them.
_MOST_DECIMAL_STEPS = 2**52


@collector_paused()
def index_problem(problem: Problem, also_exact: Iterable[Number] = (), now: Number = 0) -> Shop:
    """Number the problem's parts, with a tick fine enough for its times and `also_exact`.

    Before `now`, nothing happens but pinned operations and their changeovers.
    """
    shop = _Indexer(problem, chain(also_exact, [now])).shop()
    shop = with_routes(with_materials(shop))
    if now:
        shop = closed_before(shop, int(now * shop.ticks_per_unit))
    shop = replace(shop, horizon=horizon(shop))
    _require_in_range(shop)
    return shop


class _Indexer:
    def __init__(self, problem: Problem, also_exact: Iterable[Number]) -> None:
        self.problem = problem
        operations = [operation for job in problem.jobs for operation in job.operations]
        modes = [mode for operation in operations for mode in operation.modes]
        self.machine_clocks = [clock_of(problem, machine) for machine in problem.machines]
        self.resource_clocks = [clock_of(problem, resource) for resource in problem.resources]
        self.capacities = [capacity_of(problem, resource) for resource in problem.resources]
        rotas = {*self.machine_clocks, *self.resource_clocks, *self.capacities}
        self.tick_scale = _scale(
            chain(*_times(problem, operations, modes), also_exact, *(r.times for r in rotas))
        )
        self.clocks = Clocks(self._ticks(max(rota.settled for rota in rotas)))
        self.cost_scale = _scale(map(attrgetter("cost"), modes))
        self.weight_scale = _scale(
            weight
            for job in problem.jobs
            for weight in (job.tardiness_weight, job.earliness_weight)
        )
        holding = modes if problem.resources else ()
        self.amount_scale = _scale(
            chain(
                (machine.capacity for machine in problem.machines),
                *(capacity.values for capacity in self.capacities),
                map(attrgetter("demand"), modes),
                (used for m in holding if m.uses is not EMPTY_TABLE for used in m.uses.values()),
                (
                    n
                    for m in holding
                    if m.setup_uses is not EMPTY_TABLE
                    for n in m.setup_uses.values()
                ),
            )
        )
        self.machines = _numbered(machine.id for machine in problem.machines)
        self.plants = _numbered(machine.plant or "" for machine in problem.machines)
        self.resources = _numbered(resource.id for resource in problem.resources)
        self.skills = _numbered(
            chain(*(r.skills for r in problem.resources), *dict.fromkeys(m.needs for m in modes))
        )
        self.families = _numbered(
            family
            for family in chain(
                (operation.family for operation in operations),
                (machine.initial_family for machine in problem.machines),
            )
            if family is not None
        )

    def shop(self) -> Shop:
        floor = self._floor()
        jobs, operations, modes = self._work(Fitting(floor))
        return replace(floor, jobs=tuple(jobs), operations=tuple(operations), modes=tuple(modes))

    def _floor(self) -> Shop:
        """The shop without its work."""
        problem = self.problem
        holders: dict[str, list[int]] = {name: [] for name in self.skills}
        for number, resource in enumerate(problem.resources):
            for name in dict.fromkeys(resource.skills):
                holders[name].append(number)
        resources = zip(problem.resources, self.capacities, self.resource_clocks, strict=True)
        return Shop(
            problem=problem,
            ticks_per_unit=self.tick_scale,
            weights_per_unit=self.weight_scale,
            amounts_per_unit=self.amount_scale,
            costs_per_unit=self.cost_scale,
            machines=tuple(map(self._machine, problem.machines, self.machine_clocks)),
            jobs=(),
            operations=(),
            modes=(),
            resources=tuple(
                ShopResource(
                    resource.id,
                    capacity.scaled(self.tick_scale, self.amount_scale),
                    self.clocks.number(clock.scaled(self.tick_scale)),
                    resource.tool,
                )
                for resource, capacity, clock in resources
            ),
            skills=tuple(Skill(name, tuple(numbers)) for name, numbers in holders.items()),
            clocks=self.clocks,
            family_count=len(self.families),
            changeovers=self._table(problem.changeovers, self.families),
            machine_transport=self._table(problem.transport, self.machines),
            plant_transport=self._table(problem.transport, self.plants),
            horizon=0,
        )

    def _work(self, fitting: Fitting) -> tuple[list[ShopJob], list[ShopOperation], list[ShopMode]]:
        ordered, predecessors, successors = ordering_of(self.problem)
        jobs: list[ShopJob] = []
        operations: list[ShopOperation] = []
        modes: list[ShopMode] = []
        for job, members in ordered:
            span = range(len(operations), len(operations) + len(members))
            release = self._ticks(job.release)
            for number, operation in zip(span, members, strict=True):
                fitting_modes, unfit = self._modes(fitting, job, operation, number)
                operations.append(
                    ShopOperation(
                        id=operation.id,
                        job=len(jobs),
                        modes=range(len(modes), len(modes) + len(fitting_modes)),
                        predecessors=tuple(predecessors[number]),
                        successors=tuple(successors[number]),
                        family=self.families.get(operation.family or "", NO_FAMILY),
                        transfer_time=self._ticks(operation.transfer_time),
                        release=release,
                        fixed_start=self._ticks(operation.fixed.start) if operation.fixed else None,
                        pausable=operation.pausable,
                        unfit=unfit,
                        earliest_start=self._ticks(operation.earliest_start or 0),
                        latest_start=self._limit(operation.latest_start),
                        max_wait=self._limit(operation.max_wait),
                        blocking=operation.blocking and bool(successors[number]),
                    )
                )
                modes += fitting_modes
            # Successors within the job are listed first.
            last = [n for n in span if not successors[n] or successors[n][0] not in span]
            jobs.append(self._job(job, span, tuple(last)))
        return jobs, operations, modes

    def _job(self, job: Job, operations: range, last: tuple[int, ...]) -> ShopJob:
        weight_scale = 0 if job.due is None else self.weight_scale
        return ShopJob(
            id=job.id,
            operations=operations,
            last_operations=last,
            in_batches=job.transfer_batch is not None and job.transfer_batch < job.quantity,
            release=self._ticks(job.release),
            deadline=self._limit(job.deadline),
            due=self._limit(job.due),
            tardiness_weight=int(job.tardiness_weight * weight_scale),
            earliness_weight=int(job.earliness_weight * weight_scale),
        )

    def _modes(
        self, fitting: Fitting, job: Job, operation: Operation, number: int
    ) -> tuple[list[ShopMode], tuple[str, ...]]:
        """Those that can be chosen, and why each other one can never run."""
        floor, ticks = fitting.shop, self._ticks
        modes: list[ShopMode] = []
        unfit: dict[str, None] = {}
        batch = min(job.transfer_batch or job.quantity, job.quantity)
        for place, mode in enumerate(operation.modes, 1):
            if operation.fixed and operation.fixed.machine != mode.machine:
                continue
            setup, time = ticks(mode.setup), ticks(mode.time)
            duration, machine = setup + job.quantity * time, self.machines[mode.machine]
            uses = self._amounts(mode.uses) if duration and mode.uses is not EMPTY_TABLE else ()
            clock = floor.machines[machine].clock
            if uses and floor.pauses:
                clock = self.clocks.shared([clock, *(floor.resources[n].clock for n, _ in uses)])
            # Naming the arguments would double the time that this takes.
            indexed = ShopMode(
                number,
                machine,
                duration,
                setup + batch * time,
                batch * time,
                int(mode.demand * self.amount_scale) if duration else 0,
                uses,
                place,
                clock,
                setup,
                () if mode.setup_uses is EMPTY_TABLE else self._amounts(mode.setup_uses),
                tuple(map(self.skills.__getitem__, mode.needs)) if mode.needs else (),
                (),
                int(mode.cost * self.cost_scale),
            )
            if isinstance(fit := fitting.staffed(indexed, operation.pausable), str):
                unfit[f"on {shown(mode.machine)} {fit}"] = None
            else:
                modes.append(fit)
        return modes, tuple(unfit)

    def _amounts(self, amounts: Mapping[str, Number]) -> tuple[tuple[int, int], ...]:
        scale = self.amount_scale
        return tuple([(self.resources[name], int(n * scale)) for name, n in amounts.items() if n])

    def _machine(self, machine: Machine, clock: Rota) -> ShopMachine:
        return ShopMachine(
            id=machine.id,
            plant=self.plants[machine.plant or ""],
            ready=self._ticks(machine.ready),
            max_load=self._limit(machine.max_load),
            capacity=int(machine.capacity * self.amount_scale),
            one_at_a_time=machine.capacity == 1 and not machine.batching,
            initial_family=self.families.get(machine.initial_family or "", NO_FAMILY),
            downtime=merged_periods((self._ticks(a), self._ticks(b)) for a, b in machine.downtime),
            changeovers=self._table(machine.changeovers, self.families),
            clock=self.clocks.number(clock.scaled(self.tick_scale)),
            batching=machine.batching,
        )

    def _table(self, table: TimeTable, numbers: Mapping[str, int]) -> dict[tuple[int, int], int]:
        return {
            (numbers[origin], numbers[target]): self._ticks(time)
            for origin, row in table.items()
            if origin in numbers
            for target, time in row.items()
            if target in numbers
        }

    def _ticks(self, time: Number) -> int:
        return time.numerator * (self.tick_scale // time.denominator)

    def _limit(self, time: Number | None) -> int | None:
        return None if time is None else self._ticks(time)


def _numbered(names: Iterable[str]) -> dict[str, int]:
    return {name: number for number, name in enumerate(dict.fromkeys(names))}


def _scale(numbers: Iterable[Number | None]) -> int:
    return lcm(*{number.denominator for number in filter(None, numbers)})


def _times(
    problem: Problem, operations: list[Operation], modes: list[Mode]
) -> Iterator[Iterable[Number | None]]:
    tables = [problem.transport, problem.changeovers]
    for machine in problem.machines:
        yield from ((machine.ready, machine.max_load), *machine.downtime)
        tables.append(machine.changeovers)
    yield from (row.values() for table in tables for row in table.values())
    yield (time for material in problem.materials for time, _ in material.receipts)
    yield (operation.fixed.start for operation in operations if operation.fixed)
    for records, fields in (
        (problem.jobs, ("release", "deadline", "due")),
        (operations, ("transfer_time", "earliest_start", "latest_start", "max_wait")),
        (modes, ("time", "setup")),
    ):
        yield from (map(attrgetter(field), records) for field in fields)


def _require_in_range(shop: Shop) -> None:
    levels = map(shop.terms, shop.objectives)
    largest = max(
        sum(term.weight * _most(shop, term.objective) for term in terms) for terms in levels
    )
    if max(largest, shop.reach * len(shop.jobs)) > LARGEST_VALUE or _loses_decimals(shop):
        raise InputError(
            f"the times and weights are too large to compute exactly (the schedule may run to "
            f"{to_text(shop.time(shop.reach))}); use a larger unit, fewer decimals or smaller "
            "weights"
        )


def _most(shop: Shop, objective: Objective) -> int:
    """A value that no schedule within the horizon exceeds."""
    if objective.of_job:
        reach = shop.reach
        return sum(
            c.missed + max(c.late, c.early) * reach for c in map(objective.of_job, shop.jobs)
        )
    if objective.of_mode:
        return sum(max(costs, default=0) for costs in shop.by_operation(objective.of_mode))
    return shop.horizon


def _loses_decimals(shop: Shop) -> bool:
    """Whether a time within the horizon could be rounded when a schedule is written."""
    scale = shop.ticks_per_unit
    places = next((n for n in range(scale.bit_length()) if 10**n % scale == 0), 0)
    return places > 0 and shop.time(shop.horizon) * 10**places > _MOST_DECIMAL_STEPS
