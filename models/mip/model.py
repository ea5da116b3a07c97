"""The mixed-integer model of a shop, in Pyomo."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import pyomo.environ as pyo

from ...instances.shop import Plan, Shop
from ...instances.shop.timing import Sequencing, earliest_plan
from ...validation.checker import check
from .capacities import Capacities, pools_of
from .changeovers import Changeovers
from .machines import add_machine_rules
from .objectives import Objectives, add_load_rows
from .ordering import Ordering
from .precedence import Ancestry, add_job_rules
from .precision import time_step
from .variables import MOST_ENTRIES, Term, TooLargeError, Variables, is_set
from .windows import time_windows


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
        cancelled: Callable[[], bool] = lambda: False,
    ) -> None:
        self.shop = shop
        self._pools = pools = pools_of(shop)
        rivals = Counter(m.machine for m in shop.modes if shop.machines[m.machine].one_at_a_time)
        sizes = [*rivals.values(), *(len(pool.amounts) for pool in pools)]
        if sum(size**2 for size in sizes) > MOST_ENTRIES:
            raise TooLargeError
        self.variables = variables = Variables(
            shop, time_windows(shop, caps), extensible, cancelled
        )
        self.model = variables.model
        ancestry = Ancestry(shop)
        self._ordering = Ordering(variables, ancestry)
        changeovers = Changeovers(variables, self._ordering)
        add_job_rules(variables, changeovers.time)
        add_machine_rules(variables, ancestry, self._ordering, changeovers)
        self._capacities = Capacities(variables, ancestry, pools)
        names = shop.objectives if level is None else shop.objectives[: level + 1]
        objectives = Objectives(variables, names)
        self.completion, self.values = objectives.completion, objectives.values
        if "makespan" in names:
            add_load_rows(variables, changeovers, pools, self.values[names.index("makespan")])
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
        if variables.extensible or "earliness_tardiness" in shop.objectives:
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
        handovers = set()
        for pool in self._pools:
            holders = [index for index, amounts in pool.amounts.items() if modes[index] in amounts]
            switches = self._capacities.hands_over
            handovers |= {
                (a, b) for a in holders for b in holders if is_set(switches.get((a, b), 0))
            }
        return Sequencing(
            modes,
            {machine: self._ordering.in_solution(queue) for machine, queue in queues.items()},
            handovers,
            sorted(range(len(modes)), key=starts.__getitem__),
        )
