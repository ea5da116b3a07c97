"""Redundant rows for short schedules: a literal for each mode at each start time.

Intervals say almost nothing to a linear program about a sum over jobs. These rows give it a bound
that is close to the optimum, but their number grows with the horizon.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from ...instances.shop import Plan, Shop
from .variables import Variables

_MOST_ENTRIES = 500_000


class _Slot(NamedTuple):
    machine: int
    start: int
    end: int
    taken: IntVar


def short_makespan(shop: Shop, level: int, caps: Sequence[int | None]) -> int | None:
    """The cap on the makespan, if there is one so low that the rows pay for this objective."""
    makespan = dict(zip(shop.objectives, caps, strict=False)).get("makespan")
    objectives = [term.objective for term in shop.terms(shop.objectives[level])]
    if (
        makespan is None
        or shop.pauses
        or not any(objective.is_sum and objective.of_job for objective in objectives)
        or not all(machine.one_at_a_time for machine in shop.machines)
    ):
        return None
    per_tick = sum(mode.duration + 20 for mode in shop.modes)
    per_tick += makespan * sum(len(op.modes) * len(op.predecessors) for op in shop.operations)
    return makespan if makespan * per_tick <= _MOST_ENTRIES else None


def add_time_index(variables: Variables, model: CpModel, makespan: int, hint: Plan | None) -> None:
    """Add the rows to a copy of the model in which the makespan is capped."""
    shop = variables.shop
    slots = [_slots(variables, model, i, makespan, hint) for i in range(len(shop.operations))]
    running: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
    for operation, own in zip(shop.operations, slots, strict=True):
        for slot in own:
            for tick in range(slot.start, slot.end):
                running[slot.machine, tick].append(slot.taken)
        if shop.jobs[operation.job].in_batches:
            continue
        for before in operation.predecessors:
            for tick in sorted({slot.start for slot in own}):
                begun = [slot.taken for slot in own if slot.start <= tick]
                unfinished = [slot.taken for slot in slots[before] if slot.end > tick]
                model.add_at_most_one(begun + unfinished)
    for literals in running.values():
        model.add_at_most_one(literals)


def _slots(
    variables: Variables, model: CpModel, index: int, makespan: int, hint: Plan | None
) -> list[_Slot]:
    shop, windows = variables.shop, variables.scope.windows
    last_end = min(windows.latest_end[index], makespan - windows.tail[index])
    slots: list[_Slot] = []
    for mode in variables.scope.modes[index]:
        machine, duration = shop.modes[mode].machine, shop.modes[mode].duration
        starts = range(windows.earliest_start[index], last_end - duration + 1)
        own = [_Slot(machine, start, start + duration, model.new_bool_var("")) for start in starts]
        model.add(LinearExpr.sum([slot.taken for slot in own]) == variables.chosen[mode])
        if hint:
            for _, start, _, taken in own:
                model.add_hint(taken, (hint.modes[index], hint.starts[index]) == (mode, start))
        slots += own
    model.add(variables.start[index] == LinearExpr.sum([slot.start * slot.taken for slot in slots]))
    return slots
