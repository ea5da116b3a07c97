"""An operation waits for its predecessors' pieces, as whole lots or in transfer batches."""

from itertools import product

from ortools.sat.python.cp_model import IntVar, LinearExpr

from ..variables import Literal, Variables
from .pauses import begin_before, end_after, works_of


def add(variables: Variables) -> None:
    for index, operation in enumerate(variables.shop.operations):
        for predecessor in operation.predecessors:
            variables.keep_going()
            _add_precedence(variables, predecessor, index)


def _add_precedence(variables: Variables, before: int, after: int) -> None:
    shop, model = variables.shop, variables.model
    operation = shop.operations[before]
    needed = (variables.begin if shop.changeovers_attached else variables.start)[after]
    overlap = operation.job == shop.operations[after].job and shop.jobs[operation.job].in_batches
    holds = variables.arc_holds(before, after)
    if not (overlap or shop.machine_transport or shop.plant_transport):
        model.add(needed >= variables.end[before] + operation.transfer_time).only_enforce_if(holds)
        return
    if overlap and (before in variables.span or after in variables.span):
        _add_batches_by_clock(variables, before, after, needed)
        return
    arrivals, paces = {}, {}
    for one in variables.scope.modes[before]:
        for other in variables.scope.modes[after]:
            arrival, pace = shop.lags(shop.modes[one], shop.modes[other])
            first, second = shop.modes[one].duration, shop.modes[other].duration
            arrivals[one, other] = arrival if overlap else arrival - first
            paces[other, one] = pace - first + second
    if overlap:
        add_lags(variables, variables.start[before], needed, arrivals, holds)
        add_lags(variables, variables.end[before], variables.end[after], paces, holds)
    else:
        add_lags(variables, variables.end[before], needed, arrivals, holds)


def _add_batches_by_clock(
    variables: Variables, before: int, after: int, needed: LinearExpr
) -> None:
    """The first and last batch take working time. Unequal pauses make the whole lot wait."""
    shop, model, end = variables.shop, variables.model, variables.end
    firsts = works_of(variables, before, lambda mode: mode.first_batch)
    first_made = end_after(variables, variables.start[before], firsts)
    moves, holds = moves_between(variables, before, after), variables.arc_holds(before, after)
    for one, other in product(variables.ways[before], variables.ways[after]):
        variables.keep_going()
        origin, target = shop.modes[one.mode].machine, shop.modes[other.mode].machine
        if one.clock != other.clock or shop.machines[origin].plant != shop.machines[target].plant:
            whole_lot = needed >= end[before] + moves[one.mode, other.mode]
            model.add(whole_lot).only_enforce_if(one.literal, other.literal, *holds)
    lasts = works_of(variables, after, lambda mode: mode.last_batch)
    if isinstance(own_end := end[after], IntVar) and after in variables.span:
        last_begun: LinearExpr = begin_before(variables, own_end, lasts)
    else:
        last_begun = own_end - LinearExpr.sum([work.time * work.literal for work in lasts])
    add_lags(variables, first_made, needed, moves, holds)
    add_lags(variables, end[before], last_begun, moves, holds)


def moves_between(variables: Variables, before: int, after: int) -> dict[tuple[int, int], int]:
    """By pair of modes."""
    shop, modes = variables.shop, variables.scope.modes
    pairs = product(modes[before], modes[after])
    return {(one, other): shop.move(shop.modes[one], shop.modes[other]) for one, other in pairs}


def add_lags(
    variables: Variables,
    earlier: LinearExpr,
    later: LinearExpr,
    lags: dict[tuple[int, int], int],
    holds: list[Literal],
) -> None:
    """A lag for each pair of modes, said as far as it can be with fewer conditions."""
    model, chosen = variables.model, variables.chosen
    least: dict[int, int] = {}
    for (mode, _), lag in lags.items():
        least[mode] = min(lag, least.get(mode, lag))
    model.add(later >= earlier + min(least.values())).only_enforce_if(holds)
    if len(set(least.values())) > 1:
        model.add(later >= earlier + variables.if_chosen(least.items())).only_enforce_if(holds)
    for (mode, other), lag in lags.items():
        if lag > least[mode]:
            model.add(later >= earlier + lag).only_enforce_if(chosen[mode], chosen[other], *holds)
