"""Discrete dynamic programming: a job's operations are the stages, their machines the states."""

import numpy as np

from ..compiling import inline_kernel, kernel
from ..records import Integers
from ..timing.arrays import ShopArrays
from ..timing.board import set_mode
from ..timing.clock import after_work
from ..timing.precedence import supply
from .decoding import find_sequence
from .placing import clear_desk, find_slot, overload, place_soonest
from .tables import Desk, Genes


@kernel
def route_all(
    shop: ShopArrays, desk: Desk, genes: Genes, modes: Genes, starts: Integers, sources: Integers
) -> None:
    """Write each row's modes: job after job takes the route that ends first, given those before.

    A job with parallel branches is routed one chain at a time, and a machine whose load cap has no
    room is avoided. `starts` and `sources` are room for each mode's best start, and for the mode
    before it on that route.
    """
    for row in range(len(genes)):
        find_sequence(shop, desk, genes[row])
        clear_desk(shop, desk)
        position = 0
        while position < len(desk.board.order):
            first = last = int(np.int64(desk.board.order[position]))
            while _chain_goes_on(shop, last):
                last += 1
            for operation in range(first, last + 1):
                _solve_stage(shop, desk, operation, operation == first, starts, sources)
            mode = _first_to_end(shop, desk, last, starts)
            for operation in range(last, first - 1, -1):
                modes[row, operation] = mode
                mode = sources[mode]
            for operation in range(first, last + 1):
                mode = int(modes[row, operation])
                place_soonest(shop, desk, operation, mode, mode + 1)
            position += last + 1 - first


@inline_kernel
def _chain_goes_on(shop: ShopArrays, operation: int) -> bool:
    """Whether the job's next operation follows this one, and no other."""
    if operation + 1 == shop.jobs[shop.operations[operation].job].stop_operation:
        return False
    following = shop.operations[operation + 1]
    arc = following.first_in
    return following.stop_in == arc + 1 and shop.arcs[arc].source == operation


@inline_kernel
def _solve_stage(
    shop: ShopArrays, desk: Desk, operation: int, first: bool, starts: Integers, sources: Integers
) -> None:
    stage = shop.operations[operation]
    for mode in range(stage.first_mode, stage.stop_mode):
        set_mode(shop, desk.board, operation, mode)
        if first:
            arrival, earliest = supply(shop, desk.board, operation)
        else:
            arrival, earliest, sources[mode] = _best_source(shop, desk, operation, starts)
        find_slot(shop, desk, operation, arrival, earliest)
        starts[mode] = desk.board.times[operation].start


@inline_kernel
def _best_source(
    shop: ShopArrays, desk: Desk, operation: int, starts: Integers
) -> tuple[int, int, int]:
    """The best `supply` from the previous stage, and the mode there that gives it."""
    machine, previous = desk.board.choices[operation].machine, shop.operations[operation - 1]
    best = arrival = earliest = least = -1
    for source in range(np.int64(previous.first_mode), np.int64(previous.stop_mode)):
        end = _suppose(shop, desk, operation - 1, source, starts[source])
        its_arrival, start = supply(shop, desk.board, operation)
        if shop.modes[source].machine == machine and shop.machines[machine].one_at_a_time:
            start = max(start, end)
        excess = overload(shop, desk, source)
        if best < 0 or (excess, start) < (least, earliest):
            best, least, arrival, earliest = source, excess, its_arrival, start
    return arrival, earliest, best


@inline_kernel
def _first_to_end(shop: ShopArrays, desk: Desk, operation: int, starts: Integers) -> int:
    best, least, stage = -1, (0, 0), shop.operations[operation]
    for mode in range(np.int64(stage.first_mode), np.int64(stage.stop_mode)):
        score = overload(shop, desk, mode), _suppose(shop, desk, operation, mode, starts[mode])
        if best < 0 or score < least:
            best, least = mode, score
    return best


@inline_kernel
def _suppose(shop: ShopArrays, desk: Desk, operation: int, mode: int, start: int) -> int:
    """Give an operation a mode and a start without placing it, and tell its end."""
    set_mode(shop, desk.board, operation, mode)
    times = desk.board.times[operation]
    times.start = start
    times.end = after_work(shop, desk.board, operation, start, shop.modes[mode].duration)
    return times.end
