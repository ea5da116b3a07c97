"""Make a solution keep its pins, deadlines and load caps, by fitting it into a timetable."""

from collections.abc import Iterator

import numpy as np

from ...randomness import random_state
from ...records import NEVER, record, table
from ...timing.arrays import NOT_PINNED, ShopArrays
from ...timing.board import load_board, new_times
from ..measuring import Decoder
from ..solution import Genes, Goal, Solution, order_by
from .fitting_steps import fit
from .latest import latest_ends
from .rebooking import Entry, Fitter, Round
from .timetable import new_timetable, without_pins

ROUNDS_PER_SLICE = 300
ROUNDS_PER_OPERATION = 300  # after so many, another start is the better hope


def has_limits(shop: ShopArrays) -> bool:
    """Whether a list of operations can fail to give a schedule, in a way that fitting mends."""
    if shop.process:
        return False
    has_deadlines = shop.jobs["deadline"].min() < shop.horizon
    return bool(len(shop.pinned) or has_deadlines or shop.machines["max_load"].min() < NEVER)


def fitted(
    decoder: Decoder, generator: np.random.Generator, best: Solution, goal: Goal
) -> Iterator[Solution]:
    """Yields the best after each slice of the work, until nothing is missed or hope runs out."""
    shop, genes = decoder.shop, best.genes
    free, fitter = without_pins(shop), _new_fitter(shop, genes, generator)
    is_free = shop.operations["pinned_start"][genes.order] == NOT_PINNED
    newcomers = genes.order[np.argsort(is_free, kind="stable")].astype(np.int64)
    board, size = fitter.timetable.board, len(genes.order)
    for _ in range(1 + ROUNDS_PER_OPERATION * size // ROUNDS_PER_SLICE):
        is_done, newcomers = fit(free, fitter, newcomers, ROUNDS_PER_SLICE), newcomers[:0]
        times = board.times[:size]
        ranks = np.argsort(np.lexsort((fitter.timetable.turns, times["end"], times["start"])))
        modes, staff = board.choices["mode"].copy(), board.staff.copy()
        found = genes._replace(order=order_by(shop, ranks), modes=modes, staff=staff)
        best = min(decoder.evaluate(found, goal), best, key=lambda one: goal.rank(one.values))
        yield best
        if is_done or best.is_feasible:
            return


def _new_fitter(shop: ShopArrays, genes: Genes, generator: np.random.Generator) -> Fitter:
    tasks, board, state = shop.operations, Decoder(shop).board, record(Round)
    load_board(shop, board, genes.order, genes.modes)
    state.typical_duration = max(1, int(shop.modes["duration"].mean()))
    return Fitter(
        round=state,
        timetable=new_timetable(shop, board),
        entries=table(Entry, len(tasks), pin=tasks["pinned_start"]),
        touched=np.zeros(len(tasks), np.int64),
        old_times=new_times(shop, len(tasks)),
        old_staff=board.staff.copy(),
        best_staff=board.staff[:1].copy(),
        latest_ends=latest_ends(shop),
        owners=np.repeat(np.arange(len(tasks)), tasks["stop_mode"] - tasks["first_mode"]),
        weights=np.ones(len(tasks) + len(shop.machines)),
        random=random_state(generator),
    )
