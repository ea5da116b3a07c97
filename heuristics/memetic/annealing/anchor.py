"""In a replanning: how many operations have left their old machine or turn, and a way back."""

from typing import NamedTuple

import numpy as np

from ...bundles import bundle
from ...compiling import helper, inline_kernel
from ...randomness import random_below
from ...records import Index, Integers, Table, table
from ...signs import signed
from ...timing.arrays import ShopArrays
from ...timing.board import Board
from ...timing.routes import real_modes
from .moves import Mover, reassign, shift

ODDS_OF_GOING_BACK = 8  # one move in so many; by chance an operation seldom finds its old place


class Berth:
    """An operation's old place."""

    turn: int  # rises with its start; 0 on a machine whose order does not count
    is_held: Index  # not so if it is new, or its machine can no longer run it
    mode: Index
    machine: Index


class Queue:
    """A machine's longest run of operations that are still in their old order."""

    first: int  # in `ends`
    length: int


@bundle
class Anchor(NamedTuple):
    berths: Table[Berth]  # none unless it is a replanning
    queues: Table[Queue]
    ends: Integers  # for each length of such a run, the lowest turn that one ends with


def new_anchor(berths: Table[Berth], machines: int) -> Anchor:
    counts = np.bincount(berths["machine"], minlength=machines)
    queues = table(Queue, machines, first=np.cumsum(counts) - counts)
    return Anchor(berths, queues, np.zeros(len(berths), np.int64))


@helper
def resequenced(anchor: Anchor, board: Board) -> int:
    """Those on another machine, and the fewest that must move to restore each machine's order."""
    count = 0
    for queue in anchor.queues:
        queue.length = 0
    for operation in board.order[: len(anchor.berths)]:
        berth = anchor.berths[operation]
        if berth.is_held and berth.machine != board.choices[operation].machine:
            count += 1
        elif berth.turn:
            queue = anchor.queues[berth.machine]
            place = stop = queue.first + queue.length
            while place > queue.first and anchor.ends[place - 1] > berth.turn:
                place -= 1
            anchor.ends[place] = berth.turn
            queue.length += place == stop
            count += place != stop
    return count


@helper
def go_back(shop: ShopArrays, anchor: Anchor, board: Board, mover: Mover) -> bool:
    """Perhaps return an operation to its old place, and say whether that is the move."""
    if not len(anchor.berths) or random_below(mover.random, ODDS_OF_GOING_BACK):
        return False
    operation = _stray(anchor, board, mover)
    if operation < 0:
        return False
    berth, rank = anchor.berths[operation], signed(board.choices[operation].rank)
    if berth.machine != board.choices[operation].machine:
        if not real_modes(shop.process, shop, board, operation):
            return False
        reassign(shop, board, mover, operation, signed(berth.mode))
    target = rank
    for other in range(len(board.order) if berth.turn else 0):
        its = anchor.berths[board.order[other]]
        if its.turn and its.machine == berth.machine == board.choices[board.order[other]].machine:
            if other < rank and its.turn > berth.turn:
                target = other
                break
            if other > rank and its.turn < berth.turn:
                target = other
    shift(shop, board, mover, rank, target)
    return True


@inline_kernel
def _stray(anchor: Anchor, board: Board, mover: Mover) -> int:
    """A random one of those on another machine, or beside one that they have passed; else -1."""
    found, seen = -1, 0
    for queue in anchor.queues:
        queue.length = -1  # the last operation on it
    for number in board.order:
        berth, stray = anchor.berths[number], -1
        if berth.is_held and berth.machine != board.choices[number].machine:
            stray = signed(number)
        elif berth.turn:
            ahead = anchor.queues[berth.machine].length
            if ahead >= 0 and anchor.berths[ahead].turn > berth.turn:
                stray = ahead if random_below(mover.random, 2) else signed(number)
            anchor.queues[berth.machine].length = signed(number)
        if stray >= 0:
            seen += 1
            found = found if random_below(mover.random, seen) else stray
    return found
