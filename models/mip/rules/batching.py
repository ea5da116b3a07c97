"""A load is led by its member with the lowest number, which alone takes a turn on the machine.

`leads[mode]` is 1 for that one, and `joins[leader, member]` for each of the others.
"""

from collections import defaultdict

from ...building import load_mates
from ..grid import Grid
from ..variables import Key, Term, Variables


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


def keep_loads_apart(variables: Variables, grid: Grid) -> None:
    """Implied by the turns, but much stronger: each cell of the grid lies in at most one load."""
    shop = variables.shop
    # By machine, family, beginning, start and end; then by operation: demands with their switches.
    loads: dict[tuple[int, ...], dict[int, list[tuple[int, Term]]]] = defaultdict(dict)
    for way in grid.all_ways:
        mode = shop.modes[way.mode]
        if shop.machines[mode.machine].batching and mode.duration:
            family = shop.operations[mode.operation].family
            for n, times in enumerate(zip(way.begins, way.starts, way.ends, strict=True)):
                own = loads[mode.machine, family, *times].setdefault(mode.operation, [])
                own.append((mode.demand, way.started[n + 1] - way.started[n]))
    cells: dict[Key, list[Term]] = defaultdict(list)
    for (machine, family, begin, start, end), members in loads.items():
        station = shop.machines[machine]
        runs = variables.variable("is_load", key := (station.id, family, begin, start, end), 0, 1)
        for index, own in members.items():
            is_in = sum(switch for _, switch in own)
            variables.require("in_load", (*key, *variables.keys[index]), is_in <= runs)
        if sum(max(demand for demand, _ in own) for own in members.values()) > station.capacity:
            filled = sum(demand * switch for own in members.values() for demand, switch in own)
            variables.require("load_fits_on_grid", key, filled <= station.capacity * runs)
        for cell in range(begin, end, grid.step):
            cells[station.id, cell].append(runs)
    for place, rivals in cells.items():
        variables.require("one_load_at_a_time", place, sum(rivals) <= 1)
