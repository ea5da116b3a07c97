"""The CP-SAT and Pyomo models in a user's hands: add constraints, get a checked schedule."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from ...instances.errors import InputError, located, shown
from ...instances.files import FilePath
from ...instances.numbers import Number, amount, exact, positive_amount, to_text
from ...instances.problem import Problem
from ...instances.shop import Shop
from ...instances.shop.indexing import LARGEST_VALUE, index_problem
from ...runs.result import Progress, Result, conclude
from ...runs.run import Limits, Run
from ..running import make_limits, open_run, problem_of, supervise, with_objective
from ..unfit import unfit_work
from .horizon import allowing_for_later_schedules
from .whole_models import (
    require_usable_modes,
    whole_cp_model,
    with_roomy_horizon,
    with_skipping_named,
)


class _CustomModel:
    """`model` is the solver's own. Its times are whole ticks; `ticks` converts to them."""

    model: Any
    start: Mapping[tuple[str, str], Any]
    end: Mapping[tuple[str, str], Any]
    assigned: Mapping[tuple[str, str, str], Any]
    runs: Mapping[tuple[str, str], Any]
    completion: Mapping[str, Any]

    def __init__(
        self,
        problem: Problem | FilePath,
        *,
        objective: str | Sequence[str] | None = None,
        horizon: Number | float | None = None,
        resolution: Number | float = 1,
    ) -> None:
        problem = problem_of(problem)
        with located("resolution"):
            finest = positive_amount(resolution)
        shop = index_problem(with_objective(problem, objective), also_exact=[finest])
        require_usable_modes(shop)
        shop = with_skipping_named(with_roomy_horizon(shop))
        self._horizon_is_a_rule = horizon is not None
        self._shop = shop if horizon is None else _with_horizon(shop, horizon)
        self._build()

    @property
    def horizon(self) -> Number:
        """The time, in the problem's units, by which every job in the model completes."""
        return self._shop.time(self._shop.horizon)

    def ticks(self, time: Number | float) -> int:
        """A time or a duration in the problem's units, as the model counts it."""
        ticks = exact(time) * self._shop.ticks_per_unit
        if ticks.denominator != 1:
            raise InputError(
                f"{shown(time)} is not a whole number of the model's ticks, which are "
                f"{to_text(self._shop.time(1))} long; make the model with a finer resolution"
            )
        return int(ticks)

    def _build(self) -> None:
        raise NotImplementedError

    def _name_variables(
        self,
        starts: Sequence[Any],
        ends: Sequence[Any],
        completions: Sequence[Any],
        chosen: Sequence[Any],
        never: Callable[[tuple[str, str, str]], Any],
        either: Callable[[list[Any]], Any],
        runs: Iterable[Any],
    ) -> None:
        """The lists are in the shop's order.

        `never` stands in for a machine that cannot be used, and `either` joins its several modes.
        """
        shop = self._shop
        keys = [(shop.jobs[operation.job].id, operation.id) for operation in shop.operations]
        switches = defaultdict(list)
        for number, (mode, switch) in enumerate(zip(shop.modes, chosen, strict=True)):
            if number != shop.operations[mode.operation].skip:
                switches[(*keys[mode.operation], shop.machines[mode.machine].id)].append(switch)
        assigned = {key: either(own) if own[1:] else own[0] for key, own in switches.items()}
        for job in shop.problem.jobs:
            listed = ((job.id, op.id, mode.machine) for op in job.operations for mode in op.modes)
            assigned |= {key: never(key) for key in listed if key not in assigned}
        self.start = MappingProxyType(dict(zip(keys, starts, strict=True)))
        self.end = MappingProxyType(dict(zip(keys, ends, strict=True)))
        self.assigned = MappingProxyType(assigned)
        self.runs = MappingProxyType(dict(zip(keys, runs, strict=True)))
        jobs = (job.id for job in shop.jobs)
        self.completion = MappingProxyType(dict(zip(jobs, completions, strict=True)))

    def _solve(
        self,
        name: str,
        method: Callable[[Run], None],
        limits: Limits,
        progress: Callable[[Progress], None] | None,
    ) -> Result:
        # More constraints can only raise the optimum, so the simple bounds still hold.
        run = open_run(self._shop, limits)
        interrupted = supervise(run, method, progress)
        result = replace(conclude(run, name), interrupted=interrupted)
        if shortage := unfit_work(run.shop):
            return replace(result, conflict=shortage)
        return result if self._horizon_is_a_rule else allowing_for_later_schedules(result, run.shop)


class CpModel(_CustomModel):
    """A problem as an OR-Tools `CpModel`, with variables by job, operation and machine."""

    def _build(self) -> None:
        shop = self._shop
        self._formulation = whole_cp_model(shop)
        variables, model = self._formulation.variables, self._formulation.model
        self.model = model
        completions = [model.new_int_var(0, shop.horizon, job.id) for job in shop.jobs]
        for job, completion in enumerate(completions):
            model.add_max_equality(completion, variables.available(job))
        literals = (variables.chosen[mode] for mode in range(len(shop.modes)))
        chosen = [model.new_constant(1) if literal is True else literal for literal in literals]
        self._name_variables(
            variables.start,
            variables.end,
            completions,
            chosen,
            lambda _: model.new_constant(0),
            variables.any_of,
            (model.new_constant(1) if o.skip is None else ~chosen[o.skip] for o in shop.operations),
        )

    def solve(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        seed: int = 0,
        progress: Callable[[Progress], None] | None = None,
    ) -> Result:
        """Minimise the problem's objectives under its rules and the added constraints."""
        from ...models.cp.solving import CpSession

        def method(run: Run) -> None:
            CpSession(run, self._formulation).solve()

        return self._solve("cp", method, make_limits(time_limit, None, workers, seed), progress)


class MipModel(_CustomModel):
    """A problem as a Pyomo `ConcreteModel`, with variables by job, operation and machine."""

    def _build(self) -> None:
        from ...models.mip.extended import ExtendedMip
        from ...models.mip.model import MipFormulation

        self._mip = ExtendedMip(formulation := MipFormulation(self._shop, extensible=True))
        variables, self.model = formulation.variables, formulation.model
        assign = variables.assign
        self._name_variables(
            variables.start,
            variables.end,
            formulation.completion,
            assign,
            lambda key: variables.variable("assign", key, 0, 0),
            sum,
            (
                sum(assign[n] for n in op.modes) if op.skip is None else 1 - assign[op.skip]
                for op in self._shop.operations
            ),
        )

    def solve(
        self,
        *,
        time_limit: float | None = None,
        workers: int | None = None,
        seed: int = 0,
        progress: Callable[[Progress], None] | None = None,
        solver: str = "highs",
        solver_options: Mapping[str, object] | None = None,
    ) -> Result:
        """Minimise the problem's objectives under its rules and the added constraints.

        `solver` is any installed solver that Pyomo knows, and `solver_options` are its own.
        """
        from ...models.mip.highs import Highs
        from ...models.mip.other_solvers import PyomoSolver

        other = None if solver == Highs.source else PyomoSolver(solver, solver_options or {})

        def method(run: Run) -> None:
            with Highs(solver_options) as highs:
                self._mip.solve(run, other or highs, solver_options or {})

        return self._solve("mip", method, make_limits(time_limit, None, workers, seed), progress)


def cp_model(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    horizon: Number | float | None = None,
    resolution: Number | float = 1,
) -> CpModel:
    """The problem's CP-SAT model, to add constraints to and then solve.

    Args:
        problem: What to schedule.
        objective: Objectives in priority order, in place of the problem's.
        horizon: A time by which all jobs must complete, if longer than the model's own.
        resolution: A time that must be a whole number of the model's ticks, such as 0.25.
    """
    return CpModel(problem, objective=objective, horizon=horizon, resolution=resolution)


def mip_model(
    problem: Problem | FilePath,
    *,
    objective: str | Sequence[str] | None = None,
    horizon: Number | float | None = None,
    resolution: Number | float = 1,
) -> MipModel:
    """The problem's Pyomo model, to add constraints to. The arguments are those of `cp_model`."""
    return MipModel(problem, objective=objective, horizon=horizon, resolution=resolution)


def _with_horizon(shop: Shop, horizon: Number | float) -> Shop:
    with located("horizon"):
        ticks = max(shop.horizon, math.ceil(amount(horizon) * shop.ticks_per_unit))
        weights = sum(max(1, job.tardiness_weight) for job in shop.jobs)
        if ticks > shop.horizon and ticks * weights > LARGEST_VALUE:
            raise InputError(f"{shown(horizon)} is too long to compute with exactly")
    return replace(shop, horizon=ticks)
