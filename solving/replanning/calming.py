"""The options that keep a plan in place: frozen work, and calm replanning."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...instances.numbers import Number
from ...instances.problem import Fixed, Job, Operation, Problem
from ...instances.schedule import Schedule
from ...instances.shop import Shop
from ...instances.shop.old_plan import OldPlan, old_plan_of
from ...runs.result import Progress, in_user_terms, to_progress
from ...runs.run import Run
from ...validation.entry import Key
from ..running import Search, supervise

_SHARE_OF_CALM = 0.75  # of the time, at most
_SHARE_OF_FREE = 0.25  # for the search that shows what a free plan would gain, and proves bounds


def with_frozen_work(shop: Shop, old: Schedule, until: Number) -> Problem:
    """The shop's problem, with the work planned before then pinned where the repair puts it."""
    from ...heuristics.memetic.calm.repair import Repair

    places = old_plan_of(shop, old)
    solution = next(Repair(shop, places).solutions())
    pins: dict[Key, tuple[int, Number]] = {}
    for number, place in places.items():
        operation, mode = shop.operations[number], solution.genes.modes[number]
        if shop.time(place.start) < until and mode == place.mode and operation.fixed_start is None:
            start = shop.time(int(solution.starts[number]))
            pins[shop.jobs[operation.job].id, operation.id] = (shop.modes[mode].place, start)

    def frozen(job: Job, operation: Operation) -> Operation:
        if (key := (job.id, operation.id)) not in pins:
            return operation
        place, start = pins[key]
        return replace(operation, fixed=Fixed(operation.modes[place - 1].machine, start))

    jobs = [
        replace(j, operations=[frozen(j, op) for op in j.operations]) for j in shop.problem.jobs
    ]
    return replace(shop.problem, jobs=jobs)


def plan_calmly(
    run: Run,
    search: Search,
    old: OldPlan,
    old_value: Number,
    progress: Callable[[Progress], None] | None,
) -> tuple[bool, dict[str, Number]]:
    """Whether Ctrl-C cut it short, and the values of a free plan. It may leave no plan."""
    limits, shop = run.limits, run.shop
    enough = max(run.bounds[0], math.floor(old_value / shop.unit(shop.objectives[0])))
    run.limits = replace(limits, seconds=_SHARE_OF_CALM * limits.seconds)
    interrupted = supervise(run, partial(_offer_calm_plan, old=old, enough=enough), progress)
    run.limits = limits
    if interrupted or not run.best or run.settled:
        return interrupted, {}
    seconds = min(run.time_left, _SHARE_OF_FREE * limits.seconds)
    free = run.branch(replace(limits, seconds=seconds))
    free.learn(run)

    def report(_: Progress) -> None:
        if progress:
            progress(to_progress(shop, run.now, "finding what a free plan would gain"))

    interrupted = supervise(free, search, report)
    for proof in free.proofs:
        run.prove(proof.level, proof.bound, proof.source, proof.caps)
    return interrupted, in_user_terms(shop, free.best.values if free.best else None)


def _offer_calm_plan(run: Run, old: OldPlan, enough: int) -> None:
    from ...heuristics.memetic.calm.search import calm_plan

    if plan := calm_plan(run, old, enough):
        run.offer(plan, "old schedule")
