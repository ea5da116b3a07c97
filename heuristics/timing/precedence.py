"""An operation waits for its predecessors' pieces, which may move on in transfer batches."""

import numpy as np

from ...instances.shop import Shop
from ..compiling import inline_kernel
from ..records import Integers
from .arrays import Arc, Mode, ShopArrays
from .board import Board
from .clock import after_work, before_changeover, before_work
from .pauses import same_pauses
from .routes import is_void
from .staff import is_staffed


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
def _overlap(shop: ShopArrays, board: Board, arc: Arc) -> tuple[bool, int, int, int]:
    """Whether the arc's two operations may overlap, and their `handover`."""
    before = shop.modes[board.choices[arc.source].mode]
    making, move, lead = handover(shop, arc, before, shop.modes[board.choices[arc.target].mode])
    return making < before.duration or lead > 0, making, move, lead


@inline_kernel
def move_along(shop: ShopArrays, board: Board, arc: Arc) -> int:
    return _overlap(shop, board, arc)[2]


@inline_kernel
def supply(shop: ShopArrays, board: Board, operation: int) -> tuple[int, int]:
    """When the first pieces arrive, and the earliest start that release and predecessors allow.

    Transfer batches depend on the staff's pauses, so until it is staffed these may be too early.
    """
    task = shop.operations[operation]
    arrival, earliest = task.release, task.not_before
    for index in range(task.first_in, task.stop_in):
        if is_void(shop.process, board, index):
            continue
        arc = shop.arcs[index]
        times = board.times[arc.source]
        overlaps, making, move, lead = _overlap(shop, board, arc)
        if overlaps and not is_staffed(shop.hours, board, operation):
            arrival = max(arrival, times.start + making + move)
        elif overlaps and same_pauses(shop.hours, board, arc.source, operation):
            arrival = max(arrival, after_work(shop, board, arc.source, times.start, making) + move)
            # With no work left for the last batch, it is the end itself that waits for it.
            is_all = lead == board.choices[operation].duration
            start = before_work(shop, board, operation, times.end + move - is_all, lead) + is_all
            earliest = max(earliest, start)
        else:
            arrival = max(arrival, times.end + move)
    return arrival, max(arrival, earliest)


@inline_kernel
def latest_supply(shop: ShopArrays, board: Board, operation: int, end: int) -> int:
    """The latest end up to `end` that lets the successors keep their times."""
    task, duration = shop.operations[operation], board.choices[operation].duration
    for position in range(task.first_out, task.stop_out):
        arc = shop.arcs[shop.arcs_out[position]]
        times = board.times[arc.target]
        overlaps, making, move, lead = _overlap(shop, board, arc)
        needed = times.start
        if shop.attached:
            needed = before_changeover(shop, board, arc.target, needed)
        if overlaps and same_pauses(shop.hours, board, operation, arc.target):
            start = before_work(shop, board, operation, needed - move, making)
            end = min(end, after_work(shop, board, operation, start, duration))
            last_batch = board.choices[arc.target].duration - lead
            needed = before_work(shop, board, arc.target, times.end, last_batch)
        end = min(end, needed - move)
    return end
