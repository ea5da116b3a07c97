"""The rules that follow a machine or a resource."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import Domain, IntervalVar

from .scope import Scope
from .successions import NOBODY
from .variables import Circuit, Variables


class Pool(NamedTuple):
    """A capacity that several operations share, with the amount that each mode holds."""

    capacity: int
    amounts: dict[int, int]


def pools(scope: Scope) -> list[Pool]:
    """The resources, and the machines that run several operations at once."""
    shop = scope.shop
    found = [Pool(capacity, {}) for capacity in shop.resource_capacities]
    for station, modes in zip(shop.machines, scope.modes_by_machine, strict=True):
        if not station.one_at_a_time:
            demands = {mode: shop.modes[mode].demand for mode in modes if shop.modes[mode].demand}
            found.append(Pool(station.capacity, demands))
        for mode in modes:
            for resource, used in shop.modes[mode].uses:
                found[resource].amounts[mode] = used
    return [pool for pool in found if sum(pool.amounts.values()) > pool.capacity]


def add_machine_constraints(variables: Variables, pause: Callable[[], None]) -> None:
    shop, scope, model = variables.shop, variables.scope, variables.model
    for machine, station in enumerate(shop.machines):
        _add_calendar(variables, machine, pause)
        if station.max_load is not None:
            model.add(variables.load(machine) <= station.max_load)
        if station.one_at_a_time:
            _add_one_at_a_time(variables, machine)
        if machine in variables.circuits:
            _add_circuit(variables, machine, variables.circuits[machine], pause)
    for capacity, amounts in pools(scope):
        pause()
        intervals = [variables.interval(mode) for mode in amounts]
        model.add_cumulative(intervals, list(amounts.values()), capacity)
    for before, after in scope.queued:
        model.add(variables.start[after] >= variables.end[before])


def _add_calendar(variables: Variables, machine: int, pause: Callable[[], None]) -> None:
    """Ready time and downtime, for the operations and the changeovers that are known."""
    shop, model = variables.shop, variables.model
    station, horizon = shop.machines[machine], variables.scope.windows.horizon
    for mode in variables.scope.modes_by_machine[machine]:
        pause()
        index, duration = shop.modes[mode].operation, shop.modes[mode].duration
        chosen, changeover = variables.chosen[mode], variables.changeover[index]
        lead = changeover if isinstance(changeover, int) else 0
        if station.ready or lead:
            model.add(variables.begin[index] >= station.ready).only_enforce_if(chosen)
        if station.downtime:
            opens = [0, *(end + lead for _, end in station.downtime)]
            closes = [*(start - duration for start, _ in station.downtime), horizon]
            spans = [[a, b] for a, b in zip(opens, closes, strict=True) if a <= b]
            model.add_linear_expression_in_domain(
                variables.start[index], Domain.from_intervals(spans)
            ).only_enforce_if(chosen)


def _add_one_at_a_time(variables: Variables, machine: int) -> None:
    shop, scope, model = variables.shop, variables.scope, variables.model
    kept, free = scope.kept.get(machine, ()), scope.free_modes(machine)
    for before, after in pairwise(kept):
        model.add(variables.begin[after] >= variables.end[before])
    rivals = {index for index in kept if not isinstance(variables.changeover[index], int)}
    for mode in free if kept else ():
        index, gaps = shop.modes[mode].operation, scope.gaps_of(mode)
        rivals.update(kept[gaps[0] : gaps[-1]])
        if gaps[0] > 0:
            behind = variables.begin[index] >= variables.end[kept[gaps[0] - 1]]
            model.add(behind).only_enforce_if(variables.chosen[mode])
        if gaps[-1] < len(kept):
            ahead = variables.end[index] <= variables.begin[kept[gaps[-1]]]
            model.add(ahead).only_enforce_if(variables.chosen[mode])
    modes = [*free, *(scope.modes[index][0] for index in sorted(rivals))]
    downtime = [
        model.new_fixed_size_interval_var(start, end - start, "")
        for start, end in shop.machines[machine].downtime
    ]
    if modes:
        model.add_no_overlap([*(_with_changeover(variables, mode) for mode in modes), *downtime])


def _with_changeover(variables: Variables, mode: int) -> IntervalVar:
    index, duration = variables.shop.modes[mode].operation, variables.shop.modes[mode].duration
    changeover = variables.changeover[index]
    if isinstance(changeover, int):
        return variables.interval(mode)
    return variables.model.new_optional_interval_var(
        variables.begin[index],
        changeover + duration,
        variables.start[index] + duration,
        variables.chosen[mode],
        "",
    )


def _add_circuit(
    variables: Variables, machine: int, circuit: Circuit, pause: Callable[[], None]
) -> None:
    """One tour through the chosen modes. Kept operations that nothing can part share a node."""
    shop, model = variables.shop, variables.model
    leaders = _leaders(circuit)
    nodes: dict[int, int] = {}

    def node(index: int) -> int:
        return nodes.setdefault(leaders.get(index, index), len(nodes))

    arcs: list[tuple[int, int, Any]] = []
    for (before, after, changeover), literal in circuit.choices.items():
        pause()
        arcs.append((node(before), node(after), literal))
        if NOBODY not in (before, after):
            follows = variables.start[after] >= variables.end[before] + changeover
            model.add(follows).only_enforce_if(literal)
    # Without these clauses the chosen modes could form a tour that leaves out the machine's start.
    idle = [literal for tail, head, literal in arcs if tail == head]
    for mode in variables.scope.free_modes(machine):
        chosen, own = variables.chosen[mode], node(shop.modes[mode].operation)
        left_out = False if isinstance(chosen, bool) else ~chosen
        arcs.append((own, own, left_out))
        for literal in idle:
            model.add_bool_or([~literal, left_out])
    if arcs:
        model.add_circuit(arcs)


def _leaders(circuit: Circuit) -> dict[int, int]:
    """For each operation that is certain to follow another, the first of their chain."""
    following = {before: after for before, after, _ in circuit.certain}
    leaders = {}
    for first in following.keys() - following.values():
        index = first
        while index in following:
            index = following[index]
            leaders[index] = first
    return leaders
