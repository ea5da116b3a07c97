"""Put a job into the sequences so that the longest path through it is shortest.

A backward pass finds the gaps from which the job could still be done in time if it delayed nobody.
A depth-first search tries those, and follows the delays.
"""

from typing import NamedTuple

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import RandomState, random_below
from ...records import NEVER, Index, Table
from ...signs import signed, unsigned
from ...timing.arrays import Job, Mode, Task
from .network import Network, left_at, link_before, lower_again, push_from, unlink

ODDS_OF_SETTLING = 30  # for a place that is found; the best for one job may shut out the next


class Gap:
    """Between two neighbours on a machine."""

    opens: int
    latest_start: int
    mode: Index
    later: Index  # the node that ends it


class Level:
    """The search's state at one of the job's operations."""

    first_gap: int
    gaps: int
    tried: int
    offset: int
    raises: int
    longest: int
    gap: int
    best_gap: int


@bundle
class Inserter(NamedTuple):
    tasks: Table[Task]
    modes: Table[Mode]
    gaps: Table[Gap]
    levels: Table[Level]  # by operation
    random: RandomState


@helper
def insert(network: Network, inserter: Inserter, job: Job, limit: int, patience: int) -> bool:
    """Whether it has found a place with no path longer than `limit`. Needs heads and tails."""
    first, last, walk = signed(job.first_operation), signed(job.stop_operation) - 1, network.walk
    if not _find_gaps(network, inserter, first, last, limit):
        return False
    aim, number, is_found, walk.raises, walk.longest = limit, first, False, 0, 0
    _begin_level(network, inserter, first)
    while number >= first:
        level = inserter.levels[number]
        if level.tried == level.gaps or patience <= 0:
            number -= 1
            if number >= first:
                _take_out(network, inserter, number, first)
            continue
        level.gap = level.first_gap + (level.offset + level.tried) % level.gaps
        level.tried += 1
        gap = inserter.gaps[level.gap]
        start = _start_in(network, gap, number, first)
        if start > gap.latest_start - (limit - aim) or level.longest > aim:
            continue
        earlier = network.nodes[number - 1]
        if earlier.blocking and start + network.nodes[earlier.after].tail > aim:
            continue
        patience -= 1
        if _put_in(network, inserter, number, first, aim):
            if number < last:
                number += 1
                _begin_level(network, inserter, number)
                continue
            is_found, aim = True, walk.longest - 1
            patience *= random_below(inserter.random, ODDS_OF_SETTLING) > 0
            for placed in inserter.levels[first : last + 1]:
                placed.best_gap = placed.gap
        _take_out(network, inserter, number, first)
    for number in range(first, last + 1 if is_found else first):
        inserter.levels[number].gap = inserter.levels[number].best_gap
        _put_in(network, inserter, number, first, limit)
    return is_found


@inline_kernel
def _find_gaps(network: Network, inserter: Inserter, first: int, last: int, limit: int) -> bool:
    nodes, count = network.nodes, 0
    for number in range(last, first - 1, -1):
        level, task = inserter.levels[number], inserter.tasks[number]
        level.first_gap = count
        for mode in range(task.first_mode, task.stop_mode):
            ring = later = unsigned(len(network.order) + inserter.modes[mode].machine)
            duration = inserter.modes[mode].duration
            while True:
                later = unsigned(nodes[later].after)
                opens, end = left_at(network, nodes[later].before), limit - nodes[later].tail
                if number < last and opens + duration <= end:
                    end = _latest_end(network, inserter, number, end)
                if opens + duration <= end:
                    gap = inserter.gaps[count]
                    gap.opens, gap.latest_start = opens, end - duration
                    gap.mode, gap.later, count = mode, later, count + 1
                if later == ring:
                    break
        level.gaps = count - level.first_gap
        if not level.gaps:
            return False
    return True


@inline_kernel
def _latest_end(network: Network, inserter: Inserter, number: int, closes: int) -> int:
    following, end = inserter.levels[number + 1], -NEVER
    wait = 0 if network.nodes[number].blocking else network.nodes[number + 1].max_wait
    for gap in inserter.gaps[following.first_gap : following.first_gap + following.gaps]:
        if gap.opens - wait <= closes:
            end = max(end, gap.latest_start)
    return min(end, closes)


@inline_kernel
def _begin_level(network: Network, inserter: Inserter, number: int) -> None:
    level = inserter.levels[number]
    level.raises, level.longest = network.walk.raises, network.walk.longest
    level.tried, level.offset = 0, random_below(inserter.random, level.gaps)


@inline_kernel
def _start_in(network: Network, gap: Gap, number: int, first: int) -> int:
    nodes = network.nodes
    start = max(nodes[number].release, left_at(network, nodes[gap.later].before))
    if number > first:
        start = max(start, nodes[number - 1].head + nodes[number - 1].duration)
    return start


@inline_kernel
def _put_in(network: Network, inserter: Inserter, number: int, first: int, limit: int) -> bool:
    node, gap = network.nodes[number], inserter.gaps[inserter.levels[number].gap]
    node.head = _start_in(network, gap, number, first)
    node.mode, node.duration = gap.mode, inserter.modes[gap.mode].duration
    link_before(network, number, gap.later)
    if number > first:
        network.nodes[number - 1].goes_on = True
    return push_from(network, unsigned(number), limit)


@inline_kernel
def _take_out(network: Network, inserter: Inserter, number: int, first: int) -> None:
    unlink(network, number)
    if number > first:
        network.nodes[number - 1].goes_on = False
    lower_again(network, inserter.levels[number].raises)
    network.walk.longest = inserter.levels[number].longest
