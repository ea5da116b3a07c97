"""A first plan from machines and orders chosen by rule: CP-SAT alone can take long to find one."""

from collections.abc import Sequence
from functools import partial

from ortools.sat.python import cp_model

from ...instances.shop import Shop, ShopMode, ShopOperation
from ...runs.run import Run
from ...validation.bounds.windows import time_windows
from ..building import AbandonedError
from .horizons import roomy_horizon
from .model import CpFormulation
from .scope import Scope
from .search import SOURCE, Effort, search

_MOST_WORK = 1.0

# Presolve would move starts as late as it likes, since nothing is minimised.
_AS_TOLD = (
    "num_workers: 1 search_branching: FIXED_SEARCH linearization_level: 0 "
    "cp_model_presolve: false cp_model_probing_level: 0 symmetry_level: 0"
)


def offer_first_plan(run: Run) -> None:
    """Offers nothing if the rule's choices break a deadline, a pin or a load cap."""
    try:
        formulation = CpFormulation(run.shop, _by_rule(run.shop), lambda: run.done)
    except AbandonedError:
        return
    variables, choice = formulation.variables, cp_model.SELECT_MIN_VALUE
    order = _in_turn(run.shop, variables.scope.windows.earliest_start)
    times = [variables.start[index] for index in order]
    if variables.span:
        # Where work pauses, the earliest start often fails, and so would each next tick.
        choice = cp_model.SELECT_LOWER_HALF
        moments = (time for i in order for time in (variables.start[i], variables.end[i]))
        times = [time for time in moments if isinstance(time, cp_model.IntVar)]
    formulation.model.add_decision_strategy(times, cp_model.CHOOSE_FIRST, choice)
    effort = Effort(run.time_left / 2, _AS_TOLD, _MOST_WORK)
    offer = partial(run.offer, source=SOURCE)
    search(formulation, formulation.model, effort, lambda: run.done, offer)


def _in_turn(shop: Shop, starts: Sequence[int]) -> list[int]:
    """By start. Where that could lock the machines, or break precedence, job by job."""
    by_job = shop.has_links or shop.unless
    return sorted(range(len(starts)), key=None if by_job else starts.__getitem__)


def _on_first_route(shop: Shop, operation: ShopOperation) -> Sequence[int]:
    if operation.skip is None:
        return operation.modes
    is_run = operation.route in shop.jobs[operation.job].routes[:1]
    return operation.modes[:-1] if is_run else [operation.skip]


def _by_rule(shop: Shop) -> Scope:
    """In order of earliest start, each operation goes where the load will then be lowest."""
    windows = time_windows(shop, roomy_horizon(shop))
    loads = [machine.ready for machine in shop.machines]
    modes: list[tuple[int, ...]] = [()] * len(shop.operations)
    kept: dict[int, list[int]] = {}
    staff: dict[int, list[int]] = {}
    busy = [0] * len(shop.resources)
    for index in _in_turn(shop, windows.earliest_start):
        load, mode = min(
            (loads[shop.modes[mode].machine] + shop.modes[mode].duration, mode)
            for mode in _on_first_route(shop, shop.operations[index])
        )
        machine = shop.modes[mode].machine
        loads[machine], modes[index] = load, (mode,)
        staff[index] = _least_busy(shop, shop.modes[mode], busy)
        if shop.machines[machine].one_at_a_time:
            kept.setdefault(machine, []).append(index)
    return Scope(shop, windows, modes, kept, staff=staff)


def _least_busy(shop: Shop, mode: ShopMode, busy: list[int]) -> list[int]:
    """Staff who are known to fit, each replaced by a less busy person who meets the others."""
    staff = list(mode.some_staff)
    for place, skill in enumerate(mode.needs):
        for person in sorted(shop.skills[skill].holders, key=busy.__getitem__):
            if person == staff[place]:
                break
            tried = [*staff[:place], person, *staff[place + 1 :]]
            clock = shop.clock_number(mode, tried)
            if person not in (*staff, *dict(mode.uses)) and (
                clock == shop.clock_number(mode, staff)
                or (shop.operations[mode.operation].pausable and 1 in shop.clocks[clock].values)
            ):
                staff = tried
                break
        busy[staff[place]] += mode.duration
    return staff
