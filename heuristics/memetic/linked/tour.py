"""A flow line on which nothing may wait is a round trip through its jobs.

Each job follows the one before it at a distance that depends on those two alone. An annealing
exchanges two neighbouring stretches of the trip, which changes three distances.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...compiling import inline_kernel, kernel
from ...randomness import RandomState, random_below, random_fraction, random_state
from ...records import Integers
from ...timing.arrays import ShopArrays
from ..measuring import Decoder
from ..pacing import Pace
from ..solution import Goal, Solution, order_by
from ..strategy import is_only_linked, wants_makespan

MOST_JOBS = 3000  # the distances take the square of this
NEAREST = 16  # followers of each job, among which a step chooses
HEATS = (0.25, 0.02)  # first and last, in mean durations
STEP_SECONDS = 25e-9
MOST_STEPS_PER_TRIPLE = 500  # of jobs; a small problem is exhausted by then


def suits_tour(shop: ShopArrays, goal: Goal) -> bool:
    jobs, tasks, machines = len(shop.jobs), shop.operations, shop.modes["machine"]
    if not (shop.process and wants_makespan(shop, goal) and is_only_linked(shop)):
        return False
    route = machines[: shop.jobs["stop_operation"][0]]
    return bool(
        jobs <= MOST_JOBS
        and len(set(route)) == len(route) == len(tasks) / jobs
        and np.array_equal(machines, np.tile(route, jobs))
        and np.array_equal(tasks["job"], np.arange(len(tasks)) // len(route))
        and not shop.process.operations["max_wait"][shop.arcs["target"]].any()
        and not np.ptp(tasks["release"])
    )


def improve_tour(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal, pace: Pace
) -> Iterator[Solution]:
    """Yields the best after each slice."""
    shop, jobs, random = decoder.shop, len(decoder.shop.jobs), random_state(generator)
    distances = _distances(shop)
    # What every way to a job costs says nothing about which is near.
    nearness = distances - distances.mean(axis=0) + np.diag([np.inf] * (jobs + 1))
    followers = np.argsort(nearness)[:, : min(NEAREST, jobs)].copy()
    tour = np.append(np.argsort(best.starts[shop.jobs["first_operation"]]), jobs)
    places, shortest = np.argsort(tour), tour.copy()
    shown = _length(distances, tour)
    first, last = np.multiply(HEATS, shop.modes["duration"].mean())
    for progress, steps in pace.slices(STEP_SECONDS, MOST_STEPS_PER_TRIPLE * jobs**3):
        lead, heat = _length(distances, tour) - shown, first * (last / first) ** progress
        _anneal(distances, followers, tour, places, shortest, lead, heat, steps, random)
        if _length(distances, shortest) < shown:
            shown, turns = _length(distances, shortest), np.argsort(shortest)
            order = order_by(shop, ((turns - turns[jobs]) % len(turns))[shop.operations["job"]])
            found = decoder.evaluate(best.genes._replace(order=order), goal)
            best = min(found, best, key=lambda one: goal.rank(one.values))
        yield best


def _distances(shop: ShopArrays) -> Integers:
    """From start to start. One more job stands for the empty line, before and after."""
    durations = shop.modes["duration"].reshape(len(shop.jobs), -1)
    ends = durations.cumsum(axis=1)
    ready = shop.machines["ready"][shop.modes["machine"][: ends.shape[1]]]
    leaves = np.vstack([ends, np.maximum(ready, shop.operations["release"][0])])
    distances = np.zeros((len(leaves),) * 2, np.int64)
    for left, entered in zip(leaves.T, (ends - durations).T, strict=True):
        np.maximum(distances, left[:, None] - np.append(entered, 0), out=distances)
    return distances


def _length(distances: Integers, tour: Integers) -> int:
    return int(distances[tour, np.roll(tour, -1)].sum())


@kernel
def _anneal(
    distances: Integers,
    followers: Integers,
    tour: Integers,
    places: Integers,
    shortest: Integers,
    above_shortest: int,
    temperature: float,
    steps: int,
    random: RandomState,
) -> None:
    size, choices = followers.shape
    for _ in range(steps):
        # The trip a, b ... c, d ... e, f becomes a, d ... e, b ... c, f.
        place = random_below(random, size)
        a, b = tour[place - 1], tour[place]
        d = followers[a, random_below(random, choices)]
        c = tour[places[d] - 1]
        f = followers[c, random_below(random, choices)]
        e = tour[places[f] - 1]
        middle, stop = (places[d] - place) % size, (places[f] - place) % size
        if not 0 < middle < stop:
            continue
        rise = distances[a, d] + distances[e, b] + distances[c, f]
        rise -= distances[a, b] + distances[c, d] + distances[e, f]
        if rise > 0 and rise > -temperature * math.log(random_fraction(random)):
            continue
        for first, last in ((0, middle), (middle, stop), (0, stop)):
            _reverse(tour, places, place + first, place + last - 1)
        above_shortest += rise
        if above_shortest < 0:
            above_shortest = 0
            for place in range(size):
                shortest[place] = tour[place]


@inline_kernel
def _reverse(tour: Integers, places: Integers, first: int, last: int) -> None:
    for step in range((last - first + 1) // 2):
        one, other = (first + step) % len(tour), (last - step) % len(tour)
        tour[one], tour[other] = tour[other], tour[one]
        places[tour[one]], places[tour[other]] = one, other
