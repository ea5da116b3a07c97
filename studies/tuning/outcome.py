"""What a tuning hands back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...instances.formats.documents import to_plain
from ...instances.problem import Problem
from .design import Level

Row = Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Tuning:
    """The best `parameters` for `method`, and the evidence as rows that are ready for pandas.

    `objective` is the response. Without any schedule, `parameters` and `command` are empty.
    `reused` counts the runs that were already saved.
    """

    problem: Problem
    method: str
    objective: str
    parameters: Mapping[str, Level]
    command: str
    anova: Sequence[Row] = field(repr=False)
    effects: Sequence[Row] = field(repr=False)
    runs: Sequence[Row] = field(repr=False)
    reused: int
    notes: tuple[str, ...]
    folder: Path

    def to_dict(self) -> dict[str, Any]:
        """What `shopwright tune --json` prints."""
        findings = ("method", "objective", "parameters", "command", "notes")
        evidence = ("anova", "effects", "runs")
        parts = {name: to_plain(getattr(self, name)) for name in (*findings, *evidence)}
        return {"problem": self.problem.name, **parts, "reused": self.reused}
