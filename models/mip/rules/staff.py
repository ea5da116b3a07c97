"""A person for each skill that a mode needs.

A way says only what kind of person it takes. `staff` says who, and `works` is 1 in the cells in
which that person is held.
"""

from collections import defaultdict

from ..grid import Kind, Way
from ..variables import Term, Variables


def add(variables: Variables) -> None:
    if not (grid := variables.grid):
        return
    takers: dict[tuple[int, int, Kind], list[Way]] = defaultdict(list)
    for way in grid.all_ways:
        for place, kind in enumerate(way.staff):
            takers[way.mode, place, kind].append(way)
    for (mode, place, kind), ways in takers.items():
        _choose_person(variables, mode, place, kind, ways)


def _choose_person(
    variables: Variables, mode: int, place: int, kind: Kind, ways: list[Way]
) -> None:
    shop, grid = variables.shop, variables.grid
    assert grid
    holders = shop.skills[shop.modes[mode].needs[place]].holders
    keys = {
        person: (*variables.mode_key(mode), place + 1, shop.resources[person].id)
        for person in holders
        if variables.kind_of(person) == kind
    }
    chosen = {person: variables.binary("staff", key) for person, key in keys.items()}
    grid.staff.setdefault((mode, place), {}).update(chosen)
    first = next(iter(keys.values()))  # a kind is named after its first person
    variables.require("one_person", first, sum(chosen.values()) == sum(w.taken for w in ways))
    wanted: dict[int, Term] = defaultdict(int)
    for way in ways:
        for cell, switch in way.holding(kind.tool, grid.step):
            wanted[cell] += switch
    holder = (shop.modes[mode].operation, "staff", place)
    for cell, switch in wanted.items():
        works: dict[int, Term] = dict.fromkeys(keys, switch)
        if len(keys) > 1:
            for person, key in keys.items():
                works[person] = variables.variable("works", (*key, cell), 0, 1)
                variables.require("works_if_staff", (*key, cell), works[person] <= chosen[person])
            variables.require("someone_works", (*first, cell), sum(works.values()) == switch)
        for person, share in works.items():
            grid.hold(person, cell, holder, shop.amounts_per_unit, share)
