"""Take whole jobs out of the graph, and put each operation back where it does least harm."""

import math

import numpy as np

from ...compiling import helper, inline_kernel
from ...randomness import random_below, random_fraction
from ...signs import signed
from ...timing.arrays import ShopArrays
from ..tabu.graph import insert, take_off
from .tails import Paths, leads_to, note_detour, note_value, rise_by, update_paths

FEWEST_JOBS, MOST_JOBS = 2, 4  # one alone goes back to where it was
SCATTER = 50  # mean durations by which jobs that are taken out together may complete apart
HASTE_SCATTER = 2.5  # the range of the logarithm by which a job's own delay is weighed


@helper
def reinsert_jobs(shop: ShopArrays, paths: Paths) -> None:
    count = min(
        len(shop.jobs), FEWEST_JOBS + random_below(paths.random, MOST_JOBS - FEWEST_JOBS + 1)
    )
    _choose_jobs(shop, paths, count)
    for job in paths.removed[:count]:
        for operation in range(shop.jobs[job].first_operation, shop.jobs[job].stop_operation):
            take_off(paths.graph, operation)
    update_paths(paths, 0, len(paths.graph.order) - 1)
    for job in paths.removed[:count]:
        haste = paths.rates[job] * math.exp(HASTE_SCATTER * (random_fraction(paths.random) - 0.5))
        for operation in range(shop.jobs[job].first_operation, shop.jobs[job].stop_operation):
            note_value(shop, paths)
            _put_back(shop, paths, signed(operation), haste)
    note_value(shop, paths)


@inline_kernel
def _choose_jobs(shop: ShopArrays, paths: Paths, count: int) -> None:
    """Bring jobs that complete at about the same time to the front of `removed`."""
    jobs, random = paths.removed, paths.random
    moment = paths.completions[random_below(random, len(jobs))]
    for place in range(count):
        nearest, least = place, np.inf
        for index in range(place, len(jobs)):
            distance = abs(paths.completions[jobs[index]] - moment)
            distance += SCATTER * paths.state.duration * random_fraction(random)
            if distance < least:
                nearest, least = index, distance
        jobs[place], jobs[nearest] = jobs[nearest], jobs[place]
    for place in range(1, count):
        other = random_below(random, place + 1)
        jobs[place], jobs[other] = jobs[other], jobs[place]


@inline_kernel
def _put_back(shop: ShopArrays, paths: Paths, operation: int, haste: float) -> None:
    """The job's later operations are on no machine yet, so only earlier ones can close a cycle."""
    graph, nodes, task = paths.graph, paths.graph.nodes, shop.operations[operation]
    size, arrival = len(graph.order), nodes[nodes[operation].job_previous].end
    least, best_mode, best_previous = np.inf, 0, 0
    for mode in range(signed(task.first_mode), signed(task.stop_mode)):
        duration = shop.modes[mode].duration
        follower = signed(size + 1 + shop.modes[mode].machine)
        while follower != size:
            previous, follower = follower, signed(nodes[np.uint64(follower)].machine_next)
            is_past = follower < size and nodes[np.uint64(follower)].end < arrival
            if is_past or leads_to(paths, follower, signed(task.job)):
                continue
            end = max(arrival, nodes[np.uint64(previous)].end) + duration
            cost = haste * (end - arrival) + paths.state.work_cost * duration
            if cost >= least:
                break
            note_detour(paths, 0, end, follower)
            cost += rise_by(paths, 0, 1)
            if cost < least:
                least, best_mode, best_previous = cost, mode, previous
    paths.state.stamp += 1
    low, high, _ = insert(shop, graph, operation, best_mode, best_previous, paths.state.stamp)
    update_paths(paths, low, high)
