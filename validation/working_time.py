"""The checker's own arithmetic on working time. It walks from one stretch of work to the next."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from ..instances.numbers import Number
from ..instances.rota import FOREVER, Piece, Rota

Span: TypeAlias = tuple[Number, Number]

_INSTANT = Fraction(1, 2000)  # less than any piece of a rota


class Hours:
    """The moments at which every one of some clocks works."""

    def __init__(self, clocks: Iterable[Rota]) -> None:
        self.clocks = list(clocks)
        self._period = max(clock.period for clock in self.clocks)
        # Between two of these, every clock only repeats itself.
        self._changes = sorted({era.start for clock in self.clocks for era in clock.eras})
        self._same: dict[Hours, bool] = {self: True}

    def stretches(self, start: Number, end: Number = FOREVER) -> Iterator[Span]:
        """The working time within a span. One stretch may begin where the last ended."""
        time = idle_since = start
        while time < end:
            pieces = [clock.piece_at(time) for clock in self.clocks]
            if all(piece.value for piece in pieces):
                idle_since = min(end, *(piece.end for piece in pieces))
                yield time, idle_since
                time = idle_since
                continue
            time = max(piece.end for piece in pieces if not piece.value)
            passed = bisect_right(self._changes, time)
            if time > max(idle_since, self._changes[passed - 1]) + self._period:
                # Clocks that did not meet for a whole period do not meet until one changes.
                time = self._changes[passed] if passed < len(self._changes) else FOREVER

    def work_from(self, start: Number, work: Number) -> list[Span]:
        """The stretches in which this work is done, as far as it ever is."""
        return first_of(self.stretches(start), work)

    def same_as(self, other: "Hours") -> bool:
        if other not in self._same:
            period = max(self._period, other._period) or 1
            cuts = pairwise([*sorted({*self._changes, *other._changes}), FOREVER])
            samples = ((start, min(end, start + period)) for start, end in cuts)
            self._same[other] = all(
                first_of(self.stretches(*span), period) == first_of(other.stretches(*span), period)
                for span in samples
            )
        return self._same[other]


def first_of(stretches: Iterable[Span], work: Number) -> list[Span]:
    """The first so much work in some stretches, joined where they touch."""
    taken: list[Span] = []
    for start, end in stretches if work else ():
        length = min(work, end - start)
        since = taken.pop()[0] if taken and taken[-1][1] == start else start
        taken.append((since, start + length))
        work -= length
        if not work:
            break
    return taken


def last_of(backwards: Iterable[Span], work: Number) -> list[Span]:
    """The last so much work in stretches that are listed from the latest back."""
    mirrored = first_of(((-end, -start) for start, end in backwards), work)
    return [(-end, -start) for start, end in reversed(mirrored)]


def stretches_before(clock: Rota, time: Number) -> Iterator[Span]:
    """From the latest back. The last of them lies before time 0, and has no beginning."""
    while time > -FOREVER:
        piece = piece_before(clock, time)
        if piece.value:
            yield piece.start, time
        time = piece.start


def piece_before(rota: Rota, time: Number) -> Piece:
    """The piece that holds the moments just before `time`."""
    piece = rota.piece_at(time)
    return piece if piece.start < time else rota.piece_at(time - _INSTANT)


def gaps(stretches: Sequence[Span]) -> list[Span]:
    return [(one[1], following[0]) for one, following in pairwise(stretches)]
