"""The starts that keep an operation, and a changeover of known length, out of downtime.

A changeover that is still to be chosen stays out by the no-overlap of `sequence`. Work that
may pause has no known length, and gets a no-overlap of its own.
"""

from ortools.sat.python.cp_model import Domain, IntervalVar

from ..variables import Variables
from .sequence import downtime_intervals, with_changeover


def add(variables: Variables) -> None:
    shop, scope = variables.shop, variables.scope
    for station, modes in zip(shop.machines, scope.modes_by_machine, strict=True):
        closed: list[IntervalVar] = []
        for mode in modes if station.downtime else ():
            variables.keep_going()
            index, duration = shop.modes[mode].operation, shop.modes[mode].duration
            if index in variables.span:
                closed = closed or downtime_intervals(variables, shop.modes[mode].machine)
                variables.model.add_no_overlap([with_changeover(variables, mode), *closed])
            lead = changeover if isinstance(changeover := variables.changeover[index], int) else 0
            opens = [0, *(end + lead for _, end in station.downtime)]
            closes = [*(start - duration for start, _ in station.downtime), scope.windows.horizon]
            spans = [[a, b] for a, b in zip(opens, closes, strict=True) if a <= b]
            variables.model.add_linear_expression_in_domain(
                variables.start[index], Domain.from_intervals(spans)
            ).only_enforce_if(variables.chosen[mode])
