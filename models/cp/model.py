"""The CP-SAT formulation of a shop, and the way from a plan to a solution and back."""

from collections.abc import Callable, Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from ...instances.shop import Plan, Shop
from ..building import watching
from .objectives import objective_expressions
from .placement import Placement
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
from .scope import Scope, whole_scope
from .successions import NOBODY
from .variables import Literal, Variables

RULES = (
    staff,
    pauses,
    batching,
    changeovers,
    routes,
    time_limits,
    precedence,
    max_wait,
    blocking,
    materials,
    downtime,
    max_load,
    sequence,
    setters,
    pools,
)


class CpFormulation:
    """Every rule of the shop as constraints of `model`, which is given no objective.

    `objectives` holds an expression for each of the shop's, in priority order. Building raises
    `AbandonedError` soon after `abandon` turns true.
    """

    def __init__(
        self, shop: Shop, scope: Scope | None = None, abandon: Callable[[], bool] = bool
    ) -> None:
        self.shop = shop
        self.model = CpModel()
        scope = scope or whole_scope(shop, shop.horizon)
        self.horizon = scope.windows.horizon
        self.variables = Variables(self.model, scope, watching(abandon))
        for rule in RULES:
            rule.add(self.variables)
        self.objectives = objective_expressions(self.variables)

    def minimising(self, level: int, caps: Sequence[int | None] = ()) -> CpModel:
        """A copy of the model that minimises one objective, with a cap on any of them."""
        model = self.model.clone()
        model.minimize(self.objectives[level])
        for objective, cap in zip(self.objectives, caps, strict=False):
            if cap is not None:
                model.add(objective <= cap)
        return model

    def hint(self, plan: Plan, model: CpModel | None = None) -> None:
        """Suggest the plan's value for every variable, in the model or in a copy of it."""
        model = model or self.model
        indices, values = zip(*self.variables.values(Placement(self.shop, plan)), strict=True)
        model.proto.clear_solution_hint()
        model.proto.solution_hint.vars.extend(indices)
        model.proto.solution_hint.values.extend(values)

    def plan(self, value: Callable[[LinearExpr], int]) -> Plan:
        """The plan in a solution, which `value` reads: `solver.value`, or a callback's."""

        def is_true(literal: Literal) -> bool:
            return literal if isinstance(literal, bool) else bool(value(literal))

        modes = [
            next(mode for mode in options if is_true(self.variables.chosen[mode]))
            for options in self.variables.scope.modes
        ]
        starts = [value(start) for start in self.variables.start]
        durations = [self.shop.modes[mode].duration for mode in modes]
        # Only between operations of duration 0 do the times leave the order open.
        places = {} if all(durations) else self._places(value)
        leaves = {i: value(self.variables.leave[i]) for i in self.variables.staying}
        order = sorted(
            range(len(modes)),
            key=lambda i: (starts[i], durations[i], places.get(i, 0), leaves.get(i, 0)),
        )
        plan = Plan(modes, starts, order)
        return staff.with_staff(self.variables, plan, is_true) if self.variables.hired else plan

    def _places(self, value: Callable[[IntVar], int]) -> dict[int, int]:
        places: dict[int, int] = {}
        for choices, certain in self.variables.circuits.values():
            taken = [*certain, *(pair for pair, literal in choices.items() if value(literal))]
            following = {before: after for before, after, _ in taken}
            index = following[NOBODY]
            while index != NOBODY:
                places[index] = len(places)
                index = following[index]
        return places
