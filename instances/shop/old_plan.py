"""The schedule that a new plan should stay close to, in the solvers' terms."""

from collections.abc import Mapping
from typing import NamedTuple

from ..schedule import Schedule
from . import Plan, Shop


class OldPlace(NamedTuple):
    mode: int | None  # none where its machine can no longer run it
    start: int


class Movement(NamedTuple):
    """How far a plan is from the old one. Less is better, in this order."""

    moved: int
    reassigned: int
    shift: int


OldPlan = Mapping[int, OldPlace]  # by operation, in the old order, without pinned and new ones


def old_plan_of(shop: Shop, schedule: Schedule) -> OldPlan:
    free = {
        (shop.jobs[operation.job].id, operation.id): index
        for index, operation in enumerate(shop.operations)
        if operation.fixed_start is None
    }
    places = {}
    for row in sorted(schedule.operations, key=lambda row: (row.start, row.end)):
        if (index := free.get((row.job, row.operation))) is not None:
            mode = shop.mode_of(index, row)
            places[index] = OldPlace(mode, int(row.start * shop.ticks_per_unit))
    return places


def moved_operations(plan: Plan, old: OldPlan) -> list[int]:
    return [i for i, place in old.items() if place != (plan.modes[i], plan.starts[i])]


def movement(plan: Plan, old: OldPlan) -> Movement:
    moved = moved_operations(plan, old)
    return Movement(
        moved=len(moved),
        reassigned=sum(plan.modes[index] != old[index].mode for index in moved),
        shift=sum(abs(plan.starts[index] - old[index].start) for index in moved),
    )
