"""A genetic algorithm whose children take microseconds, so that it has to live in a kernel.

There is a flock for each direction. A pass turns a list around, so a child joins the other flock.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel, kernel
from ...randomness import RandomState, random_below, random_fraction
from ...records import NEVER, Indices, Integers, Reals
from .modes import Choices, put_in_force, vary
from .passes import Direction, justify

FORWARDS, BACKWARDS = range(2)
MOST_PASSES = 3  # for a child; further ones seldom gain
MOST_SHIFTS, FARTHEST_SHIFT = 2, 20  # the mutation
MOST_NEW_MODES = 3  # likewise
SHARE_OF_NEW_MODES = 0.25  # in each of the first members
SHARE_OF_BLENDS = 0.3  # the other children take the middle of their list from the second parent


class State:
    best: int
    spread: float  # the distance that members keep


@bundle
class Flocks(NamedTuple):
    state: State
    directions: tuple[Direction, Direction]
    orders: Indices  # (direction, member, rank)
    starts: Integers  # (direction, member, operation)
    modes: Indices  # likewise, if there is a choice
    scores: Reals  # (direction, member): the makespan, plus the burden of the modes
    choices: Choices
    order: Indices  # the child's
    times: Integers
    best_order: Indices  # forwards
    best_modes: Indices
    random: RandomState


@kernel
def breed(flocks: Flocks, newcomers: Indices, children: int) -> None:
    """Admit the newcomers, which are forward lists, and then so many children."""
    for number in range(len(newcomers) + children):
        way, choices = FORWARDS, flocks.choices
        changes = random_below(flocks.random, MOST_NEW_MODES + 1) if len(choices.modes) else 0
        if number < len(newcomers):
            _copy(newcomers[number], flocks.order)
            _copy(flocks.best_modes, choices.modes)
            changes = int(SHARE_OF_NEW_MODES * len(choices.modes)) * (number > 0)
        else:
            way = number & 1
            _cross(flocks, way)
            for _ in range(random_below(flocks.random, MOST_SHIFTS + 1)):
                _shift(flocks, way)
        if len(choices.modes) and not vary(choices, changes, flocks.random):
            continue
        shortest, burden = NEVER, put_in_force(choices, flocks.directions)
        for _ in range(MOST_PASSES):
            makespan = justify(flocks.directions[way], flocks.order, flocks.times)
            way = 1 - way
            if way == FORWARDS and makespan < flocks.state.best:
                flocks.state.best = makespan
                _copy(flocks.order, flocks.best_order)
                _copy(choices.modes, flocks.best_modes)
            if makespan >= max(shortest, flocks.state.best):
                break
            shortest = makespan
            if number < len(newcomers):  # so that neither flock stays empty
                _admit(flocks, way, makespan + burden)
        _admit(flocks, way, makespan + burden)


@inline_kernel
def _copy(source: Indices, target: Indices) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inline_kernel
def _parent(flocks: Flocks, way: int) -> int:
    while True:
        member = random_below(flocks.random, flocks.scores.shape[1])
        if flocks.scores[way, member] < np.inf:
            return member


@helper
def _cross(flocks: Flocks, way: int) -> None:
    order, times, random, size = flocks.order, flocks.times, flocks.random, len(flocks.order)
    first, second = _parent(flocks, way), _parent(flocks, way)
    modes = flocks.choices.modes
    if random_fraction(random) < SHARE_OF_BLENDS:  # a point on the path between the parents
        for operation in range(len(modes)):
            parent = first if random_below(random, 2) else second
            modes[operation] = flocks.modes[way, parent, operation]
        weight = 1 + random_below(random, 15)
        for rank in range(size):
            operation = flocks.orders[way, first, rank]
            time = weight * flocks.starts[way, first, operation]
            time += (16 - weight) * flocks.starts[way, second, operation]
            while rank and times[np.uint64(rank - 1)] > time:
                times[np.uint64(rank)] = times[np.uint64(rank - 1)]
                order[np.uint64(rank)] = order[np.uint64(rank - 1)]
                rank -= 1
            times[np.uint64(rank)], order[np.uint64(rank)] = time, operation
        return
    one, other = random_below(random, size), random_below(random, size)
    is_taken, rank = times, 0
    is_taken[:] = False
    for parent, stop in ((first, min(one, other)), (second, max(one, other)), (first, size)):
        for operation in flocks.orders[way, parent]:
            if rank == stop:
                break
            order[np.uint64(rank)] = operation
            if len(modes) and not is_taken[operation]:
                modes[operation] = flocks.modes[way, parent, operation]
            rank += 1 - is_taken[operation]
            is_taken[operation] = True


@helper
def _shift(flocks: Flocks, way: int) -> None:
    """Move an operation towards the front of the list, but not past one that it waits for."""
    order, direction = flocks.order, flocks.directions[way]
    rank = random_below(flocks.random, len(order))
    operation = order[rank]
    activity = direction.activities[operation]
    for _ in range(min(rank, 1 + random_below(flocks.random, FARTHEST_SHIFT))):
        for index in range(activity.first_wait, activity.stop_wait):
            if direction.waits[index].source == order[rank - 1]:
                return
        order[rank - 1], order[rank] = operation, order[rank - 1]
        rank -= 1


@helper
def _admit(flocks: Flocks, way: int, score: float) -> None:
    """The child takes the place of the worst, or of those near it unless one of them is better."""
    scores, times = flocks.scores[way], flocks.times
    place = 0
    for member in range(len(scores)):
        place = member if scores[member] > scores[place] else place
    if score > scores[place]:
        return
    for is_final in (False, True):
        for member in range(len(scores)):
            if (scores[member] >= score) != is_final or scores[member] == np.inf:
                continue
            if _is_near(flocks, flocks.starts[way, member]):
                if not is_final:
                    return
                place, scores[member] = member, np.inf
    scores[place] = score
    for index in range(len(times)):
        flocks.orders[way, place, index] = flocks.order[index]
        flocks.starts[way, place, index] = times[index]
    _copy(flocks.choices.modes, flocks.modes[way, place])


@inline_kernel
def _is_near(flocks: Flocks, starts: Integers) -> bool:
    distance = 0
    for index in range(len(starts)):
        distance += abs(starts[index] - flocks.times[index])
    return distance <= flocks.state.spread
