"""What the papers' decoders work on: the timing core's board, and each machine's order."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..bundles import bundle
from ..records import NEVER, Integers, Table, ranges, table
from ..timing.arrays import ShopArrays
from ..timing.board import Board, new_board

Genes: TypeAlias = NDArray[np.int32]

# What a chromosome's permutation holds.
PRIORITIES, OPERATIONS, JOBS = range(3)


class Decoding(NamedTuple):
    """How a paper reads a chromosome."""

    genes: int
    fills_gaps: bool = False  # else an operation goes last on its machine
    picks_machines: bool = False  # the one that ends first, whatever the chromosome says


class Queue:
    """A machine's operations so far."""

    first_slot: int
    stop_slot: int
    load: int


class Sorting:
    """Scratch for finding the order in which operations are placed."""

    wished: int
    rank: int
    waiting: int
    passed_over: int


@bundle
class Desk(NamedTuple):
    board: Board
    decoding: Decoding
    slots: Integers
    queues: Table[Queue]
    sorting: Table[Sorting]


def new_desk(shop: ShopArrays, decoding: Decoding) -> Desk:
    room = np.bincount(shop.modes["machine"], minlength=len(shop.machines))
    return Desk(
        board=new_board(shop, backfill=NEVER),
        decoding=decoding,
        slots=np.zeros(len(shop.modes), np.int64),
        queues=table(Queue, len(room), **ranges("slot", room)),
        sorting=table(Sorting, len(shop.operations)),
    )
