"""A row names a resource with the skill for each of its mode's `needs`."""

from collections.abc import Iterator

from ..timetable import Timetable, Violation


def findings(timetable: Timetable) -> Iterator[Violation]:
    for entry in timetable.planned:
        needs, staff = entry.mode.needs, entry.staff
        if len(needs) != len(staff):
            wanted = f"one person for each of {', '.join(needs)}" if needs else "no staff"
            given = ", ".join(staff) or "nobody"
            yield Violation("staff", f"{entry} needs {wanted}, but names {given}")
        elif needs:
            for skill, name in zip(needs, staff, strict=True):
                if name not in timetable.resources:
                    yield Violation("staff", f"{entry} names {name}, who is not in the problem")
                elif skill not in timetable.resources[name].skills:
                    lacking = f"{name}, who lacks the skill {skill}"
                    yield Violation("staff", f"{entry} names {lacking}")
