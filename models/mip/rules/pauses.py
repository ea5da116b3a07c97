"""Work pauses in breaks, so an end is looked up from the start, for each way to run an operation.

`started` is 1 from the chosen way's start on. Such steps keep most rows short, and branching on one
splits the time window.
"""

from collections.abc import Iterator
from itertools import count, product

from ....instances.rota import ALWAYS
from ..grid import Way, working_cells
from ..variables import Term, Variables

# A start brings its variable, the row to the next, and about one row of precedence and of capacity.
_ENTRIES_PER_START = 4
_ENTRIES_PER_PERSON = 2


def require_room(variables: Variables) -> None:
    """Give up at once if the grid would be too large. Changeovers can only add to it."""
    entries = 0
    for index in range(len(variables.keys)) if variables.grid else ():
        for way in _ways(variables, index):
            entries += _expected_entries(variables, way)
            variables.expect(entries)


def add(variables: Variables) -> None:
    if not (grid := variables.grid):
        return
    require_room(variables)
    for index, ways in enumerate(grid.ways):
        ways += _ways(variables, index)
        for way in ways:
            _list_starts(variables, way)
            _add_steps(variables, way)
        _tie_choices(variables, index)
        _tie_times(variables, index)


def _ways(variables: Variables, index: int) -> Iterator[Way]:
    shop = variables.shop
    for number in shop.operations[index].modes:
        mode, places = shop.modes[number], count(1)
        kinds = [
            sorted({variables.kind_of(person) for person in shop.skills[skill].holders})
            for skill in mode.needs
        ]
        for staff in product(*kinds):
            variables.keep_going()
            clock = shop.clocks.shared([mode.clock, *(kind.clock for kind in staff)])
            for changeover in variables.entering.get(number, [0]):
                key = (*variables.mode_key(number), next(places))
                yield Way(key, number, staff, changeover, shop.clocks[clock], clock)


def _window(variables: Variables, way: Way) -> tuple[int, int]:
    """From its first start to just after its last one on the grid."""
    assert variables.grid
    index, windows = variables.shop.modes[way.mode].operation, variables.windows
    first, last = windows.earliest_start[index], windows.latest_start[index]
    if way.mode == variables.shop.operations[index].skip:
        last = first
    return first, min(last + 1, variables.grid.end)


def _expected_entries(variables: Variables, way: Way) -> int:
    assert variables.grid
    shop, mode = variables.shop, variables.shop.modes[way.mode]
    since, until = _window(variables, way)
    starts = way.clock.worked(until) - way.clock.worked(since) if mode.duration else until - since
    cells = int(max(0, starts) + mode.duration + way.changeover) // variables.grid.step
    people = sum(
        variables.kind_of(person) == kind
        for skill, kind in zip(mode.needs, way.staff, strict=True)
        for person in shop.skills[skill].holders
    )
    return (1 + cells) * (_ENTRIES_PER_START + _ENTRIES_PER_PERSON * people)


def _list_starts(variables: Variables, way: Way) -> None:
    assert variables.grid
    shop, mode, step = variables.shop, variables.shop.modes[way.mode], variables.grid.step
    machine, operation = shop.machines[mode.machine], shop.operations[mode.operation]
    since, until = _window(variables, way)
    for start in working_cells(way.clock if mode.duration else ALWAYS, since, until, step):
        variables.keep_going()
        end = way.clock.after(start, mode.duration)
        if end > variables.windows.latest_end[mode.operation]:
            break
        begin = shop.clocks[machine.clock].before(start, way.changeover)
        if begin >= machine.ready and (operation.pausable or end == start + mode.duration):
            way.begins.append(int(begin))
            way.starts.append(start)
            way.ends.append(int(end))


def _add_steps(variables: Variables, way: Way) -> None:
    assert variables.grid
    for place, start in enumerate(way.starts):
        way.started.append(variables.binary("started", key := (*way.key, start)))
        if place:
            variables.require("stays_started", key, way.started[-2] <= way.started[-1])
    index = variables.shop.modes[way.mode].operation
    if variables.windows.latest_start[index] >= variables.grid.end:
        way.beyond = variables.binary("beyond", way.key)


def _tie_choices(variables: Variables, index: int) -> None:
    assert variables.grid
    for mode in variables.shop.operations[index].modes:
        key = variables.mode_key(mode)
        ways = [way for way in variables.grid.ways[index] if way.mode == mode]
        variables.require("one_way", key, sum(way.taken for way in ways) == variables.chosen(mode))
        for time, arcs in variables.entering.get(mode, {}).items():
            taken = sum(way.taken for way in ways if way.changeover == time)
            variables.require("way_has_changeover", (*key, time), taken == sum(arcs))


def _tie_times(variables: Variables, index: int) -> None:
    assert variables.grid
    key, ways = variables.keys[index], variables.grid.ways[index]
    late_start, late_end = _times_beyond(variables, index)
    start = sum(way.weighted(way.starts) for way in ways) + late_start
    end = sum(way.weighted(way.ends) for way in ways) + late_end
    variables.require("start_on_grid", key, variables.start[index] == start)
    variables.require("end_on_grid", key, variables.end[index] == end)
    if index in variables.changeover:
        # From here on, the rules take it as the time from the changeover's beginning to the start.
        leads = [[s - b for b, s in zip(way.begins, way.starts, strict=True)] for way in ways]
        longest = max([variables.longest_changeover[index], *(max(t, default=0) for t in leads)])
        lead = variables.changeover[index] = variables.variable("lead", key, 0, longest)
        variables.longest_changeover[index] = longest
        total = sum(
            way.weighted(times) + way.changeover * way.beyond
            for way, times in zip(ways, leads, strict=True)
        )
        variables.require("lead_on_grid", key, lead == total)


def _times_beyond(variables: Variables, index: int) -> tuple[Term, Term]:
    """The start and the end if the operation starts after the grid's end, and otherwise 0."""
    assert variables.grid
    key, ways, first = variables.keys[index], variables.grid.ways[index], variables.grid.end
    if variables.windows.latest_start[index] < first:
        return 0, 0
    last, beyond = variables.windows.latest_end[index], sum(way.beyond for way in ways)
    start, end = (variables.variable(name, key, 0, last) for name in ("late_start", "late_end"))
    work = sum(variables.shop.modes[way.mode].duration * way.beyond for way in ways)
    variables.require("starts_beyond", key, start >= first * beyond)
    variables.require("works_beyond", key, end >= start + work)
    variables.require("ends_beyond", key, end <= last * beyond)
    return start, end
