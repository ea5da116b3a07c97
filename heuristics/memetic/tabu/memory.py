"""What the tabu search remembers: forbidden moves, the best candidate, and the best solution."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...compiling import inline_kernel
from ...randomness import RandomState, random_below
from ...records import NEVER, Indices, Reals, Table, record, table
from ...timing.arrays import ShopArrays
from .critical_path import PathStep

# A move's score is its estimated length times this, plus `work_weight` times the work that it adds.
SCORE_SCALE = 16

_PAIR_TABLE_SIZE = 1 << 14


class State:
    step: int
    best_step: int
    best_overdue: int
    best_length: int
    aim: int  # with windows, paths are measured against this length
    aspiration: int  # a forbidden move is allowed if it promises less
    target: int  # nothing better exists
    least_tenure: int
    tenure_range: int
    stale_from: int
    stale_to: int
    work: float
    best_work: float
    work_weight: float


class Move:
    score: int
    ties: int
    operation: int
    mode: int
    previous: int


class TabuMemory(NamedTuple):
    state: State
    chosen: Move
    fallback: Move  # a random forbidden move, taken when there is no other
    pair_expiry: NDArray[np.int32]  # hashed, so that it stays small; a clash only forbids a move
    mode_expiry: NDArray[np.int32]
    mode_work: Reals
    path: Table[PathStep]
    best_order: Indices
    best_modes: Indices
    random: RandomState


def new_memory(shop: ShopArrays, mode_work: Reals, random: RandomState) -> TabuMemory:
    size = len(shop.operations)
    return TabuMemory(
        state=record(State),
        chosen=record(Move),
        fallback=record(Move),
        pair_expiry=np.zeros(_PAIR_TABLE_SIZE, np.int32),
        mode_expiry=np.zeros(len(shop.modes), np.int32),
        mode_work=mode_work,
        path=table(PathStep, size),
        best_order=np.zeros(size, np.uint32),
        best_modes=np.zeros(size, np.uint32),
        random=random,
    )


@inline_kernel
def pair_entry(first: int, second: int) -> np.uint64:
    """Where `pair_expiry` says until when `first` may not be put before `second`."""
    return np.uint64((first * 7919 + second) & (_PAIR_TABLE_SIZE - 1))


@inline_kernel
def forget_candidates(memory: TabuMemory) -> None:
    memory.chosen.score = NEVER
    memory.chosen.ties = memory.fallback.ties = 0


@inline_kernel
def consider(
    memory: TabuMemory, length: int, work_cost: int, is_tabu: bool, move: tuple[int, int, int]
) -> None:
    """Weigh a move (operation, mode, node to follow) by its `length` and its `work_cost`."""
    score = length * SCORE_SCALE + work_cost
    if score > memory.chosen.score:
        return
    if is_tabu and length >= memory.state.aspiration:
        candidate = memory.fallback
    else:
        candidate = memory.chosen
        if score < candidate.score:
            candidate.score, candidate.ties = score, 0
    candidate.ties += 1
    if random_below(memory.random, candidate.ties) == 0:
        candidate.operation, candidate.mode, candidate.previous = move
