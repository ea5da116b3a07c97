"""Redundant rows for short schedules: a literal for each mode at each start time.

Intervals say almost nothing to a linear program about a sum over jobs. These rows give it a bound
that is close to the optimum, but their number grows with the horizon.
"""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from ...instances.shop import Plan, Shop
from .variables import Variables

_SUMS_OVER_JOBS = ("flow_time", "tardiness", "earliness_tardiness")

_MOST_ENTRIES = 40_000


def short_makespan(shop: Shop, level: int, caps: Sequence[int | None]) -> int | None:
    """The cap on the makespan, if there is one so low that the rows pay for this objective."""
    makespan = dict(zip(shop.objectives, caps, strict=False)).get("makespan")
    if (
        makespan is not None
        and shop.objectives[level] in _SUMS_OVER_JOBS
        and all(machine.one_at_a_time for machine in shop.machines)
        and makespan * sum(mode.duration + 1 for mode in shop.modes) <= _MOST_ENTRIES
    ):
        return makespan
    return None


def add_time_index(variables: Variables, model: CpModel, makespan: int, hint: Plan | None) -> None:
    """Add the rows to a copy of the model in which the makespan is capped."""
    shop, windows = variables.shop, variables.scope.windows
    running: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
    for index, modes in enumerate(variables.scope.modes):
        literals, times = [], []
        for mode in modes:
            machine, duration = shop.modes[mode].machine, shop.modes[mode].duration
            last_end = min(windows.latest_end[index], makespan - windows.tail[index])
            starts = range(windows.earliest_start[index], last_end - duration + 1)
            begins = [model.new_bool_var("") for _ in starts]
            model.add(LinearExpr.sum(begins) == variables.chosen[mode])
            for start, literal in zip(starts, begins, strict=True):
                for tick in range(start, start + duration):
                    running[machine, tick].append(literal)
                if hint:
                    taken = (hint.modes[index], hint.starts[index]) == (mode, start)
                    model.add_hint(literal, taken)
            literals += begins
            times += starts
        model.add(variables.start[index] == LinearExpr.weighted_sum(literals, times))
    for literals in running.values():
        model.add_at_most_one(literals)
