"""What the tabu search remembers: forbidden moves, the best candidate, and the best solution."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiling import inline_kernel
from ..randomness import RandomState, random_below
from .arrays import NEVER, Indices, Record, Records, ShopArrays, record_type
from .balancing import Reals
from .critical_path import PATH_STEP

# A move's score is its estimated length times this, plus `work_weight` times the work that it adds.
SCORE_SCALE = 16

_PAIR_TABLE_SIZE = 1 << 14

# With windows, paths are measured against the length `aim`. A forbidden move is allowed if it
# promises less than `aspiration`. At `target` nothing better exists.
STATE = record_type(
    wide="step best_step best_overdue best_length aim aspiration target "
    "least_tenure tenure_range stale_from stale_to",
    reals="work best_work work_weight",
)
MOVE = record_type(wide="score ties operation mode previous")


class TabuMemory(NamedTuple):
    state: Record
    chosen: Record
    fallback: Record  # a random forbidden move, taken when there is no other
    pair_expiry: NDArray[np.int32]  # hashed, so that it stays small; a clash only forbids a move
    mode_expiry: NDArray[np.int32]
    mode_work: Reals
    path: Records
    best_order: Indices
    best_modes: Indices
    random: RandomState


def new_memory(shop: ShopArrays, mode_work: Reals, random: RandomState) -> TabuMemory:
    size = len(shop.operations)
    return TabuMemory(
        state=np.zeros(1, STATE)[0],
        chosen=np.zeros(1, MOVE)[0],
        fallback=np.zeros(1, MOVE)[0],
        pair_expiry=np.zeros(_PAIR_TABLE_SIZE, np.int32),
        mode_expiry=np.zeros(len(shop.modes), np.int32),
        mode_work=mode_work,
        path=np.zeros(size, PATH_STEP),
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
    memory: TabuMemory, length: int, toll: int, is_tabu: bool, move: tuple[int, int, int]
) -> None:
    """Weigh a move (operation, mode, node to follow) by its estimated `length` and its `toll`."""
    score = length * SCORE_SCALE + toll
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
