"""A load is led by its member with the lowest number, which alone takes a turn on the machine.

`leads[mode]` is 1 for that one, and `joins[leader, member]` for each of the others.
"""

from collections import defaultdict

from ...building import load_mates
from ..variables import Term, Variables


def add(variables: Variables) -> None:
    shop = variables.shop
    for station, modes in zip(shop.machines, variables.modes_on, strict=True):
        if not station.batching:
            continue
        joined: dict[int, Term] = defaultdict(int)
        filled: dict[int, Term] = defaultdict(int)
        pairs = list(load_mates(shop, modes, variables.windows))
        for leader, member in pairs:
            joins = _join(variables, leader, member)
            joined[member] += joins
            filled[leader] += shop.modes[member].demand * joins
        for member, total in joined.items():
            key = variables.mode_key(member)
            leads = variables.leads[member] = variables.binary("leads", key)
            variables.require("one_load", key, leads + total == variables.chosen(member))
        for leader, member in pairs:
            is_led = variables.joins[leader, member] <= variables.leads[leader]
            variables.require("load_has_leader", variables.pair_key(leader, member), is_led)
        for leader, demand in filled.items():
            room = (station.capacity - shop.modes[leader].demand) * variables.leads[leader]
            variables.require("load_fits", variables.mode_key(leader), demand <= room)


def _join(variables: Variables, leader: int, member: int) -> Term:
    one, other = variables.shop.modes[leader].operation, variables.shop.modes[member].operation
    key = variables.pair_key(leader, member)
    joins = variables.joins[leader, member] = variables.binary("joins", key)
    for name, times in (("start", variables.start), ("end", variables.end)):
        variables.require_unless(f"no_{name}_before", key, times[other] - times[one], 1 - joins)
        variables.require_unless(f"no_{name}_after", key, times[one] - times[other], 1 - joins)
    if other in variables.staying:
        slack = variables.leave[one] - variables.leave[other]
        variables.require_unless("load_leaves_together", key, slack, 1 - joins)
    return joins
