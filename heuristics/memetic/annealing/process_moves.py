"""The changes that only a shop with ovens, waiting limits or routes has."""

from ...compiling import helper, inline_kernel
from ...randomness import random_below
from ...signs import signed
from ...timing.arrays import NO_ROUTE, Process, ShopArrays
from ...timing.board import Board
from ...timing.routes import is_run
from ..settings import ODDS_OF_HOLDING
from .moves import Mover, reassign, rival_rank, shift, touch


@helper
def change_process(
    process: Process | None, shop: ShopArrays, board: Board, mover: Mover, operation: int
) -> bool:
    """Perhaps make such a change, and say whether that is all of the move."""
    if process is None:
        return False
    if not is_run(process, board, operation):
        if process.operations[operation].route != NO_ROUTE:
            _take_route(process, shop, board, mover, operation)
        return True
    is_oven = shop.machines[board.choices[operation].machine].batching
    if is_oven and random_below(mover.random, ODDS_OF_HOLDING) == 0:
        board.times[operation].holds ^= 1
        touch(shop, board, mover, operation)
        return random_below(mover.random, 2) == 0
    if process.has_links and random_below(mover.random, 2):
        _pass_job(process, shop, board, mover, operation)
        return True
    return False


@inline_kernel
def _take_route(
    process: Process, shop: ShopArrays, board: Board, mover: Mover, operation: int
) -> None:
    """The new route's operations are spread over the ranks that the old route's had."""
    job, route = shop.jobs[shop.operations[operation].job], process.operations[operation].route
    first, last, count = len(board.order), 0, 0
    for other in range(job.first_operation, job.stop_operation):
        task, its_route = shop.operations[other], process.operations[other].route
        if its_route == route:
            count += 1
            mode = random_below(mover.random, signed(task.stop_mode - task.first_mode) - 1)
            reassign(shop, board, mover, other, signed(task.first_mode) + mode)
        elif its_route != NO_ROUTE and is_run(process, board, other):
            rank = signed(board.choices[other].rank)
            first, last = min(first, rank), max(last, rank)
            reassign(shop, board, mover, other, task.stop_mode - 1)
    gaps = max(1, count - 1)
    for other in range(signed(job.stop_operation) - 1, signed(job.first_operation) - 1, -1):
        if process.operations[other].route == route:
            count -= 1
            target = first + (last - first) * count // gaps
            shift(shop, board, mover, signed(board.choices[other].rank), target)


@inline_kernel
def _pass_job(
    process: Process, shop: ShopArrays, board: Board, mover: Mover, operation: int
) -> None:
    """Pass a rival's job on every machine, as linked operations can seldom pass it on one."""
    target = rival_rank(shop, board, operation, mover.random)
    direction = 1 if target > board.choices[operation].rank else -1
    job = shop.jobs[shop.operations[operation].job]
    rival = shop.jobs[shop.operations[board.order[target]].job]
    first, stop = signed(job.first_operation), signed(job.stop_operation)
    for step in range((stop - first) * (job.first_operation != rival.first_operation)):
        own = stop - 1 - step if direction > 0 else first + step
        rank = farthest = signed(board.choices[own].rank)
        for other in range(rival.first_operation, rival.stop_operation):
            choice = board.choices[other]
            is_farther = direction * (signed(choice.rank) - farthest) > 0
            if is_farther and choice.machine == board.choices[own].machine:
                farthest = signed(choice.rank)
        if is_run(process, board, own):
            shift(shop, board, mover, rank, farthest)
