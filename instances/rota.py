"""A value that changes with time, such as whether a machine works or how many people are in.

It repeats a weekly pattern between its exceptions, so a year of it is no larger than a week.
"""

from __future__ import annotations

import math
import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, groupby, pairwise
from typing import Any, NamedTuple, TypeAlias

from .numbers import Number

# Each value, with the time within the period from which it holds. The first time is 0.
Pattern: TypeAlias = tuple[tuple[Number, Number], ...]

FOREVER: Any = math.inf  # compares with any time


class Era(NamedTuple):
    start: Number
    pattern: Pattern  # its periods count from time 0, not from `start`


class Piece(NamedTuple):
    start: Number
    end: Number
    value: Number


_BEFORE_ALL = Piece(-FOREVER, 0, 1)


class _Stretches(NamedTuple):
    """When a pattern works, within one period."""

    begins: list[Number]
    before: list[Number]  # the work before each stretch, and then that of the whole period


@dataclass(frozen=True)
class Rota:
    """Its eras follow each other from time 0, and the last never ends.

    As a *clock* it is 1 during work and 0 in a pause. Before time 0 it is 1, so that counting work
    backwards always comes to an end.
    """

    eras: tuple[Era, ...]
    period: Number = 0  # 0 where no pattern varies

    @staticmethod
    def constant(value: Number) -> Rota:
        return Rota((Era(0, ((0, value),)),))

    @staticmethod
    def of_periods(periods: Iterable[tuple[Number, Number, Number]], otherwise: Number) -> Rota:
        """From `(from, to, value)`. Periods may overlap only if their values are equal."""
        steps: list[tuple[Number, Number]] = [(0, otherwise)]
        for start, end, value in sorted(period for period in periods if period[1] > period[0]):
            if end > steps[-1][0]:
                steps += [(max(start, steps[-1][0]), value), (end, otherwise)]
        return Rota.of_eras((Era(start, ((0, value),)) for start, value in steps), 0)

    @staticmethod
    def of_eras(eras: Iterable[Era], period: Number) -> Rota:
        """An era too short for its whole pattern is spelt out, so every listed value occurs."""
        kept: list[Era] = []
        for era, following in pairwise([*eras, Era(FOREVER, ())]):
            if following.start <= era.start:
                continue
            parts = [era]
            if len(era.pattern) > 1 and following.start - era.start < period:
                pieces = Rota((Era(0, era.pattern),), period).pieces(era.start, following.start)
                parts = [Era(piece.start, ((0, piece.value),)) for piece in pieces]
            for part in parts:
                if not kept or kept[-1].pattern != part.pattern:
                    kept.append(part)
        return Rota(tuple(kept), period if any(len(era.pattern) > 1 for era in kept) else 0)

    def combined(self, other: Rota, combine: Callable[[Any, Any], Number]) -> Rota:
        period = self.period or other.period
        eras = []
        for start in sorted({*self._starts, *other._starts}):
            one, two = self._era_at(start).pattern, other._era_at(start).pattern
            times = sorted({time for time, _ in (*one, *two)})
            steps = ((time, combine(_value(one, time), _value(two, time))) for time in times)
            eras.append(Era(start, tuple(next(run) for _, run in groupby(steps, lambda s: s[1]))))
        return Rota.of_eras(eras, period)

    def __and__(self, other: Rota) -> Rota:
        """The clock that works when both do."""
        return self if other == ALWAYS else other if self == ALWAYS else self.combined(other, min)

    def scaled(self, times: int, values: int = 1) -> Rota:
        """In smaller units, of which every time and value is a whole number."""
        eras = (
            Era(int(start * times), tuple((int(at * times), int(v * values)) for at, v in pattern))
            for start, pattern in self.eras
        )
        return Rota(tuple(eras), int(self.period * times))

    def same_as(self, other: Rota) -> bool:
        """Whether the values agree at every moment, however the eras are cut."""
        return self == other or self.combined(other, operator.ne).values == {0}

    @cached_property
    def values(self) -> frozenset[Number]:
        return frozenset(value for era in self.eras for _, value in era.pattern)

    @property
    def times(self) -> Iterator[Number]:
        """Every time that describes it."""
        yield self.period
        for start, pattern in self.eras:
            yield from (start, *(time for time, _ in pattern))

    @property
    def settled(self) -> Number:
        """From this time on, it only repeats."""
        return self.eras[-1].start

    @property
    def in_the_end(self) -> Rota:
        """The last era's pattern, for all time."""
        return Rota.of_eras([Era(0, self.eras[-1].pattern)], self.period)

    def piece_at(self, time: Number) -> Piece:
        """A stretch of one value that holds `time`. Its neighbours may have the same value."""
        # Questions follow each other closely in time, so the last answer is kept.
        piece = self._last_piece[0]
        if not piece.start <= time < piece.end:
            piece = self._last_piece[0] = self._find_piece(time)
        return piece

    def _find_piece(self, time: Number) -> Piece:
        if time < 0:
            return _BEFORE_ALL
        number = bisect_right(self._starts, time) - 1
        (start, pattern), end = self.eras[number], self._ends[number]
        if len(pattern) == 1:
            return Piece(start, end, pattern[0][1])
        origin = time // self.period * self.period
        place = bisect_right(pattern, (time - origin, FOREVER))
        until = pattern[place][0] if place < len(pattern) else self.period
        since, value = pattern[place - 1]
        return Piece(max(start, origin + since), min(end, origin + until), value)

    def pieces(self, start: Number, end: Number) -> Iterator[Piece]:
        """The longest stretches of one value, cut to the span."""
        time = start
        while time < end:
            _, time, value = self.piece_at(time)
            while time < end and (following := self.piece_at(time)).value == value:
                time = following.end
            yield Piece(start, min(time, end), value)
            start = time

    def worked(self, time: Number) -> Number:
        """A clock's working time from 0 until `time`."""
        if time <= 0:
            return time
        number = bisect_right(self._starts, time) - 1
        return self._sum(number, time) + self._leads[number]

    def resume(self, time: Number) -> Number:
        """The first working moment from `time` on, or `FOREVER`."""
        return self._moment(self.worked(time), ending=False)

    def after(self, time: Number, work: Number) -> Number:
        """The first moment by which so much work is done from `time` on, or `FOREVER`."""
        return self._moment(self.worked(time) + work, ending=True) if work else time

    def before(self, time: Number, work: Number) -> Number:
        """The last moment from which so much work can be done by `time`."""
        return self._moment(self.worked(time) - work, ending=False) if work else time

    def longest_run(self) -> Number:
        """The most work (value 1) between two moments of value -1. Pauses (0) do not end a run."""
        longest: Number = 0
        run: Number = 0
        for era, ((start, pattern), end) in enumerate(zip(self.eras, self._ends, strict=True)):
            values = {value for _, value in pattern}
            if -1 not in values:
                if end == FOREVER:
                    return FOREVER if 1 in values else max(longest, run)
                run += self._sum(era, end) - self._sum(era, start)
                continue
            # Two periods hold every run of the pattern. The era's last run is then counted anew.
            spans = [(start, end)]
            if end - start > 3 * self.period:
                spans = [(start, start + max(1, 2 * self.period)), (end - self.period, end)]
            for number, span in enumerate(spans[: 1 if end == FOREVER else 2]):
                run = 0 if number else run
                for piece in self.pieces(*span):
                    longest = max(longest, run)
                    run = 0 if piece.value < 0 else run + piece.value * (piece.end - piece.start)
        return max(longest, run)

    @cached_property
    def _last_piece(self) -> list[Piece]:
        return [_BEFORE_ALL]

    @cached_property
    def _starts(self) -> list[Number]:
        return [era.start for era in self.eras]

    @cached_property
    def _ends(self) -> list[Number]:
        return [*self._starts[1:], FOREVER]

    @cached_property
    def _worked_before(self) -> list[Number]:
        spans = enumerate(pairwise(self._starts))
        works = (self._sum(era, end) - self._sum(era, start) for era, (start, end) in spans)
        return list(accumulate(works, initial=0))

    @cached_property
    def _leads(self) -> list[Number]:
        """How far the clock is ahead of each era's `_sum`."""
        pairs = enumerate(zip(self._starts, self._worked_before, strict=True))
        return [worked - self._sum(era, start) for era, (start, worked) in pairs]

    def _era_at(self, time: Number) -> Era:
        return self.eras[bisect_right(self._starts, time) - 1]

    @cached_property
    def _stretches(self) -> list[_Stretches | None]:
        """By era, and none where it has one value."""

        @cache
        def of_pattern(pattern: Pattern) -> _Stretches:
            steps = pairwise([*pattern, (self.period, 0)])
            working = {time: until - time for (time, value), (until, _) in steps if value}
            return _Stretches([*working], [*accumulate(working.values(), initial=0)])

        return [of_pattern(pattern) if len(pattern) > 1 else None for _, pattern in self.eras]

    def _sum(self, era: int, time: Number) -> Number:
        """The work until `time`, if the era's pattern had held from 0."""
        if not (stretches := self._stretches[era]):
            return time * self.eras[era].pattern[0][1]
        begins, before = stretches
        periods, rest = divmod(time, self.period)
        if not (begun := bisect_right(begins, rest)):
            return periods * before[-1]
        work = before[begun - 1] + rest - begins[begun - 1]
        return periods * before[-1] + (work if work < before[begun] else before[begun])

    def _moment(self, work: Number, *, ending: bool) -> Number:
        """When the clock comes to show `work` or, unless `ending`, when it goes on from there."""
        bisect = bisect_left if ending else bisect_right
        era = bisect(self._worked_before, work) - 1
        if era < 0:
            return work
        work -= self._leads[era]
        if not (stretches := self._stretches[era]):
            return work if self.eras[era].pattern[0][1] else FOREVER
        begins, before = stretches
        periods, rest = divmod(work, before[-1])
        if ending and not rest:
            periods, rest = periods - 1, before[-1]
        stretch = bisect(before, rest) - 1
        return periods * self.period + begins[stretch] + rest - before[stretch]


ALWAYS = Rota.constant(1)


def _value(pattern: Pattern, time: Number) -> Number:
    return pattern[bisect_right(pattern, (time, FOREVER)) - 1][1]
