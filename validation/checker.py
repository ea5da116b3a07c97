"""The checker: the second opinion on every schedule. It shares no rule code with a solver."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..instances.formats.documents import to_plain
from ..instances.memory import collector_paused
from ..instances.numbers import Number, to_text
from ..instances.problem import Problem
from ..instances.schedule import Schedule, without_noise
from .objectives import objective_values, states_value
from .rules import findings
from .timetable import Timetable, Violation

STATED_VALUE = "stated_value"


@dataclass(frozen=True)
class Verification:
    """The checker's findings. It is true when there are no violations.

    A wrong stated value is a violation, but leaves the schedule `feasible`. `objectives` holds
    every objective, and each weighted sum that the problem or the schedule names. It is empty if an
    operation could not be placed at all.
    """

    feasible: bool
    violations: tuple[Violation, ...]
    objectives: Mapping[str, Number]

    def __bool__(self) -> bool:
        return not self.violations

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright verify --json` prints."""
        return dict(to_plain(self))


@collector_paused()
def check(problem: Problem, schedule: Schedule) -> Verification:
    """List every rule that the schedule breaks, and compute its objective values."""
    timetable = Timetable(problem, schedule)
    broken = timetable.unplaced + [at for at in findings(timetable) if isinstance(at, Violation)]
    complete = not timetable.lacks_rows
    values = objective_values(timetable, schedule.objectives) if complete else {}
    misstated = [
        Violation(
            STATED_VALUE, f"{name} is stated as {to_text(stated)}, but is {to_text(values[name])}"
        )
        for name, stated in schedule.objectives.items()
        if complete
        and not states_value(stated, values[name])
        and without_noise(stated) != values[name]
    ]
    return Verification(not broken, (*broken, *misstated), values)
