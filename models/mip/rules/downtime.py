"""An operation, with its changeover, lies wholly before or after each period of downtime."""

from ..variables import Variables


def add(variables: Variables) -> None:
    for mode, (index, machine, *_) in enumerate(variables.shop.modes):
        earliest = variables.windows.earliest_start[index] - variables.longest_changeover[index]
        latest = variables.windows.latest_end[index]
        for number, (down, up) in enumerate(variables.shop.machines[machine].downtime, 1):
            if up <= earliest or latest <= down:
                continue
            key, later = (*variables.mode_key(mode), number), 0
            if up <= latest:
                later = variables.binary("after_downtime", key)
                begin = variables.start[index] - variables.changeover.get(index, 0)
                begins_later = begin >= earliest + (up - earliest) * later
                variables.require("begins_after_downtime", key, begins_later)
            unless = 1 - variables.chosen(mode) + later
            ends_first = variables.end[index] <= down + (latest - down) * unless
            variables.require("ends_before_downtime", key, ends_first)
