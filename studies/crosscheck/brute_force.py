"""Exact optima and fronts of tiny problems, from the `Problem` alone.

It tries every choice of routes, modes and staff with every order of starts, and puts each operation
at the first time that fits and is not before the previous start. Any schedule, read in its own
order, can only move earlier that way, which harms nothing but for these cases. There every time is
tried, up to one by which the shop has stood idle for no reason:

- an operation that may complete a job with a cost for earliness, until it is on time;
- an operation of duration 0 whose row comes before that of a predecessor, or of its supplier;
- an operation that holds a resource which the changeover of a later one may need by then;
- an operation whose successor has a `max_wait`;
- an operation on a batching machine, while another could still join it;
- an operation on a machine where a blocking one waits for a successor that is not placed.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import chain
from operator import le

from ...instances.formats.documents import to_plain
from ...runs.result import ContradictionError
from ...validation.checker import check
from .costs import Costs, Values
from .placing import Board
from .reading import Option, Reading, Row
from .routings import routings
from .stocks import is_short


class TooManyTriesError(Exception):
    """Trying every start, as several rules call for, can take hours on five operations."""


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
        self._costs = Costs(reading)
        self._found: dict[Values, list[Row]] = {}
        # For each resource, the options whose changeovers need it, with the longest of those.
        self._setting_up: dict[str, list[tuple[Option, int]]] = defaultdict(list)
        for option in chain(*reading.options.values()):
            if longest := reading.longest_changeover(option):
                for name in option.mode.setup_uses:
                    self._setting_up[name].append((option, longest))

    def results(self) -> dict[Values, list[Row]]:
        for routing in routings(self._reading):
            if routing.keeps_pins and all(routing.options.values()):
                self._extend(Board(self._reading, routing), 0)
        return {self._confirmed(rows): rows for rows in self._found.values()}

    def _confirmed(self, rows: list[Row]) -> Values:
        problem, schedule = self._reading.problem, self._reading.schedule(rows)
        values, verification = self._costs.values(rows), check(problem, schedule)
        if not verification or values != tuple(map(verification.objectives.get, problem.objective)):
            evidence = {"schedule": to_plain(schedule), **verification.to_dict()}
            raise ContradictionError("the checker denies brute force's best schedule", evidence)
        return values

    def _extend(self, board: Board, now: int) -> None:
        self._tries_left -= 1
        if self._tries_left < 0:
            raise TooManyTriesError
        rows, others = board.rows, board.unplaced()
        values = self._costs.least(rows.values(), others, now)
        if self._is_beaten(values):
            return
        lacks_material = is_short(self._reading, rows.values(), now)
        if not others:
            if not lacks_material:
                kept = {
                    old: at for old, at in self._found.items() if not self._no_worse(values, old)
                }
                self._found = kept | {values: list(rows.values())}
            return
        # A row that waits for a predecessor or material holds all others at its own time.
        waits = any(other not in rows for key in rows for other in board.routing.before[key])
        last = now if waits or lacks_material else self._reading.horizon
        last = min(last, *(max(map(board.last_start, options)) for options in others))
        for option in chain(*others):
            for row in self._worth_trying(board, option, now, last):
                rows[option.key] = row
                self._extend(board, row.start)
                del rows[option.key]

    def _is_beaten(self, values: Values) -> bool:
        return any(self._no_worse(known, values) for known in self._found)

    def _worth_trying(self, board: Board, option: Option, now: int, last: int) -> Iterator[Row]:
        routing, rows = board.routing, board.rows.values()
        waiting = [key for key in routing.before[option.key] if key not in board.rows]
        takes_time = (all(other.duration for other in routing.options[key]) for key in waiting)
        if waiting and (option.duration or any(takes_time)):
            return
        good: Row | None = None  # no later row is better, unless it makes way for a changeover
        others, last_useful = board.unplaced(), None
        for row in board.placements(option, now, last):
            if good and not self._may_be_in_the_way(board, good, row.start):
                return
            if last_useful is not None and (
                row.start > last_useful
                or self._is_beaten(self._costs.least(rows, others, row.start))
            ):
                return
            yield row
            if not good and not waiting and not _may_gain_by_waiting(board, row):
                good = row
                if not self._may_be_in_the_way(board, good, row.start):
                    return
            if last_useful is None:
                last_useful = self._reading.last_useful_start(rows, list(chain(*others)))

    def _may_be_in_the_way(self, board: Board, row: Row, start: int) -> bool:
        """Whether the row may hold what a changeover needs, for work from `start` on."""
        own = row.option
        return any(
            rival.changing_over(start, changeover)[0] <= max(held)
            for name, held in row.holds.items()
            for rival, changeover in self._setting_up[name]
            if rival.key != own.key
            and rival.key not in board.rows
            and rival.key in board.routing.options
            and rival.machine is not own.machine
        )


def _may_gain_by_waiting(board: Board, row: Row) -> bool:
    option, routing = row.option, board.routing
    successors = [routing.options[key][0] for key in routing.after[option.key]]
    return (
        any(successor.operation.max_wait is not None for successor in successors)
        or (all(other.job is not option.job for other in successors) and _is_early(board, row))
        or board.blocking.is_open(board.rows, option)
        or _may_share_a_load(board, row)
        or is_short(board.reading, [*board.rows.values(), row], row.start)
    )


def _is_early(board: Board, row: Row) -> bool:
    job, transfer = row.option.job, row.option.operation.transfer_time
    if not board.reading.pays_earliness or job.due is None or not job.earliness_weight:
        return False
    return row.end < board.reading.ticks(job.due - transfer)


def _may_share_a_load(board: Board, row: Row) -> bool:
    own = row.option
    if not own.machine.batching or not row.work:
        return False
    return any(other.turn == row.turn for other in board.rows.values()) or any(
        other.key != own.key
        and other.machine is own.machine
        and other.operation.family == own.operation.family
        for other in chain(*board.unplaced())
    )
