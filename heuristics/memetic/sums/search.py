"""Run the search for sums in slices, and turn what it finds into solutions."""

from collections.abc import Iterator

import numpy as np

from ...lanes import WIDTH
from ...randomness import random_state
from ...records import NEVER, record, table
from ...timing.arrays import BY_JOB, PlainShop, ShopArrays, is_plain
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Goal, Solution
from ..strategy import costs_of, parts_of, suits_line, suits_tabu
from ..tabu.graph import new_graph
from .slides import FARTHEST
from .steps import run_rounds
from .tails import NO_PATH, Detour, Paths, Saved, Standing, State

HEATS = (3.5, 0.5)  # first and last, in what it costs to delay a job by one operation
ROUND_SECONDS = 3e-9  # for each pair of operations
MOST_ROUNDS_PER_TRIPLE = 3  # of jobs; beyond, a new start finds more
MOST_PATHS = 150_000  # operations times jobs; with more, keeping them up costs what they gain
MOST_MODES = 1.5  # for each operation; with more choice, the general annealing finds more
WORK_WEIGHT = 2  # a tick of added work costs as much as so many by which a job is delayed
MISSED_BY = 4  # operations by which a late job is taken to miss, where only the miss counts


def suits_sums(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the goal wants jobs done early, and the plain graph holds every rule."""
    if goal.caps or shop.has.earliness or shop.machines["max_load"].min() < NEVER:
        return False
    size = len(shop.operations)
    return (
        all(part.counts == BY_JOB for part in parts_of(shop, goal.focus))
        and is_plain(shop)
        and size * len(shop.jobs) <= MOST_PATHS
        and len(shop.modes) <= MOST_MODES * size
        and not (suits_tabu(shop, goal) or suits_line(shop, goal))
    )


def improve_sum(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop = PlainShop(*decoder.shop)
    paths = new_paths(shop, best, goal, generator)
    first, last = np.multiply(HEATS, paths.state.delay_cost)
    round_seconds = ROUND_SECONDS * len(best.starts) ** 2
    for progress, rounds in pace.slices(
        round_seconds, MOST_ROUNDS_PER_TRIPLE * len(shop.jobs) ** 3
    ):
        paths.state.temperature = first * (last / first) ** progress
        run_rounds(shop, paths, rounds)
        if paths.best.standing.value < best.values[goal.focus]:
            order, modes = paths.best.order.copy(), paths.best.modes.copy()
            best = decoder.evaluate(best.genes._replace(order=order, modes=modes), goal)
        yield best


def new_paths(
    shop: ShopArrays, start: Solution, goal: Goal, generator: np.random.Generator
) -> Paths:
    graph, state, parts = new_graph(shop), record(State), parts_of(shop, goal.focus)
    jobs, size = len(shop.jobs), len(shop.operations)
    state.blocks = -(-jobs // WIDTH)
    state.origin = start.starts.min()
    state.tolerance = max(0.5, 1e-5 * (start.starts.max() - state.origin))
    state.duration = max(1, shop.modes["duration"][start.genes.modes].mean())
    width = WIDTH * state.blocks
    prices, rates = np.zeros((len(parts), 3, width), np.float32), np.zeros(jobs)
    for rows, part in zip(prices, parts, strict=True):
        costs, weight = costs_of(shop, part), float(part.weight)
        rows[:, :jobs] = (
            costs["target"] - state.origin,
            weight * costs["late"],
            weight * costs["missed"],
        )
        rates += weight * (costs["late"] + costs["missed"] / (MISSED_BY * state.duration))
    state.delay_cost = max(1, rates.mean() * state.duration)
    state.work_cost = WORK_WEIGHT * state.delay_cost / state.duration
    tails = np.full((len(graph.nodes), width), NO_PATH, np.float32)
    last = shop.last_operations
    tails[graph.nodes["job_next"][last], np.arange(jobs)] = shop.operations["transfer_time"][last]

    def saved() -> Saved:
        standing = record(Standing)
        standing.value = start.values[goal.focus]
        return Saved(standing, start.genes.order.copy(), start.genes.modes.copy())

    return Paths(
        state=state,
        graph=graph,
        parts=shop.parts[shop.parts["level"] == goal.focus],
        prices=prices.ravel(),
        rates=rates,
        tails=tails.ravel(),
        completions=np.zeros(width, np.float32),
        trial=np.zeros(width, np.float32),
        detours=table(Detour, FARTHEST + 3),
        moved=np.zeros(FARTHEST + 1, np.int64),
        critical=np.zeros(size, np.int64),
        removed=np.arange(jobs),
        found=saved(),
        accepted=saved(),
        best=saved(),
        random=random_state(generator),
    )
