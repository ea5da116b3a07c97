"""One run to be made, and the key under which its record is kept."""

import hashlib
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass
from functools import cache
from importlib.metadata import version
from typing import Any

from immutabledict import immutabledict

from ...instances.errors import InputError, unknown
from ...instances.formats.documents import to_plain
from ...instances.problem import Problem
from ...solving.methods import GENETIC_METHODS, METHODS, PAPER_METHODS
from ...solving.running import make_limits, with_objective

SEEDED = "+cp"


@dataclass(frozen=True)
class Task:
    """The arguments of one `solve`, checked when the task is made.

    With neither limit, a paper's method runs its own generations and any other gets 10 seconds.
    `objective` becomes part of `problem`. `label` is the caller's, and does not tell runs apart.
    """

    problem: Problem
    method: str = "hybrid"
    seed: int = 0
    _: KW_ONLY
    objective: str | Sequence[str] | None = None
    time_limit: float | None = None
    iterations: int | None = None
    workers: int = 1
    seed_from_cp: bool = False
    parameters: Mapping[str, object] = immutabledict()
    label: str = ""
    front: bool = False  # a call of `pareto` in place of `solve`

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise unknown("method", self.method, METHODS)
        if self.seed_from_cp and self.method not in GENETIC_METHODS:
            raise InputError(
                f"{self.method!r} cannot be seeded from CP-SAT; "
                f"these can: {', '.join(GENETIC_METHODS)}"
            )
        if self.parameters and self.method not in PAPER_METHODS:
            raise InputError(f"{self.method!r} has no parameters; only the papers' methods do")
        object.__setattr__(self, "problem", with_objective(self.problem, self.objective))
        object.__setattr__(self, "parameters", immutabledict(self.parameters))
        self.settings()

    @property
    def method_name(self) -> str:
        """Such as `moga`, or `moga+cp` when it is seeded from CP-SAT."""
        return self.method + SEEDED * self.seed_from_cp

    def settings(self) -> dict[str, Any]:
        """All that decides the run besides the problem, with every default spelt out."""
        limits = make_limits(self.time_limit, self.iterations, self.workers, self.seed)
        is_papers = self.method in PAPER_METHODS
        untimed = math.isinf(limits.seconds) or (is_papers and self.time_limit is None)
        return {
            "method": self.method,
            "seed_from_cp": bool(self.seed_from_cp),
            "objective": list(self.problem.objective),
            "seed": limits.seed,
            "time_limit": None if untimed else limits.seconds,
            "iterations": limits.iterations,
            "workers": limits.workers,
            "parameters": self._all_parameters() if is_papers else {},
        }

    def _all_parameters(self) -> dict[str, Any]:
        from ...solving.paper_methods import paper_parameters

        return dict(to_plain(asdict(paper_parameters(self.method, self.parameters))))


def problem_digest(problem: Problem) -> str:
    """A hash of what is solved. Name and details are no part of that, so a file may be renamed."""
    content = to_plain(problem)
    for job in content["jobs"]:
        for part in (job, *job["operations"]):
            part.pop("details", None)
    return _digest({field: value for field, value in content.items() if field != "name"})


def run_keys(tasks: Iterable[Task]) -> list[str]:
    """A file name for each task, which changes with its problem, its settings and our version."""
    digests: dict[int, str] = {}
    keys = []
    for task in list(tasks):
        if id(task.problem) not in digests:
            digests[id(task.problem)] = problem_digest(task.problem)
        settings = task.settings()
        whole = _digest([own_version(), digests[id(task.problem)], settings])
        keys.append(f"{task.method_name}-{settings['seed']}-{whole[:24]}")
    return keys


@cache
def own_version() -> str:
    return version("shopwright")


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True, default=str).encode()).hexdigest()
