"""An operation waits for its predecessors' pieces, which may move on in transfer batches."""

import numpy as np

from ...instances.shop import Shop
from ..compiling import inline_kernel
from ..records import Integers
from .arrays import Arc, Mode, ShopArrays
from .board import Board
from .clock import after_work, before_changeover, before_work


def transport_table(shop: Shop) -> Integers:
    if not any(shop.machine_transport.values()) and not any(shop.plant_transport.values()):
        return np.zeros(0, np.int64)
    plants = np.array([machine.plant for machine in shop.machines])
    between_plants = np.zeros((plants.max() + 1,) * 2, np.int64)
    for pair, time in shop.plant_transport.items():
        between_plants[pair] = time
    times = between_plants[np.ix_(plants, plants)]
    for pair, time in shop.machine_transport.items():
        times[pair] = time
    np.fill_diagonal(times, 0)
    return np.asarray(times).ravel()


@inline_kernel
def handover(shop: ShopArrays, arc: Arc, before: Mode, after: Mode) -> tuple[int, int, int]:
    """`(making, move, lead)` along an arc: Zhang and Gen's equations 3 to 5.

    The first pieces leave after `making` of the earlier operation's work, and all pieces travel
    for `move`. The later operation can do `lead` of its work before it needs the last ones.
    """
    move = arc.transfer_time
    if len(shop.transport):
        move += shop.transport[np.uint64(before.machine * len(shop.machines) + after.machine)]
    if arc.in_batches and before.plant == after.plant:
        return before.first_batch, move, after.duration - after.last_batch
    return before.duration, move, 0


@inline_kernel
def arc_lag(shop: ShopArrays, arc: Arc, before: Mode, after: Mode, changeover: int) -> int:
    """The least time from start to start along an arc, in a shop whose work never pauses."""
    making, move, lead = handover(shop, arc, before, after)
    return move + max(making + (changeover if shop.attached else 0), before.duration - lead)


@inline_kernel
def supply(shop: ShopArrays, board: Board, operation: int) -> tuple[int, int]:
    """When the first pieces arrive, and the earliest start that release and predecessors allow."""
    task, mode = shop.operations[operation], shop.modes[board.choices[operation].mode]
    arrival, earliest = task.release, task.not_before
    for index in range(task.first_in, task.stop_in):
        arc = shop.arcs[index]
        before, times = shop.modes[board.choices[arc.source].mode], board.times[arc.source]
        making, move, lead = handover(shop, arc, before, mode)
        arrival = max(arrival, after_work(shop, board, arc.source, times.start, making) + move)
        earliest = max(earliest, before_work(shop, board, operation, times.end + move, lead))
    return arrival, max(arrival, earliest)


@inline_kernel
def latest_supply(shop: ShopArrays, board: Board, operation: int, end: int) -> int:
    """The latest start that ends by `end`, and lets the successors keep their times."""
    task, choice = shop.operations[operation], board.choices[operation]
    start = before_work(shop, board, operation, end, choice.duration)
    for position in range(task.first_out, task.stop_out):
        arc = shop.arcs[shop.arcs_out[position]]
        after, needed = shop.modes[board.choices[arc.target].mode], board.times[arc.target].start
        making, move, lead = handover(shop, arc, shop.modes[choice.mode], after)
        all_needed = after_work(shop, board, arc.target, needed, lead)
        if shop.attached:
            needed = before_changeover(shop, board, arc.target, needed)
        start = min(
            start,
            before_work(shop, board, operation, needed - move, making),
            before_work(shop, board, operation, all_needed - move, choice.duration),
        )
    return start
