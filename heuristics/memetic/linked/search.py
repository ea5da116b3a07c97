"""Run the rebuilding of linked jobs in slices, and turn what it finds into solutions."""

from collections.abc import Iterator
from copy import deepcopy

import numpy as np

from ...randomness import random_state
from ...records import NEVER, record, table
from ...timing.arrays import ShopArrays
from ..measuring import Decoder, evaluate_from
from ..pacing import Pace
from ..solution import Goal, Solution, order_by
from ..strategy import is_only_linked, wants_makespan
from .insertion import Gap, Inserter, Level
from .network import Network, Node, Raise, Walk
from .steps import Rebuilder, State, rebuild

HEATS = (0.7, 0.12)  # first and last, in mean durations
SCATTER = 1.5  # mean lengths of a job
STEP_SECONDS = 400e-9  # for each operation
MOST_STEPS_PER_PAIR = 100  # of operations; a small problem is exhausted by then
RAISES = 4  # of each node, on average, by each operation that is put in; more are not followed


def suits_rebuilding(shop: ShopArrays, goal: Goal) -> bool:
    return wants_makespan(shop, goal) and is_only_linked(shop)


def improve_by_rebuilding(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop, size = decoder.shop, len(best.starts)
    rebuilder = new_rebuilder(shop, best, generator)
    state, typical = rebuilder.state, shop.modes["duration"].mean()
    first, last = np.multiply(HEATS, typical)
    state.scatter, shown = SCATTER * typical * size / len(shop.jobs), state.best
    for progress, steps in pace.slices(STEP_SECONDS * size, MOST_STEPS_PER_PAIR * size**2):
        state.temperature = first * (last / first) ** progress
        rebuild(rebuilder, steps)
        if state.best < shown:
            shown, nodes = state.best, rebuilder.best[:size]
            order, modes = order_by(shop, nodes["head"]), nodes["mode"].copy()
            genes = best.genes._replace(order=order, modes=modes)
            found = evaluate_from(shop, genes, goal, nodes["head"])
            best = min(found, best, key=lambda one: goal.rank(one.values))
        yield best


def new_rebuilder(shop: ShopArrays, start: Solution, generator: np.random.Generator) -> Rebuilder:
    network, state, size = _network_of(shop, start), record(State), len(start.starts)
    state.makespan = state.best = (start.starts + network.nodes["duration"][:size]).max()
    machines, tasks = shop.modes["machine"], shop.operations
    first_modes = tasks["first_mode"][shop.jobs["first_operation"]].astype(int)
    gaps = table(Gap, np.add.reduceat(np.bincount(machines)[machines] + 1, first_modes).max())
    inserter = Inserter(tasks, shop.modes, gaps, table(Level, size), random_state(generator))
    return Rebuilder(
        state,
        network,
        inserter,
        shop.jobs,
        taken=np.zeros(len(shop.jobs), np.uint32),
        distances=np.zeros(len(shop.jobs)),
        accepted=deepcopy(network.nodes),
        accepted_order=network.order.copy(),
        best=deepcopy(network.nodes),
    )


def _network_of(shop: ShopArrays, start: Solution) -> Network:
    assert shop.process
    tasks, rules, size = shop.operations, shop.process.operations, len(start.starts)
    nodes, walk = table(Node, size + len(shop.machines)), record(Walk)
    own, rings, modes = nodes[:size], nodes[size:], start.genes.modes
    own["head"], own["mode"], own["duration"] = start.starts, modes, shop.modes["duration"][modes]
    own["release"], own["goes_on"] = tasks["release"], tasks["is_last"] == 0
    own["blocking"] = rules["blocking"] & own["goes_on"]
    own["max_wait"] = np.where(tasks["stop_in"] > tasks["first_in"], rules["max_wait"], NEVER)
    rings["head"], rings["release"] = NEVER, shop.machines["ready"]
    order, machines = order_by(shop, start.starts), shop.modes["machine"][modes]
    for machine in range(len(rings)):
        ring = np.append(order[machines[order] == machine], size + machine)
        nodes["before"][ring], nodes["after"][ring] = np.roll(ring, 1), np.roll(ring, -1)
    walk.placed = size
    raises = table(Raise, RAISES * size * int(np.bincount(tasks["job"]).max()) + 8)
    return Network(walk, nodes, order, np.zeros(size, np.uint32), raises)
