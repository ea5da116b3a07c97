"""Shared resources, and machines that run several operations at once.

Capacity flows from operations that have ended to those that start (Artigues, Michelon and Reusser,
2003), so the model does not grow with the horizon. `hands_over[a, b]` is 1 if operation `b` waits
for `a` to end, and may take what it held. On a grid, each cell has a row instead.
"""

from collections import defaultdict
from itertools import combinations, permutations

from ....instances.rota import Rota
from ...building import Pool
from ..grid import Grid, Key
from ..variables import Term, Variables
from .batching import keep_loads_apart


def add(variables: Variables) -> None:
    if variables.grid:
        _limit_cells(variables, variables.grid)
        keep_loads_apart(variables, variables.grid)
        return
    for pool in variables.pools:
        _add_flows(variables, pool)
        _separate_large_pairs(variables, pool)
    for (a, b), forward in variables.hands_over.items():
        backward = variables.hands_over[b, a]
        if a < b and not isinstance(forward, int) and not isinstance(backward, int):
            key = (*variables.keys[a], *variables.keys[b])
            variables.require("hands_over_one_way", key, forward + backward <= 1)


def _limit_cells(variables: Variables, grid: Grid) -> None:
    shop = variables.shop
    keys = [("resource", resource.id) for resource in shop.resources]
    keys += [("machine", machine.id) for machine in shop.machines]
    capacities = [resource.capacity for resource in shop.resources]
    capacities += [Rota.constant(1 if m.one_at_a_time else m.capacity) for m in shop.machines]
    for way in grid.all_ways:
        variables.keep_going()
        mode = shop.modes[way.mode]
        holder: Key = (mode.operation,)
        for resource, amount in mode.uses:
            for cell, switch in way.holding(shop.resources[resource].tool, grid.step):
                grid.hold(resource, cell, holder, amount, switch)
        if demand := 1 if shop.machines[mode.machine].one_at_a_time else mode.demand:
            for cell, switch in way.between(way.begins, way.ends, grid.step):
                grid.hold(len(shop.resources) + mode.machine, cell, holder, demand, switch)
    for (pool, cell), holders in grid.held.items():
        room = int(capacities[pool].piece_at(cell).value)
        if sum(max(amount for amount, _ in own) for own in holders.values()) > room:
            held = sum(amount * switch for own in holders.values() for amount, switch in own)
            variables.require("capacity", (*keys[pool], cell), held <= room)


def _add_flows(variables: Variables, pool: Pool) -> None:
    largest = {index: max(amounts.values()) for index, amounts in pool.holders.items()}
    received: dict[int, list[Term]] = defaultdict(list)
    passed_on: dict[int, list[Term]] = defaultdict(list)
    for a, b in permutations(pool.holders, 2):
        if (a, b) not in variables.hands_over:
            variables.hands_over[a, b] = _decide(variables, a, b)
        switch, most = variables.hands_over[a, b], min(largest[a], largest[b])
        if isinstance(switch, int) and not switch:
            continue
        key = (*pool.key, *variables.keys[a], *variables.keys[b])
        flow = variables.variable("flow", key, 0, most)
        if not isinstance(switch, int):
            variables.require("flow_needs_handover", key, flow <= most * switch)
        passed_on[a].append(flow)
        received[b].append(flow)
    unused = []
    for index, amounts in pool.holders.items():
        key = (*pool.key, *variables.keys[index])
        held = sum(amount * variables.chosen(mode) for mode, amount in amounts.items())
        unused.append(variables.variable("fresh", key, 0, largest[index]))
        variables.require("receives_demand", key, unused[-1] + sum(received[index]) == held)
        if passed_on[index]:
            variables.require("passes_on_demand", key, sum(passed_on[index]) <= held)
    variables.require("capacity", pool.key, sum(unused) <= pool.capacity)


def _decide(variables: Variables, a: int, b: int) -> Term:
    windows = variables.windows
    variables.keep_going()
    big_m = windows.latest_end[a] - windows.earliest_start[b]
    # An operation that holds anything takes time, so it cannot hand over at its start.
    too_late = windows.earliest_start[a] >= windows.latest_start[b]
    if too_late or variables.ancestry.precedes(b, a):
        return 0
    if big_m <= 0 or variables.ancestry.separates(a, b):
        return 1
    key = (*variables.keys[a], *variables.keys[b])
    switch = variables.binary("hands_over", key)
    waits = variables.start[b] >= variables.end[a] - big_m * (1 - switch)
    variables.require("waits_for_handover", key, waits)
    return switch


def _separate_large_pairs(variables: Variables, pool: Pool) -> None:
    """Implied by the flows, but much stronger: two that do not fit together take turns."""
    for a, b in combinations(pool.holders, 2):
        in_turn = variables.hands_over[a, b] + variables.hands_over[b, a]
        if isinstance(in_turn, int) and in_turn:
            continue
        for mode, amount in pool.holders[a].items():
            room = pool.capacity - amount
            clashes = [variables.chosen(m) for m, used in pool.holders[b].items() if used > room]
            if clashes:
                key = (*pool.key, *variables.mode_key(mode), *variables.keys[b])
                both = variables.chosen(mode) + sum(clashes) - 1
                variables.require("too_large_together", key, in_turn >= both)
