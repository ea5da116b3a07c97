"""The rules that follow a machine: no overlap, ready time, downtime and load."""

from itertools import permutations

from .changeovers import FIRST, Changeovers
from .ordering import Ordering
from .precedence import Ancestry
from .variables import Variables


def add_machine_rules(
    variables: Variables, ancestry: Ancestry, ordering: Ordering, changeovers: Changeovers
) -> None:
    for number, machine in enumerate(variables.shop.machines):
        modes = variables.modes_on[number]
        if machine.max_load is not None:
            variables.require("max_load", (machine.id,), variables.load(number) <= machine.max_load)
        for mode in modes:
            _wait_until_ready(variables, changeovers, mode)
            _avoid_downtime(variables, changeovers, mode)
        if machine.one_at_a_time:
            for a, b in permutations(modes, 2):
                _keep_apart(variables, ancestry, ordering, changeovers, a, b)


def _keep_apart(
    variables: Variables,
    ancestry: Ancestry,
    ordering: Ordering,
    changeovers: Changeovers,
    a: int,
    b: int,
) -> None:
    """If both modes are chosen and `a` goes first, `b` starts after it and its changeover."""
    variables.keep_going()
    modes, windows = variables.shop.modes, variables.windows
    first, second = modes[a].operation, modes[b].operation
    if not ordering.possible(first, second):
        return
    room = windows.earliest_start[second] - windows.latest_end[first]
    if ancestry.separates(first, second):
        room = max(room, 0)
    idle_times = [("no_overlap", changeovers.gaps.get((a, b), 0), changeovers.gaps.get((a, b), 0))]
    if modes[a].machine in changeovers.has_shortcuts and second in changeovers.time:
        idle_times.append(
            ("changeover_fits", changeovers.time[second], changeovers.longest[second])
        )
    for name, idle, longest in idle_times:
        if (big_m := longest - room) > 0:
            unless = 3 - ordering.before(first, second) - variables.chosen(a) - variables.chosen(b)
            variables.require(
                name,
                (*variables.keys[first], *variables.mode_key(b)),
                variables.start[second] >= variables.end[first] + idle - big_m * unless,
            )


def _wait_until_ready(variables: Variables, changeovers: Changeovers, mode: int) -> None:
    index, machine = variables.shop.modes[mode][:2]
    start, earliest = variables.start[index], variables.windows.earliest_start[index]
    ready = variables.shop.machines[machine].ready
    if machine in changeovers.has_shortcuts and index in changeovers.time:
        start, earliest = start - changeovers.time[index], earliest - changeovers.longest[index]
    else:
        ready += changeovers.gaps.get((FIRST, mode), 0)
    if ready > earliest:
        relation = start >= earliest + (ready - earliest) * variables.chosen(mode)
        variables.require("machine_ready", variables.mode_key(mode), relation)


def _avoid_downtime(variables: Variables, changeovers: Changeovers, mode: int) -> None:
    index, machine = variables.shop.modes[mode][:2]
    begin = variables.start[index] - changeovers.time.get(index, 0)
    earliest = variables.windows.earliest_start[index] - changeovers.longest[index]
    latest = variables.windows.latest_end[index]
    for number, (down, up) in enumerate(variables.shop.machines[machine].downtime, 1):
        if earliest < up and down < latest:
            key = (*variables.mode_key(mode), number)
            later = variables.binary("after_downtime", key)
            unless = 1 - variables.chosen(mode) + later
            ends_first = variables.end[index] <= down + (latest - down) * unless
            variables.require("ends_before_downtime", key, ends_first)
            begins_later = begin >= earliest + (up - earliest) * later
            variables.require("begins_after_downtime", key, begins_later)
