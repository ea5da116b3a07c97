"""A first plan from machines and orders chosen by rule: with circuits, CP-SAT finds one late."""

from ...instances.shop import Shop
from ...validation.run import Run
from .model import AbandonedError, CpFormulation
from .scope import Scope, time_windows
from .search import SOURCE, Effort, search
from .strategies import part_strategy

_MOST_WORK = 0.2


def offer_first_plan(run: Run) -> None:
    """Offers nothing if the rule's choices break a deadline, a pin or a load cap."""
    try:
        formulation = CpFormulation(run.shop, _by_rule(run.shop), lambda: run.done)
    except AbandonedError:
        return
    effort = Effort(run.time_left / 2, part_strategy("makespan"), _MOST_WORK)
    search(
        formulation,
        formulation.model,
        effort,
        lambda: run.done,
        lambda plan: run.offer(plan, SOURCE),
    )


def _by_rule(shop: Shop) -> Scope:
    """In order of earliest start, each operation goes where the load will then be lowest."""
    windows = time_windows(shop, shop.horizon)
    loads = [machine.ready for machine in shop.machines]
    modes: list[tuple[int, ...]] = [()] * len(shop.operations)
    kept: dict[int, list[int]] = {}
    for index in sorted(range(len(modes)), key=windows.earliest_start.__getitem__):
        load, mode = min(
            (loads[shop.modes[mode].machine] + shop.modes[mode].duration, mode)
            for mode in shop.operations[index].modes
        )
        machine = shop.modes[mode].machine
        loads[machine], modes[index] = load, (mode,)
        if shop.machines[machine].one_at_a_time:
            kept.setdefault(machine, []).append(index)
    return Scope(shop, windows, modes, kept)
