"""Run the annealing with exact timing in slices, and turn what it finds into solutions."""

from collections.abc import Iterator

import numpy as np

from ...randomness import random_state
from ...records import NEVER, Integers, record, table
from ...timing.arrays import BY_JOB, ShopArrays
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Goal, Solution, order_by
from ..strategy import costs_of, parts_of
from .forces import Body, Frame, Link, State
from .steps import swap_steps, time_exactly

HEATS = (4.0, 0.4)  # first and last, in what it costs to move one job by one operation
SWEEPS_FOR_FULL_HEAT = 300  # a shorter annealing cannot rebuild what that heat destroys
STEP_SECONDS = 50e-9  # for each operation
MOST_STEPS_PER_PAIR = 40  # of operations; beyond, a new start finds more


def suits_exact_timing(shop: ShopArrays, goal: Goal) -> bool:
    """Whether the goal is a sum with earliness, and sequences with fixed lags hold every rule."""
    part, *others = parts_of(shop, goal.focus)
    if others or goal.caps or goal.focus != goal.priorities[0] or part.counts != BY_JOB:
        return False
    has_rules = shop.has.windows or shop.has.pools or shop.has.changeovers or shop.has.batches
    ends_once = len(shop.last_operations) == len(shop.jobs)
    has_one_mode = len(shop.modes) == len(shop.operations)
    has_earliness = costs_of(shop, part)["early"].any()
    return bool(has_earliness and ends_once and has_one_mode and not has_rules)


def improve_timing(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop, size = decoder.shop, len(best.starts)
    frame, shown = new_frame(shop, best, goal, generator), NEVER
    time_exactly(frame)
    rate = (frame.bodies["early"] + frame.bodies["late"]).sum() / (2 * len(shop.jobs))
    first, last = np.multiply(HEATS, rate * max(1, shop.modes["duration"].mean()))
    sweeps = pace.seconds / (STEP_SECONDS * size**2)
    first = max(last, first * min(1, sweeps / SWEEPS_FOR_FULL_HEAT))
    for progress, steps in pace.slices(STEP_SECONDS * size, MOST_STEPS_PER_PAIR * size**2):
        frame.state.temperature = first * (last / first) ** progress
        swap_steps(frame, steps)
        if frame.state.best < shown:
            shown, found = frame.state.best, solution_at(decoder, frame.best_starts, best, goal)
            best = min(found, best, key=lambda solution: goal.rank(solution.values))
        yield best


def solution_at(decoder: Decoder, starts: Integers, old: Solution, goal: Goal) -> Solution:
    shop, last = decoder.shop, decoder.shop.last_operations
    ends = starts + shop.modes["duration"]
    lateness = ends[last] + shop.operations["transfer_time"][last] - shop.jobs["due"]
    order = order_by(shop, np.argsort(np.lexsort((ends, starts))))
    genes = old.genes._replace(order=order, lateness=np.maximum(lateness, 0))
    return decoder.evaluate(genes, goal)


def new_frame(
    shop: ShopArrays, start: Solution, goal: Goal, generator: np.random.Generator
) -> Frame:
    size, tasks, modes = len(start.starts), shop.operations, shop.modes
    future, past = size, size + 1
    bodies, links = table(Body, size + 2), table(Link, size + 2 + len(shop.arcs))
    bodies["start"] = [*start.starts, NEVER, -NEVER]
    to_completion = modes["duration"] + tasks["transfer_time"]
    earliest = np.maximum(tasks["release"], tasks["not_before"])
    bodies["earliest"][:size] = np.maximum(earliest, shop.machines["ready"][modes["machine"]])
    last, costs = shop.last_operations, costs_of(shop, parts_of(shop, goal.focus)[0])
    bodies["early"][last], bodies["late"][last] = costs["early"], costs["late"]
    bodies["target"][last] = costs["target"] - to_completion[last]
    bodies["target"] = np.maximum(bodies["target"], bodies["earliest"])

    order = start.genes.order
    queue = order[np.argsort(modes["machine"][order], kind="stable")]
    are_neighbours = np.diff(modes["machine"][queue]) == 0
    leaders, followers = queue[:-1][are_neighbours], queue[1:][are_neighbours]
    links["source"] = [*range(size + 2), *shop.arcs["source"]]
    links["target"] = [*[future] * (size + 2), *shop.arcs["target"]]
    links["target"][leaders] = followers
    links["lag"][:size] = modes["duration"]
    links["lag"][size + 2 :] = modes["duration"][shop.arcs["source"]] + shop.arcs["transfer_time"]
    if len(shop.transport):
        ends = modes["machine"][shop.arcs["source"]], modes["machine"][shop.arcs["target"]]
        links["lag"][size + 2 :] += shop.transport.reshape(len(shop.machines), -1)[ends]

    # Sorting the links' ends by body puts those that end there first, and machines' before others.
    own, arcs = np.arange(size + 2), size + 2 + np.arange(len(shop.arcs))
    previous = np.full(size + 2, past)
    previous[followers] = leaders
    keys = np.concatenate([2 * own, 2 * links["target"][arcs], 2 * links["source"] + 1])
    attached = np.concatenate([previous, arcs, own, arcs])[np.argsort(keys, kind="stable")]
    bounds = np.searchsorted(np.sort(keys), np.arange(2 * len(own) + 1))
    bodies["first_in"], bodies["first_out"] = bounds[:-1:2], bounds[1::2]
    bodies["stop_out"] = bounds[2::2]
    state = record(State)
    state.best = NEVER
    touched, frontier = np.zeros((2, size + 2), np.uint32)
    return Frame(
        *(state, bodies, links, attached.astype(np.uint32), touched, frontier),
        best_starts=start.starts.copy(),
        random=random_state(generator),
    )
