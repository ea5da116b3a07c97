"""One pass over a list: each operation takes the first time at which all that it needs is free.

What is free of every machine and pool is packed into one number, with a guard bit above each
field, so that one subtraction tests them all. A backward pass is a forward one in mirrored time.
"""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...records import NEVER, Index, Indices, Integers, Table
from ...signs import unsigned

NOBODY = 2**32 - 1


class Activity:
    """An operation, as seen in one direction."""

    duration: int
    needs: int
    head: int  # it starts then or later
    tail: int  # at least this follows its end
    end: int
    end_step: Index
    ends_with: Index  # the one that was placed before it, of those that end together
    first_wait: Index
    stop_wait: Index


class Wait:
    gap: int
    source: Index


class Step:
    time: int
    free: int
    next: Index
    last_to_end: Index


@bundle
class Direction(NamedTuple):
    activities: Table[Activity]
    waits: Table[Wait]
    steps: Table[Step]
    guards: int
    capacities: int


@helper
def justify(direction: Direction, order: Indices, starts: Integers) -> int:
    """Gives the makespan, and leaves the list and its starts as the other direction sees them."""
    activities, steps, guards = direction.activities, direction.steps, direction.guards
    steps[0].time, steps[0].free = 0, guards + direction.capacities
    steps[0].next, steps[0].last_to_end, steps[1].time = 1, NOBODY, NEVER
    count, makespan = 2, 0
    for operation in order:
        activity = activities[operation]
        start, step = activity.head, unsigned(0)
        for index in range(activity.first_wait, activity.stop_wait):
            wait = direction.waits[index]
            before = activities[wait.source]
            is_later = before.end + wait.gap > start
            start = before.end + wait.gap if is_later else start
            step = before.end_step if is_later else step
        while steps[steps[step].next].time <= start:
            step = steps[step].next
        first, duration, needs = step, activity.duration, activity.needs
        while True:
            following = steps[step].next
            fits, until = (steps[step].free - needs) & guards == guards, steps[following].time
            first, start = (first, start) if fits else (following, until)
            if fits & (until >= start + duration):
                break
            step = following
        activity.end = start + duration
        if steps[first].time < start:
            _split(steps, first, start, count)
            step = unsigned(count) if step == first else step
            first, count = unsigned(count), count + 1
        if duration and until > activity.end:
            _split(steps, step, activity.end, count)
            count += 1
        last = steps[step].next if duration else first
        while first != last:
            steps[first].free -= needs
            first = steps[first].next
        activity.end_step, activity.ends_with = last, steps[last].last_to_end
        steps[last].last_to_end = operation
        makespan = max(makespan, activity.end + activity.tail)
    _turn_around(direction, order, starts, makespan)
    return makespan


@inline_kernel
def _split(steps: Table[Step], step: int, time: int, new: int) -> None:
    old, part = steps[step], steps[np.uint64(new)]
    part.time, part.free, part.next, part.last_to_end = time, old.free, old.next, NOBODY
    old.next = new


@inline_kernel
def _turn_around(direction: Direction, order: Indices, starts: Integers, makespan: int) -> None:
    """The steps are sorted by time already. Of those that end together, the last placed leads."""
    step, stop = unsigned(0), len(order)
    while stop:
        ending = direction.steps[step].last_to_end
        while ending != NOBODY:
            stop, ending = stop - 1, direction.activities[ending].ends_with
        rank, ending = stop, direction.steps[step].last_to_end
        while ending != NOBODY:
            order[np.uint64(rank)], starts[ending] = ending, makespan - direction.steps[step].time
            rank, ending = rank + 1, direction.activities[ending].ends_with
        step = direction.steps[step].next
