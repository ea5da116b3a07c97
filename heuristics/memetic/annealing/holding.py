"""Where earliness costs: change until when a job is held."""

from ...compiling import inline_kernel
from ...randomness import random_below, random_fraction
from ...timing.arrays import ShopArrays
from ...timing.board import Board
from ..settings import LATENESS_SCALES, LATENESS_STEP
from ..waiting import Waiting, may_be_held
from .moves import Mover, touch


@inline_kernel
def change_lateness(
    shop: ShopArrays, board: Board, waiting: Waiting, mover: Mover, job: int, typical_duration: int
) -> bool:
    """Perhaps shift the job's `lateness`, and say whether that is the move."""
    is_held_back = board.cursor.held_costs >= 0
    if not (waiting.passes.pushes or is_held_back) or not may_be_held(shop, waiting, job):
        return False
    if not random_below(mover.random, 2):
        return False
    reach = LATENESS_STEP * typical_duration >> random_below(mover.random, LATENESS_SCALES)
    shift = int((2 * random_fraction(mover.random) - 1) * (reach + 2))
    least, old = waiting.passes.least_lateness, board.lateness[job]
    if not is_held_back:
        new = max(least, max(least, old) + shift)
        board.lateness[job] = new if new != max(least, old) else old
        return True
    lateness = board.completions[job] - shop.job_costs[board.cursor.held_costs + job].target
    board.lateness[job] = min(0, min(0, lateness) + shift)
    for last in shop.last_operations[shop.jobs[job].first_last : shop.jobs[job].stop_last]:
        touch(shop, board, mover, last)
    return True
