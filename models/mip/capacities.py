"""Shared resources, and machines that run several operations at once.

Capacity flows from operations that have ended to those that start (Artigues, Michelon and Reusser,
2003), so the model does not grow with the horizon.
"""

from collections import defaultdict
from itertools import combinations, permutations
from typing import NamedTuple

from ...instances.shop import Shop
from .precedence import Ancestry
from .variables import Key, Term, Variables


class Pool(NamedTuple):
    key: Key
    capacity: int
    amounts: dict[int, dict[int, int]]  # by operation, then by mode; all above 0


def pools_of(shop: Shop) -> list[Pool]:
    """The capacities that the operations could exceed."""
    machines = [Pool(("machine", m.id), m.capacity, defaultdict(dict)) for m in shop.machines]
    resources = [
        Pool(("resource", resource.id), capacity, defaultdict(dict))
        for resource, capacity in zip(shop.problem.resources, shop.resource_capacities, strict=True)
    ]
    for number, mode in enumerate(shop.modes):
        if mode.demand and not shop.machines[mode.machine].one_at_a_time:
            machines[mode.machine].amounts[mode.operation][number] = mode.demand
        for resource, amount in mode.uses:
            resources[resource].amounts[mode.operation][number] = amount
    return [
        pool
        for pool in (*machines, *resources)
        if sum(max(amounts.values()) for amounts in pool.amounts.values()) > pool.capacity
    ]


class Capacities:
    """`hands_over[a, b]` is 1 if operation `b` waits for `a` to end, and may take what it held."""

    def __init__(self, variables: Variables, ancestry: Ancestry, pools: list[Pool]) -> None:
        self._variables = variables
        self._ancestry = ancestry
        self.hands_over: dict[tuple[int, int], Term] = {}
        for pool in pools:
            self._add_flows(pool)
            self._separate_large_pairs(pool)
        for (a, b), forward in self.hands_over.items():
            backward = self.hands_over[b, a]
            if a < b and not isinstance(forward, int) and not isinstance(backward, int):
                key = (*variables.keys[a], *variables.keys[b])
                variables.require("hands_over_one_way", key, forward + backward <= 1)

    def _add_flows(self, pool: Pool) -> None:
        variables = self._variables
        largest = {index: max(amounts.values()) for index, amounts in pool.amounts.items()}
        received: dict[int, list[Term]] = defaultdict(list)
        passed_on: dict[int, list[Term]] = defaultdict(list)
        for a, b in permutations(pool.amounts, 2):
            if (a, b) not in self.hands_over:
                self.hands_over[a, b] = self._decide(a, b)
            switch, most = self.hands_over[a, b], min(largest[a], largest[b])
            if isinstance(switch, int) and not switch:
                continue
            key = (*pool.key, *variables.keys[a], *variables.keys[b])
            flow = variables.variable("flow", key, 0, most)
            if not isinstance(switch, int):
                variables.require("flow_needs_handover", key, flow <= most * switch)
            passed_on[a].append(flow)
            received[b].append(flow)
        unused = []
        for index, amounts in pool.amounts.items():
            key = (*pool.key, *variables.keys[index])
            held = sum(amount * variables.chosen(mode) for mode, amount in amounts.items())
            unused.append(variables.variable("fresh", key, 0, largest[index]))
            variables.require("receives_demand", key, unused[-1] + sum(received[index]) == held)
            if passed_on[index]:
                variables.require("passes_on_demand", key, sum(passed_on[index]) <= held)
        variables.require("capacity", pool.key, sum(unused) <= pool.capacity)

    def _decide(self, a: int, b: int) -> Term:
        variables, windows = self._variables, self._variables.windows
        variables.keep_going()
        big_m = windows.latest_end[a] - windows.earliest_start[b]
        # An operation that holds anything takes time, so it cannot hand over at its start.
        if self._ancestry.precedes(b, a) or windows.earliest_start[a] >= windows.latest_start[b]:
            return 0
        if big_m <= 0 or self._ancestry.separates(a, b):
            return 1
        key = (*variables.keys[a], *variables.keys[b])
        switch = variables.binary("hands_over", key)
        waits = variables.start[b] >= variables.end[a] - big_m * (1 - switch)
        variables.require("waits_for_handover", key, waits)
        return switch

    def _separate_large_pairs(self, pool: Pool) -> None:
        """Implied by the flows, but much stronger: two that do not fit together take turns."""
        variables = self._variables
        for a, b in combinations(pool.amounts, 2):
            in_turn = self.hands_over[a, b] + self.hands_over[b, a]
            if isinstance(in_turn, int) and in_turn:
                continue
            for mode, amount in pool.amounts[a].items():
                room = pool.capacity - amount
                clashes = [
                    variables.chosen(m) for m, used in pool.amounts[b].items() if used > room
                ]
                if clashes:
                    key = (*pool.key, *variables.mode_key(mode), *variables.keys[b])
                    both = variables.chosen(mode) + sum(clashes) - 1
                    variables.require("too_large_together", key, in_turn >= both)
