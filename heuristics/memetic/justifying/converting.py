"""From the shop's arrays to those of the passes."""

import numpy as np

from ...records import Integers, table
from ...timing.arrays import ShopArrays
from ..building.balancing import balance_of
from ..solution import Solution
from .modes import Choices, Way
from .passes import Activity, Direction, Step, Wait

WORK_WEIGHT = 0.5  # of a tick for which the modes fill all pools


def choices_of(shop: ShopArrays, start: Solution) -> Choices:
    """Modes that leave room and material to the others are worth more than the makespan shows."""
    size, stocks = len(shop.modes), np.zeros(0, np.int64)
    takes = np.zeros((size, len(shop.process.materials) if shop.process else 0), np.int64)
    if process := shop.process:
        flows = process.modes["stop_flow"] - process.modes["first_flow"]
        takers = np.repeat(np.arange(size), flows)
        takes[takers, process.flows["material"]] = -process.flows["amount"]
        stocks = process.receipts["amount"].copy()
    balance = balance_of(shop, pooled=True)
    burdens = WORK_WEIGHT * balance.mode_work / balance.bottlenecks
    burdens += np.ptp(start.starts) * (takes / np.maximum(1, stocks * len(stocks))).sum(axis=1)
    ways = table(Way, size, duration=shop.modes["duration"], needs=_needs(shop), burden=burdens)
    modes = start.genes.modes[: size * (size > len(start.starts))].copy()
    return Choices(modes, shop.operations, ways, takes, stocks, stocks.copy())


def _capacities(shop: ShopArrays) -> Integers:
    """By pool. One that cannot run short needs no field, and has 0."""
    pools = len(shop.pool_capacities)
    amounts = np.bincount(shop.uses["pool"], shop.uses["amount"], pools)
    visits = np.bincount(shop.modes["machine"], minlength=len(shop.machines))
    amounts[pools - len(visits) :] += visits * shop.machines["one_at_a_time"]
    return np.where(amounts > shop.pool_capacities, shop.pool_capacities, 0)


def field_widths(shop: ShopArrays) -> Integers:
    return np.array([limit and limit.bit_length() + 1 for limit in _capacities(shop).tolist()])


def _units(shop: ShopArrays) -> Integers:
    widths = field_widths(shop)
    return np.asarray((widths > 0) << (np.cumsum(widths) - widths))


def _needs(shop: ShopArrays) -> Integers:
    modes, units = shop.modes, _units(shop)
    needs = units[modes["machine"] + len(units) - len(shop.machines)]
    needs *= shop.machines["one_at_a_time"][modes["machine"]]
    users = np.repeat(np.arange(len(modes)), modes["stop_use"] - modes["first_use"])
    np.add.at(needs, users, units[shop.uses["pool"]] * shop.uses["amount"])
    return np.asarray(needs * (modes["duration"] > 0))


def direction_of(shop: ShopArrays, *, is_forwards: bool) -> Direction:
    """In the first modes."""
    tasks, size, units = shop.operations, len(shop.operations), _units(shop)
    modes = np.take(np.asarray(shop.modes), tasks["first_mode"])
    releases = np.maximum(tasks["release"], tasks["not_before"])
    releases = np.maximum(releases, shop.machines["ready"][modes["machine"]])
    if is_forwards:
        arcs, side, far_end = np.arange(len(shop.arcs), dtype=np.uint32), "in", "source"
        head, tail = releases, tasks["transfer_time"]
    else:
        arcs, side, far_end = shop.arcs_out, "out", "target"
        head, tail = tasks["transfer_time"], releases
    activities = table(
        Activity,
        size,
        duration=modes["duration"],
        needs=_needs(shop)[tasks["first_mode"]],
        head=head,
        tail=tail,
        first_wait=tasks[f"first_{side}"],
        stop_wait=tasks[f"stop_{side}"],
    )
    return Direction(
        activities,
        table(
            Wait, len(arcs), gap=shop.arcs["transfer_time"][arcs], source=shop.arcs[far_end][arcs]
        ),
        table(Step, 2 * size + 2),
        guards=int((units << np.maximum(field_widths(shop) - 1, 0)).sum()),
        capacities=int(units @ _capacities(shop)),
    )
