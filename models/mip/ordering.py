"""Which of two operations goes first, should they meet on a machine that runs one at a time."""

from collections.abc import Sequence

from ...validation.bounds import shortest_durations
from .precedence import Ancestry
from .variables import Term, Variables, is_set


class Ordering:
    """One binary for each pair, shared by all machines, or a constant where there is no choice."""

    def __init__(self, variables: Variables, ancestry: Ancestry) -> None:
        self._variables = variables
        self._ancestry = ancestry
        self._durations = shortest_durations(variables.shop)
        self._pairs: dict[tuple[int, int], Term] = {}

    def before(self, one: int, other: int) -> Term:
        if one > other:
            return 1 - self.before(other, one)
        if (one, other) not in self._pairs:
            self._pairs[one, other] = self._decide(one, other)
        return self._pairs[one, other]

    def possible(self, one: int, other: int) -> bool:
        before = self.before(one, other)
        return not isinstance(before, int) or before == 1

    def in_solution(self, operations: Sequence[int]) -> list[int]:
        """Operations that share a machine, in the order that the solver gave them."""

        def place(index: int) -> int:
            earlier = sum(
                is_set(self._pairs[other, index]) for other in operations if other < index
            )
            return earlier + sum(
                not is_set(self._pairs[index, other]) for other in operations if other > index
            )

        return sorted(operations, key=place)

    def _decide(self, one: int, other: int) -> Term:
        # Two operations of duration 0 at one time may run against their precedence.
        takes_time = self._durations[one] or self._durations[other]
        if (takes_time and self._ancestry.precedes(one, other)) or not self._fits(other, one):
            return 1
        if not self._fits(one, other):
            return 0
        keys = self._variables.keys
        return self._variables.binary("before", (*keys[one], *keys[other]))

    def _fits(self, first: int, second: int) -> bool:
        windows = self._variables.windows
        earliest_end = windows.earliest_start[first] + self._durations[first]
        return earliest_end <= windows.latest_start[second]
