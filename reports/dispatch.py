"""What the lists for the shop floor say beyond the timetable."""

from ..validation.timetable import Key, Timetable


def from_families(timetable: Timetable) -> dict[Key, str | None]:
    """For each operation with a changeover, the family that its machine changes over from."""
    families = {}
    for machine in timetable.problem.machines:
        family = machine.initial_family
        for entry in timetable.by_machine[machine.id]:
            if entry.changeover:
                families[entry.key] = family
            family = entry.operation.family
    return families
