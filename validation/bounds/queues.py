"""Work that shares a supply takes its time between its heads and its tails."""

from collections.abc import Sequence
from heapq import heappop, heappush, nsmallest
from typing import NamedTuple

from .supply import MOST_SEARCHES, Supply, divide_up


class Piece(NamedTuple):
    head: int  # it starts no sooner
    work: int
    tail: int  # this is added to its end


def least_finish(supply: Supply, pieces: Sequence[Piece]) -> int:
    """The largest of least head, time for all the work, and least tail, over all sets of pieces.

    Jackson's preemptive schedule finds it: the whole supply always serves the longest tail.
    """
    supplied = {head: supply.until(head) for head in {piece.head for piece in pieces}}
    waiting: list[tuple[int, int]] = []  # minus the tail, and the work left
    ends: list[tuple[int, int]] = []  # supply used by then, and a tail longer than any later one

    def serve(now: int, stop: int) -> None:
        while waiting and now + waiting[0][1] <= stop:
            key, work = heappop(waiting)
            now += work
            while ends and ends[-1][1] <= -key:
                ends.pop()
            ends.append((now, -key))
        if waiting:
            waiting[0] = waiting[0][0], waiting[0][1] - (stop - now)

    now = 0
    for head, work, tail in sorted(pieces):
        if supplied[head] > now:
            serve(now, supplied[head])
            now = supplied[head]
        heappush(waiting, (-tail, work))
    serve(now, now + sum(work for _, work in waiting))
    step = divide_up(len(ends), MOST_SEARCHES) if supply.varies else 1
    return max(supply.done_by(0, used) + tail for used, tail in ends[::-step])


def least_finish_side_by_side(machines: int, pieces: Sequence[Piece]) -> int:
    """Each machine waits for a head of its own, and ends with a tail of its own (Carlier)."""
    heads, works, tails = zip(*pieces, strict=True)
    machines = min(machines, len(pieces))
    idle = sum(nsmallest(machines, heads)) + sum(nsmallest(machines, tails))
    return divide_up(idle + sum(works), machines)
