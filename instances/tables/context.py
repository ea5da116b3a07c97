"""What all the tables of one file share while they are read."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date

from ..calendar import Calendar
from .choices import NO_CHOICES, Assignment, Choices
from .notes import Notes


@dataclass
class Context:
    notes: Notes = field(default_factory=Notes)
    choices: Choices = NO_CHOICES
    assignments: list[Assignment] = field(init=False)  # a later one overrules an earlier one
    is_foreign: bool = False  # the main table has other headings than ours
    calendar: Calendar | None = None
    # Where no start is given: that of a schedule which goes with the problem, for the unit.
    plans_start: Callable[[str], date | None] = lambda _unit: None
    unit: str = "minute"  # of a plain number
    # The reading settings; None where the user has not said.
    date_order: str | None = None
    decimal_mark: str | None = None
    machine_lists: bool | None = None
    skip_zero_steps: bool | None = None

    def __post_init__(self) -> None:
        self.assignments = self.choices.assignments()
