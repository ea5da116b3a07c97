"""Each objective of the table as an expression."""

from collections.abc import Callable
from functools import cached_property

from ortools.sat.python.cp_model import LinearExpr

from ...instances.objectives import OBJECTIVES, JobCost
from ...instances.shop import ShopMode
from .load_rows import LARGEST_ROW, add_load_rows
from .variables import Expression, Variables


def objective_expressions(variables: Variables) -> list[Expression]:
    """In priority order. Each is at least the objective's value, and can always be equal to it."""
    objectives = _Objectives(variables)
    levels = list(map(variables.shop.terms, variables.shop.objectives))
    names = dict.fromkeys(term.name for terms in levels for term in terms)
    values = {name: objectives.value(name) for name in names}
    if "makespan" in values:
        add_load_rows(variables, values["makespan"])
    return [LinearExpr.sum([weight * values[name] for weight, name in terms]) for terms in levels]


class _Objectives:
    def __init__(self, variables: Variables) -> None:
        self.variables, self.shop, self.model = variables, variables.shop, variables.model
        self.windows = variables.scope.windows
        self._excesses: dict[tuple[int, JobCost], Expression] = {}

    def value(self, name: str) -> Expression:
        objective = OBJECTIVES[name]
        if objective.of_job:
            costs = list(map(objective.of_job, self.shop.jobs))
            return self._sum(costs) if objective.is_sum else self._largest(name, costs)
        if objective.of_changeovers:
            shared = LinearExpr.sum(self.variables.shared_changeovers)
            return LinearExpr.sum(self.variables.changeover) - shared
        assert objective.of_mode
        return self._of_machines(name, objective.of_mode, objective.is_sum)

    def _sum(self, costs: list[JobCost]) -> Expression:
        return LinearExpr.sum([self._cost(job, cost) for job, cost in enumerate(costs)])

    def _cost(self, job: int, cost: JobCost) -> Expression:
        target, late, early, missed = cost
        sides = ((late, JobCost(target, 1)), (early, JobCost(target, 0, 1)))
        parts = [weight * self._excess(job, side) for weight, side in sides if weight]
        if missed:
            is_late = self.variables.boolean(lambda at: at.completions[job] > target)
            self.model.add(self._completions[job] <= target).only_enforce_if(~is_late)
            parts.append(missed * is_late)
        return LinearExpr.sum(parts)

    def _excess(self, job: int, side: JobCost) -> Expression:
        """A job's time late, or its time early. Objectives that count the same share it."""
        over = self._completions[job] - side.target
        if side.target <= self.windows.earliest_completion[job]:
            return over if side.late else 0
        if (job, side) not in self._excesses:
            most = max(side.at(0), side.at(self.windows.horizon))
            name = f"late_{job}" if side.late else f"early_{job}"
            excess = self.variables.integer(0, most, name, lambda at: side.at(at.completions[job]))
            self.model.add(excess >= (over if side.late else -over))
            self._excesses[job, side] = excess
        return self._excesses[job, side]

    def _largest(self, name: str, costs: list[JobCost]) -> Expression:
        most = max(cost.at(time) for cost in costs for time in (0, self.windows.horizon))
        largest = self.variables.integer(
            0, most, name, lambda at: max(map(JobCost.at, costs, at.completions))
        )
        for job, (cost, completion) in enumerate(zip(costs, self._completions, strict=True)):
            if cost.missed:
                self.model.add(largest >= self._cost(job, cost))
            for slope in filter(None, (cost.late, -cost.early)):
                self.model.add(largest >= slope * (completion - cost.target))
        return largest

    def _of_machines(self, name: str, cost: Callable[[ShopMode], int], is_sum: bool) -> Expression:
        modes, variables = self.shop.modes, self.variables
        loads = [variables.load(machine, cost) for machine in range(len(self.shop.machines))]
        if is_sum:
            return LinearExpr.sum(loads)
        most = sum(max(cost(modes[mode]) for mode in op.modes) for op in self.shop.operations)
        largest = variables.integer(
            0,
            most,
            name,
            lambda at: max(sum(cost(modes[at.modes[i]]) for i in on) for on in at.sequences),
        )
        for load in loads:
            self.model.add(largest >= load)
        if len(loads) * most < LARGEST_ROW:  # redundant, but it strengthens the bound
            self.model.add(len(loads) * largest >= LinearExpr.sum(loads))
        return largest

    @cached_property
    def _completions(self) -> list[LinearExpr]:
        return [self._completion(job) for job in range(len(self.shop.jobs))]

    def _completion(self, job: int) -> LinearExpr:
        ends = self.variables.available(job)
        if len(ends) == 1:
            return ends[0]
        completion = self.variables.integer(
            0, self.windows.horizon, f"completion_{job}", lambda at: at.completions[job]
        )
        # An equality, or a job could avoid earliness by claiming to complete later than it does.
        self.model.add_max_equality(completion, ends)
        return completion
