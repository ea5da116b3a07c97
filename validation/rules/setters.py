"""What a changeover and a setup use has no break meanwhile. Its room is a matter of the pools."""

from collections.abc import Iterator
from itertools import product

from ..limits import Limit
from ..timetable import Timetable, Violation
from ..working_time import piece_before


def findings(timetable: Timetable) -> Iterator[Limit | Violation]:
    for entry in timetable.planned if timetable.resource_clocks else ():
        for name, amount in entry.mode.setup_uses.items():
            if not amount or not (clock := timetable.resource_clocks.get(name)):
                continue
            for part, (start, end) in (
                *product(["changeover"], entry.changeover_stretches),
                *product(["setup"], entry.setup_stretches),
            ):
                if away := next((p for p in clock.pieces(start, end) if not p.value), None):
                    yield Violation(
                        "setter",
                        f"the {part} for {entry} needs {name}, who is not at work "
                        f"{entry.during(away.start, away.end)}",
                    )
                elif start == entry.begin and not piece_before(clock, start).value:
                    yield Limit(entry, "setter", start, start, resource=name)
