"""What the lists for the shop floor say beyond the timetable."""

from ..validation.timetable import Key, Timetable
from .turns import turns


def from_families(timetable: Timetable) -> dict[Key, str | None]:
    """For each operation with a changeover, the family that its machine changes over from."""
    families: dict[Key, str | None] = {}
    for machine in timetable.problem.machines:
        family = machine.initial_family
        for turn in turns(timetable.by_machine[machine.id]):
            families |= {entry.key: family for entry in turn if entry.changeover}
            family = turn[0].operation.family
    return families
