"""Work pauses in the breaks of its machine, of what it uses, and of its staff."""

from typing import TypeAlias

import numpy as np

from ..compiling import helper, inline_kernel
from ..records import NEVER, Table
from .arrays import Era, Hours, Turn
from .board import Board, Piece

# A clock, and the operation whose first so many staff add their pauses to it.
Party: TypeAlias = tuple[int, int, int]


@inline_kernel
def party_of(hours: Hours | None, board: Board, operation: int) -> Party:
    if hours is None:
        return 0, 0, 0
    mode = hours.modes[board.choices[operation].mode]
    return mode.clock, int(np.int64(operation)), mode.needs


@inline_kernel
def machine_party(hours: Hours | None, machine: int) -> Party:
    if hours is None:
        return 0, 0, 0
    return int(hours.machine_clocks[machine]), 0, 0


@inline_kernel
def piece_at(hours: Hours, board: Board, rota: int, time: int) -> Piece:
    """Lookups follow each other closely in time, so each rota's last answer is kept."""
    piece = board.pieces[np.uint64(rota)]
    if time < piece.start or time >= piece.end:
        _look_up(hours.eras, hours.turns, hours.period, piece, time)
    return piece


@helper
def _look_up(eras: Table[Era], turns: Table[Turn], period: int, piece: Piece, time: int) -> None:
    low, high = np.uint64(piece.first_era), np.uint64(piece.last_era)
    while low < high:
        middle = (low + high) >> np.uint64(1)
        if eras[middle].end <= time:
            low = middle + np.uint64(1)
        else:
            high = middle
    era = eras[low]
    turn = np.uint64(era.first_turn)
    piece.start, piece.end = era.start, era.end
    if era.repeats:
        origin = time - time % period
        while origin + turns[turn].end <= time:
            turn += np.uint64(1)
        piece.start = max(era.start, origin + turns[turn].start)
        piece.end = min(era.end, origin + turns[turn].end)
    piece.value = turns[turn].value


@inline_kernel
def _state_at(hours: Hours, board: Board, party: Party, time: int) -> tuple[bool, int, int]:
    """Whether the party works at `time`, and a span around it in which that holds."""
    clock, operation, staff = party
    since, until = -NEVER, NEVER
    for place in range(-1, staff):
        rota = clock if place < 0 else hours.pools[board.staff[operation, place]].clock
        piece = piece_at(hours, board, rota, time)
        if not piece.value:
            return False, piece.start, piece.end
        since, until = max(since, piece.start), min(until, piece.end)
    return True, since, until


@inline_kernel
def first_span(
    hours: Hours | None, board: Board, party: Party, time: int, work: int, pausable: bool, by: int
) -> tuple[int, int]:
    """The first start and end of so much work from `time` on; or `NEVER`, if not `by` then."""
    if hours is None:
        return time, time + work
    if not work:
        return time, time
    return _walk_forwards(hours, board, party, time, work, bool(pausable), by)


@helper
def _walk_forwards(
    hours: Hours, board: Board, party: Party, time: int, work: int, pausable: bool, by: int
) -> tuple[int, int]:
    start, left = time, work
    while left and start <= by:
        works, _, until = _state_at(hours, board, party, time)
        if works:
            until = min(until, time + left)
            left -= until - time
        elif left == work or not pausable:
            start, left = until, work
        time = until
    return (NEVER, NEVER) if left else (start, time)


@inline_kernel
def last_start(
    hours: Hours | None, board: Board, party: Party, time: int, work: int, pausable: bool
) -> int:
    """The last moment from which so much work can be done by `time`."""
    if hours is None:
        return time - work
    return _walk_backwards(hours, board, party, time, work, bool(pausable)) if work else time


@helper
def _walk_backwards(
    hours: Hours, board: Board, party: Party, time: int, work: int, pausable: bool
) -> int:
    left = work
    while left:
        works, since, _ = _state_at(hours, board, party, time - 1)
        if works:
            since = max(since, time - left)
            left -= time - since
        elif not pausable:
            left = work
        time = since
    return time


@inline_kernel
def next_stretch(
    hours: Hours | None, board: Board, party: Party, time: int, end: int
) -> tuple[int, int]:
    """The next working stretch within a span that ends at `end`. It is empty if there is none."""
    if hours is None:
        return time, end
    while time < end and (party[0] or party[2]):
        works, _, until = _state_at(hours, board, party, time)
        if works:
            return time, min(until, end)
        time = until
    return min(time, end), end


@helper
def same_pauses(hours: Hours | None, board: Board, operation: int, other: int) -> bool:
    """True only if each clock of either pauses within the pauses of one clock of the other."""
    if hours is None:
        return True
    one, two = party_of(hours, board, operation), party_of(hours, board, other)
    return _covers(hours, board, one, two) and _covers(hours, board, two, one)


@inline_kernel
def _covers(hours: Hours, board: Board, party: Party, other: Party) -> bool:
    for place in range(-1, other[2]):
        theirs = other[0] if place < 0 else hours.pools[board.staff[other[1], place]].clock
        covered = hours.covers[party[0], theirs]
        for own in range(party[2]):
            covered |= hours.covers[hours.pools[board.staff[party[1], own]].clock, theirs]
        if not covered:
            return False
    return True
