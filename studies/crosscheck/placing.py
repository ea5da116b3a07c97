"""Where the rules let an operation go, when operations are placed in the order of their starts."""

from collections.abc import Iterable, Iterator

from .reading import Key, Option, Reading, Row


class Board:
    """The rows placed so far. None of them starts later than the next one will."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.rows: dict[Key, Row] = {}

    def placements(self, option: Option, first: int, last: int) -> Iterator[Row]:
        """Every row for the option that breaks no rule and starts from `first` to `last`."""
        ticks, machine, fixed = self.reading.ticks, option.machine, option.operation.fixed
        here = [row for row in self.rows.values() if row.option.machine is machine]
        load = option.duration + sum(row.option.duration for row in here)
        if machine.max_load is not None and load > ticks(machine.max_load):
            return
        if fixed:
            if fixed.machine != machine.id:
                return
            first, last = max(first, ticks(fixed.start)), min(last, ticks(fixed.start))
        changeover = self.reading.changeover(option, here[-1].option if here else None)
        free = here[-1].end if here and machine.capacity == 1 else ticks(machine.ready)
        first = max(first, free + changeover, *self._arrivals(option, changeover))
        last = min([last, *self._latest_starts(option)])
        for start in range(first, last + 1):
            row = Row(option, start, start + option.duration, changeover)
            if not self._meets_downtime(row) and self._has_room(row, here):
                yield row

    def _arrivals(self, option: Option, changeover: int) -> Iterator[int]:
        """The first starts that the release and the placed predecessors allow."""
        reading = self.reading
        wait = changeover if reading.problem.changeovers_attached else 0
        yield reading.ticks(option.job.release) + wait
        for row in self._placed(reading.before[option.key]):
            yield row.start + reading.lag(row.option, option, changeover)

    def _latest_starts(self, option: Option) -> Iterator[int]:
        """The last starts that the deadline and the placed successors allow."""
        reading, deadline = self.reading, option.job.deadline
        if deadline is not None:
            yield reading.ticks(deadline - option.operation.transfer_time) - option.duration
        for row in self._placed(reading.after[option.key]):
            yield row.start - reading.lag(option, row.option, row.changeover)

    def _placed(self, keys: Iterable[Key]) -> list[Row]:
        return [self.rows[key] for key in keys if key in self.rows]

    def _meets_downtime(self, row: Row) -> bool:
        ticks = self.reading.ticks
        return any(
            start < end and ticks(start) < row.end and row.start - row.changeover < ticks(end)
            for start, end in row.option.machine.downtime
        )

    def _has_room(self, row: Row, here: list[Row]) -> bool:
        if row.start == row.end:
            return True
        # Nothing placed so far starts later, so the use is highest at this start.
        mode, capacities = row.option.mode, self.reading.capacities
        demand = sum(other.option.mode.demand for other in here if other.end > row.start)
        running = [other.option.mode for other in self.rows.values() if other.end > row.start]
        return demand + mode.demand <= row.option.machine.capacity and all(
            used + sum(other.uses.get(name, 0) for other in running) <= capacities[name]
            for name, used in mode.uses.items()
        )


def is_feasible(reading: Reading, rows: Iterable[Row]) -> bool:
    """Whether rows of the right lengths, one for each operation, keep every rule."""
    board = Board(reading)
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        placed = next(board.placements(row.option, row.start, row.start), None)
        if placed is None:
            return False
        board.rows[row.option.key] = placed
    return True
