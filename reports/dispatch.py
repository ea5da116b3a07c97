"""What each machine does, in order: the lists that go to the shop floor."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..instances.numbers import Number
from ..instances.problem import Job, Machine, Operation
from ..validation.timetable import Timetable


@dataclass(frozen=True, slots=True)
class Dispatch:
    """One operation. The `changeover` ends at `start`, and the `setup` begins there."""

    job: Job
    operation: Operation
    start: Number
    end: Number
    setup: Number
    changeover: Number
    from_family: str | None  # what the machine changes over from, if it does

    @property
    def changeover_start(self) -> Number:
        return self.start - self.changeover


def dispatch_lists(timetable: Timetable) -> dict[str, list[Dispatch]]:
    """By machine id, in the problem's order. An idle machine has an empty list."""
    return {
        machine.id: list(_dispatches(timetable, machine)) for machine in timetable.problem.machines
    }


def _dispatches(timetable: Timetable, machine: Machine) -> Iterator[Dispatch]:
    family = machine.initial_family
    for entry in timetable.by_machine.get(machine.id, ()):
        yield Dispatch(
            entry.job,
            entry.operation,
            entry.start,
            entry.end,
            entry.mode.setup,
            entry.changeover,
            family if entry.changeover else None,
        )
        family = entry.operation.family
