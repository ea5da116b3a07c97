"""The rules that follow a job: one machine each, windows, pins, and precedence arcs."""

from collections.abc import Mapping

from ...instances.shop import Shop
from .variables import Term, Variables


def add_job_rules(variables: Variables, changeovers: Mapping[int, Term]) -> None:
    shop = variables.shop
    for index, operation in enumerate(shop.operations):
        key, start = variables.keys[index], variables.start[index]
        assigned = sum(variables.assign[mode] for mode in operation.modes)
        variables.require("one_machine", key, assigned == 1)
        latest_end = variables.windows.latest_end[index]
        if start.ub + max(shop.modes[mode].duration for mode in operation.modes) > latest_end:
            variables.require("ends_in_window", key, variables.end[index] <= latest_end)
        if operation.fixed_start is not None:
            variables.require("pinned_start", key, start == operation.fixed_start)
        begin = start
        if shop.changeovers_attached and index in changeovers:
            begin = start - changeovers[index]
            variables.require("changeover_after_release", key, begin >= operation.release)
        for predecessor in operation.predecessors:
            _add_arc(variables, predecessor, index, begin)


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
    if len(moves) == 1:
        variables.require("pieces_arrive", key, begin >= variables.end[before] + moves.pop())
        return
    routes = _routes(variables, before, after)
    start = variables.start[before]
    arrival = sum(lags[pair][0] * route for pair, route in routes.items())
    variables.require("pieces_arrive", key, begin >= start + arrival)
    if any(pace > first for first, pace in lags.values()):
        # Both lags hold on the route taken, and the larger makes the stronger row.
        lag = sum(max(lags[pair]) * route for pair, route in routes.items())
        variables.require("last_batch_arrives", key, variables.start[after] >= start + lag)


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


class Ancestry:
    """Which operations precede which, directly or not."""

    def __init__(self, shop: Shop) -> None:
        self._shop = shop
        self._ancestors: list[int] = []  # a set of operations, as the bits of a number
        for operation in shop.operations:
            ancestors = 0
            for predecessor in operation.predecessors:
                ancestors |= self._ancestors[predecessor] | 1 << predecessor
            self._ancestors.append(ancestors)

    def precedes(self, before: int, after: int) -> bool:
        return bool(self._ancestors[after] >> before & 1)

    def separates(self, before: int, after: int) -> bool:
        """Whether precedence alone makes one end before the other starts."""
        job, other_job = self._shop.operations[before].job, self._shop.operations[after].job
        overlap = job == other_job and self._shop.jobs[job].in_batches
        return self.precedes(before, after) and not overlap
