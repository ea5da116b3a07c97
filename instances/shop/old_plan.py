"""The schedule that a new plan should stay close to, in the solvers' terms."""

from collections.abc import Mapping
from typing import NamedTuple

from ..schedule import Schedule
from . import Plan, Shop, ShopOperation

_GONE = -1  # a person who is no longer in the problem


class OldPlace(NamedTuple):
    mode: int | None  # none where its machine can no longer run it
    start: int
    staff: tuple[int, ...]

    def is_kept(self, plan: Plan, operation: int) -> bool:
        return self == (plan.modes[operation], plan.starts[operation], (*plan.staff_of(operation),))


class Movement(NamedTuple):
    """How far a plan is from the old one. Less is better, in this order."""

    moved: int
    reassigned: int  # changes of mode, and people who are taken off an operation
    shift: int


OldPlan = Mapping[int, OldPlace]  # by operation, in the old order, for those with a choice left


def has_choice(shop: Shop, operation: ShopOperation) -> bool:
    """A pin leaves the staff open, and the mode if its machine has several."""
    modes = operation.modes
    if operation.skip is not None:
        return len(modes) > 1
    return operation.fixed_start is None or len(modes) != 1 or bool(shop.modes[modes[0]].needs)


def old_plan_of(shop: Shop, schedule: Schedule) -> OldPlan:
    free = {
        (shop.jobs[operation.job].id, operation.id): index
        for index, operation in enumerate(shop.operations)
        if has_choice(shop, operation)
    }
    people = {resource.id: number for number, resource in enumerate(shop.resources)}
    places = {}
    for row in sorted(schedule.operations, key=lambda row: (row.start, row.end)):
        if (index := free.get((row.job, row.operation))) is not None:
            start = int(row.start * shop.ticks_per_unit)
            staff = tuple(people.get(name, _GONE) for name in row.staff)
            places[index] = OldPlace(shop.mode_of(index, row), start, staff)
    return places


def moved_operations(plan: Plan, old: OldPlan) -> list[int]:
    return [i for i, place in old.items() if not place.is_kept(plan, i)]


def movement(plan: Plan, old: OldPlan) -> Movement:
    moved = moved_operations(plan, old)
    return Movement(
        moved=len(moved),
        reassigned=sum(
            (plan.modes[i] != old[i].mode) + len({*old[i].staff}.difference(plan.staff_of(i)))
            for i in moved
        ),
        shift=sum(abs(plan.starts[index] - old[index].start) for index in moved),
    )
