"""Exact optima and fronts of tiny problems, from the `Problem` alone.

It tries every choice of modes and staff with every order of starts, and puts each operation at the
first time that fits and is not before the previous start. Any schedule, read in its own order, can
only move earlier that way, which harms nothing but for three cases. There every time is tried:

- an operation that may complete a job with a cost for earliness, until it is on time;
- an operation of duration 0 whose row comes before that of one of its predecessors;
- an operation that holds a resource which the changeover of a later one may need by then.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import chain
from operator import le

from ...instances.formats.documents import to_plain
from ...instances.objectives import terms_of
from ...runs.result import ContradictionError
from ...validation.checker import check
from .costs import Costs, Values
from .placing import Board
from .reading import Option, Reading, Row


class TooManyTriesError(Exception):
    """Trying every start, as setters and earliness call for, can take hours on five operations."""


def dominates_or_equals(one: Values, other: Values) -> bool:
    return all(map(le, one, other))


def best_schedules(
    reading: Reading,
    no_worse: Callable[[Values, Values], bool] = dominates_or_equals,
    tries: float = math.inf,
) -> dict[Values, list[Row]]:
    """A schedule for each point that no other is `no_worse` than: by default, the front."""
    return _Search(reading, no_worse, tries).results()


class _Search:
    def __init__(
        self, reading: Reading, no_worse: Callable[[Values, Values], bool], tries: float
    ) -> None:
        self._reading, self._no_worse, self._tries_left = reading, no_worse, tries
        self._board, self._costs = Board(reading), Costs(reading)
        self._found: dict[Values, list[Row]] = {}
        # For each resource, the options whose changeovers need it, with the longest of those.
        self._setting_up: dict[str, list[tuple[Option, int]]] = defaultdict(list)
        options = list(chain(*reading.options.values()))
        for option in options:
            ahead = [other for other in options if other.machine is option.machine]
            if longest := max(reading.changeover(option, other) for other in (None, *ahead)):
                for name in option.mode.setup_uses:
                    self._setting_up[name].append((option, longest))

    def results(self) -> dict[Values, list[Row]]:
        if all(self._reading.options.values()):
            self._extend(0)
        return {self._confirmed(rows): rows for rows in self._found.values()}

    def _confirmed(self, rows: list[Row]) -> Values:
        problem, schedule = self._reading.problem, self._reading.schedule(rows)
        values, verification = self._costs.values(rows), check(problem, schedule)
        if not verification or values != tuple(map(verification.objectives.get, problem.objective)):
            evidence = {"schedule": to_plain(schedule), **verification.to_dict()}
            raise ContradictionError("the checker denies brute force's best schedule", evidence)
        return values

    def _extend(self, now: int) -> None:
        self._tries_left -= 1
        if self._tries_left < 0:
            raise TooManyTriesError
        rows, no_worse = self._board.rows, self._no_worse
        values = self._costs.least(rows, now)
        if any(no_worse(known, values) for known in self._found):
            return
        if len(rows) == len(self._reading.options):
            kept = {known: at for known, at in self._found.items() if not no_worse(values, known)}
            self._found = kept | {values: list(rows.values())}
            return
        # A row that waits for a predecessor holds all others at its own time until that comes.
        waits = any(other not in rows for key in rows for other in self._reading.before[key])
        last = now if waits else self._reading.horizon
        for key, options in self._reading.options.items():
            if key not in rows:
                for option in options:
                    for row in self._worth_trying(option, now, last):
                        rows[key] = row
                        self._extend(row.start)
                        del rows[key]

    def _worth_trying(self, option: Option, now: int, last: int) -> Iterator[Row]:
        reading = self._reading
        waiting = [key for key in reading.before[option.key] if key not in self._board.rows]
        takes_time = (all(other.duration for other in reading.options[key]) for key in waiting)
        if waiting and (option.duration or any(takes_time)):
            return
        on_time = self._end_to_be_on_time(option)
        good: Row | None = None  # no later row is better, unless it makes way for a changeover
        for row in self._board.placements(option, now, last):
            if good and not self._may_be_in_the_way(good, row.start):
                return
            yield row
            if not good and not waiting and row.end >= on_time:
                good = row
                if not self._may_be_in_the_way(good, row.start):
                    return

    def _may_be_in_the_way(self, row: Row, start: int) -> bool:
        """Whether the row may hold what a changeover needs, for work from `start` on."""
        own = row.option
        return any(
            rival.changing_over(start, changeover)[0] <= max(held)
            for name, held in row.holds.items()
            for rival, changeover in self._setting_up[name]
            if rival.key != own.key
            and rival.key not in self._board.rows
            and rival.machine is not own.machine
        )

    def _end_to_be_on_time(self, option: Option) -> int:
        """0, unless the operation may complete a job that pays for being early."""
        reading, job = self._reading, option.job
        if (
            all("earliness_tardiness" not in terms_of(level) for level in reading.problem.objective)
            or job.due is None
            or not job.earliness_weight
            or any(follower == job.id for follower, _ in reading.after[option.key])
        ):
            return 0
        return reading.ticks(job.due - option.operation.transfer_time)
