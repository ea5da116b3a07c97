"""A machine's working time adds up to no more than its `max_load`."""

from collections.abc import Iterator

from ...instances.numbers import to_text
from ..timetable import Timetable, Violation, named


def findings(timetable: Timetable) -> Iterator[Violation]:
    for machine in timetable.problem.machines:
        entries = timetable.by_machine[machine.id]
        if machine.max_load is None or not any(e.worked and not e.reported for e in entries):
            continue
        if timetable.load(machine) > machine.max_load:
            yield Violation(
                "max_load",
                f"{machine.id} works for {to_text(timetable.load(machine))}, above its max_load "
                f"of {to_text(machine.max_load)}: {named(entries, len(entries))}",
            )
