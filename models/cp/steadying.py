"""Bring the best plan closer to the old one, without making any objective worse."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from ...instances.shop import Plan
from ...instances.shop.old_plan import OldPlan, has_choice, moved_operations, movement
from ...runs.run import Run
from ..building import AbandonedError
from .horizons import period_of, room_after
from .model import CpFormulation
from .parts import part_scope
from .placement import Placement
from .search import SOURCE, Effort, search
from .strategies import STEADYING
from .teams import posts_of

_FIRST_PART = 20  # operations
_WORK_PER_PART = 0.05  # in CP-SAT's deterministic seconds, so that a seed gives the same plan
_PATIENCE = 30  # parts in a row that bring nothing
_LARGEST_SUM = 2**60


def steady(run: Run, old: OldPlan) -> None:
    """Free parts around moved operations, ever larger while CP-SAT can finish them."""
    steadier = _Steadier(run, old)
    size, fruitless = float(_FIRST_PART), 0
    for attempt in count():
        before = movement(steadier.plan, old)
        if not before.moved or steadier.should_stop() or attempt == run.limits.iterations:
            return
        part = steadier.choose_part(round(size))
        # Effort grows while nothing comes, so that a small problem is solved to the end.
        finished = steadier.improve(part, _WORK_PER_PART * (1 + fruitless / 2))
        fruitless = 0 if movement(steadier.plan, old) < before else fruitless + 1
        if (finished and len(part) == len(steadier.free)) or fruitless == _PATIENCE:
            return
        size = max(4, size * (1.3 if finished else 0.85))


class _Steadier:
    def __init__(self, run: Run, old: OldPlan) -> None:
        self.run, self.shop, self.old = run, run.shop, old
        self.free = [i for i, op in enumerate(run.shop.operations) if has_choice(run.shop, op)]
        self._generator = np.random.default_rng(run.limits.seed)
        last = max((place.start for place in old.values()), default=0)
        self._assignments = sum(1 + len({*place.staff}) for place in old.values())
        self._horizon = run.shop.horizon + last
        if period_of(run.shop):
            self._horizon = room_after(run.shop, max(last, *run.shop.completions(self.plan)))

    @property
    def plan(self) -> Plan:
        assert self.run.best
        return self.run.best.plan

    def should_stop(self) -> bool:
        """Not `run.done`, which is true as soon as the objectives are proved optimal."""
        return self.run.stopped or not self.run.time_left

    def choose_part(self, size: int) -> set[int]:
        """The operations around a moved one: where it is now, and where it was."""
        if size >= len(self.free):
            return set(self.free)
        plan = self.plan
        centre = int(self._generator.choice(moved_operations(plan, self.old)))
        by_start = sorted(self.free, key=plan.starts.__getitem__)
        part = {centre}
        for time in (plan.starts[centre], self.old[centre].start):
            place = bisect_left(by_start, time, key=plan.starts.__getitem__)
            first = min(max(0, place - size // 2), len(by_start) - size)
            part.update(by_start[first : first + size])
        return set(
            sorted(part, key=lambda index: index != centre and self._generator.random())[:size]
        )

    def improve(self, part: set[int], work: float) -> bool:
        """Whether nothing closer to the old plan is left within this part."""
        shop, at = self.shop, Placement(self.shop, self.plan)
        horizon = max(at.completions)
        if "makespan" not in shop.objectives:
            horizon = max(horizon, self._horizon)
        if len(part) == len(self.free):
            part = set(range(len(shop.operations)))
        try:
            scope = replace(part_scope(shop, at, part, horizon), by_name=True)
            formulation = CpFormulation(shop, scope, self.should_stop)
        except AbandonedError:
            return False
        finished = self._minimise(formulation, self._count_moves, work)
        if len(self.old) * self._horizon < _LARGEST_SUM:
            finished &= self._minimise(formulation, self._add_shifts, work)
        return finished

    def _minimise(
        self,
        formulation: CpFormulation,
        cost: Callable[[CpFormulation, CpModel], LinearExpr],
        work: float,
    ) -> bool:
        if self.should_stop():
            return False
        model = formulation.minimising(0, self.shop.values(self.plan))
        formulation.hint(self.plan, model)
        model.minimize(cost(formulation, model))
        seed = int(self._generator.integers(2**31))
        effort = Effort(self.run.time_left, STEADYING, work, seed)
        return search(formulation, model, effort, self.should_stop, self._keep).finished

    def _keep(self, found: Plan) -> None:
        is_closer = movement(found, self.old) < movement(self.plan, self.old)
        self.run.offer(found, SOURCE, wins_tie=is_closer)

    def _count_moves(self, formulation: CpFormulation, model: CpModel) -> LinearExpr:
        """Operations that move and, between equal counts, changes of mode and of people."""
        variables, plan = formulation.variables, self.plan
        stayers, kept_modes, kept_people = [], [], []
        hired = defaultdict(list)
        for (index, _), people in variables.hired.items():
            for person, literal in people.items():
                hired[index, person].append(literal)
        for index, place in self.old.items():
            for person in {*place.staff}:
                kept_people.append(keeps := model.new_bool_var(""))
                model.add_bool_or(hired[index, person]).only_enforce_if(keeps)
                model.add_hint(keeps, person in plan.staff_of(index))
            if place.mode not in variables.chosen:
                continue
            kept_modes.append((place.mode, 1))
            if len(posts := posts_of(self.shop.modes[place.mode])) == len(place.staff):
                stayers.append(stays := model.new_bool_var(""))
                model.add(variables.start[index] == place.start).only_enforce_if(stays)
                model.add_implication(stays, variables.chosen[place.mode])
                for post, person in zip(posts, place.staff, strict=True):
                    model.add_implication(stays, variables.hired[index, post].get(person, False))
                model.add_hint(stays, place.is_kept(plan, index))
        moved = len(self.old) - LinearExpr.sum(stayers)
        kept = variables.if_chosen(kept_modes) + LinearExpr.sum(kept_people)
        return (self._assignments + 1) * moved + self._assignments - kept

    def _add_shifts(self, formulation: CpFormulation, model: CpModel) -> LinearExpr:
        """The sum of all changes of start, with no more moves than now."""
        variables, plan = formulation.variables, self.plan
        now = movement(plan, self.old)
        moves = self._count_moves(formulation, model)
        model.add(moves <= (self._assignments + 1) * now.moved + now.reassigned)
        shifts = []
        for index, place in self.old.items():
            shift = model.new_int_var(0, max(self._horizon, variables.scope.windows.horizon), "")
            model.add(shift >= variables.start[index] - place.start)
            model.add(shift >= place.start - variables.start[index])
            model.add_hint(shift, abs(plan.starts[index] - place.start))
            shifts.append(shift)
        return LinearExpr.sum(shifts)
