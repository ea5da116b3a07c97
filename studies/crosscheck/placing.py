"""Where the rules let an operation go, when operations are placed in the order of their starts."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache

from .blocking import Blocking
from .reading import Key, Option, Reading, Row, works_in_turns
from .routings import Routing, routing_with
from .stocks import first_supplied, is_short


class Board:
    """The rows placed so far. None of them starts later than the next one will."""

    def __init__(self, reading: Reading, routing: Routing) -> None:
        self.reading, self.routing = reading, routing
        self.blocking = Blocking(reading, routing)
        self.rows: dict[Key, Row] = {}
        self._alone = cache(self._row_in_an_empty_shop)
        self._first_alone = cache(self._first_in_an_empty_shop)

    def placements(self, option: Option, first: int, last: int) -> Iterator[Row]:
        """Every row for the option that breaks no rule and starts from `first` to `last`.

        One of duration 0 may lack material, which another can still make at the same moment.
        """
        reading, machine, fixed = self.reading, option.machine, option.operation.fixed
        ticks = reading.ticks
        here = [row for row in self.rows.values() if row.option.machine is machine]
        load = option.duration + sum(row.option.duration for row in here)
        if machine.max_load is not None and load > ticks(machine.max_load):
            return
        if fixed and fixed.machine != machine.id:
            return
        feeders = self._placed(self.routing.before[option.key])
        arrivals = [reading.arrivals(row, option) for row in feeders]
        arrivals.append((ticks(option.job.release), 0))
        pieces, first_end = map(max, zip(*arrivals, strict=True))
        earliest = max(option.operation.earliest_start or 0, fixed.start if fixed else 0)
        first, last = max(first, pieces, ticks(earliest)), min(last, self.last_start(option))
        if option.duration:
            first = first_supplied(reading, self.rows.values(), option, first)
        successors = self._placed(self.routing.after[option.key])
        for row in self._in_turn(option, here[-1] if here else None, first, last):
            if (
                self._is_fed(row, pieces, first_end)
                and all(self._is_fed(at, *reading.arrivals(row, at.option)) for at in successors)
                and self._has_room(row, here)
                and self.blocking.allows(self.rows, row)
            ):
                yield row

    def unplaced(self) -> list[list[Option]]:
        return [options for key, options in self.routing.options.items() if key not in self.rows]

    def last_start(self, option: Option) -> int:
        reading, operation = self.reading, option.operation
        pin = operation.fixed.start if operation.fixed else None
        dates = (pin, operation.latest_start, option.job.deadline)
        limits = [reading.ticks(date) for date in dates if date is not None]
        for feeder in self._placed(self.routing.before[option.key]):
            limits.append(self.blocking.last_start(self.rows, feeder, option))
            if operation.max_wait is not None:
                arrival = feeder.end + reading.move(feeder.option, option)
                limits.append(arrival + reading.ticks(operation.max_wait))
        return min(limits, default=reading.never)

    def _in_turn(self, option: Option, ahead: Row | None, first: int, last: int) -> Iterator[Row]:
        """In the load of the machine's last row, and then behind that row."""
        reading, machine = self.reading, option.machine
        if ahead and machine.batching and first <= ahead.start <= last:
            member = self._alone(option, ahead.start, len(ahead.changeover))
            is_alike = option.operation.family == ahead.option.operation.family
            if member and member.turn == ahead.turn and is_alike:
                yield member
        changeover = reading.changeover(option, ahead.option if ahead else None)
        free = ahead.end if ahead and works_in_turns(machine) else reading.ticks(machine.ready)
        start = max(first, free + changeover)
        while row := self._first_alone(option, start, last, changeover):
            start = row.start + 1
            if row.begin >= free:
                yield row

    def _placed(self, keys: Iterable[Key]) -> list[Row]:
        return [self.rows[key] for key in keys if key in self.rows]

    def _is_fed(self, row: Row, pieces: int, first_end: int) -> bool:
        needed = row.begin if self.reading.problem.changeovers_attached else row.start
        return needed >= pieces and row.end >= first_end

    def _first_in_an_empty_shop(
        self, option: Option, first: int, last: int, changeover: int
    ) -> Row | None:
        rows = (self._alone(option, start, changeover) for start in range(first, last + 1))
        return next(filter(None, rows), None)

    def _row_in_an_empty_shop(self, option: Option, start: int, changeover: int) -> Row | None:
        row, reading = Row(option, start, changeover), self.reading
        ticks, hours, deadline = reading.ticks, reading.hours, option.job.deadline
        if len(row.work) < option.duration or (row.work and row.work[0] != start):
            return None
        if not option.operation.pausable and row.end != start + option.duration:
            return None
        if deadline is not None and row.end > ticks(deadline - option.operation.transfer_time):
            return None
        meets_downtime = any(
            since < until and ticks(since) < row.end and row.begin < ticks(until)
            for since, until in option.machine.downtime
        )
        lacks_setter = any(
            amount and not hours.of_resource[name].isdisjoint(row.setting_up)
            for name, amount in option.mode.setup_uses.items()
        )
        return None if meets_downtime or lacks_setter or not self._fits(row, []) else row

    def _has_room(self, row: Row, here: list[Row]) -> bool:
        # Nothing placed so far starts later, so the machine is fullest at this start.
        demand = sum(other.option.mode.demand for other in (row, *here) if other.end > row.start)
        if row.work and demand > row.option.machine.capacity:
            return False
        others = [other for other in self.rows.values() if other.end > row.begin]
        return not others or self._fits(row, others)

    def _fits(self, row: Row, others: list[Row]) -> bool:
        reading = self.reading
        for name, held in row.holds.items():
            taken = [other.holds[name] for other in others if name in other.holds]
            for tick, amount in held.items():
                room = reading.hours.room(reading.resources[name], tick)
                if amount + sum(other.get(tick, 0) for other in taken) > room:
                    return False
        return True


def placed(reading: Reading, rows: Collection[Row]) -> list[Row] | None:
    """The rows of some routes, with their changeovers; or None if they break a rule."""
    routing = routing_with(reading, [row.option.key for row in rows])
    if not routing.keeps_pins or any(is_short(reading, rows, row.start) for row in rows):
        return None
    board = Board(reading, routing)
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        found = next(board.placements(row.option, row.start, row.start), None)
        if found is None:
            return None
        board.rows[row.option.key] = found
    return list(board.rows.values())
