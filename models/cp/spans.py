"""The elapsed time that some work takes, as a step function of the moment at one of its ends."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate

from ortools.sat.python.cp_model import Domain

from ...instances.rota import Rota


class Stretches:
    """A clock's working stretches between two moments. Work counts from the first of them."""

    def __init__(self, clock: Rota, first: int, last: int) -> None:
        pieces = [(int(a), int(b), works) for a, b, works in clock.pieces(first, last + 1)]
        working = [(start, end) for start, end, works in pieces if works]
        self.working = Domain.from_intervals([[start, end - 1] for start, end in working])
        self.pauses = [(start, end) for start, end, works in pieces if not works]
        self._worked = list(accumulate((end - start for start, end in working), initial=0))
        self._offsets = [start - self._worked[n] for n, (start, _) in enumerate(working)]
        self._known: dict[tuple[int, bool], dict[int, Domain]] = {}

    def spans(self, work: int, backwards: bool) -> dict[int, Domain]:
        """For each elapsed time, the moments from which, or until which, the work takes that long.

        Shifts repeat, so there are few such times, however long the plan is.
        """
        if (work, backwards) not in self._known:
            found = defaultdict(list)
            for span, first, last in self._until(work) if backwards else self._from(work):
                found[span].append([first, last])
            domains = {span: Domain.from_intervals(moments) for span, moments in found.items()}
            self._known[work, backwards] = domains
        return self._known[work, backwards]

    def _from(self, work: int) -> Iterator[tuple[int, int, int]]:
        worked, offsets = self._worked, self._offsets
        for own, offset in enumerate(offsets):
            done = worked[own]
            while done < worked[own + 1] and done + work <= worked[-1]:
                other = bisect_left(worked, done + work) - 1
                last = min(worked[own + 1] - 1, worked[other + 1] - work)
                yield work + offsets[other] - offset, done + offset, last + offset
                done = last + 1

    def _until(self, work: int) -> Iterator[tuple[int, int, int]]:
        worked, offsets = self._worked, self._offsets
        for own, offset in enumerate(offsets):
            done = max(worked[own], work)
            while done <= worked[own + 1]:
                other = bisect_right(worked, done - work) - 1
                last = min(worked[own + 1], worked[other + 1] - 1 + work)
                yield work + offset - offsets[other], done + offset, last + offset
                done = last + 1
