"""When each machine and resource of a problem works, and how much of a resource there is."""

import operator
from functools import reduce

from .problem import Machine, Problem, Resource
from .rota import ALWAYS, Rota

_UNCHANGED = -1


def clock_of(problem: Problem, owner: Machine | Resource) -> Rota:
    """1 while it works, and 0 in its breaks."""
    shifts = [owner.shift] if owner.shift else list(getattr(owner, "crew", ()))
    clock = ALWAYS
    if problem.calendar and shifts:
        rotas = map(problem.calendar.shift_clock, shifts)
        clock = reduce(lambda one, other: one.combined(other, max), rotas)
    if owner.breaks:
        clock &= Rota.of_periods(((start, end, 0) for start, end in owner.breaks), otherwise=1)
    return clock


def capacity_of(problem: Problem, resource: Resource) -> Rota:
    """Breaks do not lower it: a tool that is held through its own break is still there."""
    capacity = Rota.constant(resource.capacity or 0)
    for shift, people in resource.crew.items():
        assert problem.calendar
        on_shift = problem.calendar.shift_clock(shift).combined(Rota.constant(people), operator.mul)
        capacity = capacity.combined(on_shift, operator.add)
    if resource.levels:
        levels = Rota.of_periods(resource.levels, otherwise=_UNCHANGED)
        capacity = capacity.combined(levels, lambda usual, level: usual if level < 0 else level)
    return capacity
