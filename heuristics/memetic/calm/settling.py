"""Give operations their old starts and people back, wherever the first objective allows."""

from collections import deque
from collections.abc import Callable

import numpy as np

from ...records import Integers
from ..solution import Genes, Goal, Solution, wish_for
from .repair import Repair


def settled(repair: Repair, best: Solution, goal: Goal, is_over: Callable[[], bool]) -> Solution:
    """Tries many at once, and halves each group that costs something."""
    most = max(best.values[goal.focus], goal.enough)
    floors = np.minimum(best.starts, repair.old_starts)
    plan = best.to_plan()
    moved = [n for n, place in repair.old.items() if not place.is_kept(plan, n)]
    restaffed = [n for n in moved if tuple(plan.staff_of(n)) != repair.old[n].staff]
    groups = deque([(True, np.array(restaffed, np.int64)), (False, np.array([*repair.old], int))])
    while groups and not is_over():
        is_staff, group = groups.popleft()
        genes, held = best.genes, floors.copy()
        if is_staff:
            genes = _with_old_people(repair, genes, group)
        else:
            held[group] = repair.old_starts[group]
        trial = repair.decoder.evaluate(genes, goal, held)
        if trial.is_feasible and trial.values[goal.focus] <= most:
            best, floors = trial, held
        elif len(group) > 1:
            groups += [(is_staff, half) for half in np.array_split(group, 2)]
    return best


def _with_old_people(repair: Repair, genes: Genes, operations: Integers) -> Genes:
    genes = genes._replace(staff=genes.staff.copy())
    for operation in operations.tolist():
        wish_for(repair.arrays, genes, operation, repair.old[operation].staff)
    return genes
