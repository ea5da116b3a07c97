"""The brute force's own reading of blocking. Rows are in the order of their starts."""

from collections.abc import Mapping, Sequence
from itertools import combinations

from .reading import Key, Option, Reading, Row, works_in_turns
from .routings import Routing


class Blocking:
    def __init__(self, reading: Reading, routing: Routing) -> None:
        self._reading, self._routing = reading, routing
        self._blockers = {
            key
            for key, options in routing.options.items()
            if routing.after[key] and any(option.operation.blocking for option in options)
        }

    def allows(self, rows: Mapping[Key, Row], new: Row) -> bool:
        """Whether each lot has left in time, as far as its successors are placed."""
        if not self._blockers:
            return True
        rows = {**rows, new.option.key: new}
        feeders = [rows[key] for key in self._routing.before[new.option.key] if key in rows]
        return all(self._is_clear(_beside(rows, row.option), rows) for row in (new, *feeders))

    def is_open(self, rows: Mapping[Key, Row], option: Option) -> bool:
        """Whether a lot on the option's machine waits for another that is not placed."""
        return any(
            key not in rows and key != option.key
            for row in _beside(rows, option)
            if row.option.key in self._blockers
            for key in self._routing.after[row.option.key]
        )

    def last_start(self, rows: Mapping[Key, Row], feeder: Row, option: Option) -> int:
        """By when the option must take the feeder's lot over. This only saves time."""
        reading, machine = self._reading, feeder.option.machine
        if feeder.option.key not in self._blockers or not works_in_turns(machine):
            return reading.never
        here = _beside(rows, feeder.option)
        behind = [row for row in here[here.index(feeder) :] if row.turn != feeder.turn]
        if not behind:
            return reading.never
        taken = behind[0].begin + reading.move(feeder.option, option)
        return reading.changed_over(option, taken) if option.machine is machine else taken

    def _is_clear(self, here: Sequence[Row], rows: Mapping[Key, Row]) -> bool:
        machine, leaves = here[0].option.machine, {row: self._leaves(row, rows) for row in here}
        if works_in_turns(machine):
            pairs = combinations(here, 2)
            return all(one.turn == other.turn or leaves[one] <= other.begin for one, other in pairs)
        holders = [row for row in here if row.work]
        return all(
            sum(row.option.mode.demand for row in holders if row.start <= time < leaves[row])
            <= machine.capacity
            for time in {row.start for row in holders}
        )

    def _leaves(self, row: Row, rows: Mapping[Key, Row]) -> int:
        own, leaves = row.option, row.end
        for key in self._routing.after[own.key] if own.key in self._blockers else ():
            if taker := rows.get(key):
                taken = taker.begin if taker.option.machine is own.machine else taker.start
                leaves = max(leaves, taken - self._reading.move(own, taker.option))
        return leaves


def _beside(rows: Mapping[Key, Row], option: Option) -> list[Row]:
    return [row for row in rows.values() if row.option.machine is option.machine]
