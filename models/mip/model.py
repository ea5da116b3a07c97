"""The mixed-integer model of a shop, in Pyomo."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations

import pyomo.environ as pyo

from ...instances.objectives import OBJECTIVES
from ...instances.shop import Plan, Shop
from ...instances.shop.timing import Sequencing, earliest_plan
from ...validation.bounds.windows import time_windows
from ...validation.checker import check
from .objectives import Objectives
from .precision import time_step
from .rules import changeovers, downtime, max_load, pools, precedence, sequence, time_limits
from .variables import Term, Variables, is_set

RULES = (changeovers, time_limits, precedence, downtime, max_load, sequence, pools)


class MipFormulation:
    """The model for the objectives up to `level`, which it minimises; by default, for all.

    `caps` limits the leading objectives' values, and with them the time windows. An `extensible`
    model stays exact under added constraints: its starts are whole and its completions are true.
    """

    def __init__(
        self,
        shop: Shop,
        level: int | None = None,
        caps: Sequence[int] = (),
        *,
        extensible: bool = False,
        cancelled: Callable[[], bool] = bool,
    ) -> None:
        self.shop = shop
        windows = time_windows(shop, shop.horizon, caps)
        self.variables = variables = Variables(shop, windows, extensible, cancelled)
        self.model = variables.model
        for rule in RULES:
            rule.add(variables)
        names = shop.objectives if level is None else shop.objectives[: level + 1]
        objectives = Objectives(variables, names)
        self.completion, self.values = objectives.completion, objectives.values
        for value, cap in zip(self.values, caps, strict=False):
            value.setub(min(cap, value.ub))
        self.model.objective = pyo.Objective(expr=self.values[level or 0])

    def settings(self, plan: Plan) -> list[tuple[Term, int]]:
        """The starts and machine choices that make up a plan."""
        chosen = set(plan.modes)
        return [
            *zip(self.variables.start, plan.starts, strict=True),
            *((assign, int(mode in chosen)) for mode, assign in enumerate(self.variables.assign)),
        ]

    def plans(self) -> Iterator[Plan]:
        """Exact, checked plans with the machines and the order that the variables now hold.

        A solver's own times may overlap a little, because its tolerances leak through the big-M
        rows. The first plan starts everything early; the second keeps the solver's idle time.
        """
        shop, variables = self.shop, self.variables
        starts = [start.lb if start.value is None else start.value for start in variables.start]
        sequencing = self._sequencing(starts)
        floors = [[0] * len(starts)]
        if variables.extensible or any(OBJECTIVES[name].waiting_helps for name in shop.objectives):
            step = 1 if variables.extensible else time_step(shop)
            # Halves must all round the same way, or the distances between starts would change.
            floors.append([int(start / step + 0.501) * step for start in starts])
        for not_before in floors:
            plan = earliest_plan(shop, sequencing, not_before)
            if plan and check(shop.problem, shop.to_schedule(plan)).feasible:
                yield plan

    def _sequencing(self, starts: list[float]) -> Sequencing:
        shop, assign = self.shop, self.variables.assign
        modes = [max(op.modes, key=lambda m: assign[m].value or 0) for op in shop.operations]
        queues: dict[int, list[int]] = {}
        for index, mode in enumerate(modes):
            if shop.machines[machine := shop.modes[mode].machine].one_at_a_time:
                queues.setdefault(machine, []).append(index)
        handovers = {
            pair
            for pool in self.variables.pools
            for pair in permutations((i for i, own in pool.holders.items() if modes[i] in own), 2)
            if is_set(self.variables.hands_over[pair])
        }
        queues = {machine: self._in_order(queue) for machine, queue in queues.items()}
        sweep = sorted(range(len(modes)), key=starts.__getitem__)
        return Sequencing(modes, queues, handovers, sweep)

    def _in_order(self, operations: list[int]) -> list[int]:
        """Operations that share a machine, by how many of them the solver put ahead."""
        ahead = Counter(
            other if is_set(self.variables.before(one, other)) else one
            for one, other in combinations(operations, 2)
        )
        return sorted(operations, key=ahead.__getitem__)
