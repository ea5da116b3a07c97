"""Shared resources, and machines that run several operations at once."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ortools.sat.python.cp_model import INT_MAX, IntervalVar

from ....instances.rota import Rota
from ....instances.shop.clocks import NO_PAUSES
from ..variables import Hold, Variables


def add(variables: Variables) -> None:
    shop, pools = variables.shop, variables.scope.pools
    contested = {pool.resource for pool in pools if pool.resource is not None}
    uses: dict[int, list[tuple[int, int, int]]] = {r: [] for r in contested | {*variables.holds}}
    for index, ways in enumerate(variables.ways):
        for place, way in enumerate(ways):
            for resource, amount in shop.modes[way.mode].uses:
                if resource in uses:
                    uses[resource].append((index, place, amount))
    for resource, users in sorted(uses.items()):
        variables.keep_going()
        holds = [_use(variables, *user) for user in users]
        _add_resource(variables, resource, [*holds, *variables.holds[resource]])
    for pool in pools:
        if pool.resource is None:
            variables.keep_going()
            intervals = [_until_it_leaves(variables, mode) for mode in pool.amounts]
            variables.model.add_cumulative(intervals, list(pool.amounts.values()), pool.capacity)
    for before, after in variables.scope.queued:
        variables.model.add(variables.start[after] >= variables.end[before])


def _until_it_leaves(variables: Variables, mode: int) -> IntervalVar:
    index, duration = variables.shop.modes[mode].operation, variables.shop.modes[mode].duration
    if index not in variables.staying:
        return variables.interval(mode)
    start, leave = variables.start[index], variables.leave[index]
    return variables.between(start, leave, duration, variables.chosen[mode])


def _use(variables: Variables, index: int, place: int, amount: int) -> Hold:
    mode, clock, literal = variables.ways[index][place]
    if literal is variables.chosen[mode]:
        return Hold(variables.interval(mode), amount, clock)
    return Hold(variables.interval_if(index, [mode], literal), amount, clock)


def _add_resource(variables: Variables, number: int, holds: list[Hold]) -> None:
    shop, resource = variables.shop, variables.shop.resources[number]
    members = Rota.constant(len(variables.scope.teams.get(number, [number])))
    capacity = resource.capacity.combined(members, lambda each, people: each * people)
    setups = [hold for hold in holds if hold.is_setup]
    if resource.tool:
        holds = [hold if hold.is_setup else hold._replace(clock=NO_PAUSES) for hold in holds]
        if resource.clock:
            _add_capacity(variables, setups, shop.setup_room(number))
    elif setups:
        capacity = shop.setup_room(number)
    _add_capacity(variables, holds, capacity)


def _add_capacity(variables: Variables, holds: list[Hold], capacity: Rota) -> None:
    """An interval counts only while its clock works.

    So each set of clocks that work together gets a cumulative, in which fixed intervals leave the
    capacity at those times, and room for everything at others.
    """
    model, clocks = variables.model, sorted({hold.clock for hold in holds})
    periods = list(_periods(variables, clocks, capacity))
    sets = {working for *_, working in periods if working} | {frozenset([c]) for c in clocks}
    for together in sorted(sets, key=sorted):
        variables.keep_going()
        own = [hold for hold in holds if hold.clock in together]
        intervals, amounts = [hold.interval for hold in own], [hold.amount for hold in own]
        # CP-SAT cannot even be handed a larger sum, and refuses a model with one.
        limits = list(_limits(periods, together, min(sum(amounts), INT_MAX)))
        most = max(limit for *_, limit in limits)
        for limit, run in groupby(limits, key=lambda period: period[2]):
            if limit < most:
                starts, ends, _ = zip(*run, strict=True)
                size = ends[-1] - starts[0]
                intervals.append(model.new_fixed_size_interval_var(starts[0], size, ""))
                amounts.append(most - limit)
        model.add_cumulative(intervals, amounts, most)


def _periods(
    variables: Variables, clocks: Sequence[int], capacity: Rota
) -> Iterator[tuple[int, int, int, frozenset[int]]]:
    """From, to, the capacity and the clocks that work, for each time in which nothing changes."""
    first, last = variables.scope.first_moment, variables.scope.windows.horizon + 1
    rotas = {clock: variables.shop.clocks[clock] for clock in clocks}
    changes = {
        int(p.start) for rota in (capacity, *rotas.values()) for p in rota.pieces(first, last)
    }
    for start, end in pairwise([*sorted(changes), last]):
        variables.keep_going()
        working = frozenset(clock for clock, rota in rotas.items() if rota.piece_at(start).value)
        yield start, end, int(capacity.piece_at(start).value), working


def _limits(
    periods: Sequence[tuple[int, int, int, frozenset[int]]], together: frozenset[int], total: int
) -> Iterator[tuple[int, int, int]]:
    limit = next((room for *_, room, working in periods if together <= working), total)
    for start, end, room, working in periods:
        # While all of them pause nothing starts, so the last limit goes on holding.
        if together & working:
            limit = room if together <= working else total
        yield start, end, limit
