"""Changeovers, which only direct neighbours on a machine have between them.

This rule comes early, since the others read what it sets. `gaps[a, b]` is the least idle time
between two modes of a machine, neighbours or not. On most machines no detour over other operations
is quicker than a direct changeover, so the gaps are the changeovers themselves. Neighbours are only
modelled where that is not so (`has_shortcuts`), or where it matters when a changeover begins. There
`changeover` is each operation's, `entering[mode][time]` has the arcs that give a mode a changeover
of that time, and `changeovers_on` is the total between a machine's operations. A machine that works
in loads, or may be blocked, is treated like one with shortcuts.
"""

from collections import defaultdict
from itertools import permutations

from ..variables import FIRST, Term, Variables


def add(variables: Variables) -> None:
    for number, machine in enumerate(variables.shop.machines):
        users = (variables.shop.modes[mode].operation for mode in variables.modes_on[number])
        if machine.batching or (machine.one_at_a_time and not variables.staying.isdisjoint(users)):
            variables.has_shortcuts.add(number)
        if machine.takes_turns and (machine.changeovers or variables.shop.changeovers):
            _add_machine(variables, number)
    for index, total in variables.changeover.items():
        key, longest = variables.keys[index], variables.longest_changeover[index]
        time = variables.changeover[index] = variables.variable("changeover", key, 0, longest)
        variables.require("changeover_time", key, time == total)


def _add_machine(variables: Variables, machine: int) -> None:
    shop = variables.shop
    times = _direct_times(variables, machine)
    if not any(times.values()):
        return
    leaving: dict[int, int] = {}
    entering: dict[int, int] = {}
    for (a, b), time in times.items():
        detour = time + shop.modes[b].duration
        leaving[a] = min(detour, leaving.get(a, detour))
        if a != FIRST:
            entering[b] = min(time, entering.get(b, time))
    for (a, b), time in times.items():
        variables.gaps[a, b] = min(time, leaving[a] + entering.get(b, 0))
        # On a grid, pauses too can make a changeover take longer than its gap.
        if variables.gaps[a, b] < time or variables.grid:
            variables.has_shortcuts.add(machine)
    timed = shop.changeovers_attached or shop.machines[machine].downtime
    counted = any(t.objective.of_changeovers for n in shop.objectives for t in shop.terms(n))
    if timed or counted or machine in variables.has_shortcuts:
        _add_neighbours(variables, machine, times)
    _rank_instants(variables, machine)


def _direct_times(variables: Variables, machine: int) -> dict[tuple[int, int], int]:
    shop, modes = variables.shop, variables.modes_on[machine]
    operations = {mode: shop.modes[mode].operation for mode in modes}
    families = {mode: shop.operations[index].family for mode, index in operations.items()}
    families[FIRST] = shop.machines[machine].initial_family
    times = {}
    for a in (FIRST, *modes):
        variables.keep_going()
        for b in modes:
            if a == FIRST or variables.may_precede(operations[a], operations[b]):
                times[a, b] = shop.changeover(machine, families[a], families[b])
    return times


def _add_neighbours(variables: Variables, machine: int, times: dict[tuple[int, int], int]) -> None:
    """One path through the machine's operations.

    Only one path agrees with the order, so these variables are whole without being declared
    so, and the solver need not branch on them.
    """
    shop = variables.shop
    entering: dict[int, list[Term]] = defaultdict(list)
    leaving: dict[int, list[Term]] = defaultdict(list)
    between = []
    for (a, b), time in times.items():
        index = shop.modes[b].operation
        if a == FIRST:
            arc = variables.variable("first", variables.mode_key(b), 0, 1)
        else:
            previous = shop.modes[a].operation
            key = variables.pair_key(a, b)
            arc = variables.variable("next", key, 0, 1)
            before = variables.before(previous, index)
            if not isinstance(before, int):
                variables.require("neighbours_in_order", key, arc <= before)
            between.append(time * arc)
        leaving[a].append(arc)
        entering[b].append(arc)
        variables.own_changeovers[b] += time * arc
        _enter(variables, b, time, arc)
    variables.require("one_first", (shop.machines[machine].id,), sum(leaving[FIRST]) <= 1)
    for mode in variables.modes_on[machine]:
        key, chosen = variables.mode_key(mode), variables.leads[mode]
        variables.require("one_previous", key, sum(entering[mode]) == chosen)
        if leaving[mode]:
            variables.require("one_next", key, sum(leaving[mode]) <= chosen)
    variables.changeovers_on[machine] = sum(between)
    _share_in_loads(variables, machine)


def _enter(variables: Variables, mode: int, time: int, switch: Term) -> None:
    index = variables.shop.modes[mode].operation
    variables.entering.setdefault(mode, {}).setdefault(time, []).append(switch)
    if time:
        variables.changeover[index] = variables.changeover.get(index, 0) + time * switch
        variables.longest_changeover[index] = max(time, variables.longest_changeover[index])


def _share_in_loads(variables: Variables, machine: int) -> None:
    """A load's members are outside the path, and have the changeover of its leader."""
    own = {
        mode: {time: sum(arcs) for time, arcs in variables.entering[mode].items()}
        for mode in variables.modes_on[machine]
    }
    for (leader, member), joins in variables.joins.items():
        key, shares = variables.pair_key(leader, member), []
        for time, leader_has_it in own.get(leader, {}).items():
            shares.append(variables.variable("shares", (*key, time), 0, 1))
            variables.require("shares_changeover", (*key, time), shares[-1] <= leader_has_it)
            _enter(variables, member, time, shares[-1])
        if shares:
            variables.require("shares_one_changeover", key, sum(shares) == joins)


def _rank_instants(variables: Variables, machine: int) -> None:
    """Times cannot keep operations of duration 0 from following each other in a circle."""
    shop = variables.shop
    instants = [mode for mode in variables.modes_on[machine] if not shop.modes[mode].duration]
    count = len(instants)
    if count < 3:
        return
    ranks = {m: variables.variable("rank", variables.mode_key(m), 1, count) for m in instants}
    for a, b in permutations(instants, 2):
        one, other = shop.modes[a].operation, shop.modes[b].operation
        if one == other:
            continue
        unless = 3 - variables.before(one, other) - variables.chosen(a)
        unless -= variables.chosen(b)
        key = variables.pair_key(a, b)
        variables.require("instants_in_order", key, ranks[b] >= ranks[a] + 1 - count * unless)
