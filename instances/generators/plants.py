"""Several plants in the shape of Zhang and Gen: lots, transfer batches, changeovers, load caps."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, groupby
from math import isqrt

from ..problem import Job, Machine, Mode, Operation, Problem, TimeTable
from .dice import Dice

_MACHINES_PER_PLANT = 3
_BATCH = 10
_TIME_BETWEEN_PLANTS = 50
_LONGEST_CHANGEOVER = 49
# The paper has a family for each operation. Past this many they repeat, to keep the table small.
_MOST_FAMILIES = 128


def plants_problem(
    dice: Dice, operations: int, machines: int | None, orders: int | None = None
) -> Problem:
    machines = machines or _MACHINES_PER_PLANT * max(2, isqrt(operations // 5))
    plant_of = {f"M{n + 1}": f"P{n // _MACHINES_PER_PLANT + 1}" for n in range(machines)}
    families = [f"f{n + 1}" for n in range(min(operations, _MOST_FAMILIES))]
    in_turn, names = cycle(families), list(plant_of)
    lots = [
        _lot(dice, f"order{index + 1}", length, names, in_turn)
        for index, length in enumerate(dice.split(operations, orders or max(1, operations // 4)))
    ]
    loads = _balanced_loads(lots, names)
    shop_time = sum(loads.values()) // machines
    jobs = [replace(lot, due=dice.due_date(_time_unbatched(lot), shop_time)) for lot in lots]
    return Problem(
        [
            Machine(name, plant=plant, max_load=_load_cap(dice, max(loads[name], shop_time)))
            for name, plant in plant_of.items()
        ],
        jobs,
        transport=_transport(dice, plant_of),
        changeovers={
            family: {to: dice.between(1, _LONGEST_CHANGEOVER) for to in families if to != family}
            for family in families
        },
        changeovers_attached=True,
    )


def _lot(dice: Dice, name: str, length: int, machines: list[str], families: Iterator[str]) -> Job:
    operations = [
        Operation(
            f"o{step + 1}",
            [Mode(on, dice.between(3, 12)) for on in dice.some(machines, dice.between(2, 4))],
            family=next(families),
        )
        for step in range(length)
    ]
    return Job(name, operations, quantity=_BATCH * dice.between(3, 7), transfer_batch=_BATCH)


def _balanced_loads(lots: list[Job], machines: list[str]) -> dict[str, int]:
    """The loads of one choice of machines. Caps above these leave the problem feasible."""
    loads = dict.fromkeys(machines, 0)
    for lot in lots:
        for operation in lot.operations:
            load, machine = min(
                (loads[mode.machine] + lot.quantity * int(mode.time), mode.machine)
                for mode in operation.modes
            )
            loads[machine] = load
    return loads


def _load_cap(dice: Dice, load: int) -> int:
    return (load * dice.between(120, 200) // 100 // 100 + 1) * 100


def _time_unbatched(lot: Job) -> int:
    """Time enough for the lot alone: its fastest machines, each in another plant."""
    pieces = sum(int(min(mode.time for mode in op.modes)) for op in lot.operations)
    return lot.quantity * pieces + (_TIME_BETWEEN_PLANTS + _LONGEST_CHANGEOVER) * (
        len(lot.operations) - 1
    )


def _transport(dice: Dice, plant_of: dict[str, str]) -> TimeTable:
    members = {plant: list(names) for plant, names in groupby(plant_of, plant_of.__getitem__)}
    table = {
        plant: {other: _TIME_BETWEEN_PLANTS for other in members if other != plant}
        for plant in members
    }
    for machine, plant in plant_of.items():
        table[machine] = {other: dice.between(5, 7) for other in members[plant] if other != machine}
    return table
