"""The mixed-integer model of a shop, in Pyomo."""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import chain, combinations, permutations

import pyomo.environ as pyo

from ...instances.shop import Plan, Shop
from ...instances.shop.timing import Sequencing, earliest_plan
from ...validation.bounds.windows import time_windows
from ...validation.checker import check
from .grid import Grid
from .objectives import Objectives
from .rules import (
    batching,
    blocking,
    changeovers,
    downtime,
    materials,
    max_load,
    max_wait,
    pauses,
    pools,
    precedence,
    routes,
    sequence,
    setters,
    staff,
    time_limits,
)
from .variables import Term, Variables, is_set

# The first three set what the others read, and `pools` limits what the others hold.
RULES = (
    batching,
    changeovers,
    pauses,
    routes,
    time_limits,
    precedence,
    max_wait,
    blocking,
    materials,
    downtime,
    max_load,
    sequence,
    staff,
    setters,
    pools,
)


class MipFormulation:
    """The model for the objectives up to `level`, which it minimises; by default, for all.

    `caps` limits the leading objectives' values, and with them the time windows. An `extensible`
    model stays exact under added constraints: its starts are whole and its completions are true.
    A `horizon` below the shop's leaves schedules out; a `grid_end` lets false ones in (see `Grid`).
    """

    def __init__(
        self,
        shop: Shop,
        level: int | None = None,
        caps: Sequence[int] = (),
        *,
        extensible: bool = False,
        cancelled: Callable[[], bool] = bool,
        horizon: int | None = None,
        grid_end: int | None = None,
    ) -> None:
        self.shop = shop
        windows = time_windows(shop, horizon or shop.horizon, caps)
        self.variables = variables = Variables(shop, windows, extensible, cancelled, grid_end)
        self.model = variables.model
        pauses.require_room(variables)
        for rule in RULES:
            rule.add(variables)
        names = shop.objectives if level is None else shop.objectives[: level + 1]
        objectives = Objectives(variables, names)
        self.completion, self.values = objectives.completion, objectives.values
        for value, cap in zip(self.values, caps, strict=False):
            value.setub(min(cap, value.ub))
        self.model.objective = pyo.Objective(expr=self.values[level or 0])

    def settings(self, plan: Plan) -> list[tuple[Term, int]]:
        """The starts and the choices that make up a plan."""
        chosen = set(plan.modes)
        return [
            *zip(self.variables.start, plan.starts, strict=True),
            *((assign, int(mode in chosen)) for mode, assign in enumerate(self.variables.assign)),
            *(self._settings_on(grid, plan) if (grid := self.variables.grid) else ()),
        ]

    def _settings_on(self, grid: Grid, plan: Plan) -> Iterator[tuple[Term, int]]:
        variables, changeovers = self.variables, self.shop.changeovers_of(plan)
        yield from zip(variables.end, self.shop.ends(plan), strict=True)
        for index, ways in enumerate(grid.ways):
            kinds = tuple(map(variables.kind_of, plan.staff_of(index)))
            planned = (plan.modes[index], kinds, changeovers[index])
            for way in ways:
                taken = (way.mode, way.staff, way.changeover) == planned
                yield from way.settings(plan.starts[index] if taken else None)
        for (mode, place), people in grid.staff.items():
            index = self.shop.modes[mode].operation
            named = plan.staff_of(index)[place] if plan.modes[index] == mode else None
            yield from ((switch, int(person == named)) for person, switch in people.items())

    def plans(self) -> Iterator[Plan]:
        """Exact, checked plans with the choices that the variables now hold."""
        shop, grid = self.shop, self.variables.grid
        for plan in [self._plan_on(grid)] if grid else self._retimed_plans():
            if plan and check(shop.problem, shop.to_schedule(plan)).feasible:
                yield plan

    def _plan_on(self, grid: Grid) -> Plan | None:
        """The steps are whole, so they give exact times. None if work starts beyond the grid."""
        shop, modes = self.shop, self._modes()
        starts = [
            next(start for n, start in enumerate(way.starts, 1) if is_set(way.started[n]))
            for way in grid.all_ways
            if is_set(way.started[-1])
        ]
        if len(starts) < len(modes):
            return None
        people = [list(shop.modes[mode].some_staff) for mode in modes]
        for (mode, place), switches in grid.staff.items():
            for person in (person for person, switch in switches.items() if is_set(switch)):
                people[shop.modes[mode].operation][place] = person
        queues = self._queues(modes, self.variables.has_shortcuts)
        instants = (index for index, mode in enumerate(modes) if not shop.modes[mode].duration)
        order = dict.fromkeys(chain(*queues.values(), instants, range(len(modes))))
        return Plan(modes, starts, list(order), people if any(people) else ())

    def _retimed_plans(self) -> Iterator[Plan | None]:
        """A solver's own times may overlap a little: its tolerances leak through the big-M rows.

        The first plan starts everything early; the second keeps the solver's idle time.
        """
        shop, variables, step = self.shop, self.variables, self.variables.step
        starts = [start.lb if start.value is None else start.value for start in variables.start]
        sequencing = self._sequencing(starts)
        floors = [[0] * len(starts)]
        if variables.extensible or shop.waiting_helps:
            # Halves must all round the same way, or the distances between starts would change.
            floors.append([int(start / step + 0.501) * step for start in starts])
        if shop.has_process:
            order = dict.fromkeys(chain(*sequencing.queues.values(), sequencing.sweep))
            return iter([Plan(sequencing.modes, list(map(round, starts)), list(order))])
        return (earliest_plan(shop, sequencing, not_before) for not_before in floors)

    def _modes(self) -> list[int]:
        assign = self.variables.assign
        return [max(op.modes, key=lambda m: assign[m].value or 0) for op in self.shop.operations]

    def _queues(self, modes: list[int], machines: Container[int]) -> dict[int, list[int]]:
        queues: dict[int, list[int]] = {}
        for index, mode in enumerate(modes):
            machine = self.shop.modes[mode].machine
            if machine in machines and is_set(self.variables.leads[mode]):
                queues.setdefault(machine, []).append(index)
        return {machine: self._in_order(queue) for machine, queue in queues.items()}

    def _sequencing(self, starts: list[float]) -> Sequencing:
        modes = self._modes()
        single = {n for n, machine in enumerate(self.shop.machines) if machine.takes_turns}
        handovers = {
            pair
            for pool in self.variables.pools
            for pair in permutations((i for i, own in pool.holders.items() if modes[i] in own), 2)
            if is_set(self.variables.hands_over[pair])
        }
        sweep = sorted(range(len(modes)), key=starts.__getitem__)
        return Sequencing(modes, self._queues(modes, single), handovers, sweep)

    def _in_order(self, operations: list[int]) -> list[int]:
        """Operations that share a machine, by how many of them the solver put ahead."""
        ahead = Counter(
            other if is_set(self.variables.before(one, other)) else one
            for one, other in combinations(operations, 2)
        )
        return sorted(operations, key=ahead.__getitem__)
