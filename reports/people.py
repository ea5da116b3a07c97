"""What each person, crew and tool does in a plan."""

from collections.abc import Sequence
from typing import NamedTuple

from ..instances.numbers import Number, to_text
from ..instances.problem import Resource
from ..validation.timetable import Entry, Key, Timetable
from ..validation.working_time import Span


class Duty(NamedTuple):
    """How much of one resource an operation holds while it `works`, and while it `sets` up."""

    entry: Entry
    resource: Resource
    works: Number
    sets: Number

    @property
    def key(self) -> Key:
        return self.entry.key

    @property
    def changeover_stretches(self) -> Sequence[Span]:
        return self.entry.changeover_stretches if self.sets else ()

    @property
    def stretches(self) -> Sequence[Span]:
        """Its part in the operation itself."""
        return self.entry.stretches if self.works else self.entry.setup_stretches

    @property
    def start(self) -> Number:
        return self.entry.begin if self.sets else self.entry.start

    @property
    def end(self) -> Number:
        if self.works:
            return self.entry.end
        return (self.stretches or self.changeover_stretches or [(0, self.start)])[-1][1]

    @property
    def worked(self) -> Number:
        return sum(end - start for start, end in (*self.changeover_stretches, *self.stretches))

    @property
    def effort(self) -> Number:
        """Its working time, counted for each person that it takes."""
        entry = self.entry
        return self.works * entry.worked + self.sets * (entry.changeover + entry.mode.setup)

    @property
    def task(self) -> str:
        """Such as "changeover, setup", or the skill that the person brings."""
        entry = self.entry
        setting = (("changeover", entry.changeover), ("setup", entry.mode.setup))
        parts = [_times(part, self.sets) for part, time in setting if time and self.sets]
        needs = zip(entry.mode.needs, entry.staff, strict=False)
        parts += [skill for skill, name in needs if name == self.resource.id]
        if used := entry.mode.uses.get(self.resource.id):
            parts.append(_times("in use" if self.resource.tool else "work", used))
        return ", ".join(parts)


def shows_people(timetable: Timetable) -> bool:
    """Plain pools in a shop without shifts get no rows and lists of their own."""
    resources = timetable.problem.resources
    return bool(resources) and bool(
        timetable.machine_clocks
        or timetable.resource_clocks
        or any(at.skills or at.crew or at.levels or at.tool for at in resources)
        or any(entry.mode.setup_uses for entry in timetable.entries.values())
    )


def duties(timetable: Timetable, *, of_plain_pools: bool = False) -> dict[str, list[Duty]]:
    """Each resource's duties, in order of time."""
    if not (shows_people(timetable) or (of_plain_pools and timetable.resources)):
        return {}
    found: dict[str, list[Duty]] = {name: [] for name in timetable.resources}
    for entry in timetable.entries.values():
        working, setting = entry.resources, _setters(entry)
        for name in (working | setting).keys() & found.keys():
            amounts = working.get(name, 0), setting.get(name, 0)
            found[name].append(Duty(entry, timetable.resources[name], *amounts))
    return {name: sorted(own, key=lambda duty: duty.start) for name, own in found.items()}


def staff_text(entry: Entry) -> str:
    """Its staff, and what it `uses`."""
    return ", ".join(_times(*held) for held in entry.resources.items())


def setters_text(entry: Entry) -> str:
    return ", ".join(_times(*held) for held in _setters(entry).items())


def _setters(entry: Entry) -> dict[str, Number]:
    if not (entry.changeover or entry.mode.setup):
        return {}
    return {name: amount for name, amount in entry.mode.setup_uses.items() if amount}


def _times(name: str, amount: Number) -> str:
    return name if amount == 1 else f"{name} ({to_text(amount)})"
