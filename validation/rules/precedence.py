"""An operation waits for its pieces: the whole lot, or its first and last transfer batches."""

from collections.abc import Iterator

from ...instances.numbers import Number
from ..limits import Limit
from ..timetable import Entry, Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for arc in timetable.arcs:
        for limit in _arrivals(*arc):
            yield limit if limit.slack >= 0 else Violation("precedence", _too_early(limit))


def _arrivals(feeder: Entry, entry: Entry, move: Number) -> Iterator[Limit]:
    same_plant = feeder.machine.plant == entry.machine.plant
    in_batches = entry.job is feeder.job and entry.batch < entry.job.quantity
    if in_batches and same_plant and (feeder.reported or entry.pauses_like(feeder)):
        first = feeder.first_batch_end + move
        yield Limit(entry, "first_batch", entry.needs_pieces, first, feeder, move)
        yield Limit(entry, "last_batch", entry.last_batch_start, feeder.end + move, feeder, move)
    else:
        yield Limit(entry, "step", entry.needs_pieces, feeder.end + move, feeder, move)


def _too_early(limit: Limit) -> str:
    entry = limit.entry
    arrival = f"at {entry.when(limit.earliest)} from {limit.holder}"
    if limit.reason == "last_batch":
        need = f"needs its last batch at {entry.when(limit.moment)}"
        return f"{entry} {need}, before it arrives {arrival}"
    return f"{entry.begun_before(limit.earliest)} before its pieces arrive {arrival}"
