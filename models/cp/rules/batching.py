"""A load is led by its member with the lowest number, which alone takes a turn on the machine.

This rule sets `leads` and `joins`, which `changeovers` and `sequence` read.
"""

from collections import defaultdict

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ...building import load_mates
from ..variables import Variables


def add(variables: Variables) -> None:
    shop, scope = variables.shop, variables.scope
    for station, modes in zip(shop.machines, scope.modes_by_machine, strict=True):
        if not station.batching:
            continue
        leaders = defaultdict(list)
        members: dict[int, dict[int, IntVar]] = defaultdict(dict)
        for leader, member in load_mates(shop, modes, scope.windows):
            variables.keep_going()
            joins = members[leader][member] = _join(variables, leader, member)
            leaders[member].append(joins)
        for member, literals in leaders.items():
            leads = variables.leads[member] = _leads(variables, member)
            variables.model.add(LinearExpr.sum([leads, *literals]) == variables.chosen[member])
        for leader, joining in members.items():
            room = station.capacity - shop.modes[leader].demand
            demands = [shop.modes[member].demand for member in joining]
            variables.model.add(LinearExpr.weighted_sum([*joining.values()], demands) <= room)
            for joins in joining.values():
                variables.model.add_implication(joins, variables.leads[leader])


def _leads(variables: Variables, mode: int) -> IntVar:
    index = variables.shop.modes[mode].operation
    return variables.boolean(lambda at: at.modes[index] == mode and at.leaders[index] == index)


def _join(variables: Variables, leader: int, member: int) -> IntVar:
    one, other = variables.shop.modes[leader].operation, variables.shop.modes[member].operation
    joins = variables.joins[leader, member] = variables.boolean(
        lambda at: (at.modes[one], at.modes[other], at.leaders[other]) == (leader, member, one)
    )
    for times in (variables.start, variables.end):
        variables.model.add(times[one] == times[other]).only_enforce_if(joins)
    if other in variables.staying:
        variables.model.add(variables.leave[one] >= variables.leave[other]).only_enforce_if(joins)
    return joins
