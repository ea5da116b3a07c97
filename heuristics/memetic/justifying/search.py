"""Run the breeding of justified lists in slices, and turn what it finds into solutions."""

from collections.abc import Callable, Iterator

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Indices, record
from ...timing.arrays import ShopArrays
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Genes, Goal, Solution, order_by
from ..strategy import wants_makespan
from ..tabu.search import TabuSearch
from .breeding import FORWARDS, Flocks, State, breed
from .converting import choices_of, direction_of, field_widths

MEMBERS_PER_ROOT, MEMBERS = 0.2, (4, 400)  # of each flock, for the root of all children
SPREAD = 2.5  # mean durations by which members' starts differ on average, at first
SCATTER = 0.3  # of the first members' starts, as a share of the makespan
CHILD_SECONDS = 200e-9  # for each operation
MOST_CHILDREN_PER_PAIR = 100  # of operations; a small problem is exhausted by then
TABU_PATIENCE = 1000
WITH_MODES = (3, 0.1)  # factors on members and spread: modes need more of them, and settle later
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
    machines = np.take(np.asarray(shop.machines), shop.modes["machine"])
    is_a_project = not (machines["one_at_a_time"].any() or np.ptp(machines["ready"]))
    may_choose = is_a_project and machines["max_load"].min() == NEVER
    return bool((has_one_mode or may_choose) and field_widths(shop).sum() <= _BITS)


def improve_by_justifying(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop, size = decoder.shop, len(best.starts)
    most = MOST_CHILDREN_PER_PAIR * size**2
    children = min(most, pace.seconds / (CHILD_SECONDS * size))
    more_members, less_spread = WITH_MODES if len(shop.modes) > size else (1, 1)
    members = int(more_members * np.clip(MEMBERS_PER_ROOT * children**0.5, *MEMBERS))
    flocks, shown = _new_flocks(shop, members, best, generator), NEVER
    scatter = SCATTER * np.ptp(best.starts) * generator.random((members, size))
    newcomers = np.array([best.genes.order, *(order_by(shop, best.starts + by) for by in scatter)])
    spread = SPREAD * shop.modes["duration"][best.genes.modes].sum() * less_spread
    resequence = _resequencer(shop, generator, best.genes, goal)
    for progress, steps in pace.slices(CHILD_SECONDS * size, most):
        flocks.state.spread = spread * (1 - progress)
        breed(flocks, newcomers, steps)
        living = np.flatnonzero(flocks.scores[FORWARDS] < np.inf)
        newcomers = resequence(flocks.orders[FORWARDS, generator.choice(living)].copy())
        if flocks.state.best < shown:
            shown, genes = flocks.state.best, best.genes._replace(order=flocks.best_order.copy())
            if len(flocks.best_modes):
                genes = genes._replace(modes=flocks.best_modes.copy())
            best = min(decoder.evaluate(genes, goal), best, key=lambda one: goal.rank(one.values))
        yield best


def without_pools(shop: ShopArrays) -> ShopArrays | None:
    """The shop for the tabu search, if that can take what is left."""
    if shop.process or not shop.machines["one_at_a_time"][shop.modes["machine"]].all():
        return None
    return shop._replace(has=shop.has._replace(pools=False, obstacles=False))


def _resequencer(
    shop: ShopArrays, generator: np.random.Generator, genes: Genes, goal: Goal
) -> Callable[[Indices], Indices]:
    """From a list to newcomers, by a tabu search that ignores the pools.

    Where a crew is only just too small, good sequences on the machines are most of the answer.
    """
    if not (free := without_pools(shop)):
        return lambda order: order[None][:0]
    loose = Decoder(free)
    tabu = TabuSearch(loose, shop.modes["duration"].astype(float), generator)

    def resequence(order: Indices) -> Indices:
        start = loose.evaluate(genes._replace(order=order), goal)
        *_, found = tabu.improve(start, goal, min(TABU_PATIENCE, 10 * len(order)))
        return order_by(shop, found.starts)[None]

    return resequence


def _new_flocks(
    shop: ShopArrays, members: int, start: Solution, generator: np.random.Generator
) -> Flocks:
    state, size, choices = record(State), len(shop.operations), choices_of(shop, start)
    state.best = NEVER
    return Flocks(
        state,
        (direction_of(shop, is_forwards=True), direction_of(shop, is_forwards=False)),
        orders=np.zeros((2, members, size), np.uint32),
        starts=np.zeros((2, members, size), np.int64),
        modes=np.zeros((2, members, len(choices.modes)), np.uint32),
        scores=np.full((2, members), np.inf),
        choices=choices,
        order=np.zeros(size, np.uint32),
        times=np.zeros(size, np.int64),
        best_order=np.zeros(size, np.uint32),
        best_modes=choices.modes.copy(),
        random=random_state(generator),
    )
