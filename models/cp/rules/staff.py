"""A team for each post of an operation. Their hours, and the mode's, decide its clock.

This rule comes first: it sets `ways`, which the others read.
"""

from collections import defaultdict
from collections.abc import Callable

from ortools.sat.python.cp_model import LinearExpr

from ....instances.shop import Plan
from ..placement import Placement
from ..teams import Post, posts_of, staff_clocks
from ..variables import Hold, Literal, Variables, Way


def add(variables: Variables) -> None:
    for index, modes in enumerate(variables.scope.modes):
        variables.keep_going()
        takers = defaultdict(list)
        for mode in modes:
            for post in posts_of(variables.shop.modes[mode]):
                takers[post].append(mode)
        for post, its_modes in takers.items():
            variables.hired[index, post] = _hire(variables, index, post, its_modes)
        variables.ways.append([way for mode in modes for way in _ways(variables, index, mode)])
        for post, its_modes in takers.items():
            _hold(variables, index, post, its_modes)


def _hire(variables: Variables, index: int, post: Post, modes: list[int]) -> dict[int, Literal]:
    scope = variables.scope
    teams = scope.candidates(index, post)
    is_needed = variables.any_of([variables.chosen[mode] for mode in modes])
    if len(teams) == 1:
        return {teams[0]: is_needed}

    def choice(team: int) -> Literal:
        return variables.boolean(lambda at: at.posts.get((index, post)) in scope.teams[team])

    hired = {team: choice(team) for team in teams}
    variables.model.add(LinearExpr.sum(list(hired.values())) == is_needed)
    return hired


def _ways(variables: Variables, index: int, number: int) -> list[Way]:
    """One for each set of clocks that the staff may have, however many people have them."""
    shop, model, chosen = variables.shop, variables.model, variables.chosen[number]
    mode = shop.modes[number]
    if not mode.needs:
        return [Way(number, mode.clock, chosen)]
    posts = [variables.hired[index, post] for post in posts_of(mode)]
    options = staff_clocks(shop, posts)
    if len(options) == 1:
        return [Way(number, shop.clocks.shared([mode.clock, *options[0]]), chosen)]

    def way(theirs: frozenset[int]) -> Way:
        def read(at: Placement) -> bool:
            present = {shop.resources[person].clock for person in at.staff[index]}
            return at.modes[index] == number and present == theirs

        return Way(number, shop.clocks.shared([mode.clock, *theirs]), variables.boolean(read))

    ways = {
        theirs: way(theirs)
        for theirs in options
        if not mode.duration or 1 in shop.clocks[shop.clocks.shared([mode.clock, *theirs])].values
    }
    model.add(LinearExpr.sum([way.literal for way in ways.values()]) == chosen)
    bringers = defaultdict(list)
    for hired in posts:
        for team, literal in hired.items():
            bringers[shop.resources[team].clock].append(literal)
    for clock, literals in bringers.items():
        variables.keep_going()
        with_it = [way.literal for theirs, way in ways.items() if clock in theirs]
        for literal in literals:
            model.add_bool_or(with_it).only_enforce_if(literal, chosen)
        for literal in with_it:
            model.add_bool_or(literals).only_enforce_if(literal)
    return list(ways.values())


def _hold(variables: Variables, index: int, post: Post, modes: list[int]) -> None:
    shop = variables.shop
    ways = [way for way in variables.ways[index] if way.mode in modes]
    for team, hired in variables.hired[index, post].items():
        variables.keep_going()
        person = shop.resources[team]
        possible = [w for w in ways if shop.clocks.shared([w.clock, person.clock]) == w.clock]
        working = [way for way in possible if shop.modes[way.mode].duration]
        for clock in sorted({way.clock for way in working}):
            own = [way for way in working if way.clock == clock]
            present = hired
            if len(own) < len(possible):
                present = variables.both(hired, variables.any_of([way.literal for way in own]))
            interval = variables.interval_if(index, [way.mode for way in own], present)
            variables.holds[team].append(Hold(interval, shop.amounts_per_unit, clock))


def with_staff(variables: Variables, plan: Plan, is_true: Callable[[Literal], bool]) -> Plan:
    """Name the people in a solution. Within a team, the work goes to whoever is free first."""
    shop, teams = variables.shop, variables.scope.teams
    staff = [
        [
            next(team for team, hired in variables.hired[index, post].items() if is_true(hired))
            for post in posts_of(shop.modes[mode])
        ]
        for index, mode in enumerate(plan.modes)
    ]
    ends, free_from = shop.ends(plan._replace(staff=staff)), [0] * len(shop.resources)
    for index in plan.order:
        for place, team in enumerate(staff[index]):
            person = staff[index][place] = min(teams[team], key=free_from.__getitem__)
            if ends[index] > plan.starts[index]:
                free_from[person] = ends[index]
    return plan._replace(staff=staff if any(staff) else ())
