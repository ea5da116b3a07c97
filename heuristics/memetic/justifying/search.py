"""Run the breeding of justified lists in slices, and turn what it finds into solutions."""

from collections.abc import Callable, Iterator

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Indices, Integers, record, table
from ...timing.arrays import ShopArrays
from ..building.balancing import balance_of
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Genes, Goal, Solution, order_by
from ..strategy import wants_makespan
from ..tabu.search import TabuSearch
from .breeding import FORWARDS, Flocks, State, breed
from .modes import Choices, Way
from .passes import Activity, Direction, Step, Wait

MEMBERS_PER_ROOT, MEMBERS = 0.2, (4, 400)  # of each flock, for the root of all children
SPREAD = 2.5  # mean durations by which members' starts differ on average, at first
SCATTER = 0.3  # of the first members' starts, as a share of the makespan
CHILD_SECONDS = 200e-9  # for each operation
MOST_CHILDREN_PER_PAIR = 100  # of operations; a small problem is exhausted by then
TABU_PATIENCE = 1000
WORK_RESOLUTION = 256
_BITS = 63


def suits_justifying(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the goal is the makespan, pools bind, and the problem looks the same backwards."""
    if not wants_makespan(shop, goal):
        return False
    process, has = shop.process, shop.process.others if shop.process else shop.has
    if process and (process.has_links or process.has_makers or process.has_more):
        return False
    if not has.pools or has.windows or has.changeovers or has.batches or len(shop.transport):
        return False
    has_one_mode = len(shop.modes) == len(shop.operations)
    machines = shop.machines[np.unique(shop.modes["machine"])]
    is_a_project = not (machines["one_at_a_time"].any() or np.ptp(machines["ready"]))
    may_choose = is_a_project and machines["max_load"].min() == NEVER
    return bool((has_one_mode or may_choose) and _widths(shop).sum() <= _BITS)


def improve_by_justifying(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop, size = decoder.shop, len(best.starts)
    most = MOST_CHILDREN_PER_PAIR * size**2
    children = min(most, pace.seconds / (CHILD_SECONDS * size))
    members = int(np.clip(MEMBERS_PER_ROOT * children**0.5, *MEMBERS))
    import os
    P = eval(os.environ.get("Q", "2,1,1,1"))
    members = int(members * P[2])
    flocks, shown = _new_flocks(shop, members, best.genes.modes, generator), NEVER
    flocks.state.changes = P[0]
    flocks.choices.ways["work"] = flocks.choices.ways["work"] * P[1]
    scatter = SCATTER * np.ptp(best.starts) * generator.random((members, size))
    newcomers = np.array([best.genes.order, *(order_by(shop, best.starts + by) for by in scatter)])
    spread = SPREAD * shop.modes["duration"][best.genes.modes].sum() * P[3]
    resequence = _resequencer(shop, generator, best.genes, goal)
    for progress, steps in pace.slices(CHILD_SECONDS * size, most):
        flocks.state.spread = spread * (1 - progress)
        breed(flocks, newcomers, steps)
        living = np.flatnonzero(flocks.scores[FORWARDS] < NEVER)
        newcomers = resequence(flocks.orders[FORWARDS, generator.choice(living)].copy())
        if flocks.state.best < shown:
            shown, genes = flocks.state.best, best.genes._replace(order=flocks.best_order.copy())
            if len(flocks.best_modes):
                genes = genes._replace(modes=flocks.best_modes.copy())
            best = min(decoder.evaluate(genes, goal), best, key=lambda one: goal.rank(one.values))
        yield best


def _resequencer(
    shop: ShopArrays, generator: np.random.Generator, genes: Genes, goal: Goal
) -> Callable[[Indices], Indices]:
    """From a list to newcomers, by a tabu search that ignores the pools.

    Where a crew is only just too small, good sequences on the machines are most of the answer.
    """
    if shop.process or not shop.machines["one_at_a_time"][shop.modes["machine"]].all():
        return lambda order: order[None][:0]
    loose = Decoder(shop._replace(has=shop.has._replace(pools=False, obstacles=False)))
    tabu = TabuSearch(loose, shop.modes["duration"].astype(float), generator)

    def resequence(order: Indices) -> Indices:
        start = loose.evaluate(genes._replace(order=order), goal)
        *_, found = tabu.improve(start, goal, min(TABU_PATIENCE, 10 * len(order)))
        return order_by(shop, found.starts)[None]

    return resequence


def _new_flocks(shop: ShopArrays, members: int, modes: Indices, generator: np.random.Generator) -> Flocks:
    state, size, choices = record(State), len(shop.operations), _choices(shop, modes)
    state.best, state.tick = NEVER, WORK_RESOLUTION if len(choices.modes) else 1
    return Flocks(
        state,
        (direction_of(shop, is_forwards=True), direction_of(shop, is_forwards=False)),
        orders=np.zeros((2, members, size), np.uint32),
        starts=np.zeros((2, members, size), np.int64),
        modes=np.zeros((2, members, len(choices.modes)), np.uint32),
        scores=np.full((2, members), NEVER),
        choices=choices,
        order=np.zeros(size, np.uint32),
        times=np.zeros(size, np.int64),
        best_order=np.zeros(size, np.uint32),
        best_modes=choices.modes.copy(),
        random=random_state(generator),
    )


def _choices(shop: ShopArrays, modes: Indices) -> Choices:
    balance, stocks = balance_of(shop, pooled=True), np.zeros(0, np.int64)
    work = WORK_RESOLUTION * balance.mode_work / balance.bottlenecks
    ways = table(Way, len(work), duration=shop.modes["duration"], needs=_needs(shop), work=work)
    takes = np.zeros((len(ways), len(shop.process.materials) if shop.process else 0), np.int64)
    if process := shop.process:
        takers = np.repeat(np.arange(len(ways)), process.modes["stop_flow"] - process.modes["first_flow"])
        takes[takers, process.flows["material"]] = -process.flows["amount"]
        stocks = process.receipts["amount"].copy()
    open_modes = modes[: len(modes) * (len(ways) > len(modes))].copy()
    return Choices(open_modes, shop.operations, ways, takes, stocks, stocks.copy())


def _capacities(shop: ShopArrays) -> Integers:
    """By pool. One that cannot run short needs no field, and has 0."""
    pools = len(shop.pool_capacities)
    amounts = np.bincount(shop.uses["pool"], shop.uses["amount"], pools)
    visits = np.bincount(shop.modes["machine"], minlength=len(shop.machines))
    amounts[pools - len(visits) :] += visits * shop.machines["one_at_a_time"]
    return np.where(amounts > shop.pool_capacities, shop.pool_capacities, 0)


def _widths(shop: ShopArrays) -> Integers:
    return np.array([limit and limit.bit_length() + 1 for limit in _capacities(shop).tolist()])


def _units(shop: ShopArrays) -> Integers:
    widths = _widths(shop)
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
    modes = shop.modes[tasks["first_mode"]]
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
        guards=int((units << np.maximum(_widths(shop) - 1, 0)).sum()),
        capacities=int(units @ _capacities(shop)),
    )
