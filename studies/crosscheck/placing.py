"""Where the rules let an operation go, when operations are placed in the order of their starts."""

from collections.abc import Iterable, Iterator
from functools import cache

from .reading import Key, Option, Reading, Row


class Board:
    """The rows placed so far. None of them starts later than the next one will."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.rows: dict[Key, Row] = {}
        self._alone = cache(self._row_in_an_empty_shop)
        self._first_alone = cache(self._first_in_an_empty_shop)

    def placements(self, option: Option, first: int, last: int) -> Iterator[Row]:
        """Every row for the option that breaks no rule and starts from `first` to `last`."""
        reading, machine, fixed = self.reading, option.machine, option.operation.fixed
        ticks, deadline = reading.ticks, option.job.deadline
        here = [row for row in self.rows.values() if row.option.machine is machine]
        load = option.duration + sum(row.option.duration for row in here)
        if machine.max_load is not None and load > ticks(machine.max_load):
            return
        if fixed:
            if fixed.machine != machine.id:
                return
            first, last = max(first, ticks(fixed.start)), min(last, ticks(fixed.start))
        if deadline is not None:
            last = min(last, ticks(deadline))
        changeover = reading.changeover(option, here[-1].option if here else None)
        free = here[-1].end if here and machine.capacity == 1 else ticks(machine.ready)
        feeders = self._placed(reading.before[option.key])
        arrivals = [reading.arrivals(row, option) for row in feeders]
        arrivals.append((ticks(option.job.release), 0))
        pieces, first_end = map(max, zip(*arrivals, strict=True))
        successors = self._placed(reading.after[option.key])
        start = max(first, free + changeover, pieces)
        while row := self._first_alone(option, start, last, changeover):
            start = row.start + 1
            if (
                row.begin >= free
                and self._is_fed(row, pieces, first_end)
                and all(self._is_fed(at, *reading.arrivals(row, at.option)) for at in successors)
                and self._has_room(row, here)
            ):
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


def placed(reading: Reading, rows: Iterable[Row]) -> list[Row] | None:
    """The rows, one for each operation, with their changeovers; or None if they break a rule."""
    board = Board(reading)
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        found = next(board.placements(row.option, row.start, row.start), None)
        if found is None:
            return None
        board.rows[row.option.key] = found
    return list(board.rows.values())
