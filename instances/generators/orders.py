"""Make-to-order shops in the shape of Kim et al.: each order is two parallel chains.

A faster mode takes more of a limited capacity: each workstation's own, or one pool for the shop.
"""

from math import isqrt

from ..problem import Job, Machine, Mode, Operation, Problem, Resource
from .dice import Dice

_CAPACITY = 10
_STATIONS_PER_CAPACITY = 5  # a larger shop has a larger pool
_POOL = "crew"


def orders_problem(dice: Dice, operations: int, machines: int | None, one_pool: bool) -> Problem:
    stations = [f"W{n + 1}" for n in range(machines or max(5, isqrt(operations) // 2))]
    pool = max(_CAPACITY, _CAPACITY * len(stations) // _STATIONS_PER_CAPACITY)
    orders = [
        [
            _chain(dice, f"wip{index + 1}", length, stations, one_pool)
            for index, length in enumerate(dice.split(size, min(2, size)))
        ]
        for size in dice.split(operations, max(1, operations // 8))
    ]
    steps = [step for order in orders for chain in order for step in chain]
    # A mode that is neither the fastest nor the most frugal is the likely one in a busy shop.
    work = sum(sum(map(_work, step.modes)) // len(step.modes) for step in steps)
    shop_time = work // (pool if one_pool else _CAPACITY * len(stations))
    jobs = [
        Job(
            f"order{index + 1}",
            [step for chain in order for step in chain],
            due=dice.due_date(max(map(_shortest_time, order)), shop_time),
        )
        for index, order in enumerate(orders)
    ]
    return Problem(
        [Machine(station, capacity=1 if one_pool else _CAPACITY) for station in stations],
        jobs,
        objective=("makespan", "flow_time", "tardiness"),
        resources=[Resource(_POOL, pool)] if one_pool else [],
    )


def _chain(
    dice: Dice, name: str, length: int, stations: list[str], one_pool: bool
) -> list[Operation]:
    return [
        Operation(
            f"{name}-o{step + 1}",
            [_mode(dice, station, one_pool) for station in dice.some(stations, dice.between(3, 4))],
            after=None if step else (),
        )
        for step in range(length)
    ]


def _mode(dice: Dice, station: str, one_pool: bool) -> Mode:
    demand = dice.between(1, 8)
    time = 93 - 9 * demand + dice.between(-4, 4)
    if one_pool:
        return Mode(station, time, uses={_POOL: demand})
    return Mode(station, time, demand=demand)


def _work(mode: Mode) -> int:
    return int(mode.time * mode.uses.get(_POOL, mode.demand))


def _shortest_time(chain: list[Operation]) -> int:
    return sum(int(min(mode.time for mode in step.modes)) for step in chain)
