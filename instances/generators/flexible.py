"""Flexible job shops in the shape of Yun and Kim: short jobs, short times, weighted due dates."""

from math import isqrt

from ..problem import Job, Machine, Mode, Operation, Problem
from .dice import Dice

_MOST_MODES = 8


def flexible_problem(dice: Dice, operations: int, machines: int | None) -> Problem:
    stations = [f"W{n + 1}" for n in range(machines or max(3, isqrt(operations)))]
    routes = [
        [_operation(dice, f"o{step + 1}", stations) for step in range(length)]
        for length in dice.split(operations, max(1, operations // 4))
    ]
    own_times = [sum(int(min(m.time for m in op.modes)) for op in route) for route in routes]
    shop_time = sum(own_times) // len(stations)
    jobs = [
        Job(
            f"J{index + 1}",
            route,
            due=dice.due_date(own_times[index], shop_time),
            tardiness_weight=5 * dice.between(1, 4),
        )
        for index, route in enumerate(routes)
    ]
    objective = ("makespan", "flow_time", "tardiness")
    return Problem([Machine(station) for station in stations], jobs, objective=objective)


def _operation(dice: Dice, name: str, stations: list[str]) -> Operation:
    count = dice.between(2, max(2, min(_MOST_MODES, 2 * len(stations) // 3)))
    return Operation(name, [Mode(on, dice.between(2, 9)) for on in dice.some(stations, count)])
