"""A machine works from its ready time on, and most run one operation or load at a time."""

from itertools import permutations

from ..variables import FIRST, Variables


def add(variables: Variables) -> None:
    for machine, modes in zip(variables.shop.machines, variables.modes_on, strict=True):
        for mode in modes:
            _wait_until_ready(variables, mode)
        if machine.takes_turns:
            for a, b in permutations(modes, 2):
                _keep_apart(variables, a, b)


def _keep_apart(variables: Variables, a: int, b: int) -> None:
    """If both modes take a turn and `a` goes first, `b` starts after it and its changeover."""
    variables.keep_going()
    modes, windows = variables.shop.modes, variables.windows
    first, second = modes[a].operation, modes[b].operation
    # On a grid the machine's cells keep them apart, but they cannot tell neighbours or instants.
    in_cells = variables.grid and modes[a].duration and modes[b].duration
    if in_cells and modes[a].machine not in variables.has_shortcuts:
        return
    if not variables.may_precede(first, second):
        return
    room = windows.earliest_start[second] - windows.latest_end[first]
    if first in variables.staying:
        room = windows.earliest_start[second] - windows.horizon
    elif variables.ancestry.separates(first, second):
        room = max(room, 0)
    gap = variables.gaps.get((a, b), 0)
    idle_times = [("no_overlap", gap, gap)]
    if modes[a].machine in variables.has_shortcuts and second in variables.changeover:
        longest = variables.longest_changeover[second]
        idle_times.append(("changeover_fits", variables.changeover[second], longest))
    for name, idle, longest in idle_times:
        if (big_m := longest - room) > 0:
            unless = 3 - variables.before(first, second) - variables.leads[a] - variables.leads[b]
            variables.require(
                name,
                variables.pair_key(a, b),
                variables.start[second] >= variables.leave[first] + idle - big_m * unless,
            )


def _wait_until_ready(variables: Variables, mode: int) -> None:
    index, machine = variables.shop.modes[mode][:2]
    start, earliest = variables.start[index], variables.windows.earliest_start[index]
    ready = variables.shop.machines[machine].ready
    if machine in variables.has_shortcuts and index in variables.changeover:
        start = start - variables.changeover[index]
        earliest -= variables.longest_changeover[index]
    else:
        ready += variables.gaps.get((FIRST, mode), 0)
    if ready > earliest:
        relation = start >= earliest + (ready - earliest) * variables.chosen(mode)
        variables.require("machine_ready", variables.mode_key(mode), relation)
