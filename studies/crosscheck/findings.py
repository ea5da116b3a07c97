"""What a cross-check found, for one problem or for many."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Disagreement(NamedTuple):
    """`source` is a method's name, "checker", "brute force" or "process"."""

    seed: int
    source: str
    message: str
    evidence: dict[str, Any]


@dataclass
class Findings:
    """The disagreements, and counts that show how much was put to the test."""

    problems: int = 0
    infeasible: int = 0
    skipped: int = 0  # too hard for brute force
    runs: Counter[str] = field(default_factory=Counter)  # by method
    optima: Counter[str] = field(default_factory=Counter)  # runs that found the optimum, or none
    altered: int = 0  # schedules given to the checker
    broken: int = 0  # those among them that break a rule
    caught: Counter[str] = field(default_factory=Counter)  # by the rule that the checker named
    disagreements: list[Disagreement] = field(default_factory=list)

    def add(self, other: "Findings") -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)
