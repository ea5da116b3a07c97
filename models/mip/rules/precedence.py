"""An operation waits for its predecessors' pieces, as whole lots or in transfer batches."""

from ..variables import Term, Variables


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        attached = variables.changeover.get(index, 0) if variables.shop.changeovers_attached else 0
        for predecessor in operation.predecessors:
            _add_arc(variables, predecessor, index, variables.start[index] - attached)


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
