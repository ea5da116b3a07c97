"""A machine works from its ready time on, and most run one operation or load at a time."""

from itertools import pairwise

from ortools.sat.python.cp_model import IntervalVar, IntVar

from ..variables import Variables


def add(variables: Variables) -> None:
    shop = variables.shop
    for machine, station in enumerate(shop.machines):
        for mode in variables.scope.modes_by_machine[machine]:
            variables.keep_going()
            index = shop.modes[mode].operation
            changeover = variables.changeover[index]
            if station.ready or (isinstance(changeover, int) and changeover):
                is_ready = variables.begin[index] >= station.ready
                variables.model.add(is_ready).only_enforce_if(variables.chosen[mode])
        if station.takes_turns:
            _add_one_at_a_time(variables, machine)


def _add_one_at_a_time(variables: Variables, machine: int) -> None:
    shop, scope, model = variables.shop, variables.scope, variables.model
    kept, free = scope.kept.get(machine, ()), scope.free_modes(machine)
    for before, after in pairwise(kept):
        model.add(variables.begin[after] >= variables.leave[before])
    rivals = {index for index in kept if not isinstance(variables.changeover[index], int)}
    for mode in free if kept else ():
        index, gaps = shop.modes[mode].operation, scope.gaps_of(mode)
        rivals.update(kept[gaps[0] : gaps[-1]])
        if gaps[0] > 0:
            behind = variables.begin[index] >= variables.leave[kept[gaps[0] - 1]]
            model.add(behind).only_enforce_if(variables.chosen[mode])
        if gaps[-1] < len(kept):
            ahead = variables.leave[index] <= variables.begin[kept[gaps[-1]]]
            model.add(ahead).only_enforce_if(variables.chosen[mode])
    modes = [*free, *(scope.modes[index][0] for index in sorted(rivals))]
    downtime = downtime_intervals(variables, machine)
    is_blocked = any(shop.modes[mode].operation in variables.staying for mode in modes)
    if is_blocked:  # a lot may wait on a machine that is down
        model.add_no_overlap([_until_it_leaves(variables, mode) for mode in modes])
    if modes and (downtime or not is_blocked):
        model.add_no_overlap([*(with_changeover(variables, mode) for mode in modes), *downtime])


def _until_it_leaves(variables: Variables, mode: int) -> IntervalVar:
    index, duration = variables.shop.modes[mode].operation, variables.shop.modes[mode].duration
    if index not in variables.staying:
        return with_changeover(variables, mode)
    begin = variables.begin[index] if _has_own_begin(variables, index) else variables.start[index]
    return variables.between(begin, variables.leave[index], duration, variables.leads[mode])


def _has_own_begin(variables: Variables, index: int) -> bool:
    """A changeover of known length is kept clear by the order of the kept operations."""
    return isinstance(variables.begin[index], IntVar)


def downtime_intervals(variables: Variables, machine: int) -> list[IntervalVar]:
    return [
        variables.model.new_fixed_size_interval_var(start, end - start, "")
        for start, end in variables.shop.machines[machine].downtime
    ]


def with_changeover(variables: Variables, mode: int) -> IntervalVar:
    index, duration = variables.shop.modes[mode].operation, variables.shop.modes[mode].duration
    changeover, leads = variables.changeover[index], variables.leads[mode]
    if index in variables.span and variables.begin[index] is not variables.start[index]:
        return variables.between(variables.begin[index], variables.end[index], duration, leads)
    if isinstance(changeover, int):
        is_alone = leads is variables.chosen[mode]
        return variables.interval(mode) if is_alone else variables.interval_if(index, [mode], leads)
    size, end = changeover + duration, variables.start[index] + duration
    return variables.model.new_optional_interval_var(variables.begin[index], size, end, leads, "")
