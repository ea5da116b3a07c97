"""An operation waits for its predecessors' pieces, as whole lots or in transfer batches."""

from bisect import bisect_right
from itertools import product
from operator import le
from typing import NamedTuple

from ....instances.shop import Shop
from ..grid import Grid, Way
from ..variables import Key, Term, Variables


class Move(NamedTuple):
    """The time that pieces are under way along an arc, unless `excuse` is at least 1."""

    key: Key
    time: int
    on_one_machine: bool
    excuse: Term


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        attached = variables.changeover.get(index, 0) if variables.shop.changeovers_attached else 0
        for predecessor in operation.predecessors:
            if variables.grid:
                _add_arc_on_grid(variables, variables.grid, predecessor, index)
            else:
                _add_arc(variables, predecessor, index, variables.start[index] - attached)


def _add_arc_on_grid(variables: Variables, grid: Grid, before: int, after: int) -> None:
    """To have begun by a time, `after` needs `before` to have taken one of its first starts."""
    shop, origins = variables.shop, grid.ways[before]
    key = (*variables.keys[before], *variables.keys[after])
    void = variables.void(before, after)
    begun: dict[int, list[Way]] = {}
    allowed: dict[Way, list[tuple[int, ...]]] = {}
    moments = {w: w.begins if shop.changeovers_attached else w.starts for w in grid.ways[after]}
    for way, times in moments.items():
        variables.keep_going()
        counts = (_starts_in_time(shop, origin, way, times) for origin in origins)
        allowed[way] = [(0,) * len(origins), *zip(*counts, strict=True)]
        for time in times:
            begun.setdefault(time, []).append(way)
    for time, ways in begun.items():
        by_now = {way: allowed[way][bisect_right(times, time)] for way, times in moments.items()}
        for number, most in enumerate(dict.fromkeys(by_now[way] for way in ways), 1):
            # One row serves all the ways that ask at least as much of `before`.
            asking = (way for way, own in by_now.items() if all(map(le, own, most)))
            follows = sum(way.reached(moments[way], time) for way in asking)
            leads = sum(origin.started[n] for origin, n in zip(origins, most, strict=True))
            variables.require("pieces_arrive_by", (*key, time, number), follows <= leads + void)
    if variables.windows.latest_start[after] >= grid.end:
        _add_arc_beyond_grid(variables, before, after)


def _add_arc_beyond_grid(variables: Variables, before: int, after: int) -> None:
    """What holds whatever the pauses. With a `max_wait`, it may show that nothing ever fits."""
    shop, job = variables.shop, variables.shop.operations[before].job
    may_overlap = job == shop.operations[after].job and shop.jobs[job].in_batches
    sent = (variables.start if may_overlap else variables.end)[before]
    needed = variables.begin(after) if shop.changeovers_attached else variables.start[after]
    for move in moves_between(variables, before, after):
        variables.require_unless("pieces_arrive", move.key, needed - sent - move.time, move.excuse)


def _starts_in_time(shop: Shop, origin: Way, target: Way, begins: list[int]) -> list[int]:
    """For each of the target's starts, how many of the origin's are early enough for it."""
    one, other = shop.modes[origin.mode], shop.modes[target.mode]
    operation, clock, move = shop.operations[one.operation], origin.clock, shop.move(one, other)
    if not (
        shop.jobs[operation.job].in_batches
        and operation.job == shop.operations[other.operation].job
        and shop.machines[one.machine].plant == shop.machines[other.machine].plant
        and origin.clock_number == target.clock_number
    ):
        return [bisect_right(origin.ends, begin - move) for begin in begins]
    firsts = [clock.after(start, one.first_batch) for start in origin.starts]
    return [
        min(
            bisect_right(firsts, begin - move),
            bisect_right(origin.ends, clock.before(end, other.last_batch) - move),
        )
        for begin, end in zip(begins, target.ends, strict=True)
    ]


def _add_arc(variables: Variables, before: int, after: int, begin: Term) -> None:
    shop = variables.shop
    key = (*variables.keys[before], *variables.keys[after])
    lags = {
        (origin, target): shop.lags(shop.modes[origin], shop.modes[target])
        for origin in shop.operations[before].modes
        for target in shop.operations[after].modes
    }
    moves = {
        lag - shop.modes[origin].duration for (origin, _), both in lags.items() for lag in both
    }
    void = variables.void(before, after)
    if len(moves) == 1:
        slack = begin - variables.end[before] - moves.pop()
        variables.require_unless("pieces_arrive", key, slack, void)
        return
    routes = _routes(variables, before, after)
    start = variables.start[before]
    arrival = sum(lags[pair][0] * route for pair, route in routes.items())
    variables.require_unless("pieces_arrive", key, begin - start - arrival, void)
    if any(pace > first for first, pace in lags.values()):
        # Both lags hold on the route taken, and the larger makes the stronger row.
        lag = sum(max(lags[pair]) * route for pair, route in routes.items())
        slack = variables.start[after] - start - lag
        variables.require_unless("last_batch_arrives", key, slack, void)


def moves_between(variables: Variables, before: int, after: int) -> list[Move]:
    """For each pair of modes, or once for all of them if they are alike."""
    shop, void = variables.shop, variables.void(before, after)
    first, second = shop.operations[before], shop.operations[after]
    moves = [
        Move(
            (*variables.mode_key(one), *variables.mode_key(other)),
            shop.move(shop.modes[one], shop.modes[other]),
            shop.modes[one].machine == shop.modes[other].machine,
            void + 2 - variables.chosen(one) - variables.chosen(other),
        )
        for one, other in product(first.modes, second.modes)
        if one != first.skip and other != second.skip
    ]
    are_alike = len({(move.time, move.on_one_machine) for move in moves}) == 1
    return [moves[0]._replace(excuse=void)] if are_alike else moves


def _routes(variables: Variables, before: int, after: int) -> dict[tuple[int, int], Term]:
    """The product of two operations' machine choices, in linear form."""
    shop = variables.shop
    origins, targets = shop.operations[before].modes, shop.operations[after].modes
    if len(origins) == 1 or len(targets) == 1:
        return {(a, b): variables.chosen(a) * variables.chosen(b) for a in origins for b in targets}
    routes = {
        (a, b): variables.variable("route", (*variables.mode_key(a), *variables.mode_key(b)), 0, 1)
        for a in origins
        for b in targets
    }
    for a in origins:
        key = (*variables.mode_key(a), *variables.keys[after])
        leaving = sum(routes[a, b] for b in targets)
        variables.require("route_leaves", key, leaving == variables.assign[a])
    for b in targets:
        key = (*variables.keys[before], *variables.mode_key(b))
        entering = sum(routes[a, b] for a in origins)
        variables.require("route_enters", key, entering == variables.assign[b])
    return routes
