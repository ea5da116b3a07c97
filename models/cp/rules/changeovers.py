"""A circuit on each machine where changeovers can occur, so that only neighbours pay.

This rule sets `begin` and `changeover`, which the later ones read.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...building import Ancestry
from ..placement import Placement
from ..successions import NOBODY, has_changeovers, successions
from ..variables import Circuit, Variables
from .pauses import Work, begin_before


def add(variables: Variables) -> None:
    shop, ancestry = variables.shop, None
    ways_in: dict[int, list[tuple[IntVar, int, int]]] = defaultdict(list)
    for machine, modes in enumerate(variables.scope.modes_by_machine):
        if not has_changeovers(shop, machine, modes):
            continue
        ancestry = ancestry or Ancestry(shop)
        circuit = variables.circuits[machine] = _new_circuit(variables, machine, ancestry)
        _add_tour(variables, machine, circuit)
        clock = shop.machines[machine].clock
        for _, after, time in circuit.certain:
            if time:
                variables.changeover[after] = time
                variables.begin[after] = variables.start[after] - time
                if after in variables.span:
                    _begin_by_clock(variables, after, [Work(clock, time, True)])
        for (_, after, time), literal in circuit.choices.items():
            if time:
                ways_in[after].append((literal, time, clock))
        for index, literal, time in _shared_in_loads(variables, machine, circuit):
            ways_in[index].append((literal, time, clock))
    for index, ways in ways_in.items():
        variables.keep_going()
        _add_changeover(variables, index, ways)
    for pair, joins in variables.joins.items():
        one, other = (variables.changeover[shop.modes[mode].operation] for mode in pair)
        variables.model.add(one == other).only_enforce_if(joins)


def _shared_in_loads(
    variables: Variables, machine: int, circuit: Circuit
) -> Iterator[tuple[int, IntVar, int]]:
    """Each changeover that an operation may have as a load's member, which is outside the tour."""
    shop, times = variables.shop, defaultdict(set)
    for _, after, time in circuit.choices if shop.machines[machine].batching else ():
        if time:
            times[shop.operations[after].family].add(time)

    def shares(mode: int, time: int) -> IntVar:
        n = shop.modes[mode].operation
        return variables.boolean(
            lambda at: at.modes[n] == mode and at.leaders[n] != n and at.changeovers[n] == time
        )

    for mode in variables.scope.modes_by_machine[machine] if times else ():
        index, chosen = shop.modes[mode].operation, variables.chosen[mode]
        if variables.leads[mode] is not chosen:
            options = {time: shares(mode, time) for time in times[shop.operations[index].family]}
            variables.model.add(
                LinearExpr.sum([*options.values(), variables.leads[mode]]) <= chosen
            )
            variables.shared_changeovers += [time * literal for time, literal in options.items()]
            yield from ((index, literal, time) for time, literal in options.items())


def _new_circuit(variables: Variables, machine: int, ancestry: Ancestry) -> Circuit:
    scope, circuit = variables.scope, Circuit({}, [])
    kept = [*scope.kept.get(machine, ()), NOBODY]
    entered = {kept[gap] for mode in scope.free_modes(machine) for gap in scope.gaps_of(mode)}
    closed = set(kept) - entered
    for succession in successions(scope, machine, ancestry):
        variables.keep_going()
        if succession.after in closed:
            circuit.certain.append(succession)
        else:
            circuit.choices[succession] = variables.model.new_bool_var("")
    return circuit


def _add_changeover(variables: Variables, index: int, ways: list[tuple[IntVar, int, int]]) -> None:
    literals, times, _ = zip(*ways, strict=True)
    changeover = variables.changeover[index] = variables.integer(
        0, max(times), f"changeover_{index}", lambda at: at.changeovers[index]
    )
    variables.model.add(changeover == LinearExpr.weighted_sum(literals, times))
    if index in variables.span:
        _begin_by_clock(variables, index, _works(variables, index, ways))
        return
    windows = variables.scope.windows
    variables.begin[index] = variables.integer(
        max(0, windows.earliest_start[index] - max(times)),
        windows.latest_end[index],
        f"begin_{index}",
        lambda at: at.starts[index] - at.changeovers[index],
    )
    variables.model.add(variables.begin[index] + changeover == variables.start[index])


def _works(variables: Variables, index: int, ways: list[tuple[IntVar, int, int]]) -> list[Work]:
    shop, alike = variables.shop, defaultdict(list)
    for literal, time, clock in ways:
        alike[clock, time].append(literal)

    def work(clock: int, time: int) -> Work:
        def read(at: Placement) -> bool:
            machine = shop.machines[shop.modes[at.modes[index]].machine]
            return (machine.clock, at.changeovers[index]) == (clock, time)

        applies = variables.boolean(read)
        variables.model.add_exactly_one([~applies, *alike[clock, time]])
        return Work(clock, time, applies)

    return [work(*key) for key in alike]


def _begin_by_clock(variables: Variables, index: int, works: list[Work]) -> None:
    # Only an operation of duration 0 can start in its machine's break.
    idle = not all(variables.shop.modes[mode].duration for mode in variables.scope.modes[index])
    variables.begin[index] = begin_before(variables, variables.start[index], works, idle=idle)


def _add_tour(variables: Variables, machine: int, circuit: Circuit) -> None:
    """One tour through the chosen modes. Kept operations that nothing can part share a node."""
    model = variables.model
    leaders = _leaders(circuit)
    nodes: dict[int, int] = {}

    def node(index: int) -> int:
        return nodes.setdefault(leaders.get(index, index), len(nodes))

    arcs: list[tuple[int, int, Any]] = []
    for (before, after, changeover), literal in circuit.choices.items():
        variables.keep_going()
        arcs.append((node(before), node(after), literal))
        if NOBODY not in (before, after):
            follows = variables.start[after] >= variables.leave[before] + changeover
            model.add(follows).only_enforce_if(literal)
    # Without these clauses the chosen modes could form a tour that leaves out the machine's start.
    idle = [literal for tail, head, literal in arcs if tail == head]
    for index, modes in variables.scope.free_operations(machine).items():
        chosen, own = variables.any_of([variables.leads[mode] for mode in modes]), node(index)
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
